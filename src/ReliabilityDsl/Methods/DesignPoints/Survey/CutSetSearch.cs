using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.Logic;
using static ReliabilityDsl.Numerics.Vectors;

namespace ReliabilityDsl.Methods.DesignPoints;

/// <summary>
/// The point nearest the origin at which every mode of a cut set has failed: min |u| subject to all gⱼ(u) ≤ 0, by sequential
/// quadratic programming with a line search on an exact penalty. It gives up early and keeps to a budget, since it runs from many starts.
/// </summary>
internal sealed class CutSetSearch
{
    private const int MostIterations = 60;
    private const double LongestStep = 4;
    private const double FarthestPoint = 38;

    private readonly Mode[] modes;
    private readonly int[] coordinates;
    private readonly int[][] places;
    private readonly Budget budget;
    private readonly bool isExpensive;
    private readonly double cost;

    public CutSetSearch(Mode[] modes, Budget budget, bool isExpensive)
    {
        this.modes = modes;
        this.budget = budget;
        this.isExpensive = isExpensive;
        coordinates = [.. modes.SelectMany(mode => mode.Coordinates).Distinct().Order()];
        places = Array.ConvertAll(modes, mode => Array.ConvertAll(mode.Coordinates, i => Array.BinarySearch(coordinates, i)));
        cost = modes.Sum(mode => Cost.OfGradient(mode.Local)) + ((double)modes.Length * modes.Length * (coordinates.Length + modes.Length));
    }

    public bool IsLinear => Array.TrueForAll(modes, mode => mode.IsLinear);

    /// <summary>The coordinates of the whole problem that the modes use.</summary>
    public IReadOnlyList<int> Coordinates => coordinates;

    /// <summary>The point that the search reaches from a start, both in the whole space; null if it reaches none.</summary>
    public double[]? From(double[] start)
    {
        if (Descend(Array.ConvertAll(coordinates, i => start[i])) is not { } local)
            return null;
        var u = new double[start.Length];
        for (var i = 0; i < local.Length; i++)
            u[coordinates[i]] = local[i];
        return u;
    }

    private double[]? Descend(double[] u)
    {
        var (tolerance, violation) = (isExpensive ? 2e-2 : 1e-3, double.PositiveInfinity);
        for (var iteration = 0; iteration < MostIterations && Norm(u) < FarthestPoint; iteration++)
        {
            if (Linearise(u) is not { } planes || NearestOn(planes, u) is not var (target, penalty))
                break;
            violation = planes.Sum(plane => Math.Max(0, plane.Distance));
            var step = Plus(target, -1, u);
            if (Norm(step) < tolerance || IsLinear)
                return Norm(target) < FarthestPoint ? target : null;
            if (Advance(u, step, planes, penalty, violation) is not { } next)
                break;
            u = next;
        }

        // On a strongly curved surface the steps stay short, and a point on it that is not quite the nearest still marks the region.
        return violation < 0.02 && Norm(u) < FarthestPoint ? u : null;
    }

    private List<Plane>? Linearise(double[] u)
    {
        if (!budget.TrySpend(isExpensive ? modes.Sum(mode => 1 + (2L * mode.Coordinates.Length)) : 1, cost))
            return null;
        var planes = new List<Plane>();
        for (var j = 0; j < modes.Length; j++)
        {
            var (gradient, normal) = (new double[places[j].Length], new double[u.Length]);
            var value = modes[j].Local.Gradient(Own(j, u), gradient);
            var slope = Norm(gradient);
            for (var i = 0; i < gradient.Length; i++)
                normal[places[j][i]] = gradient[i] / slope;
            if (double.IsFinite(slope) && double.IsFinite(value / slope))
                planes.Add(new Plane(j, normal, value / slope, slope));
            else if (!(value < 0))
                return null;
        }

        return planes;
    }

    // The dual of min ½|v|² subject to dⱼ + nⱼ·(v − u) ≤ 0, whose solution is v = −Σ λⱼnⱼ.
    private (double[] Target, double Penalty)? NearestOn(List<Plane> planes, double[] u)
    {
        double[] offsets = [.. planes.Select(plane => plane.Distance - Dot(plane.Normal, u))];
        var multipliers = planes.Count == 1
            ? [Math.Max(0, offsets[0])]
            : NonNegativeQuadratic.Solve([.. planes.Select(a => planes.ConvertAll(b => Dot(a.Normal, b.Normal)).ToArray())], offsets);
        if (multipliers is null || (IsLinear && multipliers.Sum() > 1e8))
            return null;
        var target = new double[u.Length];
        for (var j = 0; j < planes.Count; j++)
            Accumulate(target, -multipliers[j], planes[j].Normal);
        return (target, (2 * Math.Max(multipliers.DefaultIfEmpty().Max(), Norm(u))) + 1);
    }

    private double[]? Advance(double[] u, double[] step, List<Plane> planes, double penalty, double violation)
    {
        var merit = (0.5 * Dot(u, u)) + (penalty * violation);
        var fraction = Math.Min(1, LongestStep / Norm(step));
        for (var halving = 0; halving < (isExpensive ? 3 : 10) && budget.TrySpend(isExpensive ? planes.Count : 1, cost / 3); halving++)
        {
            var trial = Plus(u, fraction, step);
            var excess = planes.Sum(plane => Math.Max(0, modes[plane.Mode].Local.Value(Own(plane.Mode, trial)) / plane.Slope));
            var wantedFall = 0.1 * fraction * Dot(step, step) * Math.Min(1, LongestStep / Norm(step));
            if ((0.5 * Dot(trial, trial)) + (penalty * excess) < merit - wantedFall)
                return trial;
            fraction /= 2;
        }

        return null;
    }

    private double[] Own(int mode, double[] u) => Array.ConvertAll(places[mode], i => u[i]);

    /// <summary>A mode linearised at a point: its unit normal towards safety, the distance to it, and |∇g|.</summary>
    private sealed record Plane(int Mode, double[] Normal, double Distance, double Slope);
}
