using System.CommandLine;
using ReliabilityDsl.Cli.Output;
using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Distributions;
using ReliabilityDsl.Fields;
using ReliabilityDsl.Reporting;
using ReliabilityDsl.Reporting.Outline;

namespace ReliabilityDsl.Cli.Commands;

internal sealed class DistributionsCommand : CliCommand
{
    private static readonly string[] FromOthers =
    [
        "Truncated(d, lower = , upper = )",
        "Maximum(d, n = )",
        "Minimum(d, n = )",
        "Mixture([d1; d2], weights = [w1; w2])",
        "Custom(pdf = , lower = , upper = ), or cdf = and/or sf =, or quantile =",
        "fit(Gumbel, data, method = \"mle\")",
    ];

    private readonly Argument<string[]> subjects = new("NAME")
    {
        Arity = ArgumentArity.ZeroOrMore,
        Description = "Families to describe. With --verify also a distribution, as in \"Gamma(mean = 5, cov = 40%)\", or a script.",
    };

    private readonly Option<bool> verify = Flag(
        "--verify", "Check that cdf, sf, quantiles, density and moments agree, from p = 1e-15 to 1 − 1e-15.");
    private readonly Option<bool> json = Flag("--json", "Print one JSON document instead of text.");
    private readonly Option<bool> markdown = Flag("--markdown", "Print the reference page of the built-in families.");

    public override string Name => "distributions";

    public override string Summary => "List the distributions with their parameter sets, or verify one.";

    public override void Declare(Command command)
    {
        command.Add(subjects);
        command.Add(verify);
        command.Add(json);
        command.Add(markdown);
    }

    public override int Execute(Call call)
    {
        var options = call.RunOptions();
        var named = call.Value(subjects) ?? [];
        if (call.Value(verify))
            return Verification.Run(call, options, named, call.Value(json));
        var families = named.Length == 0 ? options.Catalogue.All.ToList() : [.. named.Select(name => Find(options.Catalogue, name))];
        if (call.Value(markdown))
            call.Out.Document(ReferencePage.Markdown());
        else if (call.Value(json))
            call.Out.Document(JsonReport.Write(new FieldSet { { "schema", 1 }, { "distributions", families.Select(Fields) } }));
        else
            OutlinePrinter.Print(
                call.Out, [.. families.Select(family => Describe(family, named.Length > 0)), .. named.Length == 0 ? Derived() : []]);
        return 0;
    }

    /// <summary>The family of this name, in whatever case it was typed.</summary>
    /// <exception cref="ScriptException">There is none.</exception>
    public static DistributionFamily Find(Catalogue catalogue, string name) =>
        catalogue.Find(catalogue.Names.OrderBy(known => known != name)
            .FirstOrDefault(known => known.Equals(name, StringComparison.OrdinalIgnoreCase), name))
        ?? throw UsageErrors.Wrong(
            $"There is no family of distributions named '{name}'.",
            UsageErrors.DidYouMean(name, catalogue.Names) ?? "`reldsl distributions` lists them.");

    private static Option<bool> Flag(string name, string description) =>
        new(name) { Arity = ArgumentArity.Zero, Description = description };

    private static Section[] Derived() =>
        [new("From other distributions, formulas and data", [.. FromOthers.Select(call => new Verbatim(call))])];

    private static Section Describe(DistributionFamily family, bool inFull)
    {
        List<Block> blocks =
            [new Prose(family.Summary, Tone.Quiet), .. family.ParameterSets.Select(set => new Verbatim($"{family.Name}({set})"))];
        if (inFull && family.CdfFormula is not null)
            blocks.Add(new Prose($"CDF: {family.CdfFormula}"));
        if (inFull && family.SciPy is not null)
            blocks.Add(new Prose($"SciPy: {family.SciPy}"));
        return new(family.Name, blocks);
    }

    private static Field Fields(DistributionFamily family) => new FieldSet
    {
        { "name", family.Name },
        { "summary", family.Summary },
        { "parameterSets", family.ParameterSets.Select(set => new ListField([.. set.Parameters.Select(Fields)])) },
        { "cdf", family.CdfFormula },
        { "scipy", family.SciPy },
    };

    private static Field Fields(Parameter parameter) =>
        new FieldSet
        {
            { "name", parameter.Name },
            { "unitPower", parameter.UnitPower },
            { "default", parameter.Default },
            { "list", parameter.IsList },
        };
}
