using System.Runtime.CompilerServices;
using ReliabilityDsl.Methods.Budgets;
using static ReliabilityDsl.Numerics.Vectors;

namespace ReliabilityDsl.Methods.DesignPoints;

/// <summary>
/// The design points of many modes at once: damped HL-RF steps, in each lane of a <see cref="ModeSweep"/>.
/// The points only mark regions, so they are rough.
/// </summary>
internal sealed class SweepSearch(ModeSweep sweep, Budget budget, CancellationToken cancellation)
{
    private const int MostSweeps = 40;

    // A search ends where the HL-RF step is shorter than this.
    private const double Tolerance = 0.15;

    // Steps are short, so that a search follows the response as it grows: the period of a nonlinear oscillator changes on the way.
    private const double LongestStep = 1;

    // However sharply the surface curves, this part of the way along it is taken.
    private const double LeastDamping = 0.02;

    // Φ(−38) is about the smallest probability that a double holds.
    private const double FarthestPoint = 38;

    // The nearest point within this distance of the surface marks the region, even if the search never settles, as at a kink.
    private const double NearSurface = 0.3;

    // A mode may fail both ways if, opposite its design point, it has lost this part of its value at the origin.
    private const double LossOpposite = 0.5;

    // The work of a step, for each coordinate.
    private const double WorkPerCoordinate = 4;

    private readonly double[] values = new double[sweep.Capacity];
    private readonly double[][] gradients = sweep.NewGradients();

    /// <summary>Whether the budget ran out before the searches ended.</summary>
    public bool WasCutShort { get; private set; }

    /// <summary>The points that the searches reach, in the order of their starts, for as long as the budget lasts.</summary>
    public List<(int Mode, double[] U)> From(IEnumerable<(int Mode, double[] U)> starts)
    {
        var walks = starts.Select(start => new Walk(start.Mode, start.U)).ToList();
        var open = new List<Walk>(walks);
        while (open.Count > 0)
        {
            var block = open[..Math.Min(open.Count, sweep.Capacity)];
            if (!TryEvaluate(block.ConvertAll(walk => (walk.Mode, walk.U))))
                break;
            foreach (var (lane, walk) in block.Index())
                walk.Take(values[lane], gradients[lane]);
            open.RemoveAll(walk => walk.HasEnded);
        }

        return [.. walks.Where(walk => walk.Best is not null).Select(walk => (walk.Mode, walk.Best!))];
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

    /// <summary>Of some modes, each at another's design point, those whose normals point elsewhere.</summary>
    public List<(int Mode, double[] U)> TurnedAway(IEnumerable<(int Mode, double[] U)> points)
    {
        var turned = new List<(int, double[])>();
        foreach (var some in points.Chunk(sweep.Capacity).TakeWhile(some => TryEvaluate([.. some])))
        {
            turned.AddRange(some.Where((point, lane) =>
                -Dot(gradients[lane], point.U) < ModePlanes.BundleCosine * Norm(gradients[lane]) * Norm(point.U)));
        }

        return turned;
    }

    private bool TryEvaluate(List<(int Mode, double[] U)> points)
    {
        WasCutShort |= !budget.TrySpend(points.Count, sweep.Work + (WorkPerCoordinate * sweep.Dimension));
        if (WasCutShort || cancellation.IsCancellationRequested)
            return false;
        sweep.Evaluate([.. points.Select(point => point.Mode)], [.. points.Select(point => point.U)], values, gradients);
        return true;
    }

    /// <summary>
    /// One search. The HL-RF step is g/|∇g| along α = −∇g/|∇g|, less the part r of u that is across α. On a curved surface all of r
    /// overshoots, so it is damped by s·y/y·y, where s was the last move and y the change in r (Barzilai and Borwein's step).
    /// </summary>
    private sealed class Walk(int mode, double[] start)
    {
        private readonly double[] across = new double[start.Length];
        private readonly double[] move = new double[start.Length];
        private double least = FarthestPoint;
        private int sweeps;

        public int Mode => mode;

        /// <summary>Where the mode is wanted next.</summary>
        public double[] U { get; } = [.. start];

        public double[]? Best { get; private set; }

        public bool HasEnded { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Take(double value, double[] gradient)
        {
            var slope = Norm(gradient);
            var distance = value / slope;
            sweeps++;
            HasEnded = !double.IsFinite(slope) || !double.IsFinite(distance);
            if (HasEnded)
                return;
            var along = -Dot(gradient, U) / slope;
            var outward = Math.Max(distance, -Math.Max(0, along));
            var damping = TakeAcross(gradient, along / slope);
            var length = Norm(across);
            var radius = double.Hypot(along + outward, length);
            if (Math.Abs(outward) < NearSurface && radius < least)
            {
                least = radius;
                U.CopyTo(Best ??= new double[U.Length], 0);
                Accumulate(Best, -outward / slope, gradient);
            }

            HasEnded = sweeps == MostSweeps || double.Hypot(outward, length) < Tolerance || Norm(U) > FarthestPoint;
            var ofGradient = -Math.Clamp(outward, -LongestStep, LongestStep) / slope;
            var ofAcross = -Math.Min(damping, LongestStep / length);
            for (var i = 0; i < U.Length; i++)
            {
                move[i] = ofAcross * across[i];
                U[i] += move[i] + (ofGradient * gradient[i]);
            }
        }

        // Sets r = u + factor·∇g, and returns the damping.
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private double TakeAcross(double[] gradient, double factor)
        {
            var product = 0.0;
            var squares = 0.0;
            for (var i = 0; i < U.Length; i++)
            {
                var next = U[i] + (factor * gradient[i]);
                var change = next - across[i];
                product += move[i] * change;
                squares += change * change;
                across[i] = next;
            }

            return product > 0 ? Math.Clamp(product / squares, LeastDamping, 1) : 1;
        }
    }
}
