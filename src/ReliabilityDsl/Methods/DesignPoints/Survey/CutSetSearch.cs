using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.Logic;
using ReliabilityDsl.Numerics;
using static ReliabilityDsl.Numerics.Vectors;

namespace ReliabilityDsl.Methods.DesignPoints;

/// <summary>
/// The point nearest the origin at which every mode of a cut set has failed: min |u| subject to all gⱼ(u) ≤ 0, by sequential
/// quadratic programming with a line search on an exact penalty. It gives up early and keeps to a budget, since it runs from many starts.
/// </summary>
internal sealed class CutSetSearch
{
    private const int MostIterations = 60;

    // A linearisation is not trusted farther than this.
    private const double LongestStep = 4;

    // Φ(−38) is about the smallest probability that a double holds.
    private const double FarthestPoint = 38;

    // On a strongly curved surface the steps stay short. A point this near it, though not quite the nearest, still marks the region.
    private const double NearSurface = 0.02;

    // Multipliers this large mean that the planes have no point in common.
    private const double ConflictMultiplier = 1e8;

    // The merit must fall by this share of the square of the step.
    private const double SufficientDecrease = 0.1;

    // A search that has come this near a point that is known to be a minimum, and is not heading away, would end there.
    private const double Captured = 0.15;

    private readonly Mode[] modes;
    private readonly int[] coordinates;
    private readonly int[][] places;
    private readonly Budget budget;
    private readonly SearchProfile profile;
    private readonly double cost;

    public CutSetSearch(Mode[] modes, Budget budget, SearchProfile profile)
    {
        this.modes = modes;
        this.budget = budget;
        this.profile = profile;
        IsLinear = Array.TrueForAll(modes, mode => mode.IsLinear);
        coordinates = modes is [var only] ? only.Coordinates : [.. modes.SelectMany(mode => mode.Coordinates).Distinct().Order()];
        places = Array.ConvertAll(modes, mode => Array.ConvertAll(mode.Coordinates, i => Array.BinarySearch(coordinates, i)));
        var subproblemCost = (double)modes.Length * modes.Length * (coordinates.Length + modes.Length);
        cost = modes.Sum(mode => Cost.OfGradient(mode.Local)) + subproblemCost;
    }

    public bool IsLinear { get; }

    /// <summary>The coordinates of the whole problem that the modes use.</summary>
    public IReadOnlyList<int> Coordinates => coordinates;

    /// <summary>The point that the search reaches from a start, both in the whole space; null if it reaches none.</summary>
    /// <param name="start">Where to begin.</param>
    /// <param name="minimum">A design point that is known already, if the limit state has just this one mode.</param>
    public double[]? From(double[] start, double[]? minimum = null)
    {
        if (Descend(Gathered(start, coordinates), minimum is null ? null : Gathered(minimum, coordinates)) is not { } local)
            return null;
        var u = new double[start.Length];
        for (var i = 0; i < local.Length; i++)
            u[coordinates[i]] = local[i];
        return u;
    }

    private static double[] Gathered(double[] u, int[] indices)
    {
        var gathered = new double[indices.Length];
        for (var i = 0; i < indices.Length; i++)
            gathered[i] = u[indices[i]];
        return gathered;
    }

    private double[]? Descend(double[] u, double[]? minimum)
    {
        var violation = double.PositiveInfinity;
        for (var iteration = 0; iteration < MostIterations && Norm(u) < FarthestPoint; iteration++)
        {
            if (Linearise(u) is not { } planes || NearestOn(planes, u) is not var (target, penalty))
                break;
            if (minimum is not null && Distance(u, minimum) < Captured && Distance(target, minimum) < Captured)
                return minimum;
            violation = 0;
            foreach (var plane in planes)
                violation += Math.Max(0, plane.Distance);
            var step = Plus(target, -1, u);
            if (Norm(step) < profile.CutSetTolerance || IsLinear)
                return Norm(target) < FarthestPoint ? target : null;
            if (LineSearch(u, step, planes, penalty, violation) is not { } next)
                break;
            u = next;
        }

        return violation < NearSurface && Norm(u) < FarthestPoint ? u : null;
    }

    private List<ModePlane>? Linearise(double[] u)
    {
        var evaluations = profile.CountsEachRun ? modes.Sum(mode => 1 + (2L * mode.Coordinates.Length)) : 1;
        if (!budget.TrySpend(evaluations, cost))
            return null;
        var planes = new List<ModePlane>(modes.Length);
        for (var j = 0; j < modes.Length; j++)
        {
            var gradient = new double[places[j].Length];
            var normal = new double[u.Length];
            var value = modes[j].Local.Gradient(Own(j, u), gradient);
            var slope = Norm(gradient);
            for (var i = 0; i < gradient.Length; i++)
                normal[places[j][i]] = gradient[i] / slope;
            if (double.IsFinite(slope) && double.IsFinite(value / slope))
                planes.Add(new ModePlane(j, normal, value / slope, slope));
            else if (!(value < 0))
                return null;
        }

        return planes;
    }

    // The dual of min ½|v|² subject to dⱼ + nⱼ·(v − u) ≤ 0, whose solution is v = −Σ λⱼnⱼ.
    private (double[] Target, double Penalty)? NearestOn(List<ModePlane> planes, double[] u)
    {
        var offsets = new double[planes.Count];
        for (var j = 0; j < offsets.Length; j++)
            offsets[j] = planes[j].Distance - Dot(planes[j].Normal, u);
        var multipliers = planes.Count == 1
            ? [Math.Max(0, offsets[0])]
            : NonNegativeQuadratic.Solve([.. planes.Select(a => planes.ConvertAll(b => Dot(a.Normal, b.Normal)).ToArray())], offsets);
        if (multipliers is null || (IsLinear && Sum(multipliers) > ConflictMultiplier))
            return null;
        var target = new double[u.Length];
        var largest = Norm(u);
        for (var j = 0; j < planes.Count; j++)
        {
            Accumulate(target, -multipliers[j], planes[j].Normal);
            largest = Math.Max(largest, multipliers[j]);
        }

        // A penalty above every multiplier is exact.
        return (target, (2 * largest) + 1);
    }

    private double[]? LineSearch(double[] u, double[] step, List<ModePlane> planes, double penalty, double violation)
    {
        var merit = (0.5 * Dot(u, u)) + (penalty * violation);
        var firstFraction = Math.Min(1, LongestStep / Norm(step));
        var fraction = firstFraction;
        var evaluations = profile.CountsEachRun ? planes.Count : 1;
        for (var halving = 0; halving < profile.CutSetLineSearchTrials; halving++)
        {
            if (!budget.TrySpend(evaluations, cost / Cost.ValuesPerGradient))
                break;
            var trial = Plus(u, fraction, step);
            var excess = 0.0;
            foreach (var plane in planes)
                excess += Math.Max(0, modes[plane.Mode].Local.Value(Own(plane.Mode, trial)) / plane.Slope);
            var wantedFall = SufficientDecrease * fraction * Dot(step, step) * firstFraction;
            if ((0.5 * Dot(trial, trial)) + (penalty * excess) < merit - wantedFall)
                return trial;
            fraction /= 2;
        }

        return null;
    }

    private double[] Own(int mode, double[] u) => places[mode].Length == u.Length ? u : Gathered(u, places[mode]);

    /// <summary>A mode linearised at a point: its unit normal towards safety, the distance to it, and |∇g|.</summary>
    private sealed record ModePlane(int Mode, double[] Normal, double Distance, double Slope);
}
