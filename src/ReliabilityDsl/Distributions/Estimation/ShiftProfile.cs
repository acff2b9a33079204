using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Distributions.Estimation;

/// <summary>Estimates a shift by the profile likelihood: the greatest ln L that the other parameters can reach at each shift.</summary>
/// <remarks>
/// As the shift nears the least value, the density there can be made as large as one likes, so the likelihood has no global maximum.
/// The estimate is its local maximum, and where there is none there is no estimate. The profile is followed in
/// t = ln((least value − shift)/sd), from a shift far below the data up towards them.
/// </remarks>
internal sealed class ShiftProfile
{
    // The gap between the shift and the least value, in sds. Further off, a family is its unbounded limit for any sample that can be had.
    private const double WidestGap = 1e3;
    private const double NarrowestGap = 1e-8;

    // Steps in t. The profile of a small sample may have a shallow, narrow peak; that of a large one is dear, and has a broad one.
    private const double FineStep = 0.4;
    private const double CoarseStep = 1.2;
    private const int SmallSample = 1_000;

    // The step in t for the profile's slope and curvature, and how exactly its peak is found.
    private const double Difference = 2e-3;
    private const double Tolerance = 1e-6;

    private const string Remedy = "Give a shift on physical grounds, or leave it at 0.";

    private readonly FitModel model;
    private readonly double least;
    private readonly double sd;
    private readonly Sample excesses;
    private readonly CancellationToken cancellation;

    // Measured from the least value, the narrowest gap is not lost in rounding.
    private ShiftProfile(FitModel model, Sample sample, CancellationToken cancellation)
    {
        this.model = model;
        this.cancellation = cancellation;
        least = sample.Least;
        sd = sample.Pooled.Sd;
        excesses = sample.Select(x => x - sample.Least);
    }

    /// <exception cref="DistributionException">The likelihood has no local maximum.</exception>
    public static ParameterEstimate Search(FitModel model, Sample sample, CancellationToken cancellation) =>
        new ShiftProfile(model, sample, cancellation).Search();

    private ParameterEstimate Search()
    {
        var step = excesses.Count <= SmallSample ? FineStep : CoarseStep;
        var farSlope = double.NaN;
        var slope = double.NaN;
        for (var t = Math.Log(WidestGap); t > Math.Log(NarrowestGap); t -= step)
        {
            var outerSlope = slope;
            slope = Slope(t);
            if (double.IsNaN(farSlope))
                farSlope = slope;
            if (outerSlope < 0 && slope >= 0 && EstimateAt(Roots.Find(Slope, t, slope, t + step, outerSlope, Tolerance)) is { } estimate)
                return estimate;
        }

        throw NoPeak(farSlope);
    }

    private DistributionException NoPeak(double farSlope) => farSlope switch
    {
        > 0 => model.Family.Estimator.NoMaximum(
            model, "it keeps rising as the shift falls, so they show no lower bound", Remedy + " Or fit a family without a bound."),
        <= 0 => model.Family.Estimator.NoMaximum(
            model, $"it keeps rising as the shift nears the least value, {model.Show(least)}", Remedy),
        _ => model.Family.Estimator.NoMaximum(model, "the other parameters could not be estimated at any shift"),
    };

    private double Gap(double t) => sd * Math.Exp(t);

    private double Slope(double t) => (At(t + Difference).Height - At(t - Difference).Height) / (2 * Difference);

    // The height is NaN where the other parameters have no estimate.
    private (double Height, ParameterEstimate Others) At(double t)
    {
        if (model.Free.Count == 1)
            return (model.LogLikelihood([-Gap(t)], excesses), new([], []));
        try
        {
            var rest = model.Holding(FitModel.Shift, -Gap(t));
            var others = MaximumLikelihood.Search(rest, excesses, cancellation);
            return (rest.LogLikelihood(others.Values, excesses), others);
        }
        catch (DistributionException)
        {
            return (double.NaN, new([], []));
        }
    }

    // The inverse of the whole information matrix, in parts: var t = −1/(the profile's curvature), and for each other parameter θ,
    // var θ = var(θ at a known shift) + (dθ/dt)²·var t.
    private ParameterEstimate? EstimateAt(double t)
    {
        if (double.IsNaN(t) || least - Gap(t) == least)
            return null;
        var (height, others) = At(t);
        var outer = At(t + Difference);
        var inner = At(t - Difference);
        var variance = Difference * Difference / (2 * height - outer.Height - inner.Height);
        if (!(variance > 0))
            return null;

        var errors = others.StandardErrors.Select((error, i) =>
        {
            var rate = (outer.Others.Values[i] - inner.Others.Values[i]) / (2 * Difference);
            return Math.Sqrt(error * error + rate * rate * variance);
        });
        var index = model.IndexOf(FitModel.Shift);
        var estimate = (others with { StandardErrors = [.. errors] }).With(index, least - Gap(t), Gap(t) * Math.Sqrt(variance));
        if (!model.Family.Estimator.IsShiftRegular(model, estimate.Values))
            estimate.StandardErrors[index] = double.NaN;
        return estimate;
    }
}
