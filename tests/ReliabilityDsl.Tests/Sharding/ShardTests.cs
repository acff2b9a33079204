using ReliabilityDsl.Tests.Cli;
using ReliabilityDsl.Tests.External;

namespace ReliabilityDsl.Tests.Sharding;

public class ShardTests : Workbench
{
    private const string Two = Variables + """
        let margin = 0
        let first = form(R - S - margin)
        let a = mcs(R - S - margin, samples = 123457)
        let b = mcs(sqrt(S + 3) - 1, samples = 2e5, seed = 7)
        check a.pf < 1%
        """;

    [Test]
    public void MergingPrintsExactlyWhatOneMachineDoes([Values(1, 3, 40)] int count)
    {
        var script = Write("two.rel", Two);
        string[] options = ["--set", "margin=0.5", "--seed", "11"];
        var shards = Enumerable.Range(1, count).Reverse().Select(i => Shard(script, $"{i}/{count}", options));
        var (merged, whole) = (Tool.Run(["merge", "--json", .. shards]), Tool.Run(["run", script, "--json", .. options]));
        Assert.That(merged, Is.EqualTo(whole));
        Assert.That(whole.ExitCode, Is.EqualTo(1), "The check is false, and only the merged run may say so.");
    }

    [Test]
    public void ShardsOfAnExternalModelMergeWithoutRunningIt()
    {
        var script = Model(Difference, "mcs(g - 4, samples = 20)");
        var merged = Tool.Run("merge", "--json", Shard(script, "1/2", "--allow-exec"), Shard(script, "2/2", "--allow-exec"));
        Assert.That(merged.Json.GetProperty("results")[0].GetProperty("pf").GetDouble(), Is.EqualTo(Run(script).Results[0].Pf));
        Assert.That(Started, Has.Length.EqualTo(20));
    }

    [Test]
    public void AFileThatAnExternalModelNamesMayNotChangeBetweenShards()
    {
        Directory.CreateDirectory(In("elsewhere"));
        var mesh = Write("elsewhere/mesh.txt", "1");
        var model = $$$"""external(["awk"; "{ print {{R}} - $1 }"; "{{{mesh}}}"], inputs = [("R", R)])""";
        var script = Write("model.rel", $"{Variables}mcs({model}, samples = 4)");
        var first = Shard(script, "1/2", "--allow-exec");
        Write("elsewhere/mesh.txt", "20");
        Assert.That(Refusal(first, Shard(script, "2/2", "--allow-exec")), Does.EndWith("a file that the command names was different."));
    }

    [Test]
    public void ShardsThatDoNotMakeOneWholeAreRefused()
    {
        var script = Write("two.rel", Two);
        var (first, third) = (Shard(script, "1/6"), Shard(script, "3/6"));
        Assert.That(Refusal(first, third), Is.EqualTo("4 of 6 shards are missing: 2,4-6."));
        Assert.That(Refusal(first, third, Shard(script, "1/6")), Does.StartWith("Shard 1 is duplicated"));
        Assert.That(Refusal(first, Shard(script, "2/6", "--seed", "2")), Does.EndWith("it has another seed."));
        Assert.That(Refusal(first, Shard(script, "2/6", "--set", "margin=1")), Does.EndWith("another --set."));
        Assert.That(Refusal(first, Shard(script, "2/2")), Does.EndWith("it is one of 2, not of 6."));
        Assert.That(Refusal(first, Shard(Write("two.rel", Two + "\nprint 1"), "2/6")), Does.EndWith("another script."));
    }

    [Test]
    public void MergeExpandsItsOwnWildcards()
    {
        var script = Write("two.rel", Two);
        Directory.CreateDirectory(In("node1"));
        File.Move(Shard(script, "1/2"), In("node1/part-1.json"));
        File.Move(Shard(script, "2/2"), In("node1/part-2.json"));
        Assert.That(Tool.Run("merge", "--json", In("node?/part-*.json")), Is.EqualTo(Tool.Run("run", script, "--json")));
        Assert.That(Refusal(In("absent/*.json")), Does.Contain("*.json"));
    }

    [Test]
    public void AFileThatTheScriptReadsMayNotChange()
    {
        Write("loads.rel", "let load = 1");
        var shard = Shard(Write("main.rel", Variables + "#load \"loads.rel\"\nmcs(R - S - load, samples = 100)"), "1/1");
        Write("loads.rel", "let load = 2");
        Assert.That(Refusal(shard), Does.StartWith("The model is no longer"));
    }

    [TestCase("\"version\": 1", "\"version\": 2", "has version 2")]
    [TestCase("\"samples\": 123457", "\"samples\": 123456", "do not add up")]
    [TestCase("\"shard\": 1", "\"shard\": 0", "is damaged")]
    [TestCase("\"simulations\"", "\"others\"", "is damaged")]
    [TestCase("]\n}", "", "is damaged")]
    public void ADamagedShardIsRefused(string from, string to, string message)
    {
        var shard = Shard(Write("two.rel", Two), "1/1");
        File.WriteAllText(shard, File.ReadAllText(shard).Replace(from, to, StringComparison.Ordinal));
        Assert.That(Refusal(shard), Does.Contain(message));
    }

    [TestCase("mcs(R - S, cov = 1%)", "1/2", "shard-script")]
    [TestCase("mcs(R - S, sampler = \"sobol\")", "1/2", "shard-script")]
    [TestCase("form(R - S)", "1/2", "shard-script")]
    [TestCase("let a = mcs(R - S, samples = 1e4)\nmcs(R - S - a.pf, samples = 1e4)", "1/2", "shard-script")]
    [TestCase("mcs(R - S)", "0/2", "usage")]
    [TestCase("mcs(R - S)", "3/2", "usage")]
    [TestCase("mcs(R - S)", "half", "usage")]
    public void WhatCannotBeCutWritesNoShard(string analyses, string shard, string code)
    {
        var tool = Tool.Run("run", Write("one.rel", Variables + analyses), "--json", "--shard", shard, "--shard-file", In("out.json"));
        Assert.That(tool.Json.GetProperty("diagnostics")[0].GetProperty("code").GetString(), Is.EqualTo(code));
        Assert.That((tool.ExitCode, File.Exists(In("out.json"))), Is.EqualTo((2, false)));
    }

    // The sums of the counts that stand in the two files.
    [Test]
    public void ShardsOfVersion1AreMerged()
    {
        var samples = Directory.GetFiles(Path.Combine(Scripts.Root, "tests/ReliabilityDsl.Tests/Sharding/Samples"), "*.json");
        var result = Tool.Run(["merge", "--json", .. samples]).Json.GetProperty("results")[0];
        Assert.That((result.GetProperty("samples").GetInt64(), result.GetProperty("failures").GetInt64()), Is.EqualTo((100_000, 1243)));
    }

    private static string Refusal(params string[] shards)
    {
        var tool = Tool.Run(["merge", "--json", .. shards]);
        Assert.That(tool.ExitCode, Is.EqualTo(2));
        return tool.Json.GetProperty("diagnostics")[0].GetProperty("message").GetString()!;
    }

    private string Shard(string script, string which, params string[] options)
    {
        var file = In(Path.GetRandomFileName());
        var tool = Tool.Run(["run", script, "--shard", which, "--shard-file", file, .. options]);
        Assert.That(tool.ExitCode, Is.Zero, tool.Error);
        return file;
    }
}
