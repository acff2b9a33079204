using ReliabilityDsl.Compilation;
using ReliabilityDsl.Execution;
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
    // The most modes for which correlations are listed, and for which Ditlevsen's bounds are found: both grow as the square.
    private const int MostCorrelations = 200;
    private const int MostBounded = 1_000;

    // Among fewer modes than this, those that are alike are not sought out.
    private const int FewestToShare = 6;

    // Each mode's design point is listed while the square of the dimension, which is about the work of that, is within this.
    private const long MostListingWork = 10_000_000;

    // The planes' probability is withheld with a c.o.v. above the first, and said to be rough above the second.
    private const double UselessCov = 0.1;
    private const double RoughCov = 2e-3;

    // A curved mode's own warnings are passed on if it has this share of pf.
    private const double MatteringShare = 0.05;

    public static bool AppliesTo(Problem problem) => SystemStructure.IsSystem(problem.LimitState.Root);

    /// <param name="problem">One that this <see cref="AppliesTo"/>.</param>
    /// <param name="settings">For each mode's search.</param>
    /// <param name="context">The run.</param>
    /// <param name="betaOf">A mode's equivalent β from its limit state and design point, or NaN; the point's own when null.</param>
    /// <param name="isRough">Whether only pf is wanted, and to two digits.</param>
    public static SystemFormResult Run(
        Problem problem,
        SearchSettings settings,
        RunContext context,
        Func<LimitState, DesignPoint, double>? betaOf = null,
        bool isRough = false)
    {
        var structure = new SystemStructure(problem.LimitState.Root);
        settings = settings with { Start = null, Cancellation = context.Cancellation };

        // Like members share one search. Each run of a program is counted for the mode that asked for it.
        if (settings.Known is null && structure.Members.Count >= FewestToShare && !problem.LimitState.IsExpensive)
            settings = settings with { Known = new KnownSearches() };
        var modes = structure.Members.Select((mode, i) => Linearise(mode, i, settings, betaOf, isRough)).ToList();
        var result = new SystemFormResult(new FormResult())
        {
            Modes = isRough ? [] : modes.ConvertAll(mode => Describe(problem, mode)),
            Iterations = modes.Sum(mode => mode.Point.Iterations),
            Evaluations = modes.Sum(mode => mode.Point.Evaluations),
        };
        if (modes.Find(mode => double.IsNaN(mode.Beta)) is { } unsolved)
            return result with { Warnings = [SystemWarnings.ModeFailed(unsolved.Name, unsolved.Point.Failure)] };

        double[] betas = [.. modes.Select(mode => mode.Beta)];
        double[][] alphas = [.. modes.Select(mode => mode.Mode.Extend(mode.Alpha, problem.Dimension))];
        var planes = new LinearSystem(structure.Gates, betas, alphas, isRough);
        var (pf, cov) = planes.Probability(context);
        if (cov < UselessCov && pf is 0 or 1)
            result = result with { SettledBeta = pf == 0 ? double.PositiveInfinity : double.NegativeInfinity };
        if (!(cov < UselessCov) || pf is 0 or 1)
            return result with { Warnings = [SystemWarnings.NoProbability(pf, cov)] };
        if (isRough)
            return result with { Converged = true, Pf = pf };
        var bounds = structure.IsSeries && modes.Count <= MostBounded ? Ditlevsen.Bounds(betas, planes.Correlation) : (Interval?)null;
        pf = bounds is { } known ? Math.Clamp(pf, known.Low, known.High) : pf;
        result = result with
        {
            Converged = true,
            Pf = pf,
            Beta = -StandardNormal.Quantile(pf),
            Bounds = bounds,
            ModeCorrelations = modes.Count > MostCorrelations
                ? []
                : [.. betas.Select((_, i) => betas.Select((_, j) => planes.Correlation(i, j)).ToArray())],
        };
        if (settings.WantsOnlyBeta)
            return result;
        var (point, centres) = structure.IsSeries ? WeakestPoint(problem, modes) : JointDesignPoint.Find(problem.LimitState, settings);
        result = WithDesignPoint(problem, point, result);
        if (centres.Count == 0)
            centres.Add(AllFailing(problem, modes));
        if (!modes.TrueForAll(mode => mode.Mode.IsLinear))
            result = CheckSample.AddTo(result, problem, centres, settings);
        return WithDoubts(problem, structure, modes, cov, result);
    }

    // A plane has one design point and no surprises, so it is spared the search for others.
    private static LinearisedMode Linearise(
        Mode mode, int index, SearchSettings settings, Func<LimitState, DesignPoint, double>? betaOf, bool isRough)
    {
        var (point, others) = settings.Known?.Find(mode.Local, Search) ?? Search();
        var surface = DesignPointSearch.Searched(mode.Local, point);
        var beta = point.Converged ? betaOf?.Invoke(surface, point) ?? point.Beta : BetaWithoutPoint(point);
        var name = Words.Count(index + 1) + (mode.Margin.Span.Source is null ? "" : $": {mode.Margin.Span.Excerpt}");
        return new LinearisedMode(mode, name, point, others, beta);

        (DesignPoint, IReadOnlyList<DesignPoint>) Search() => mode.IsLinear || isRough
            ? (DesignPointSearch.FindRewritten(mode.Local, settings), [])
            : NearestPoint.Find(mode.Local, settings, warmStart: null);
    }

    // Infinite for a mode that was seen to keep one sign, and otherwise NaN.
    private static double BetaWithoutPoint(DesignPoint failed)
    {
        var keepsSign = failed.Failure is SearchFailure.NoVariables or SearchFailure.NoCrossing;
        if (!keepsSign || double.IsNaN(failed.OriginValue) || failed.UndefinedAt is not null)
            return double.NaN;
        return failed.OriginValue < 0 ? double.NegativeInfinity : double.PositiveInfinity;
    }

    private static SystemMode Describe(Problem problem, LinearisedMode mode)
    {
        NamedValues? designPoint = null;
        if (mode.Point.Converged && (long)problem.Dimension * problem.Dimension <= MostListingWork)
        {
            var x = problem.ToPhysical(mode.Mode.Extend(mode.Point.U, problem.Dimension));
            var own = mode.Mode.Coordinates;
            var variables = Array.ConvertAll(own, i => problem.Variables[i]);
            designPoint = new NamedValues(
                Array.ConvertAll(variables, v => v.Name),
                [.. variables.Zip(own, (v, i) => v.Unit.FromSI(x[i]))],
                Array.ConvertAll(variables, v => v.Unit));
        }

        return new SystemMode(mode.Name, mode.Beta, double.IsNaN(mode.Beta) ? double.NaN : StandardNormal.Sf(mode.Beta), designPoint);
    }

    private static SystemFormResult WithDoubts(
        Problem problem, SystemStructure structure, List<LinearisedMode> modes, double cov, SystemFormResult result)
    {
        var doubts = new List<ResultWarning>();
        if (cov > RoughCov)
            doubts.Add(SystemWarnings.Rough(cov));
        var uncrossed = modes.FindAll(mode => double.IsInfinity(mode.Beta) && !FailureLogic.Of(mode.Mode.Local).Root.IsConstant);
        if (uncrossed.Count > 0)
            doubts.Add(SystemWarnings.NoCrossing(uncrossed.Select(mode => mode.Name)));
        var curved = modes.FindAll(mode =>
            mode.Point.Converged && !mode.Mode.IsLinear && StandardNormal.Sf(mode.Beta) > MatteringShare * result.Pf);
        var evaluations = result.Evaluations;
        foreach (var mode in curved.OrderBy(mode => mode.Beta))
        {
            var (own, spent) = HalfSpaceCheck.Run(problem, mode.Point, mode.Others, mode.Mode);
            evaluations += spent;
            doubts.AddRange(own.Select(warning => SystemWarnings.InMode(mode.Name, warning)));
        }

        if (!structure.IsSeries && curved.Count > 0 && !SampleComparison.IsTelling(result))
            doubts.Add(SystemWarnings.CurvedIntersection());
        return result with { Evaluations = evaluations, Warnings = [.. doubts.DistinctBy(warning => warning.Code)] };
    }

    private static SystemFormResult WithDesignPoint(Problem problem, DesignPoint? point, SystemFormResult result)
    {
        result = result with { Evaluations = result.Evaluations + (point?.Evaluations ?? 0) };
        return point is not { Converged: true } ? result : result with
        {
            Point = point,
            PointProblem = problem,
            DesignPoint = problem.InOwnUnits(problem.ToPhysical(point.U)),
            U = problem.Keyed(point.U),
            Alpha = problem.Keyed(point.Alpha),
            Importance = problem.Shares(ImportanceVector.Shares(ImportanceVector.Of(problem, point))),
        };
    }

    // The design point of a series system, and those of all its modes.
    private static (DesignPoint? Point, List<double[]> All) WeakestPoint(Problem problem, List<LinearisedMode> modes)
    {
        var solved = modes.FindAll(mode => mode.Point.Converged);
        var all = solved.SelectMany(mode => mode.Others.Prepend(mode.Point), (mode, point) => mode.Mode.Extend(point.U, problem.Dimension));
        return (solved.MinBy(mode => mode.Beta)?.In(problem), [.. all]);
    }

    // A stand-in for a joint design point that was not found. It is the true one for independent modes in parallel.
    private static double[] AllFailing(Problem problem, List<LinearisedMode> modes)
    {
        var sum = new double[problem.Dimension];
        foreach (var mode in modes.Where(mode => mode.Point is { Converged: true, Beta: > 0 }))
            Vectors.Accumulate(sum, 1, mode.Mode.Extend(mode.Point.U, problem.Dimension));
        return sum;
    }

    private sealed record LinearisedMode(Mode Mode, string Name, DesignPoint Point, IReadOnlyList<DesignPoint> Others, double Beta)
    {
        public double[] Alpha => Point.Converged ? Point.Alpha : new double[Mode.Local.Dimension];

        /// <summary>Its design point in the coordinates of the whole problem. Its evaluations are already counted.</summary>
        public DesignPoint In(Problem problem) => Point with
        {
            U = Mode.Extend(Point.U, problem.Dimension),
            Alpha = Mode.Extend(Point.Alpha, problem.Dimension),
            Gradient = Mode.Extend(Point.Gradient, problem.Dimension),
            UndefinedAt = null,
            IsOfRewrittenG = false,
            Evaluations = 0,
            History = [],
        };
    }
}
