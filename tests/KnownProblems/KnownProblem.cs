using ReliabilityDsl.Results;

namespace ReliabilityDsl.KnownProblems;

/// <summary>
/// A script that defines a limit state <c>g</c> and its <c>exact</c> pf. The tests and the calibration benchmark share them.
/// </summary>
/// <param name="Group">The file that it is in.</param>
/// <param name="Name">Its name there.</param>
/// <param name="Text">The script, which runs no analysis.</param>
internal sealed record KnownProblem(string Group, string Name, string Text)
{
    private const string Prefix = "KnownProblems.";

    public static IReadOnlyList<KnownProblem> All { get; } =
    [
        .. typeof(KnownProblem).Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal)).Order(StringComparer.Ordinal).SelectMany(Read),
    ];

    public static KnownProblem Named(string name) => All.Single(problem => problem.Name == name);

    /// <summary>Runs one analysis of g, such as <c>subset(g, cov = 5%)</c>.</summary>
    public (T Result, double Exact) Run<T>(string call, RunOptions? options = null)
        where T : AnalysisResult
    {
        var run = Script.Run($"{Text}\nlet answer = {call}", options);
        return run.HasErrors
            ? throw new InvalidOperationException($"{Name}: {run.Diagnostics[0]}")
            : ((T)run["answer"], run.Values["exact"]);
    }

    /// <summary>How many of its own standard errors a result is above the exact value.</summary>
    public static double ErrorOf(SamplingResult result, double exact) => (result.Pf!.Value - exact) / (result.Pf.Value * result.Cov!.Value);

    public override string ToString() => Name;

    private static IEnumerable<KnownProblem> Read(string resource)
    {
        using var reader = new StreamReader(typeof(KnownProblem).Assembly.GetManifestResourceStream(resource)!);
        return reader.ReadToEnd().Split("// == ")[1..]
            .Select(part => new KnownProblem(resource[Prefix.Length..], part[..part.IndexOf(':', StringComparison.Ordinal)], "// " + part));
    }
}
