using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace ReliabilityDsl.Tests.Cli;

/// <summary><c>--set-file</c> means what <c>--set</c> means, and its file is an input like any other.</summary>
internal sealed class SetFileTests
{
    private const string Script = """
        let a = 2<kN>
        let loads = [1<kN>]
        let anything = []
        let section = { b = 300<mm>; h = 500<mm> }
        let braced = true
        let word = "x"
        let μ = 5
        let R ~ Normal(μ * 1<kN>, 1<kN>)
        let r = mcs(R - a, samples = 1e4)
        print word
        """;

    private Scratch scratch = null!;

    [SetUp]
    public void MakeFolder() => scratch = new();

    [TearDown]
    public void RemoveFolder() => scratch.Dispose();

    [TestCase("""{"a": 3}""", "a=3")]
    [TestCase("""{"a": {"<MN>": 0.003}}""", "a=0.003<MN>")]
    [TestCase("""{"loads": [0, 2.5, -3e-2]}""", "loads=[0; 2.5; -3e-2]")]
    [TestCase("""{"loads": {"<N>": [1, 2]}}""", "loads=[1<N>; 2<N>]")]
    [TestCase("""{"loads": {"<N>": {"$float64": "AAAAAAAA8D8AAAAAAAAEwA=="}}}""", "loads=[1<N>; -2.5<N>]")] // Python's struct and base64
    [TestCase("""{"loads": {"$float64": ""}}""", "loads=[]")]
    [TestCase("""{"anything": [[1, 2], [3, 4]]}""", "anything=[[1; 2]; [3; 4]]")]
    [TestCase("""{"section": {"h": {"<m>": 0.6}, "b": 250}}""", "section={ b = 250; h = 0.6<m> }")]
    [TestCase("""{"section.h": 600}""", "section.h=600")]
    [TestCase("""{"braced": false}""", "braced=false")]
    [TestCase("""{"word": "1 + é"}""", "word=1 + é")]
    [TestCase("{\"\u00B5\": 4}", "μ=4")]
    public void MeansWhatSetMeans(string json, string setting)
    {
        var fromFile = Run(json);
        Assert.That(fromFile.ExitCode, Is.Zero, fromFile.Out);
        Assert.That(fromFile.Out, Is.EqualTo(Tool.Pipe(Script, "-", "--json", "--set", setting).Out));
        Assert.That(fromFile.Out, Is.Not.EqualTo(Tool.Pipe(Script, "-", "--json").Out));
    }

    [TestCase("loads", "")]
    [TestCase("loads", "<kip>")]
    [TestCase("loads", "<m>")]
    [TestCase("anything", "")]
    [TestCase("anything", "<kip>")]
    [TestCase("a", "")]
    public void ALongListMeansTheSameToo(string name, string unit)
    {
        var numbers = Enumerable.Range(0, 150).Select(i => JsonSerializer.Serialize(i / 7.0)).ToList();
        var array = $"[{string.Join(',', numbers)}]";
        var fromFile = Run($"{{\"{name}\": {(unit == "" ? array : $"{{\"{unit}\": {array}}}")}}}");
        var fromText = Tool.Pipe(Script, "-", "--json", "--set", $"{name}=[{string.Join("; ", numbers.Select(number => number + unit))}]");
        Assert.That(fromFile.ExitCode, Is.EqualTo(fromText.ExitCode));
        foreach (var part in new[] { "values", "units", "results" })
            Assert.That(fromFile.Json.GetProperty(part).ToString(), Is.EqualTo(fromText.Json.GetProperty(part).ToString()));
    }

    [Test]
    public void NumbersArriveBitForBit()
    {
        double[] numbers = [0.1 + 0.2, double.Epsilon, double.MaxValue, -Math.PI, 9007199254740993];
        var echoed = Run($$"""{"anything": {{JsonSerializer.Serialize(numbers)}}}""").Json.GetProperty("values").GetProperty("anything");
        Assert.That(echoed.Deserialize<double[]>(), Is.EqualTo(numbers));
    }

    [TestCase("", "ends too soon", 1, 1)]
    [TestCase("[1]", "which constants", 1, 1)]
    [TestCase("{\"word\": \"é😀\",\r\n \"é\": 1 2}", "not JSON", 2, 9)]
    [TestCase("{\"word\": \"é\", \"a\": null}", "null", 1, 20)]
    [TestCase("""{"a": 1} {}""", "not JSON", 1, 10)]
    [TestCase("""{"a": NaN}""", "finite", 1, 7)]
    [TestCase("""{"a": 1e999}""", "too large", 1, 7)]
    [TestCase("""{"a": 1, "a": 2}""", "twice", 1, 10)]
    [TestCase("""{"a": "3<kN>"}""", "is a string", 1, 7)]
    [TestCase("""{"a": {"<m>": 1}}""", "must be a force", 1, 15)]
    [TestCase("""{"a": {"<kN> * 2": 1}}""", "not a unit", 1, 8)]
    [TestCase("""{"a": {"<kN>": 1, "b": 2}}""", "nothing else", 1, 19)]
    [TestCase("""{"a": {"<kN>": true}}""", "can have a unit", 1, 16)]
    [TestCase("""{"loads": {"$float64": "AAAA"}}""", "8 bytes", 1, 11)]
    [TestCase("""{"loads": {"$float64": "AAAAAAAA+H8="}}""", "not finite", 1, 11)]
    [TestCase("""{"word": "\ud800"}""", "half", 1, 10)]
    public void AWrongFileIsRefusedAtItsPlace(string json, string words, int line, int column)
    {
        var error = Run(json).Json.GetProperty("diagnostics")[0];
        Assert.That(error.GetProperty("message").GetString(), Does.Contain(words));
        Assert.That(error.GetProperty("file").GetString(), Does.EndWith("values.json"));
        Assert.That((error.GetProperty("line").GetInt32(), error.GetProperty("column").GetInt32()), Is.EqualTo((line, column)));
    }

    [Test]
    public void RefusesUnknownNamesDeepNestingAndANameThatSetHasToo()
    {
        Assert.That(Run("""{"lods": [1]}""").Out, Does.Contain("Did you mean `loads`?"));
        Assert.That(Run("""{"anything": """ + new string('[', 100_000)).Out, Does.Contain("200 levels"));
        Assert.That(Run("""{"a": 3}""", "--set", "a=4").Out, Does.Contain("both here and by --set"));
    }

    [Test]
    public void ReadsWhatPowerShellWritesButGuessesNoCodePage()
    {
        File.WriteAllText(scratch["values.json"], "{\r\n  \"μ\": 7\r\n}\r\n", Encoding.Unicode);
        var run = Tool.Pipe(Script, "-", "--json", "--set-file", scratch["values.json"]);
        Assert.That(run.Json.GetProperty("values").GetProperty("μ").GetDouble(), Is.EqualTo(7));

        File.WriteAllText(scratch["values.json"], """{"word": "é"}""", Encoding.Latin1);
        Assert.That(Tool.Pipe(Script, "-", "--set-file", scratch["values.json"]).Error, Does.Contain("Save it as UTF-8"));
    }

    [Test]
    public void TheReportNamesTheFileAndNoOutputReplacesIt()
    {
        Run("""{"a": 3}""", "--report", scratch["report.html"]);
        var hash = Convert.ToHexStringLower(SHA256.HashData("""{"a": 3}"""u8));
        Assert.That(File.ReadAllText(scratch["report.html"]), Does.Contain(hash).And.Contain("--set-file").And.Contain("from values.json"));

        Assert.That(Run("""{"a": 3}""", "--csv", scratch["values.json"]).ExitCode, Is.EqualTo(2));
        Assert.That(File.ReadAllText(scratch["values.json"]), Is.EqualTo("""{"a": 3}"""));
    }

    [Test]
    public void ShardsMergeOnlyWithTheSameValues()
    {
        Shard(1, """{"a": 4}""");
        Shard(2, """{"a": 3}""");
        Assert.That(Merge().Out, Does.Contain("--set-file").And.Contain("shard-mismatch"));

        Shard(1, """{"a": 3}""");
        Assert.That(Merge().Out, Is.EqualTo(Run("""{"a": 3}""").Out));

        scratch.Write("values.json", """{"a": 3, "word": "y"}""");
        Assert.That(Merge().Out, Does.Contain("shard-mismatch"));

        void Shard(int index, string json) => Run(json, "--shard", $"{index}/2", "--shard-file", scratch[$"{index}.json"]);

        Tool Merge() => Tool.Run("merge", scratch["1.json"], scratch["2.json"], "--json");
    }

    private Tool Run(string json, params string[] more) =>
        Tool.Pipe(Script, ["-", "--json", "--set-file", scratch.Write("values.json", json), .. more]);
}
