using ReliabilityDsl.Model.Processes;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.Lifetime;

/// <summary>
/// A field's normal scores at evenly spaced times, as an autoregression: each is drawn given the few before it. Levinson and Durbin's
/// recursion gives the weights, and their number is doubled until the correlations are right over the whole life.
/// </summary>
internal sealed class FieldGrid
{
    // The most variance that cubic interpolation between the nodes may miss. It moves pf by about 0.1% at β = 4.
    private const double MissedVariance = 1e-5;

    // In correlation lengths: the coarsest and the finest spacing for a smooth field, and the spacing for a rough one. Between the
    // nodes a rough field is drawn exactly, so its spacing only serves importance sampling.
    private const double Coarsest = 0.25;
    private const double FinestSpacing = 0.005;
    private const double RoughSpacing = 0.1;

    // A little white noise keeps the recursion stable for a very smooth field.
    private const double Nugget = 1e-8;
    private const double LargestError = 1e-4;
    private const int MostWeights = 1_024;

    // Weights[p] are those of the p nodes before, oldest first, and Sds[p] is what they leave.
    private readonly List<double[]> weights = [[]];
    private readonly List<double> sds = [1];

    private FieldGrid(Load load, double until, double spacing)
    {
        var kernel = ((RandomField)load.Process).Kernel;
        Cells = (int)Math.Max(1, Math.Ceiling(until * load.Motion.Speed / spacing));
        Step = until / Cells;
        Spacing = Step * load.Motion.Speed;
        Shortfall = (1 / Math.Sqrt(VarianceOfMiddle(kernel, Spacing))) - 1;
        Correlations = [.. Enumerable.Range(0, Nodes).Select(lag => lag == 0 ? 1 : kernel.At(lag * Spacing) * (1 - Nugget))];
        Correlations = Correlations[..(Array.FindLastIndex(Correlations, rho => Math.Abs(rho) > Nugget) + 1)];
    }

    public int Cells { get; }

    /// <summary>One more at each end than the cells have, for the interpolation.</summary>
    public int Nodes => Cells + 3;

    /// <summary>The time between nodes.</summary>
    public double Step { get; }

    /// <summary>The same in correlation lengths.</summary>
    public double Spacing { get; }

    /// <summary>The part by which a cubic's value in the middle of a cell must be raised to have the variance 1.</summary>
    public double Shortfall { get; }

    /// <summary>At each lag, as far as they matter.</summary>
    public double[] Correlations { get; }

    public int Order => weights.Count - 1;

    /// <summary>The spacing that a field needs, in correlation lengths; NaN if none will do.</summary>
    public static double SpacingFor(Load load)
    {
        var kernel = ((RandomField)load.Process).Kernel;
        if (kernel == CorrelationKernel.Exponential)
            return RoughSpacing;
        for (var h = Coarsest * kernel.Reach; h > FinestSpacing * kernel.Reach; h *= 0.9)
        {
            // Var(z − Σ wᵢzᵢ) in the middle of a cell, where w = (−1, 9, 9, −1)/16.
            var covariance = ((18 * kernel.At(h / 2)) - (2 * kernel.At(1.5 * h))) / 16;
            if (1 - (2 * covariance) + VarianceOfMiddle(kernel, h) <= MissedVariance)
                return h;
        }

        return double.NaN;
    }

    /// <summary>Null if the field cannot be drawn accurately.</summary>
    public static FieldGrid? Of(Load load, double until)
    {
        var spacing = SpacingFor(load);
        if (double.IsNaN(spacing))
            return null;
        var grid = new FieldGrid(load, until, spacing);
        for (var order = 1; order <= MostWeights; order *= 2)
        {
            while (grid.Order < Math.Min(order, grid.Nodes - 1))
                grid.AddWeight();
            if (!(grid.sds[^1] > 0))
                return null;
            if (grid.IsAccurate())
                return grid;
        }

        return null;
    }

    /// <summary>Turns independent standard normals into the scores at the nodes.</summary>
    public void Correlate(Span<double> scores)
    {
        for (var i = 1; i < scores.Length; i++)
        {
            var order = Math.Min(i, Order);
            scores[i] = Vectors.Dot(weights[order], scores.Slice(i - order, order)) + (sds[order] * scores[i]);
        }
    }

    private static double VarianceOfMiddle(CorrelationKernel kernel, double h) =>
        (164 + (126 * kernel.At(h)) - (36 * kernel.At(2 * h)) + (2 * kernel.At(3 * h))) / 256;

    private double At(int lag) => lag < Correlations.Length ? Correlations[lag] : 0;

    private void AddWeight()
    {
        var last = weights[^1];
        var explained = last.Select((weight, i) => weight * At(i + 1)).Sum();
        var reflection = (At(last.Length + 1) - explained) / (sds[^1] * sds[^1]);
        weights.Add([reflection, .. last.Select((weight, i) => weight - (reflection * last[^(i + 1)]))]);
        sds.Add(sds[^1] * Math.Sqrt(1 - (reflection * reflection)));
    }

    // The autoregression has the first correlations exactly, and carries them on by its own weights.
    private bool IsAccurate()
    {
        var implied = new double[Nodes];
        for (var lag = 0; lag < Nodes; lag++)
        {
            implied[lag] = lag <= Order ? At(lag) : Vectors.Dot(weights[^1], implied.AsSpan(lag - Order, Order));
            if (!(Math.Abs(implied[lag] - At(lag)) <= LargestError))
                return false;
        }

        return true;
    }
}
