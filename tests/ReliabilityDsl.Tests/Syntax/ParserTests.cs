using CsCheck;
using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Syntax;
using static ReliabilityDsl.Tests.Syntax.SyntaxPrinter;

namespace ReliabilityDsl.Tests.Syntax;

public class ParserTests
{
    private static readonly string[][] LoosestFirst =
        [["|>"], ["||"], ["&&"], ["<", "<=", ">", ">=", "==", "<>"], ["+", "-"], ["*", "/"], ["^"]];

    [Test]
    public void EveryPairOfOperatorsGroupsAsTheTableSays()
    {
        var operators = LoosestFirst.SelectMany((signs, level) => signs.Select(sign => (sign, level))).ToList();
        foreach (var (left, leftLevel) in operators)
        {
            foreach (var (right, rightLevel) in operators)
            {
                var expected = leftLevel > rightLevel ? $"((a {left} b) {right} c)"
                    : leftLevel < rightLevel || left == "^" ? $"(a {left} (b {right} c))"
                    : $"(a {left} b {right} c)";
                Assert.That(Print($"a {left} b {right} c"), Is.EqualTo(expected));
            }
        }
    }

    [TestCase("-x^2", "(Negate (x ^ 2))")]
    [TestCase("2**-1", "(2 ^ (Negate 1))")]
    [TestCase("sqrt x + 1", "(sqrt(x) + 1)")]
    [TestCase("R -S", "(R - S)")]
    [TestCase("not a < b && c", "((Not (a < b)) && c)")]
    [TestCase("10 − 2 × 3\u00A0≤ x² · 1e−3", "((10 - (2 * 3)) <= ((x ^ 2) * 0.001))")]
    [TestCase("[1e6; .5; 2.; 1_000; 15%; 0.1 %; 2.e1]", "[1000000, 0.5, 2, 1000, 0.15, 0.001, 20]")]
    [TestCase("f’c + σ_y + x₁", "(f'c + σ_y + x₁)")]
    [TestCase("f(“a b”, \"\\s+\\\"\", @\"c:\\new\")", "f(«a b», «\\s+\"», «c:\\new»)")]
    [TestCase("f (a, b)", "f(a, b)")]
    [TestCase("f a g(b) (c + 1)", "f(a, g(b), (c + 1))")]
    [TestCase("fold (*) (0, 1) xs", "fold((fun left, right -> (left * right)), <0, 1>, xs)")]
    [TestCase("mcs g (samples = 10)", "mcs(g, samples: 10)")]
    [TestCase("f(to = [a, b,], x == 1,)", "f(to: [a, b], (x == 1))")]
    [TestCase("not (x = 4)", "(Not (x == 4))")]
    [TestCase("sin(x)^2", "(sin(x) ^ 2)")]
    [TestCase("r.points[1].u.X.[2]", "r.points[1].u.X[2]")]
    [TestCase("sum[1; 2] + sum [0..0.5..2]", "(sum[1, 2] + sum([0..0.5..2]))")]
    [TestCase("J(pdf = fun h t -> h - t, lower = 0)", "J(pdf: (fun h, t -> (h - t)), lower: 0)")]
    [TestCase("map (fun (a, b) -> a) xs", "map((fun a, b -> a), xs)")]
    [TestCase("if a then 1 else if b then 2 elif c then 3 else 4", "(a ? 1 : b ? 2 : c ? 3 : 4)")]
    [TestCase("[for x in 1..3 do yield -x]", "[for x in [1..3] -> (Negate x)]")]
    [TestCase("[for (a, b) in ps -> yield * do * in]", "[for a, b in ps -> (yield * do * in)]")]
    [TestCase("[(Y, 5%); (Q, 98%)]", "[<Y, 0.05>, <Q, 0.98>]")]
    public void ReadsExpressions(string text, string tree) => Assert.That(Print(text), Is.EqualTo(tree));

    [TestCase("38<ksi>", "38<ksi:1>")]
    [TestCase("1<m/s^2>", "1<m:1 s:-2>")]
    [TestCase("2<MPa*m^0.5>", "2<MPa:1 m:0.5>")]
    [TestCase("2<m^(1/2)>", "2<m:0.5>")]
    [TestCase("1<1/yr>", "1<yr:-1>")]
    [TestCase("1</yr>", "1<yr:-1>")]
    [TestCase("1<kN/(m*s)>", "1<kN:1 m:-1 s:-1>")]
    [TestCase("1<kg/m s^-2>", "1<kg:1 m:-1 s:2>")]
    [TestCase("1<N mm>", "1<N:1 mm:1>")]
    [TestCase("f 30<°> 2<µm·in²>", "f(30<°:1>, 2<µm:1 in:2>)")]
    [TestCase("1<m><2<m>", "(1<m:1> < 2<m:1>)")]
    [TestCase("3<x", "(3 < x)")]
    [TestCase("3<x && y>2", "((3 < x) && (y > 2))")]
    [TestCase("0<g|>form", "((0 < g) |> form)")]
    [TestCase("if 3<x then y> 2 else false", "((3 < x) ? (y > 2) : false)")]
    public void TellsUnitsFromComparisons(string text, string tree) => Assert.That(Print(text), Is.EqualTo(tree));

    [TestCase("let f x y = x;\nlet g(x, y) = y;;", "let f = (fun x, y -> x) ¶ let g = (fun x, y -> y)")]
    [TestCase("let X[1..n] ~ d\nlet H, T ~ j\nlet a, b = 1, 2", "let X[1..n] ~ d ¶ let H, T ~ j ¶ let a, b = <1, 2>")]
    [TestCase("corr(A, B, kind = \"normal\") = -0.2\ncopula (A, B) = c", "corr(A, B, kind: «normal») = (Negate 0.2) ¶ copula(A, B) = c")]
    [TestCase("#load \"a.rel\"\nprint(a, b)\nprint (a + b) * 2, c\ncheck a = b",
        "load a.rel ¶ print a, b ¶ print ((a + b) * 2), c ¶ check (a == b)")]
    [TestCase("let check = 1\nlet in = 2\nlet corr = check", "let check = 1 ¶ let in = 2 ¶ let corr = check")]
    [TestCase("\t let a = 1 // x\r\n\t (* a (* b *)\r\n *) let b = a\r", "let a = 1 ¶ let b = a")]
    [TestCase("let g = a +\nb\n  - c\n|> form", "let g = ((a + b - c) |> form)")]
    [TestCase("let x = f(\na,\nb\n)\nx", "let x = f(a, b) ¶ x")]
    [TestCase("let y =\n\tif a then 1\nelse 2\n\t|> f", "let y = ((a ? 1 : 2) |> f)")]
    [TestCase("let f x =\n  let a = g x;\n  let b =\n    let c = a\n    c\n  -b\nf 1",
        "let f = (fun x -> {let a = g(x); let b = {let c = a; c}; (Negate b)}) ¶ f(1)")]
    [TestCase("let y = let a = 1 in a", "let y = {let a = 1; a}")]
    [TestCase("let m = [\n  [1; 2]\n  f x\n    - 1\n]", "let m = [[1, 2], (f(x) - 1)]")]
    [TestCase("[for i in xs do\n   let a = i\n   yield a]", "[for i in xs -> {let a = i; a}]")]
    [TestCase("let a = 1\n-g |> form", "let a = 1 ¶ ((Negate g) |> form)")]
    [TestCase("// nothing\n", "")]
    public void ReadsStatementsAndLayout(string text, string tree) => Assert.That(Print(text), Is.EqualTo(tree));

    [Test]
    public void SpansTakeInBrackets() =>
        Assert.That(((LetSyntax)Parse("let a = (b + c) * (d)").Statements[0]).Value.Span.Text, Is.EqualTo("(b + c) * (d)"));

    [Test]
    public void LongSumsAndListsStayFlat()
    {
        var terms = Enumerable.Repeat("x", 200_000).ToList();
        var script = Parse($"{string.Join(" + ", terms)}\n[{string.Join("; ", terms)}]");
        var values = script.Statements.Cast<BareSyntax>().Select(statement => statement.Value).ToList();
        Assert.That((((ChainSyntax)values[0]).Links.Count, ((ListSyntax)values[1]).Items.Count), Is.EqualTo((199_999, 200_000)));
    }

    [TestCase("(", ")")]
    [TestCase("f(", ")")]
    [TestCase("[", "]")]
    [TestCase("- ", "")]
    [TestCase("not ", "")]
    [TestCase("2^", "")]
    [TestCase("fun x -> ", "")]
    [TestCase("", ".a")]
    public void NestingIsLimitedEvenOnASmallStack(string before, string after)
    {
        string Nest(int depth) => string.Concat(Enumerable.Repeat(before, depth)) + "x" + string.Concat(Enumerable.Repeat(after, depth));
        ScriptSyntax? deep = null, allowed = null;
        Thread[] threads = [new(() => deep = Parse(Nest(20_000)), 256 * 1024), new(() => allowed = Parse(Nest(Limits.Nesting)), 16 << 20)];
        foreach (var thread in threads)
        {
            thread.Start();
            thread.Join();
        }

        Assert.That(deep!.Diagnostics.Single().Code, Is.EqualTo("nesting-too-deep"));
        Assert.That(allowed!.Diagnostics, Is.Empty);
    }

    [Test]
    public void AnyRunOfTokensGivesSyntaxOrAPlacedDiagnostic()
    {
        string[] pieces =
        [
            "let ", "x", " ", "\n", "\n  ", "=", "~", "(", ")", "[", "]", ",", ";",
            "1", "0", ".", "..", "<", ">", "m", "-", "*", "^", "%", "\"", "if ",
            " then ", " else ", "fun ", "->", "for ", " in ", " do ", "yield ",
            "|>", "(*", "*)", "print ", "corr", "#load ", "²", "\\", "𝜎", "\uD835",
        ];
        Gen.Int[0, pieces.Length - 1].Select(index => pieces[index]).Array[0, 14].Select(parts => string.Concat(parts)).Sample(
            text => Parse(text).Diagnostics.All(diagnostic => diagnostic.Line > 0 && diagnostic.Span.End <= text.Length),
            seed: "0000000000aa",
            iter: 20_000,
            threads: 1);
    }
}
