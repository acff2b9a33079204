namespace ReliabilityDsl.Tests.Editing;

public class RenamingTests
{
    // Each name that is to change is marked with §.
    [TestCase("let ‸§mean = 3\nlet X ~ Normal(mean = §mean, sd = 1)")]
    [TestCase("let ‸§x = 1\nlet f x = x\nprint f(x = (§x)), [for x in [§x] -> x], fun x -> x // x")]
    [TestCase("let x = 1\nlet f §x = ‸§x\nprint f(§x = x)")]
    [TestCase("let f x =\n    let §x = x + 1\n    ‸§x * 2")]
    [TestCase("let ‸§b = 1\nlet s = { b = §b }\nprint s.b")]
    [TestCase("let b = 1\nlet s = { ‸§b = b }\nlet t = { s with §b = 2 }\nlet u = { b = 3 }\nprint t.§b, u.b")]
    [TestCase("let s = { ‸§b = 1 }\nlet u = { §b = 3 }\nlet width r = r.§b\nprint width s, width u")]
    [TestCase("let ‸§u ~ Normal(3, 1)\nlet r = form §u\nlet d = r.designPoint\nprint r.u.§u, d.§u")]
    [TestCase("let ‸§beta = 3\nlet X ~ Normal(§beta, 1)\nlet r = form X\ncheck r.beta > §beta")]
    [TestCase("let ‸§μ = 1\r\nprint \"🏗 μ\", §µ, §𝜇")]
    [TestCase("let ‸§μ = 1\nlet µ = 2\nprint §μ, µ")]
    [TestCase("let a = sqrt 2\nlet ‸§sqrt = 3\nprint §sqrt")]
    [TestCase("let ‸§a = 1\nlet b = (§a + \nlet c = 2 $ §a")]
    public void ChangesJustTheMarkedNames(string marked)
    {
        var typed = Typed.Of(marked.Replace("§", "", StringComparison.Ordinal));
        var expected = System.Text.RegularExpressions.Regex.Replace(marked, @"‸?§[\w\p{Cs}]+", "z9");
        var renaming = typed.Script.Rename(typed.Caret, "z9");
        Assert.That((renaming.Refusal, typed.After(renaming.Edits)), Is.EqualTo(((string?)null, expected)));
    }

    [TestCase("let ‸a = 1", "2a", "not a name")]
    [TestCase("let ‸a = 1", "a b", "not a name")]
    [TestCase("let ‸a = 1", "", "not a name")]
    [TestCase("let ‸a = 1", "then", "not a name")]
    [TestCase("let ‸a = 1", "print", "a word of the language")]
    [TestCase("let ‸a = 1\nlet b = 2", "b", "already defined, on line 2")]
    [TestCase("let ‸a = 1\nlet μ = 2", "µ", "already defined")]
    [TestCase("let f ‸a b = 1", "b", "already defined")]
    [TestCase("let s = { ‸a = 1; b = 2 }", "b", "already defined")]
    [TestCase("let ‸a = 1\nlet f x = a * x", "x", "would mean something else")]
    [TestCase("let k = 1\nlet f ‸x = k * x", "k", "would mean something else")]
    [TestCase("let ‸a = 1\nprint sqrt 2", "sqrt", "would mean something else")]
    [TestCase("let s = { ‸b = 1 }\nlet t = { b = 2 }\ncheck s <> t", "c", "would break line 3")]
    [TestCase("print ‸sqrt 2", "root2", "Only what the script defines")]
    public void Refuses(string script, string name, string reason)
    {
        var typed = Typed.Of(script);
        Assert.That(typed.Script.Rename(typed.Caret, name).Refusal, Does.Contain(reason));
    }

    [Test]
    public void TheOutlineOutlastsErrors() => Assert.That(
        Typed.Of("let a, b = (1,\nlet X[1..2] ~ Normal(\nlet f x =\n    let y = $\nlet r = form X\nmcs X").Script.Outline()
            .Select(entry => $"{entry.Name}:{entry.Kind}"),
        Is.EqualTo(new[] { "a:Value", "b:Value", "X:Variable", "f:Function", "r:Result", "mcs X:Analysis" }));
}
