using ReliabilityDsl.Analyses;

namespace ReliabilityDsl.Tests.Editing;

public class CompletionTests
{
    private const string Model = "let R ~ Normal(5, 1)\nlet S ~ Normal(2, 1)\nlet g = R - S\n";

    [TestCase("let a = 1\nlet b = ‸\nlet c = 2", "a sqrt Normal if", "b c")]
    [TestCase("let f x y = (x + ‸", "x y", "f")]
    [TestCase("let f x =\n    let half = x / 2\n    ha‸\nlet z = 1", "x half", "z")]
    [TestCase("let f x = x\nlet b = ‸", "f", "x")]
    [TestCase("let xs = [for (i, j) in [(1, 2)] -> ‸", "i j", "xs")]
    [TestCase("let xs = [for i in 1..‸ -> i]", "pi", "i")]
    [TestCase("let s = fold(fun a b -> a + b, ‸", "pi", "a b")]
    [TestCase("let a = 1 $ 2\nlet f x = 3 ? ‸", "a x", "f")]
    [TestCase("let X ~ Gumbel(‸", "mean sd cov location scale", "shape")]
    [TestCase("let X ~ Gumbel(location = 1, ‸)", "scale", "cov location")]
    [TestCase(Model + "g |> mcs(sa‸", "samples seed", "prove")]
    [TestCase("let share part whole = part / whole\nlet a = 4 |> share(‸", "part", "whole")]
    [TestCase(Model + "let r = form g\nprint r.‸", "beta pf designPoint", "sqrt R")]
    [TestCase(Model + "print (form g).‸", "beta designPoint", "sqrt")]
    [TestCase(Model + "let r = form g\nprint r.designPoint.‸", "R S", "g beta")]
    [TestCase("let g = (\nlet r = g |> solve\ncheck r.v‸", "verdict", "sqrt")]
    [TestCase("let s = { b = 1; web = { t = 2 } }\nlet a = 2 * s.web.‸", "t", "b")]
    [TestCase("let make x = { b = x }\nlet other = { q = 1 }\nlet s = make 1\nprint s.‸", "b", "q")]
    [TestCase("let s = { b = 1 }\nlet t = { s with ‸", "b", "sqrt")]
    [TestCase("let f = 38<‸", "ksi MPa", "sqrt")]
    [TestCase("let f = 2.5<kN/m‸>", "mm", "sqrt")]
    [TestCase("let x = 1\nlet c = 0<x && ‸", "x", "kN")]
    public void Offers(string script, string offered, string withheld)
    {
        var labels = Typed.Of(script).Offered;
        Assert.That(labels, Is.SupersetOf(offered.Split(' ')));
        Assert.That(labels.Intersect(withheld.Split(' ')), Is.Empty);
    }

    [TestCase("// a ‸")]
    [TestCase("(* a ‸ *)")]
    [TestCase("print \"a ‸\"")]
    [TestCase("print \"3<‸")]
    [TestCase("let a = 1.‸")]
    [TestCase("let na‸")]
    public void OffersNothing(string script) => Assert.That(Typed.Of(script).Offered, Is.Empty);

    [Test]
    public void KnowsTheOptionsAndFieldsOfEveryAnalysis()
    {
        foreach (var analysis in Analysis.All)
        {
            Assert.That(Typed.Of($"{analysis.Name}(g, ‸").Offered, Is.SupersetOf(analysis.Options.Select(option => option.Name)));
            Assert.That(Typed.Of($"let r = {analysis.Name} g\nprint r.‸").Offered, Is.SupersetOf(analysis.FieldNames.Distinct()));
        }
    }

    [Test]
    public void ReplacesTheWordAtTheCaret()
    {
        var typed = Typed.Of("\uFEFF// 🏗\r\nlet σ = 1\r\nlet b = (* 🏗 *) sq‸r 2");
        Assert.That(typed.TextOf(typed.Script.Complete(typed.Caret).Range), Is.EqualTo("sqr"));
    }

    [TestCase("let X ~ Normal(‸", "Normal(mean, sd)", "mean")]
    [TestCase("let X ~ Gumbel(mean = 3, cov = sqrt(4) * ‸", "Gumbel(mean = …, cov = …)", "cov = …")]
    [TestCase("let area b h = b * h\nlet a = area(2, [1; ‸", "area(b, h)", "h")]
    [TestCase("let area b h = b * h\nlet a = area 2 ‸", "area(b, h)", "h")]
    [TestCase("let area b h = b * h\nlet a = area(b = 2, ‸)", "area(b, h)", "h")]
    [TestCase("corr(X, Y, kind = \"‸\")", "corr(A, B, kind = …)", "kind = …")]
    public void ShowsTheSignature(string script, string label, string parameter)
    {
        var typed = Typed.Of(script);
        var help = typed.Script.Signature(typed.Caret)!;
        var form = help.Forms[help.ActiveForm];
        var active = form.Parameters[form.ActiveParameter!.Value];
        Assert.That((form.Label, form.Label.Substring(active.Start, active.Label.Length)), Is.EqualTo((label, parameter)));
    }
}
