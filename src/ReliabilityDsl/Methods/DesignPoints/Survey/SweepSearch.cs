using ReliabilityDsl.Methods.Budgets;
using static ReliabilityDsl.Numerics.Vectors;

namespace ReliabilityDsl.Methods.DesignPoints;

/// <summary>
/// The design points of many modes at once: HL-RF with a line search on an exact penalty, in each lane of a <see cref="ModeSweep"/>.
/// The points only mark regions, so they are rough.
/// </summary>
internal sealed class SweepSearch(ModeSweep sweep, Budget budget, CancellationToken cancellation)
{
    private const int MostSweeps = 40;

    // A search ends where the HL-RF step is shorter than this, or where no more than this part of it helps.
    private const double Tolerance = 0.1;
    private const double LeastFraction = 1.0 / 256;

    // A linearisation is not trusted farther than this.
    private const double LongestStep = 4;

    // Φ(−38) is about the smallest probability that a double holds.
    private const double FarthestPoint = 38;

    // A search that ends within this distance of failure still marks the region.
    private const double NearSurface = 0.2;

    // A mode may fail both ways if, opposite its design point, it has lost this part of its value at the origin.
    private const double LossOpposite = 0.5;

    // The work of a step, for each coordinate.
    private const double WorkPerCoordinate = 4;

    private readonly double[] values = new double[sweep.Capacity];
    private readonly double[][] gradients = sweep.NewGradients();

    /// <summary>The points that the searches reach, in the order of their starts, for as long as the budget lasts.</summary>
    public List<(int Mode, double[] U)> From(IEnumerable<(int Mode, double[] U)> starts)
    {
        var walks = starts.Select(start => new Walk(start.Mode, start.U)).ToList();
        var open = new List<Walk>(walks);
        while (open.Count > 0)
        {
            var block = open[..Math.Min(open.Count, sweep.Capacity)];
            if (!TryEvaluate(block.ConvertAll(walk => (walk.Mode, walk.Trial))))
                break;
            foreach (var (lane, walk) in block.Index())
                walk.Take(values[lane], gradients[lane]);
            open.RemoveAll(walk => walk.HasEnded);
        }

        return [.. walks.Where(walk => walk.IsNearSurface).Select(walk => (walk.Mode, walk.U))];
    }

    /// <summary>The points opposite some design points, where their modes come near to failing there too.</summary>
    public List<(int Mode, double[] U)> Opposites(List<(int Mode, double[] U)> points)
    {
        var opposites = new List<(int, double[])>();
        var origin = new double[sweep.Dimension];
        foreach (var some in points.Chunk(sweep.Capacity / 2))
        {
            var mirrored = Array.ConvertAll(some, point => (point.Mode, Scaled(-1, point.U)));
            if (!TryEvaluate([.. mirrored, .. some.Select(point => (point.Mode, origin))]))
                break;
            opposites.AddRange(mirrored.Where((_, lane) => values[lane] < (1 - LossOpposite) * values[some.Length + lane]));
        }

        return opposites;
    }

    private bool TryEvaluate(List<(int Mode, double[] U)> points)
    {
        if (cancellation.IsCancellationRequested || !budget.TrySpend(points.Count, sweep.Work + (WorkPerCoordinate * sweep.Dimension)))
            return false;
        sweep.Evaluate([.. points.Select(point => point.Mode)], [.. points.Select(point => point.U)], values, gradients);
        return true;
    }

    /// <summary>One search. It asks for the mode at <see cref="Trial"/>, and moves there if the merit ½|u|² + c·max(0, g) falls.</summary>
    private sealed class Walk(int mode, double[] start)
    {
        private readonly double[] step = new double[start.Length];
        private double merit = double.PositiveInfinity;
        private double penalty;
        private double distance = double.PositiveInfinity;
        private double fraction = 1;
        private int sweeps;

        public int Mode => mode;

        public double[] U { get; } = [.. start];

        public double[] Trial { get; } = [.. start];

        public bool HasEnded { get; private set; }

        public bool IsNearSurface => distance < NearSurface && Norm(U) < FarthestPoint;

        public void Take(double value, double[] gradient)
        {
            var slope = Norm(gradient);
            if (double.IsFinite(slope) && double.IsFinite(value / slope) && Merit(Trial, value) < merit)
                Move(value, gradient, slope);
            else
                fraction /= 2;
            sweeps++;
            HasEnded |= sweeps == MostSweeps || fraction * Norm(step) < LeastFraction * Tolerance;
            for (var i = 0; i < step.Length; i++)
                Trial[i] = U[i] + (fraction * step[i]);
        }

        private double Merit(double[] u, double value) => (0.5 * Dot(u, u)) + (penalty * Math.Max(0, value));

        // The HL-RF step goes to β·α, with α = −∇g/|∇g| and β = α·u + g/|∇g|.
        private void Move(double value, double[] gradient, double slope)
        {
            Trial.CopyTo(U, 0);
            distance = value / slope;
            var beta = Math.Max(0, distance - (Dot(gradient, U) / slope));
            var factor = -beta / slope;
            for (var i = 0; i < step.Length; i++)
                step[i] = (factor * gradient[i]) - U[i];

            // A penalty above the multiplier, β/|∇g|, is exact.
            penalty = ((2 * Math.Max(beta, Norm(U))) + 1) / slope;
            merit = Merit(U, value);
            var length = Norm(step);
            fraction = Math.Min(Math.Min(1, sweeps < 2 ? 1 : 2 * fraction), LongestStep / length);
            HasEnded = length < Tolerance || Norm(U) > FarthestPoint;
            if (length < Tolerance)
                Accumulate(U, 1, step);
        }
    }
}
