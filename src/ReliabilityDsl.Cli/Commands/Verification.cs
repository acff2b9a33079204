using ReliabilityDsl.Cli.Output;
using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Distributions;
using ReliabilityDsl.Fields;
using ReliabilityDsl.Reporting;
using ReliabilityDsl.Reporting.Outline;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Cli.Commands;

/// <summary><c>reldsl distributions --verify</c>: the conformance checks on one distribution.</summary>
internal sealed record Verification(string Subject, IReadOnlyList<ConformanceCheck> Checks, IReadOnlyList<string> Limits)
{
    private bool Passed => Checks.All(check => check.Fault is null);

    /// <summary>Verifies what each of <paramref name="named"/> stands for, or else every family, and returns the exit code.</summary>
    public static int Run(Call call, RunOptions options, string[] named, bool asJson)
    {
        var all = named.Length == 0
            ? options.Catalogue.All.SelectMany(OfExamples).ToList()
            : [.. named.SelectMany(name => Of(name, options))];
        var failed = all.Count(one => !one.Passed);
        if (asJson)
        {
            var verified = all.Select(one => one.Fields());
            call.Out.Document(JsonReport.Write(new FieldSet { { "schema", 1 }, { "passed", failed == 0 }, { "verified", verified } }));
        }
        else
        {
            var total = failed == 0
                ? $"All checks passed on {Words.Count(all.Count, "distribution")}."
                : $"{Words.Count(failed)} of {Words.Count(all.Count)} failed.";
            var shown = all.Where(one => named.Length > 0 || !one.Passed || one.Limits.Count > 0).Select(one => one.Outline());
            OutlinePrinter.Print(call.Out, [.. shown, new Prose(total, failed == 0 ? Tone.Good : Tone.Bad)]);
        }

        return failed == 0 ? 0 : 1;
    }

    private static IEnumerable<Verification> Of(string name, RunOptions options)
    {
        if (name.All(c => char.IsLetterOrDigit(c) || c == '_'))
        {
            var family = DistributionsCommand.Find(options.Catalogue, name);
            return family.Examples.Count > 0
                ? OfExamples(family)
                : throw UsageErrors.Wrong($"{family.Name} has no examples to check.", $"Give its arguments: {family.Usage}.");
        }

        var isScript = name.EndsWith(".rel", StringComparison.OrdinalIgnoreCase);
        var run = isScript ? Script.CheckFile(name, options) : Script.Check($"let X ~ {name}", options);
        if (run.Diagnostics.FirstOrDefault(diagnostic => diagnostic.Severity == Severity.Error) is { } error)
            throw new ScriptException(error);
        var stated = run.Variables.Where(variable => variable.Variable.Law.Fixed is not null)
            .DistinctBy(variable => variable.Variable.Law.Fixed).ToList();
        return stated.Count > 0
            ? stated.Select(
                variable => Check(isScript ? $"{variable.Name} ~ {variable.Distribution}" : name, () => variable.Variable.Law.Fixed!))
            : throw UsageErrors.Wrong($"{name} declares no variable with a distribution of its own.");
    }

    private static IEnumerable<Verification> OfExamples(DistributionFamily family) => family.Examples.Count == 0
        ? [new(family.Name, [], ["It has no examples, so it was not checked."])]
        : family.Examples.Select(example => Check($"{family.Name}({example})", () => family.Create(example)));

    private static Verification Check(string subject, Func<Distribution> create)
    {
        try
        {
            var suite = ConformanceSuite.Run(create());
            return new(subject, suite.Checks, suite.Limits);
        }
        catch (DistributionException reason)
        {
            return new(subject, [new("It is a distribution", reason.Message)], []);
        }
    }

    private static Prose Outline(ConformanceCheck check) =>
        check.Fault is null ? new($"ok      {check.Name}") : new($"FAILED  {check.Name}. {check.Fault}", Tone.Bad);

    private static FieldSet Fields(ConformanceCheck check) =>
        new() { { "name", check.Name }, { "passed", check.Fault is null }, { "fault", check.Fault } };

    private Section Outline() => new(
        Subject,
        [
            .. Checks.Select(Outline),
            .. Limits.Select(limit => new Prose(limit, Tone.Doubt)),
        ]);

    private FieldSet Fields() => new()
    {
        { "distribution", Subject },
        { "passed", Passed },
        { "checks", Checks.Select(Fields) },
        { "limits", Limits.Select(limit => new TextField(limit)) },
    };
}
