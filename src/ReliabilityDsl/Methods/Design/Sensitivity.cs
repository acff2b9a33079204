using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Distributions;
using ReliabilityDsl.Execution;
using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.DesignPoints;
using ReliabilityDsl.Methods.FirstOrder;
using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;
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

    // A second difference of a system's β above this is no noise: a mode comes or goes within the step.
    private const double MostBendOfBeta = 0.005;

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
        if (form.RestsOnOnePoint && ImportanceVector.Exact(problem, form.Point!) is { } gamma)
            linear = new MomentSensitivity(problem, form.Point!, gamma);
    }

    /// <summary>The derivatives of this result of FORM on the problem.</summary>
    public static SensitivityResult Of(
        FormResult form, Problem problem, IReadOnlyList<SensitivityTarget> constants, SearchSettings settings, RunContext context) =>
        form.Converged ? new Sensitivity(problem, form, settings, context).Result(constants) : new SensitivityResult(form);

    /// <summary>Only the omission factors of this result of FORM; null if it has no answer.</summary>
    public static NamedValues? OmissionFactors(FormResult form, Problem problem, SearchSettings settings, RunContext context) =>
        form.Converged ? new Sensitivity(problem, form, settings, context).OmissionFactors() : null;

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
        var byConstants = constants.Select(constant => new Slope(constant.Value, ByConstant(constant))).ToList();
        var slopes = new Slopes(
            problem, constants, byMoments.ConvertAll(each => each.ByMean), byMoments.ConvertAll(each => each.BySd), byConstants);
        return slopes.AddTo(form) with
        {
            OmissionFactor = OmissionFactors(),
            Evaluations = form.Evaluations + evaluations,
        };
    }

    private (Slope ByMean, Slope BySd) ByMoments(int index)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        var variable = problem.Variables[index];
        if (Slopes.WithMomentsToVary(problem.LawOf(variable)) is not { } own || (linear is null && problem.Dimension > MostSolvedAgain))
            return (Slope.None, Slope.None);
        var mean = own.Mean;
        var sd = own.StandardDeviation;
        var betaGiven = linear?.BetaGiven(index) ?? (changed => Solve(problem.With((variable, changed))));
        return (SlopeOf(value => betaGiven(With(value, sd)), mean), SlopeOf(value => betaGiven(With(mean, value)), sd));

        Slope SlopeOf(Func<double, double> f, double x) => new(x, linear is null ? Differentiate(f, x, sd) : Refined(f, x, sd));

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
    private double Differentiate(Func<double, double> beta, double x, double scale)
    {
        var isNoisy = SearchProfile.For(problem.LimitState).IsNoisy;
        return isNoisy || SystemForm.AppliesTo(problem)
            ? Derivative.Coarse(Guarded(beta), x, scale, MostChangeOfBeta, isNoisy ? null : MostBendOfBeta)
            : Refined(beta, x, scale);
    }

    // NaN where β jumps. The search for a design point leaves β uncertain by about 1e-9.
    private static double Refined(Func<double, double> beta, double x, double scale)
    {
        var (slope, hasConverged) = Derivative.WithStepSearch(Guarded(beta), x, scale, noise: 1e-9, tolerance: 1e-4);
        return hasConverged ? slope : double.NaN;
    }

    private NamedValues OmissionFactors() => problem.Keyed(linear is not null && form.Point!.Shape == SurfaceShape.Smooth
        ? linear.OmissionFactors(form.Point)
        : [.. problem.Variables.Select(OmissionBySolving)]);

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
