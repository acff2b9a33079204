using ReliabilityDsl.Binding;
using ReliabilityDsl.Editing;
using ReliabilityDsl.Editing.Names;

namespace ReliabilityDsl.Tests.Editing;

public class NameIndexTests
{
    private const string Scopes = """
        let a, b = 1, 2
        let f (x, y) z =
            let p, q = (x, y)
            let h w = if w > a then fun k -> k + z else fun m -> m * k
            h p q + w
        let xs = [for i in 1..i do yield [for (j, k) in zip i j -> let n = j in n + k]]
        let rows = [
            fun u -> u
            u
        ]
        let r = { a = fun v -> v + b; b = v
                  c = { r with a = a } }
        print f(x = x, y = (z = 1)), r.c.a, fold (fun s t -> s) t s
        """;

    private static IEnumerable<string> Texts =>
    [
        Scopes,
        File.ReadAllText(Path.Combine(Scripts.Root, "src", "ReliabilityDsl", "Binding", "Library", "Resources", "structures.rel")),
        .. Directory.GetFiles(Path.Combine(Scripts.Root, "examples"), "*.rel", SearchOption.AllDirectories).Select(File.ReadAllText),
    ];

    [Test]
    public void TheTokensGiveTheFreeNamesThatTheSyntaxDoes()
    {
        foreach (var script in Texts.Select(text => EditedScript.Read(text, null, OrdinaryFiles.Instance)))
        {
            Assert.That(script.Loader.Statements, Has.None.InstanceOf<ReliabilityDsl.Syntax.BrokenSyntax>());
            foreach (var statement in script.Loader.Statements)
            {
                var free = script.Names.Within(statement.Span)
                    .Where(each => each is { Role: NameRole.Use, Declaration: null or { IsTopLevel: true } });
                Assert.That(
                    free.Select(each => each.Name).Distinct(), Is.EquivalentTo(SyntaxNames.Mentioned(statement)), statement.Span.Text);
            }
        }
    }

    [Test]
    public void EveryQuestionHasAnAnswerWhileAScriptIsTyped()
    {
        for (var length = 0; length <= Scopes.Length; length++)
        {
            var typed = Typed.Of(Scopes[..length] + "‸");
            Assert.That(typed.Script.Complete(length).Range.End.Offset, Is.EqualTo(length));
            Assert.That(() => (typed.Script.Signature(length), typed.Hovered), Throws.Nothing);
        }
    }
}
