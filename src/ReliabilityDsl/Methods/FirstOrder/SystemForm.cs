using ReliabilityDsl.Compilation;
using ReliabilityDsl.Execution;
using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.DesignPoints;
using ReliabilityDsl.Methods.Logic;
using ReliabilityDsl.Methods.Systems;
using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Methods.FirstOrder;

/// <summary>
/// FORM on a system: each mode becomes the plane through its own design point, and the planes' probability is multinormal.
/// </summary>
internal static class SystemForm
{
    private const int MostCorrelations = 200;
    private const int MostBounded = 1_000;
    private const int MostInspected = 10;

    public static bool AppliesTo(Problem problem) => SystemStructure.IsSystem(problem.LimitState.Root);

    /// <param name="problem">One that this <see cref="AppliesTo"/>.</param>
    /// <param name="settings">For each mode's search.</param>
    /// <param name="context">The run.</param>
    /// <param name="betaOf">A mode's equivalent β from its limit state and design point, or NaN; the point's own when null.</param>
    /// <param name="isRough">Whether only pf is wanted, and to two digits.</param>
    public static SystemFormResult Run(
        Problem problem, SearchSettings settings, RunContext context, Func<LimitState, DesignPoint, double>? betaOf = null,
            bool isRough = false)
    {
        var structure = new SystemStructure(problem.LimitState.Root);
        settings = settings with { Start = null, Cancellation = context.Cancellation };
        var modes = structure.Members.Select((mode, i) => Linearise(mode, i, settings, betaOf)).ToList();
        var result = new SystemFormResult(new FormResult())
        {
            Modes = isRough ? [] : modes.ConvertAll(mode => Describe(problem, mode)),
            Iterations = modes.Sum(mode => mode.Point.Iterations),
            Evaluations = modes.Sum(mode => mode.Point.Evaluations),
        };
        if (modes.Find(mode => double.IsNaN(mode.Beta)) is { } unsolved)
            return result with { Warnings = [SystemWarnings.ModeFailed(unsolved.Name, unsolved.Point.Failure)] };

        double[] betas = [.. modes.Select(mode => mode.Beta)];
        var planes =
            new LinearSystem(structure.Gates, betas, [.. modes.Select(mode => mode.Mode.Extend(mode.Alpha, problem.Dimension))], isRough);
        var (pf, cov) = planes.Probability(context);
        if (!(cov < 0.1) || pf is 0 or 1)
            return result with { Warnings = [SystemWarnings.NoProbability(pf, cov)] };
        if (isRough)
            return result with { Converged = true, Pf = pf };
        var bounds = structure.IsSeries && modes.Count <= MostBounded ? Ditlevsen.Bounds(betas, planes.Correlation) : (Interval?)null;
        pf = bounds is { } known ? Math.Clamp(pf, known.Low, known.High) : pf;
        return WithDesignPoint(problem, structure.IsSeries ? modes : null, settings, result with
        {
            Converged = true,
            Pf = pf,
            Beta = -StandardNormal.Quantile(pf),
            Bounds = bounds,
            ModeCorrelations = modes.Count > MostCorrelations
                ? []
                : [.. betas.Select((_, i) => betas.Select((_, j) => planes.Correlation(i, j)).ToArray())],
            Warnings = [.. Doubts(structure, modes, pf, cov, context.Cancellation)],
        });
    }

    private static Linearised Linearise(Mode mode, int index, SearchSettings settings, Func<LimitState, DesignPoint, double>? betaOf)
    {
        var surface = DesignPointSearch.Rewritten(mode.Local);
        var point = DesignPointSearch.Find(surface, settings);
        var keepsSign = point.Failure is SearchFailure.NoVariables or SearchFailure.NoCrossing && !double.IsNaN(point.OriginValue)
            && point.UndefinedAt is null;
        var beta = point.Converged ? betaOf?.Invoke(surface, point) ?? point.Beta
            : !keepsSign ? double.NaN
            : point.OriginValue < 0 ? double.NegativeInfinity : double.PositiveInfinity;
        var name = Words.Count(index + 1) + (mode.Margin.Span.Source is null ? "" : $": {mode.Margin.Span.Excerpt}");
        return new Linearised(mode, name, surface, point, beta);
    }

    private static SystemMode Describe(Problem problem, Linearised mode)
    {
        NamedValues? designPoint = null;
        if (mode.Point.Converged && (long)problem.Dimension * problem.Dimension <= 10_000_000)
        {
            var (x, own) = (problem.ToPhysical(mode.Mode.Extend(mode.Point.U, problem.Dimension)), mode.Mode.Coordinates);
            var variables = Array.ConvertAll(own, i => problem.Variables[i]);
            designPoint = new NamedValues(
                Array.ConvertAll(variables, v => v.Name), [.. variables.Zip(own, (v, i) => v.Unit.FromSI(x[i]))],
                    Array.ConvertAll(variables, v => v.Unit));
        }

        return new SystemMode(mode.Name, mode.Beta, double.IsNaN(mode.Beta) ? double.NaN : StandardNormal.Sf(mode.Beta), designPoint);
    }

    private static IEnumerable<ResultWarning> Doubts(
        SystemStructure structure, List<Linearised> modes, double pf, double cov, CancellationToken cancellation)
    {
        if (cov > 2e-3)
            yield return SystemWarnings.Rough(cov);
        if (modes.FindAll(mode => double.IsInfinity(mode.Beta)
            && !FailureLogic.Of(mode.Mode.Local).Root.IsConstant) is { Count: > 0 } settled)
            yield return SystemWarnings.NoCrossing(settled.Select(mode => mode.Name));
        var curved = modes.FindAll(mode => mode.Point.Converged && !mode.Mode.IsLinear && StandardNormal.Sf(mode.Beta) > pf / 100);
        var split = curved.OrderBy(mode => mode.Beta).Take(MostInspected)
            .Where(mode => OtherDesignPoints.Find(mode.Surface, mode.Point, cancellation, 0.05).Points.Count > 0).ToList();
        if (split.Count > 0)
            yield return SystemWarnings.SeveralPoints(split.Select(mode => mode.Name));
        if (!structure.IsSeries && curved.Count > 0)
            yield return SystemWarnings.CurvedIntersection();
    }

    private static SystemFormResult WithDesignPoint(
        Problem problem, List<Linearised>? series, SearchSettings settings, SystemFormResult result)
    {
        var point = series?.Where(mode => mode.Point.Converged).MinBy(mode => mode.Beta) is { } weakest
            ? weakest.In(problem)
            : Joint(problem, settings);
        result = result with { Evaluations = result.Evaluations + (series is null ? point.Evaluations : 0) };
        return !point.Converged ? result : result with
        {
            Point = point,
            PointProblem = problem,
            DesignPoint = problem.InOwnUnits(problem.ToPhysical(point.U)),
            U = problem.Keyed(point.U),
            Alpha = problem.Keyed(point.Alpha),
            Importance = problem.Keyed(Influence.Shares(Influence.Of(problem, point))),
        };
    }

    private static DesignPoint Joint(Problem problem, SearchSettings settings)
    {
        var (survey, budget) =
            (new DesignPointSurvey(problem.LimitState, settings.Cancellation), new Budget(problem.LimitState.IsExpensive ? 0 : 2_000, 2e8));
        survey.Run(budget, furtherStarts: 0);
        var start = survey.Points.MinBy(Vectors.Norm);
        var point = DesignPointSearch.FindRewritten(problem.LimitState, settings with { Start = start, ScanWidely = false });
        return point with { Evaluations = point.Evaluations + budget.Evaluations };
    }

    private sealed record Linearised(Mode Mode, string Name, LimitState Surface, DesignPoint Point, double Beta)
    {
        public double[] Alpha => Point.Converged ? Point.Alpha : new double[Mode.Coordinates.Length];

        /// <summary>Its design point in the coordinates of the whole problem.</summary>
        public DesignPoint In(Problem problem) => Point with
        {
            U = Mode.Extend(Point.U, problem.Dimension),
            Alpha = Mode.Extend(Point.Alpha, problem.Dimension),
            Gradient = Mode.Extend(Point.Gradient, problem.Dimension),
            UndefinedAt = null,
            History = [],
        };
    }
}
