using ReliabilityDsl.Binding;
using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Methods.Contours;
using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Analyses;

internal sealed class ContourAnalysis : Analysis
{
    private const int FewestPoints = 8;
    private const int MostPoints = 100_000;

    private static readonly Code Unfit = new(
        "contour-variables",
        "`contour` takes a list of two or three continuous random variables, by their names, that holds every variable which their " +
        "distributions are conditional on.");

    public override string Name => "contour";

    public override string Summary =>
        "The inverse-FORM contour of two or three variables: the combinations to design for, at a probability of exceedance.";

    public override string Example => "contour([H; T], probability = 3<hr> / 25<yr>)";

    public override IReadOnlyList<OptionInfo> Options =>
    [
        new("probability", "The probability of exceedance in one state: its duration over the return period. Below 0.5."),
        new("beta", "The radius in standard normal space, in place of `probability`."),
        new("points", "About how many points to give; 360 for two variables and 1,152 for three when left out."),
    ];

    public override IEnumerable<string> FieldNames => new ContourResult().Fields().Names;

    public override bool IsMethod => false;

    public override bool TakesQuantities => true;

    public override Solver Configure(AnalysisCall call)
    {
        if (call.Has("probability") == call.Has("beta"))
            throw OptionErrors.Wrong(call.Span, "`contour` needs either `probability` or `beta`.", $"Write `{Example}`.");
        var beta = call.Number("beta", above: 0, below: StandardNormal.Reach)
            ?? -StandardNormal.Quantile(call.Number("probability", above: 0, below: 0.5)!.Value);
        var points = (int?)call.Count("points", FewestPoints, MostPoints);
        return (problem, context) =>
        {
            problem = WithPredictiveLaws(problem);
            Check(problem, call.Span);
            return Contour.Run(problem, beta, points, context);
        };
    }

    // A variable that alone draws on a Bayesian fit has the predictive distribution. A link would join its scatter, not its value.
    private static Problem WithPredictiveLaws(Problem problem)
    {
        var alone = problem.Variables.Where(variable => problem.LawOf(variable).Predictive is not null && !IsTied(variable)).ToList();
        return alone.Count == 0 ? problem : problem.With(alone.Select(variable => (variable, problem.LawOf(variable).Predictive!)));

        IEnumerable<RandomVariable> Hidden(RandomVariable variable) =>
            StandardSpace.NamedIn(problem.LawOf(variable).Operands).Where(given => given.IsHidden);

        bool IsTied(RandomVariable variable) =>
            problem.Space.Links.Any(link => link.Variables.Contains(variable))
            || problem.Variables.Any(other => other != variable && Hidden(other).Intersect(Hidden(variable)).Any());
    }

    private static void Check(Problem problem, SourceSpan span)
    {
        if (problem.Quantities.Count is not (2 or 3))
            throw Unfit.Error(span, $"A contour is of two or three variables, not {Words.Count(problem.Quantities.Count)}.");
        var listed = new List<RandomVariable>();
        foreach (var quantity in problem.Quantities)
        {
            if (quantity.IsCondition || quantity.Node.Symbol is not RandomVariable variable || !problem.Variables.Contains(variable))
            {
                throw Unfit.Error(
                    span, $"`{quantity.Name}` is not a random variable.", "List the variables, and compute from the contour's `points`.");
            }

            if (listed.Contains(variable))
                throw Unfit.Error(span, $"{variable.Name} is listed twice.");
            if (problem.LawOf(variable).IsDiscrete)
            {
                throw Unfit.Error(
                    span, $"{variable.Name} is discrete, so it has no contour.", "Make it a constant, and draw a contour for each value.");
            }

            listed.Add(variable);
        }

        var unlisted = problem.Variables.Except(listed).ToList();
        if (unlisted.Count > 0)
        {
            throw Unfit.Error(
                span,
                $"The joint distribution of {Words.List(listed.Select(variable => variable.Name))} is stated through " +
                $"{Words.List(unlisted.Select(variable => RandomVariable.WholeOf(variable.Name)).Distinct(), most: 5)}, " +
                "which the list lacks.",
                (problem.Dimension <= 3 && unlisted[0] is { IsHidden: false, ModeOf: null }
                    ? $"Add {unlisted[0].Name} to the list, or state"
                    : "State") +
                " the listed variables' distribution directly.");
        }

        if (GraphWalk.InOrder(problem.Space.Physical).Exists(node => node.Op == Op.Call && node.Function.IsExpensive))
            throw Unfit.Error(span, "A distribution here calls an external model, which a contour would run thousands of times.");
    }
}
