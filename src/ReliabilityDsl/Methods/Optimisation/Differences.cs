using ReliabilityDsl.Execution;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Optimisation;

/// <summary>
/// The slopes of the objective and the requirements, by binding the script a small step to the side in each constant.
/// FORM is not run again there: see <see cref="InnerSolver.Beside"/>.
/// </summary>
internal sealed class Differences(Frame frame)
{
    // From so many analyses times constants, a second thread repays its start.
    private const int WorthSharing = 60;

    // A step between samples should change β by this, or by so many standard errors: clear of noise, and still on a straight line.
    private const double ChangeOfBeta = 0.1;
    private const double ClearErrors = 3;

    // The range of such a step, and the factor by which it may be too long before it is taken again.
    private const double ShortestSampledStep = 1e-3;
    private const double LongestSampledStep = 5e-2;
    private const double TolerableExcess = 2;

    // An estimate with a larger c.o.v. is far from mattering, and says nothing of the step.
    private const double UsefulCov = 0.3;

    private readonly double[] steps = [.. frame.Free.Select(_ => frame.Precision.CentralStep)];

    /// <summary>The step of the central difference in each coordinate.</summary>
    public IReadOnlyList<double> Steps => steps;

    /// <summary>A row for each measure, with its slope along each coordinate; null if the script has no numbers on either side.</summary>
    /// <param name="point">Where.</param>
    /// <param name="isFine">Whether to take central differences even where one-sided ones would do.</param>
    /// <param name="fitsSteps">Whether to fit the steps to the noise of sampling.</param>
    public double[][]? At(TrialPoint point, bool isFine, bool fitsSteps = false)
    {
        var columns = new double[]?[frame.Dimension];
        var context = frame.Trials.Context;
        var reading = point.Reading;
        var replayed = reading.Source is TracedGoal ? 0 : reading.Analyses.Count * frame.Dimension;
        var isShared = reading.RunsPrograms || replayed >= WorthSharing;
        BlockRunner.ForEach(isShared ? context : context with { Threads = 1 }, columns.Length, () => this, (_, i) =>
            columns[i] = isFine || frame.Precision.ForwardStep is null ? Central(point, (int)i, fitsSteps) : OneSided(point, (int)i));
        context.Cancellation.ThrowIfCancellationRequested();
        if (Array.Exists(columns, column => column is null))
            return null;
        var rows = new double[frame.Gauge.Count][];
        for (var j = 0; j < rows.Length; j++)
        {
            var isYesOrNo = j > 0 && point.Reading.Requirements[j - 1].IsYesOrNo;
            rows[j] = Array.ConvertAll(columns, column => isYesOrNo ? 0 : column![j]);
        }

        return rows;
    }

    private double[]? OneSided(TrialPoint point, int i)
    {
        var step = frame.Precision.ForwardStep ?? steps[i];
        return (Beside(point, i, step) ?? Beside(point, i, -step)) is { } other ? Quotient(point, other, i) : null;
    }

    private double[]? Central(TrialPoint point, int i, bool fitsStep)
    {
        var above = Beside(point, i, steps[i]);
        var below = Beside(point, i, -steps[i]);
        var isSampled = frame.Precision.IsSampled && (above ?? below) is not null;
        if (fitsStep && isSampled && ExcessOfStep(below ?? point, above ?? point, i) is { } excess)
        {
            var fitted = Math.Clamp(steps[i] / excess, ShortestSampledStep, LongestSampledStep);
            var wasTooLong = steps[i] > TolerableExcess * fitted;
            steps[i] = fitted;
            if (wasTooLong)
                return Central(point, i, fitsStep: false);
        }

        if (isSampled && AlongBeta(below ?? point, point, above ?? point, i) is { } straight)
            return straight;
        if (above is not null && below is not null)
            return Quotient(below, above, i);
        return frame.Precision.ForwardStep is null && (above ?? below) is { } only ? Quotient(point, only, i) : OneSided(point, i);
    }

    // A step that is clear of noise bends pf, but hardly β. So only the sampled β are differenced over it, and all that the script
    // makes of them over a short one. Null if the script reads more of some sample than its β and pf.
    private double[]? AlongBeta(TrialPoint below, TrialPoint point, TrialPoint above, int i)
    {
        var slopes = new Dictionary<CallPlace, double>();
        foreach (var place in above.Reading.Analyses.Keys.Intersect(below.Reading.Analyses.Keys))
        {
            if (point.Reading.Analyses.GetValueOrDefault(place) is not { IsSampled: true } analysis)
                continue;
            var rise = above.Reading.Analyses[place].Result.Beta - below.Reading.Analyses[place].Result.Beta;
            if (analysis is not { Result: SamplingResult, IsReadInFull: false } || rise is null)
                return null;
            slopes[place] = rise.Value / (frame.ValueOf(above, i) - frame.ValueOf(below, i));
        }

        if (slopes.Count == 0)
            return null;
        var ahead = Beside(point, i, Precision.Iterated.CentralStep, slopes);
        var behind = Beside(point, i, -Precision.Iterated.CentralStep, slopes);
        return (ahead ?? behind) is null ? null : Quotient(behind ?? point, ahead ?? point, i);
    }

    // How many times too much the step changes the most sensitive of the sampled β; null if none tells.
    private double? ExcessOfStep(TrialPoint below, TrialPoint above, int i)
    {
        var stepsApart = frame.Distance(below.Values, above.Values) / steps[i];
        double? most = null;
        foreach (var (place, analysis) in above.Reading.Analyses)
        {
            if (analysis.Result is not SamplingResult { Beta: { } beta, Cov: < UsefulCov and var cov }
                || below.Reading.Analyses.GetValueOrDefault(place)?.Result.Beta is not { } other)
                continue;
            var wanted = Math.Max(ChangeOfBeta, ClearErrors * cov / StandardNormal.Hazard(beta));
            most = Math.Max(most ?? 0, Math.Abs(beta - other) / stepsApart / wanted);
        }

        return most;
    }

    private TrialPoint? Beside(TrialPoint point, int i, double step, Dictionary<CallPlace, double>? betaSlopes = null)
    {
        var value = frame.ValueOf(point, i) + (step * frame.Scales[i]);
        var isAllowed = frame.Variable(i).Clamp(value) == value && value != frame.ValueOf(point, i);
        return isAllowed ? frame.PointOf(frame.Trials.Beside(point.Reading, frame.Free[i], value, betaSlopes)) : null;
    }

    private double[] Quotient(TrialPoint from, TrialPoint to, int i) =>
        Vectors.Divided(Vectors.Plus(to.Measures, -1, from.Measures), (frame.ValueOf(to, i) - frame.ValueOf(from, i)) / frame.Scales[i]);
}
