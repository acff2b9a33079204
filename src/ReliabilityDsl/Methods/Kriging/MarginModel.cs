using System.Runtime.CompilerServices;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.Kriging;

/// <summary>What has been learnt of one margin: a Gaussian process over the coordinates that it uses, and where it had no value.</summary>
/// <remarks>
/// It is given points as <see cref="Regressors"/>. To those it adds the distance along the margin's main slope, with a length of its own:
/// a product of many variables bends along that one direction, which no lengths along the axes can express.
/// </remarks>
internal sealed class MarginModel(int[] coordinates, Regressors regressors)
{
    // With fewer values there is nothing to fit a covariance to.
    private const int FewestPoints = 3;

    // The deviations are widened by the root mean square of the last few standardised errors, up to a limit.
    private const int RecentErrors = 10;
    private const double MostWidening = 3;

    // The main slope is that at the latest points, which lie near the boundary: by central differences, then power iteration.
    private const int RecentSlopes = 20;
    private const double SlopeStep = 0.1;
    private const int PowerIterations = 10;

    // The score of a margin that depends on no variable.
    private const double CertainScore = 1e9;

    // A smaller value is no use as a scale. Scaled values are cut off at the largest, so that their squares stay finite.
    private const double LeastSize = 1e-200;
    private const double LargestScaled = 1e30;

    private readonly ProcessFit fit = new(Math.Max(1, coordinates.Length));
    private readonly List<(double[] Point, double Value)> known = [];
    private readonly List<double[]> undefined = [];
    private readonly List<double> standardisedErrors = [];
    private double[] ridge = new double[coordinates.Length];
    private GaussianProcess? process;
    private double scale;
    private double widening = 1;

    /// <summary>The predicted margin in standard deviations of its error; exactly 0 where the nearest evaluation had no value.</summary>
    public double[] Scores(double[][] at)
    {
        if (process is null)
            return Array.ConvertAll(at, _ => ScoreWithoutProcess());
        var (means, deviations) = process.Predict(Array.ConvertAll(at, Features));
        for (var i = 0; i < at.Length; i++)
            means[i] = undefined.Count > 0 && IsUnknown(at[i]) ? 0 : means[i] / (widening * deviations[i]);
        return means;
    }

    public double[][] Correlations(double[][] at) => process!.Correlations(Array.ConvertAll(at, Features));

    public void Learn(double[][] points, double[] values)
    {
        RecordErrors(points, values);
        foreach (var (point, value) in points.Zip(values))
        {
            if (double.IsNaN(value))
                undefined.Add(point);
            else if (!known.Exists(earlier => SquaredDistance(earlier.Point, point) == 0))
                known.Add((point, value));
        }

        var sizes = known.Select(entry => Math.Abs(entry.Value))
            .Where(size => size is > LeastSize and < double.PositiveInfinity)
            .Order()
            .ToList();
        if (known.Count < FewestPoints || sizes.Count == 0)
            return;

        // The scale is the median size of the first values, and stays, so that one fit can start from the last.
        if (scale == 0)
            scale = sizes[sizes.Count / 2];
        if (process is not null && coordinates.Length > 2)
            ridge = MainSlope(process);
        var largest = Math.Min(sizes[^1] / scale, LargestScaled);
        double[][] features = [.. known.Select(entry => Features(entry.Point))];
        double[] scaled = [.. known.Select(entry => Math.Clamp(entry.Value / scale, -largest, largest))];
        process = fit.To(features, scaled);
    }

    // Nothing is known, unless the margin is a constant.
    private double ScoreWithoutProcess()
    {
        if (coordinates.Length > 0 || known.Count == 0)
            return 0;
        return known[0].Value < 0 ? -CertainScore : CertainScore;
    }

    // Each new value tests the prediction that was made without it. Where recent errors were larger than promised, so are the bounds.
    private void RecordErrors(double[][] points, double[] values)
    {
        if (process is null)
            return;
        var (means, deviations) = process.Predict(Array.ConvertAll(points, Features));
        var errors = values.Select((value, i) => (process.Covariance.Transformed(value / scale) - means[i]) / deviations[i]);
        standardisedErrors.AddRange(errors.Where(double.IsFinite));
        var meanSquare = standardisedErrors.TakeLast(RecentErrors).DefaultIfEmpty(1).Average(error => error * error);
        widening = Math.Clamp(Math.Sqrt(meanSquare), 1, MostWidening);
    }

    // The leading eigenvector of Σ n·nᵀ, by power iteration, over the surrogate's unit normals n at the latest points.
    private double[] MainSlope(GaussianProcess current)
    {
        var normals = known.TakeLast(RecentSlopes)
            .Select(entry => Slope(current, entry.Point[..(entry.Point.Length / 2)]))
            .Where(slope => Vectors.Norm(slope) > 0)
            .Select(Vectors.Normalised)
            .ToList();
        if (normals.Count == 0)
            return ridge;
        var direction = normals[^1];
        for (var step = 0; step < PowerIterations; step++)
        {
            var image = new double[direction.Length];
            foreach (var normal in normals)
                Vectors.Accumulate(image, Vectors.Dot(normal, direction), normal);
            direction = Vectors.Normalised(image);
        }

        return direction;
    }

    // The gradient of the predicted mean at u, up to a factor.
    private double[] Slope(GaussianProcess current, double[] u)
    {
        double[][] around = [.. coordinates.SelectMany(i => new[] { Moved(i, SlopeStep), Moved(i, -SlopeStep) })];
        var means = current.Predict(Array.ConvertAll(regressors.Of(around), Features)).Means;
        return [.. coordinates.Select((_, i) => means[2 * i] - means[(2 * i) + 1])];

        double[] Moved(int coordinate, double step) => Vectors.Plus(u, 1, Vectors.Axis(u.Length, coordinate, step));
    }

    // Whether the nearest evaluation had no value.
    private bool IsUnknown(double[] point)
    {
        var nearest = undefined.Min(other => SquaredDistance(point, other));
        return known.TrueForAll(other => SquaredDistance(point, other.Point) > nearest);
    }

    private double SquaredDistance(double[] a, double[] b)
    {
        var total = 0.0;
        foreach (var i in coordinates)
            total += (a[i] - b[i]) * (a[i] - b[i]);
        return total;
    }

    // Its own u, the distance along the ridge, and its own x.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Features(double[] point)
    {
        var count = coordinates.Length;
        var features = new double[(2 * coordinates.Length) + 1];
        for (var i = 0; i < count; i++)
        {
            features[i] = point[coordinates[i]];
            features[count] += ridge[i] * features[i];
            features[count + 1 + i] = point[(point.Length / 2) + coordinates[i]];
        }

        return features;
    }
}
