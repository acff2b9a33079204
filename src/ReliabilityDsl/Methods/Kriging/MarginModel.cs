namespace ReliabilityDsl.Methods.Kriging;

/// <summary>What has been learnt of one margin: a Gaussian process over the coordinates that it uses, and where it had no value.</summary>
internal sealed class MarginModel(int[] coordinates)
{
    private const int FewestPoints = 3;
    private const int RecentErrors = 10;
    private const double MostWidening = 3;

    private readonly ProcessFit fit = new(Math.Max(1, coordinates.Length));
    private readonly List<(double[] Point, double Value)> known = [];
    private readonly List<double[]> undefined = [];
    private readonly List<double> errors = [];
    private GaussianProcess? process;
    private double scale;
    private double widening = 1;

    /// <summary>The predicted margin in standard deviations of its error; exactly 0 where the nearest evaluation had no value.</summary>
    public double[] Scores(double[][] at)
    {
        if (coordinates.Length == 0 || process is null)
            return Array.ConvertAll(at, _ => coordinates.Length > 0 || known.Count == 0 ? 0 : known[0].Value < 0 ? -1e9 : 1e9);
        var (means, deviations) = process.Predict(at, coordinates);
        for (var i = 0; i < at.Length; i++)
            means[i] = undefined.Count > 0 && IsUnknown(Restrict(at[i])) ? 0 : means[i] / (widening * deviations[i]);
        return means;
    }

    public double[][] Correlations(double[][] at) => process!.Correlations(Array.ConvertAll(at, Restrict));

    public void Learn(double[][] points, double[] values)
    {
        RecordErrors(points, values);
        foreach (var (point, value) in points.Select(Restrict).Zip(values))
        {
            if (double.IsNaN(value))
                undefined.Add(point);
            else if (!known.Exists(earlier => earlier.Point.AsSpan().SequenceEqual(point)))
                known.Add((point, value));
        }

        var sizes = known.Select(entry => Math.Abs(entry.Value)).Where(size => size is > 1e-200 and < double.PositiveInfinity).Order().ToList();
        if (known.Count < FewestPoints || sizes.Count == 0)
            return;
        scale = scale > 0 ? scale : sizes[sizes.Count / 2];
        var largest = Math.Min(sizes[^1] / scale, 1e30);
        process = fit.To([.. known.Select(entry => entry.Point)], [.. known.Select(entry => Math.Clamp(entry.Value / scale, -largest, largest))]);
    }

    // Each new value tests the prediction that was made without it. Where recent errors were larger than promised, so are the bounds.
    private void RecordErrors(double[][] points, double[] values)
    {
        if (process is null)
            return;
        var (means, deviations) = process.Predict(points, coordinates);
        errors.AddRange(values.Select((value, i) => (process.Covariance.Warp(value / scale) - means[i]) / deviations[i]).Where(double.IsFinite));
        widening = Math.Clamp(Math.Sqrt(errors.TakeLast(RecentErrors).DefaultIfEmpty(1).Average(error => error * error)), 1, MostWidening);
    }

    private bool IsUnknown(double[] point)
    {
        var nearest = undefined.Min(other => Spreading.SquaredDistance(point, other));
        return known.TrueForAll(other => Spreading.SquaredDistance(point, other.Point) > nearest);
    }

    private double[] Restrict(double[] u) => Array.ConvertAll(coordinates, i => u[i]);
}
