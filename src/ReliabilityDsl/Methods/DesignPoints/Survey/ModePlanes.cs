using static ReliabilityDsl.Numerics.Vectors;

namespace ReliabilityDsl.Methods.DesignPoints;

/// <summary>Every mode of a <see cref="ModeSweep"/> linearised at one point, as the half-space α·u &gt; β.</summary>
internal sealed class ModePlanes
{
    /// <summary>Modes whose normals have a larger cosine make a bundle. At β = 5 their design points are within 2 of each other.</summary>
    public const double BundleCosine = 0.92;

    // A mode is compared with so many of the latest bundles, since the neighbours of a step in time stand near it in the script.
    private const int BundlesCompared = 32;

    private readonly List<Bundle> bundles = [];

    /// <summary>If it is cancelled, the later modes have a β of NaN.</summary>
    public ModePlanes(ModeSweep sweep, double[] at, CancellationToken cancellation)
    {
        Betas = new double[sweep.Modes];
        Slopes = new double[sweep.Modes];
        Array.Fill(Betas, double.NaN);
        double[][] points = [.. Enumerable.Repeat(at, sweep.Capacity)];
        var values = new double[sweep.Capacity];
        var gradients = sweep.NewGradients();
        foreach (var modes in Enumerable.Range(0, sweep.Modes).Chunk(sweep.Capacity).TakeWhile(_ => !cancellation.IsCancellationRequested))
        {
            sweep.Evaluate(modes, points, values, gradients);
            foreach (var (lane, mode) in modes.Index())
            {
                Slopes[mode] = Norm(gradients[lane]);
                Betas[mode] = (values[lane] - Dot(gradients[lane], at)) / Slopes[mode];
                if (double.IsFinite(Betas[mode]) && double.IsFinite(Slopes[mode]))
                    AddToBundle(mode, gradients[lane]);
            }
        }
    }

    /// <summary>The β of each mode; not finite where it has no slope.</summary>
    public double[] Betas { get; }

    /// <summary>|∇g| of each mode.</summary>
    public double[] Slopes { get; }

    /// <summary>Of each bundle of nearly parallel modes the nearest, with its α; nearest first.</summary>
    public IEnumerable<(int Mode, double[] Alpha)> Leaders =>
        bundles.OrderBy(bundle => Betas[bundle.Leader]).Select(bundle => (bundle.Leader, bundle.Alpha));

    /// <summary>By the leader of each bundle that has others, the mode that is half of the bundle away from it.</summary>
    public Dictionary<int, int> Seconds => bundles.Where(bundle => bundle.Modes.Count > 1).ToDictionary(
        bundle => bundle.Leader,
        bundle => bundle.Modes[(bundle.Modes.IndexOf(bundle.Leader) + (bundle.Modes.Count / 2)) % bundle.Modes.Count]);

    private void AddToBundle(int mode, double[] gradient)
    {
        for (var k = bundles.Count - 1; k >= Math.Max(0, bundles.Count - BundlesCompared); k--)
        {
            var bundle = bundles[k];
            if (-Dot(bundle.FirstAlpha, gradient) < BundleCosine * Slopes[mode])
                continue;
            bundle.Modes.Add(mode);
            if (Betas[mode] >= Betas[bundle.Leader])
                return;
            bundle.Leader = mode;
            for (var i = 0; i < gradient.Length; i++)
                bundle.Alpha[i] = (-gradient[i] / Slopes[mode]) + 0.0;
            return;
        }

        bundles.Add(new Bundle(Divided(gradient, -Slopes[mode])) { Leader = mode, Modes = { mode } });
    }

    private sealed record Bundle(double[] FirstAlpha)
    {
        public int Leader { get; set; }

        public List<int> Modes { get; } = [];

        public double[] Alpha { get; } = [.. FirstAlpha];
    }
}
