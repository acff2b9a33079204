using System.Globalization;
using System.Runtime.InteropServices;
using ReliabilityDsl.Fields;
using ReliabilityDsl.Reporting.Outline;
using ReliabilityDsl.Results;
using ReliabilityDsl.Running;

namespace ReliabilityDsl.Reporting.Html;

/// <summary>What a colleague needs to repeat a run: the version, the command, the seeds and a hash of every input.</summary>
internal static class Provenance
{
    public static IEnumerable<Block> Of(RunRecord run)
    {
        (string Name, string Value)[] facts =
        [
            ("Program", $"reldsl {Product.Version} on {RuntimeInformation.FrameworkDescription}, {RuntimeInformation.RuntimeIdentifier}"),
            ("Command", string.Join(' ', Command(run).Select(Quoted))),
            ("Seed", string.Join(
                ", ", run.Results.SelectMany(SeedsOf).Distinct().Select(seed => seed.ToString(CultureInfo.InvariantCulture)))),
            ("Added distributions", string.Join(", ", run.Options.Distributions.Select(family => family.Name))),
        ];
        yield return Table.Of(facts.Where(fact => fact.Value.Length > 0)).Text("", fact => fact.Name).Text("", fact => fact.Value).Build();
        if (run.Files.Where(file => file.Sha256 is not null).DistinctBy(file => file.FullPath).ToList() is { Count: > 0 } files)
        {
            yield return new Prose("SHA-256 of each file that was read, as sha256sum prints it:");
            yield return new Verbatim(
                string.Join('\n', files.Select(file => $"{Convert.ToHexStringLower(file.Sha256!)}  {file.Name}")));
        }
    }

    private static IEnumerable<string> Command(RunRecord run) =>
    [
        "reldsl", "run", run.Sources is [var script, ..] ? script.Name : "FILE",
        .. run.Options.Overrides.SelectMany(setting => new[] { "--set", $"{setting.Key}={setting.Value}" }),
        .. run.Options.SetFile is { } values ? new[] { "--set-file", values } : [],
        .. run.Options.AllowExec ? ["--allow-exec"] : Array.Empty<string>(),
        .. run.Options.Seed is { } seed ? new[] { "--seed", seed.ToString(CultureInfo.InvariantCulture) } : [],
    ];

    private static IEnumerable<long> SeedsOf(AnalysisResult result) => result switch
    {
        DesignResult { At: { } at } => SeedsOf(at),
        SweepResult sweep => sweep.Points.SelectMany(point => SeedsOf(point.Result)),
        _ => result.Fields()["seed"] is IntegerField seed ? [seed.Value] : [],
    };

    // Quoted for a POSIX shell, so that pasting the command runs nothing else.
    private static string Quoted(string word) =>
        word.All(c => char.IsLetterOrDigit(c) || "-_=./%+:".Contains(c))
            ? word
            : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}
