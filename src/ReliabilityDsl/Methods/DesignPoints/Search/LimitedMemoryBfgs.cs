using ReliabilityDsl.Results;
using static ReliabilityDsl.Numerics.Vectors;

namespace ReliabilityDsl.Methods.DesignPoints;

/// <summary>
/// The inverse Hessian of the Lagrangian as the last few steps show it (limited-memory BFGS). It starts from the identity,
/// which is exact for a flat surface.
/// </summary>
internal sealed class LimitedMemoryBfgs
{
    // How many steps are remembered.
    private const int Depth = 12;

    // Less curvature than this along a step would make the estimate singular.
    private const double LeastCurvature = 1e-9;

    // Where there is less, each step is longer than the last by the factor, up to the limit.
    private const double StretchGrowth = 4;
    private const double LongestStretch = 1e8;

    // A step tells of the surface's curvature only if this share of its squared length runs along the surface.
    private const double MostlyAlong = 0.8;

    private readonly List<SecantPair> pairs = [];
    private double stretch = 1;

    public bool IsEmpty => pairs.Count == 0 && stretch == 1;

    public void Clear()
    {
        pairs.Clear();
        stretch = 1;
    }

    /// <summary>Learns from a step and the change that it made in the Lagrangian's gradient.</summary>
    public void Add(double[] step, double[] change)
    {
        var curvature = Dot(step, change);
        if (curvature > LeastCurvature * Dot(step, step))
        {
            if (pairs.Count == Depth)
                pairs.RemoveAt(0);
            pairs.Add(new SecantPair(step, change, curvature));
            stretch = 1;
        }
        else
        {
            // The distance falls ever faster this way, as it does beside a saddle: lengthen the steps.
            pairs.Clear();
            stretch = Math.Min(StretchGrowth * stretch, LongestStretch);
        }
    }

    /// <summary>Learns from a step between two points, if it ran mostly along the surface.</summary>
    public void Add(Iterate from, Iterate to)
    {
        var step = Plus(to.U, -1, from.U);
        var squaredLength = Dot(step, step);
        var along = MakeAcross(step, to.Alpha);
        if (Dot(along, along) > MostlyAlong * squaredLength)
            Add(along, MakeAcross(Plus(to.Tangent, -1, from.Tangent), to.Alpha));
    }

    /// <summary>The step in the tangent plane towards the nearest point.</summary>
    public double[] TangentStep(Iterate at) => MakeAcross(Scaled(-1, Times(at.Tangent)), at.Alpha);

    /// <summary>H·v by the two-loop recursion.</summary>
    public double[] Times(double[] vector)
    {
        var result = Scaled(stretch, vector);
        Span<double> shares = stackalloc double[Depth];
        for (var i = pairs.Count - 1; i >= 0; i--)
        {
            shares[i] = Dot(pairs[i].Step, result) / pairs[i].Curvature;
            Accumulate(result, -shares[i], pairs[i].Change);
        }

        for (var i = 0; i < pairs.Count; i++)
            Accumulate(result, shares[i] - (Dot(pairs[i].Change, result) / pairs[i].Curvature), pairs[i].Step);
        return result;
    }

    private sealed record SecantPair(double[] Step, double[] Change, double Curvature);
}
