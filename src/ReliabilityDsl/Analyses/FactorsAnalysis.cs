using ReliabilityDsl.Binding;
using ReliabilityDsl.Methods.Design;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Analyses;

internal sealed class FactorsAnalysis : Analysis
{
    private const string Characteristic = "characteristic";

    public override string Name => "factors";

    public override string Title => "Partial factors";

    public override string Summary =>
        "FORM, with each variable's characteristic value, design value, partial factor and role as load or resistance.";

    public override string Example => "factors(g, characteristic = [(Y, 5%); (Q, 98%)])";

    public override bool IsMethod => false;

    public override IReadOnlyList<OptionInfo> Options =>
    [
        new(Characteristic,
            "Pairs of a variable and the probability below its characteristic value. A variable that is not listed uses its mean."),
        .. FormAnalysis.SearchOptions,
    ];

    public override IEnumerable<string> FieldNames => FactorsResult.FieldNames;

    protected override string InsteadWithEvidence => "Use `form` for the design values, and `simulate` for the posterior's quantiles.";

    public override Solver Configure(AnalysisCall call)
    {
        var settings = FormAnalysis.ReadSearch(call);
        var fractiles = new Dictionary<string, double>();
        var span = call.SpanOf(Characteristic);
        foreach (var (variable, p) in call.VariablePairs(Characteristic))
        {
            if (p is not (> 0 and < 1))
            {
                throw OptionErrors.Wrong(
                    span, $"The number beside {variable.Name} is a probability, so it must lie between 0 and 1, not {Words.Number(p)}.",
                    $"For the 5% quantile write `({variable.Name}, 5%)`.");
            }

            if (!fractiles.TryAdd(variable.Name, p))
                throw OptionErrors.Wrong(span, $"{variable.Name} is listed twice.");
        }

        return (problem, context) => PartialFactors.Run(problem, fractiles, settings, context);
    }
}
