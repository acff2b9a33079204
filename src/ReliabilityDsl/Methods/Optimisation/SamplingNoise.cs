using MathNet.Numerics.Statistics;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.Optimisation;

/// <summary>
/// The standard errors, in SI, of an optimum that rests on samples. The point is read again with other random numbers, and Newton's
/// step from it says where each of them would have put the optimum. That holds for any analysis, and counts noise in the slopes too.
/// </summary>
/// <param name="Values">Of each constant; NaN where it is not known.</param>
/// <param name="Objective">Of the objective.</param>
/// <param name="Requirements">Of each requirement's value at the point.</param>
internal sealed record SamplingNoise(double[] Values, double Objective, double[] Requirements)
{
    // With so many, a standard error is itself known to about a quarter.
    private const int Replicates = 9;

    // Fewer do for a tolerance.
    private const int RoughReplicates = 5;

    // The longest step that noise is followed for.
    private const double Radius = 1;

    public static SamplingNoise At(Trials trials, SearchEnd end)
    {
        var readings = Again(trials, end.Reading, Replicates);
        var optima = readings.Select(reading => OptimumOf(end, reading)).OfType<double[]>().ToList();
        var errors = Spread(optima, end.Reading.Values.Length + 1);
        var isLocated = end.Stationary is not null || end.Frame is null;
        return new(
            [.. errors[..^1].Select(error => isLocated ? error : double.NaN)],
            errors[^1],
            Spread([.. readings.Select(reading => reading.Requirements.Select(each => each.Slack).ToArray())], end.Met.Length));
    }

    /// <summary>The standard error of each of a point's measures.</summary>
    public static double[] OfMeasures(Frame frame, TrialPoint point)
    {
        List<double[]> measures = [.. Again(frame.Trials, point.Reading, RoughReplicates).Select(frame.Gauge.Of).OfType<double[]>()];
        return Array.ConvertAll(Spread(measures, point.Measures.Length), error => double.IsFinite(error) ? error : 0);
    }

    private static List<GoalReading> Again(Trials trials, GoalReading reading, int count) =>
    [
        .. Enumerable.Range(1, count).Select(replicate => trials.At(reading.Values, new Manner(Replicate: replicate), reading))
            .Where(other => other.IsValid && other.Requirements.Count == reading.Requirements.Count),
    ];

    // The constants and then the objective, at the optimum that these random numbers give.
    private static double[]? OptimumOf(SearchEnd end, GoalReading reading)
    {
        double[] optimum = [.. reading.Values, reading.Objective];
        if (end is not { Frame: { } frame, Stationary: var (_, model, hessian, _) })
            return optimum;

        // Where requirements and bounds fix every constant, the slopes do not move the optimum.
        var point = frame.PointOf(reading)!;
        if ((hessian.FreeDirections == 0 ? model.RawSlopes : frame.Differences.At(point, isFine: true)) is not { } slopes)
            return null;
        var move = new LocalModel(frame, point, slopes, model.Norms).Step(hessian.Matrix, Radius, Settling.Penalty).Move;
        foreach (var (i, index) in frame.Free.Index())
            optimum[index] += move[i] * frame.Scales[i];
        optimum[^1] += Vectors.Dot(model.RawSlopes[0], move) * frame.Gauge.ObjectivePerF(reading);
        return optimum;
    }

    private static double[] Spread(List<double[]> rows, int width) =>
        [.. Enumerable.Range(0, width).Select(column => rows.Select(row => row[column] - rows[0][column]).StandardDeviation())];
}
