using ReliabilityDsl.Editing;

namespace ReliabilityDsl.Benchmarks.Rows;

/// <summary>What the language server does at each key, on a long script.</summary>
internal static class EditingRows
{
    private const int Members = 50;
    private const int Rounds = 41;
    private const double TargetSeconds = 0.1;

    public static void Typing()
    {
        var text = string.Concat(Enumerable.Range(1, Members).Select(Member));
        var script = Checked(text);
        if (script.Check().Problems is [var problem, ..])
            throw new BenchmarkException(problem.Message);
        var series = Series.Interleaved(Rounds, () => Timed(() => Checked(text)), () => Timed(() => script.Complete(text.Length)));
        var lines = text.Count('\n');
        Output.Line(
            $"Checking {lines} lines in the editor, warm: processor time", Output.Time(series[0].Seconds),
            target: $"≤ {Output.Time(TargetSeconds)}: {(series[0].Seconds <= TargetSeconds ? "met" : "**missed**")}");
        Output.Line("Completion at their end", Output.Time(series[1].Seconds));
    }

    private static EditedScript Checked(string text)
    {
        var script = EditedScript.Read(text, null, OrdinaryFiles.Instance);
        script.Check();
        return script;
    }

    // The work is on one thread, so this is its time on an idle machine, and more while the runtime compiles on another.
    private static Measurement Timed(Action work)
    {
        var start = Environment.CpuUsage.TotalTime;
        work();
        return new(1, (Environment.CpuUsage.TotalTime - start).TotalSeconds);
    }

    // Ten lines, with no blank line or comment among them.
    private static string Member(int i) => FormattableString.Invariant($$"""
        let span{{i}} = {{4 + (i / 10.0)}}<m>
        let section{{i}} = { b = 200<mm>; h = {{400 + i}}<mm> }
        let modulus{{i}} s = s.b * s.h^2 / 6
        let F{{i}} ~ LogNormal(mean = {{30 + i}}<MPa>, cov = 15%)
        let G{{i}} ~ Normal(mean = 5<kN/m>, cov = 10%)
        let Q{{i}} ~ Gumbel(mean = {{8 + i}}<kN/m>, cov = 30%)
        corr(G{{i}}, Q{{i}}) = 0.2
        let g{{i}} = F{{i}} * modulus{{i}} section{{i}} - sum [for w in [G{{i}}; Q{{i}}] -> w * span{{i}}^2 / 8]
        let r{{i}} = form g{{i}}
        check r{{i}}.beta > 3

        """);
}
