using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Distributions;
using ReliabilityDsl.Execution;
using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.DesignPoints;
using ReliabilityDsl.Methods.FirstOrder;
using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Methods.Design;

/// <summary>A constant that β is differentiated by: its value in SI, and the problem at other values.</summary>
internal sealed record SensitivityTarget(string Name, double Value, Unit Unit, Func<double, Problem> ProblemAt);

/// <summary>
/// Derivatives of FORM's β. The design point is a minimum of distance, so its own movement does not change β to first order, and
/// nothing is solved again. Only a β that rests on several points (a system, a sum over discrete values) or on a corner is.
/// </summary>
internal sealed class Sensitivity
{
    // Solving again for each variable costs the square of their number.
    private const int MostSolvedAgain = 50;

    // A single difference may span this change in β: enough to stand clear of noise, and too little for another mode to take over.
    private const double MostChangeOfBeta = 0.05;

    private static readonly Code Missing = new(
        "no-derivative",
        "A conditional or discrete variable, or one with an infinite variance, has no mean and sd to vary: name the constants in its " +
        "definition with `to`. A constant has no derivative where β jumps with it, as with a count. With a system or a " +
        "discrete variable, moments are varied only in a problem of up to 50 variables.");

    private readonly Problem problem;
    private readonly FormResult form;
    private readonly SearchSettings settings;
    private readonly RunContext context;
    private readonly MomentSensitivity? linear;
    private readonly Dictionary<(Distribution, double, double), Distribution> varied = [];
    private long evaluations;

    private Sensitivity(Problem problem, FormResult form, SearchSettings settings, RunContext context)
    {
        this.problem = problem;
        this.form = form;
        this.settings = settings with { WantsOnlyBeta = true };
        this.context = context;
        linear = form.RestsOnOnePoint ? new MomentSensitivity(problem, form.Point!) : null;
    }

    public static SensitivityResult Run(
        Problem problem, IReadOnlyList<SensitivityTarget> constants, SearchSettings settings, RunContext context)
    {
        var form = Form.WithAllDoubts(problem, settings, context);
        return form.Converged ? new Sensitivity(problem, form, settings, context).Result(constants) : new SensitivityResult(form);
    }

    private static NamedValues PerUnit(IReadOnlyList<string> names, IEnumerable<double> slopes, List<Unit> units) =>
        new(names, [.. slopes.Zip(units, (slope, unit) => (slope * unit.Factor) + 0.0)], units.ConvertAll(unit => unit.Power(-1)));

    // NaN where the parameter's new value makes no model.
    private static Func<double, double> Guarded(Func<double, double> f) => value =>
    {
        try
        {
            return f(value);
        }
        catch (Exception error) when (error is ScriptException or DistributionException)
        {
            return double.NaN;
        }
    };

    private SensitivityResult Result(IReadOnlyList<SensitivityTarget> constants)
    {
        var byMoments = Enumerable.Range(0, problem.Dimension).Select(ByMoments).ToList();
        var byConstants = constants.Select(ByConstant).ToList();
        var names = constants.Select(constant => constant.Name).ToList();
        var units = problem.Variables.Select(variable => variable.Unit).ToList();
        List<string> lacking =
        [
            .. problem.Names.Where((_, i) => double.IsNaN(byMoments[i].ByMean + byMoments[i].BySd))
            .Select(name => $"the moments of {name}"),
            .. names.Where((_, i) => double.IsNaN(byConstants[i])),
        ];
        return new SensitivityResult(form)
        {
            DBetaDMean = PerUnit(problem.Names, byMoments.Select(each => each.ByMean), units),
            DBetaDSd = PerUnit(problem.Names, byMoments.Select(each => each.BySd), units),
            DBeta = PerUnit(names, byConstants, [.. constants.Select(constant => constant.Unit)]),
            ElasticityMean = problem.Keyed(byMoments.ConvertAll(each => Elasticity(each.ByMean, each.Mean))),
            ElasticitySd = problem.Keyed(byMoments.ConvertAll(each => Elasticity(each.BySd, each.Sd))),
            Elasticity = new NamedValues(names, [.. constants.Zip(byConstants, (constant, slope) => Elasticity(slope, constant.Value))]),
            OmissionFactor = problem.Keyed(linear is not null && form.Point!.Shape == SurfaceShape.Smooth
                ? linear.OmissionFactors(form.Point)
                : [.. problem.Variables.Select(OmissionBySolving)]),
            Evaluations = form.Evaluations + evaluations,
            Warnings = lacking.Count == 0 ? form.Warnings
                : [.. form.Warnings, Missing.Warning($"No derivative of β is given for {Words.List(lacking, "or", most: 6)}.")],
        };
    }

    private double Elasticity(double slope, double value) => (slope * value / form.Beta ?? double.NaN) + 0.0;

    private (double Mean, double Sd, double ByMean, double BySd) ByMoments(int index)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        var variable = problem.Variables[index];
        if (problem.LawOf(variable).Fixed is not { IsDiscrete: false } own || !double.IsFinite(own.Mean + own.StandardDeviation))
            return (double.NaN, double.NaN, double.NaN, double.NaN);
        var mean = own.Mean;
        var sd = own.StandardDeviation;
        if (linear is null && problem.Dimension > MostSolvedAgain)
            return (mean, sd, double.NaN, double.NaN);
        var betaGiven = linear?.BetaGiven(index) ?? (changed => Solve(problem.With((variable, changed))));
        var byMean = Slope(value => betaGiven(With(value, sd)), mean);
        var bySd = Slope(value => betaGiven(With(mean, value)), sd);
        return (mean, sd, byMean, bySd);

        double Slope(Func<double, double> f, double x) => linear is null ? Differentiate(f, x, sd) : Refined(f, x, sd);

        // The members of X[1..n] share one distribution, and so share its variations and their correlations.
        Distribution With(double m, double s) =>
            varied.TryGetValue((own, m, s), out var known) ? known : varied[(own, m, s)] = own.WithMoments(m, s);
    }

    // dβ/dθ = (∂G/∂θ at the fixed u*)/|∇G|. G is in standard normal space, so θ may enter g, a distribution or a correlation alike.
    private double ByConstant(SensitivityTarget constant)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        var scale = constant.Value != 0 ? Math.Abs(constant.Value) : constant.Unit.Factor;
        if (form is { RestsOnOnePoint: true, Point: { Shape: SurfaceShape.Smooth } point })
        {
            var slope = Differentiate(value => Offset(constant.ProblemAt(value), point), constant.Value, scale);
            if (!double.IsNaN(slope))
                return slope;
        }

        return Differentiate(value => Solve(constant.ProblemAt(value)), constant.Value, scale);
    }

    private double Offset(Problem changed, DesignPoint point)
    {
        evaluations++;
        var surface = DesignPointSearch.Searched(changed.LimitState, point);
        return changed.Names.SequenceEqual(problem.Names) ? surface.Value(point.U) / Vectors.Norm(point.Gradient) : double.NaN;
    }

    // An external model's output and a system's probability are too noisy for small steps.
    private double Differentiate(Func<double, double> beta, double x, double scale) =>
        SearchProfile.For(problem.LimitState).IsNoisy || SystemForm.AppliesTo(problem)
            ? Derivative.Coarse(Guarded(beta), x, scale, MostChangeOfBeta)
            : Refined(beta, x, scale);

    // NaN where β jumps. The search for a design point leaves β uncertain by about 1e-9.
    private static double Refined(Func<double, double> beta, double x, double scale)
    {
        var (slope, hasConverged) = Derivative.WithStepSearch(Guarded(beta), x, scale, noise: 1e-9, tolerance: 1e-4);
        return hasConverged ? slope : double.NaN;
    }

    private double OmissionBySolving(RandomVariable variable)
    {
        if (problem.Dimension > MostSolvedAgain || problem.LawOf(variable).Fixed is not { } own)
            return double.NaN;
        var betaWithValue = Guarded(value => Solve(problem.With((variable, new Constant(value)))));
        var median = own.FromNormal(0);
        return betaWithValue(median) / form.Beta ?? double.NaN;
    }

    private double Solve(Problem changed)
    {
        // From a corner or a jump, a search may slip to the design point of the neighbouring piece.
        var start = form is { RestsOnOnePoint: true, Point: { Shape: SurfaceShape.Smooth } point } ? point.U : null;
        var result = Form.Run(changed, settings, context with { WarmStart = start, Progress = null });
        evaluations += result.Evaluations;
        return Form.ExtendedBeta(result);
    }
}
