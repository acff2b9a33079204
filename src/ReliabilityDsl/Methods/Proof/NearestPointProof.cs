using ReliabilityDsl.Compilation;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.Proof;

/// <summary>
/// Tries to prove that G keeps the sign of the origin within a sphere, by splitting the cell that may hold the nearest point of the
/// other sign. It goes on from where it was when the sphere shrinks. One thread uses it.
/// </summary>
internal sealed class NearestPointProof
{
    // A cell's nearest point by its planes lies just short of the surface, so a point up to this much farther out is tried too.
    private const double Onwards = 0.1;

    private readonly Func<double[], bool> isAcross;
    private readonly Subdivision cells;

    /// <param name="limitState">G.</param>
    /// <param name="originFails">Whether it is the nearest safe point that is sought.</param>
    /// <param name="radius">The largest sphere that will be asked about.</param>
    /// <param name="evaluate">G at a point.</param>
    public NearestPointProof(LimitState limitState, bool originFails, double radius, Func<double[], double> evaluate)
    {
        isAcross = u => originFails ? evaluate(u) >= 0 : evaluate(u) < 0;
        var sought = originFails ? new LimitState(new GraphBuilder().Not(limitState.Root), limitState.Dimension) : limitState;
        cells = new Subdivision(sought, Envelope.Nearness);
        cells.Add(Cell.Cube(limitState.Dimension, Math.Floor(radius) + 1));
    }

    /// <summary>Works until the sphere is proved clear, a point within it turns up, or so much work has been done in all.</summary>
    public (bool IsProved, double[]? Nearer) Run(double radius, double mostWork, CancellationToken cancellation)
    {
        var onSphere = -radius * radius / 2;
        for (var seen = 0; ; cells.SplitLargest())
        {
            cancellation.ThrowIfCancellationRequested();
            for (; seen < cells.Failed.Count; seen++)
            {
                if (cells.Failed[seen].Envelope.LogTotal > onSphere)
                    return (false, Inside(cells.Failed[seen].Envelope.Centre, radius));
            }

            if (cells.Largest is not { } nearest || nearest.Envelope.LogTotal <= onSphere)
                return (cells.Indivisible.All(cell => cell.Envelope.LogTotal <= onSphere), null);
            if (Inside(nearest.Envelope.Centre, radius) is { } nearer)
                return (false, nearer);
            if (cells.Judge.Work > mostWork || !cells.HasRoom)
                return (false, null);
        }
    }

    private double[]? Inside(double[] centre, double radius)
    {
        var distance = Vectors.Norm(centre);
        if (!(distance > 0 && distance < radius))
            return null;
        double[][] points = [centre, Vectors.Scaled(Math.Min(distance + Onwards, (distance + radius) / 2) / distance, centre)];
        return points.FirstOrDefault(isAcross);
    }
}
