using System.Text.Json;
using ReliabilityDsl.Tests.Cli;

namespace ReliabilityDsl.Tests.Binding;

internal sealed class ListAndRecordTests
{
    private const string Die = "let N ~ Binomial(n = 3, p = 0.5)\n";

    [TestCase("filter (fun x -> x > 2) [3; 1; 4] = [3; 4]")]
    [TestCase("[for (a, b) in zip [1; 2] [3; 4] -> a * b] = [3; 8]")]
    [TestCase("scan (+) 0 [1; 2; 3] = [0; 1; 3; 6] && scan (+) 5 [] = [5]")]
    [TestCase("sort [1<m>; 30<cm>; 0; 2<ft>] = [0; 30<cm>; 2<ft>; 1<m>] && sort [] = []")]
    [TestCase("median [5; 1; 3] = 3 && median [4; 1; 3; 2] = 2.5 && median(Uniform(2, 4)) = 3")]
    [TestCase("reverse [1; 2] @ [3] + 1 = [2; 1; 4] && fold (@) [] [[1]; [2]] = concat [[1]; []; [2]]")]
    [TestCase("round [0.5; 1.5; 2.5; -2.5; -0.4; 2.49] = [1; 2; 3; -3; 0; 2]")]
    [TestCase("round(1.005 * 100) = 101 && round(0.35, to = 0.1) = 0.4 && round(1.2125<m>, to = 25<mm>) = 1225<mm>")]
    [TestCase("mod([7; -7], 3) = [1; 2] && mod(7, -3) = -2 && mod(-0.5, 2) = 1.5")]
    [TestCase("mod(0.3, 0.1) = 0 && mod(1<yd>, 1<ft>) = 0 && mod(1.3<m>, 500<mm>) = 30<cm> && mod(9e15 - 1, 10) = 9")]
    [TestCase("assemble(3, [(1, 2<m>); (3, 1); (1, 50<cm>)]) = [2.5<m>; 0; 1]")]
    [TestCase("assemble((2, 3), [(1, 2, 5); (2, 3, 1); (1, 2, 1)]) = [[0; 6; 0]; [0; 0; 1]]")]
    [TestCase("{ b = 2; h = { top = 5 } }.h.top = 5 && { a = 1, b = 2 } = { b = 2; a = 1; } && { a = 1 } <> { a = 2 }")]
    [TestCase("(fun s -> { s with h = 6 }) { b = 2; h = 5 } = { b = 2; h = 6 }")]
    public void Holds(string condition) => Assert.That(Scripts.Run("check " + condition).Checks.Single().Passed);

    [TestCase("let s = { b = 2 }\nprint s.h", "unknown-field", "b")]
    [TestCase("let s = { b = 2 }\nprint { s with h = 1 }", "unknown-field", "no field `h`")]
    [TestCase("let s = { b = 2; b = 3 }", "defined-twice", "`b`")]
    [TestCase("let s = { b = 2,5 }", "decimal-comma", "2.5")]
    [TestCase("let s = {1; 2}", "syntax", "[1; 2; 3]")]
    [TestCase("let s = { b = 2 ]", "unmatched-bracket", "`}`")]
    [TestCase("let s = { b = 2 } + 1", "wrong-kind", "`.b`")]
    [TestCase("let s = [{ b = 2 }].b", "wrong-kind", "x.b")]
    [TestCase("let s = fold (fun r _ -> { r = r }) 0 [1..1000]", "too-large", "200")]
    [TestCase(Die + "let s = if N > 1 then { b = 2 } else { h = 2 }", "wrong-kind", "fields b")]
    [TestCase(Die + "let s = filter (fun x -> x > N) [1; 2]", "not-constant", "if x > 0 then x else 0")]
    [TestCase(Die + "let s = [1<m>; 2<s>][N]", "unit-mismatch", "random index")]
    [TestCase(Die + "let s = [sin; cos][N]", "wrong-kind", "The index is random")]
    [TestCase("let s = filter (fun x -> sqrt x > 1) [-1]", "undefined-number", "undefined")]
    [TestCase("let s = zip [1] [1; 2]", "out-of-range", "one length")]
    [TestCase("let s = [1] @ 2", "wrong-kind", "A list")]
    [TestCase("let s = round 2<m>", "unit-mismatch", "to =")]
    [TestCase("let s = mod(2<m>, 1)", "unit-mismatch", "`mod`")]
    [TestCase("let s = assemble(2, [(3, 1)])", "out-of-range", "no place 3")]
    [TestCase("let s = assemble((1e6, 1e6), [])", "too-large", "steps")]
    [TestCase("let s = interp1(1)", "unknown-name", "interpolate")]
    [TestCase("let s = fzero(1)", "unknown-name", "root")]
    [TestCase("let s = fzero(@(x) x, 1)", "unexpected-character", "fun x")]
    [TestCase("let s = quad(1)", "unknown-name", "integrate")]
    [TestCase("let s = inv(1)", "unknown-name", "linsolve")]
    [TestCase("let s = eig(1)", "unknown-name", "eigenvalues")]
    [TestCase("let s = cumsum(1)", "unknown-name", "scan")]
    [TestCase("let s = A \\ b", "unexpected-character", "linsolve")]
    public void IsRefused(string script, string code, string words)
    {
        var error = Scripts.Error(script);
        Assert.That(error.ToString(), Does.Contain($" {code}: ").And.Contain(words));
    }

    [Test]
    public void NewNamesMayBeHidden()
    {
        const string Definitions = "let filter, zip, scan, sort, median = 1, 2, 3, 4, 5\nlet with, round, mod = 6, 7, 8";
        Assert.That(Scripts.Value("filter + zip + scan + sort + median + with + round + mod", Definitions), Is.EqualTo(36));
    }

    [Test]
    public void RecordsRunOverLines()
    {
        const string Definitions = """
            let a = {
                b = 2
                area = fun h ->
                    let half = h / 2
                    half * 4
                sign = -1
            }
            let all =
                [ { a with
                      b = 3
                      sign = 1 }
                  a ]
            """;
        Assert.That(Scripts.Value("sum [for s in all -> s.b * s.sign] + a.area 5", Definitions), Is.EqualTo(11));
    }

    // A network that sorts every list of 0s and 1s sorts every list. The bits of K run through them all.
    [TestCase(2)]
    [TestCase(5)]
    [TestCase(7)]
    [TestCase(10)]
    public void TheNetworkSortsEveryListOfBits(int count)
    {
        var run = Scripts.Run($"""
            let n = {count}
            let U ~ Uniform(0, 2^n)
            let bits = [for i in 1..n -> mod(floor(U / 2^(i - 1)), 2)]
            let sorted = sort bits
            let r = mcs(min(sorted[2..n] - sorted[1..n - 1]) < 0 || sum sorted <> sum bits, samples = 3e4)
            """);
        Assert.That(run["r"].Pf, Is.Zero);
    }

    // The median of three is below x if at least two are: 3p² − 2p³.
    [Test]
    public void TheMedianOfRandomValuesHasItsClosedForm()
    {
        var run = Scripts.Run("let X[1..3] ~ Uniform(0, 1)\nlet r = solve(median X - 0.01)");
        Assert.That(run["r"].Pf, Is.EqualTo(2.98e-4).Within(5).Percent);
    }

    // N is 0, 1, 2, 3 with probabilities 1, 3, 3, 1 in 8.
    [TestCase("mod(N * 0.1, 0.3) = 0", 0.25)]
    [TestCase("mod(N * 100<mm> + 1<m>, 0.2<m>) = 0.1<m>", 0.5)]
    [TestCase("mod((N + 100001) * 0.1, 1) = 0.3", 0.375)]
    [TestCase("round(N * 0.35 / 0.1) = 11", 0.125)]
    [TestCase("round(-N * 0.15, to = 0.1) = -0.5", 0.125)]
    [TestCase("[5; 1; 7; 1][N + 1] < 2", 0.5)]
    [TestCase("[0.3; 1; 1; 1][N * 0.1 / 0.1 + 1] = 0.1 + 0.2", 0.125)]
    [TestCase("[{ h = 1 }; { h = 2 }; { h = 3 }; { h = 4 }][N + 1].h > 1", 0.875)]
    [TestCase("(if N > 2 then { b = 1; h = 2 } else { h = 3; b = 4 }).h = 2", 0.125)]
    public void DiscreteCasesHaveTheirProbabilities(string condition, double exact)
    {
        var run = Scripts.Run($"{Die}let r = mcs(({condition}), samples = 4e4)");
        Assert.That(run["r"].Pf, Is.EqualTo(exact).Within(0.01));
    }

    // (Φ(−2) + 3Φ(−3) + 3Φ(−4) + Φ(−5)) / 8, by SciPy.
    [TestCase("form")]
    [TestCase("solve")]
    public void AnIndexedResistanceIsSummedOverItsCases(string analysis)
    {
        var run = Scripts.Run($"{Die}let S ~ Normal(0, 1)\nlet r = {analysis}([2; 3; 4; 5][N + 1] - S)");
        Assert.That(run["r"].Pf, Is.EqualTo(3.3619e-3).Within(analysis == "form" ? 0.01 : 4).Percent);
    }

    [TestCase("[1; 2; 3][N]")]
    [TestCase("[false; false; false][N]")]
    public void AnIndexOutOfRangeIsUndefinedAndNamed(string subject)
    {
        var run = Script.Run($"{Die}let r = mcs({subject}, samples = 1000)");
        Assert.That(run["r"].Warnings.Select(warning => warning.Message), Has.Some.Contains("item 0 of a list that runs from 1 to 3"));
    }

    [Test]
    public void PrintLabelsForPeopleAndNotForPrograms()
    {
        const string Text = "let s = { b = 2<mm>; h = 5 }\nprint s.b, s, s.h > 1, 3\nprint \"b is\", s.b";
        var shown = Tool.Pipe(Text, "-").Out;
        Assert.Multiple(() =>
        {
            Assert.That(shown, Does.Contain("s.b = 2 mm, s = { b = 2 mm; h = 5 }, s.h > 1: true, 3").And.Contain("b is 2 mm"));
            Assert.That(Scripts.Run(Text).Printed[0], Is.EqualTo(new Results.PrintedLine(2, "2 mm { b = 2 mm; h = 5 } true 3")));
        });
    }

    [TestCase("s={ h = 7; b = 0.3<m> }", 300, 7)]
    [TestCase("s.b=250", 250, 5)]
    public void RecordsAreSetAndWrittenAsJson(string setting, double b, double h)
    {
        var json = Tool.Pipe("let s = { b = 200<mm>; h = 5 }\nlet all = [s; { b = 1<m> }]", "-", "--json", "--set", setting).Json;
        var record = json.GetProperty("values").GetProperty("s");
        var units = json.GetProperty("units").GetProperty("all").EnumerateArray();
        Assert.Multiple(() =>
        {
            Assert.That(record.Deserialize<Dictionary<string, double>>()!.Values, Is.EqualTo(new[] { b, h }).Within(1e-9));
            Assert.That(units.Select(unit => unit.GetProperty("b").GetString()), Is.EqualTo(["mm", "m"]));
        });
    }

    [TestCase("s.d=1", "`s` has b")]
    [TestCase("s.b.c=1", "not a record")]
    [TestCase("s={ d = 1 }", "fields b")]
    public void AWrongSettingOfARecordIsRefused(string setting, string words) =>
        Assert.That(Tool.Pipe("let s = { b = 2 }", "-", "--set", setting).Error, Does.Contain(words));
}
