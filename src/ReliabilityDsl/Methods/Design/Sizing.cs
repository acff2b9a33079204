using ReliabilityDsl.Execution;
using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.Conditioning;
using ReliabilityDsl.Methods.DesignPoints;
using ReliabilityDsl.Methods.FirstOrder;
using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Design;

/// <summary>What <c>design</c> is asked for. Values are in SI.</summary>
internal sealed record SizingSettings(double Start, double TargetBeta, double Lower, double Upper);

/// <summary>Finds the value of a constant at which a method gives a target β.</summary>
internal static class Sizing
{
    // A system's β comes from a numerical integral, and cannot be brought nearer to the target than this.
    private const double SystemTolerance = 1e-6;

    // The first step is this share of the start, or the second share of the range allowed if that is less.
    private const double FirstStep = 0.05;
    private const double FirstStepOfRange = 0.125;

    // FORM only gives sampling a start, so this is near enough; and its slope is taken over at least this rise in β.
    private const double StartTolerance = 1e-3;
    private const double StartRise = 0.01;

    // Sampling's first step from there is meant to change β by this much, but is at most the second share of the scale.
    private const double SamplingRise = 0.2;
    private const double LongestSamplingStep = 0.2;

    // Over a life, β drops at each renewal of a load. The last value before the drop that misses the target is found to this share.
    private const double StepOfLife = 2e-3;

    // The slope of such a staircase is taken over at least so many times that.
    private const double StairsRun = 10;

    // Two sampled values of β give a slope if they are so many standard errors apart.
    private const double ClearRise = 4;

    // If no trial is that far off, further ones are made at these multiples of the first step.
    private static readonly double[] SlopeSteps = [1, 5, 25];

    public static DesignResult Run(ParameterStudy study, SizingSettings settings, Problem problem, RunContext context)
    {
        var profile = SearchProfile.For(problem.LimitState);
        var isIntegrated = SystemForm.AppliesTo(problem) || problem.Given is not null;
        var tolerance = Math.Max(profile.TargetBetaTolerance, isIntegrated ? SystemTolerance : 0);
        var samples = study.Kind == MethodKind.Sampling;
        var start = Math.Clamp(settings.Start, settings.Lower, settings.Upper);
        var scale = start != 0 ? Math.Abs(start) : study.Unit.Factor;
        var step = Math.Min(FirstStep * scale, FirstStepOfRange * (settings.Upper - settings.Lower));
        var isCostly = samples || profile.SparesDesignTrials;
        var range = new TargetRange(start, step, scale, settings.Lower, settings.Upper, tolerance, isCostly);
        if (problem.Subject.Time is not null)
            range = range with { StepPrecision = StepOfLife };
        else if (samples && !profile.SparesDesignTrials)
            range = FromFirstOrder(study, settings, range, context);

        var trials = new SizingTrials(study, settings.TargetBeta, context) { IsWarm = profile.SparesDesignTrials };
        var search = new TargetSearch(range, trials.Quick);
        SizingTrial? found = null;
        Interval? interval = null;
        var isInterrupted = false;
        try
        {
            found = search.Run();
            if (!trials.Confirm(ref found))
            {
                search = new TargetSearch(range, trials.InFull);
                found = search.Run();
            }

            if (found?.StandardError > 0)
                interval = IntervalOf(found, search.Trials, study, range, settings.TargetBeta, context);
        }
        catch (OperationCanceledException) when (context.Cancellation.IsCancellationRequested && search.Trials.Any(trial => trial.IsValid))
        {
            isInterrupted = true;
        }

        var tried = search.Trials.Select(trial => trial.Value == found?.Value ? found : trial).ToList();
        var result = new DesignResult(study.Name, study.Unit, settings.TargetBeta)
        {
            InnerMethod = study.Method,
            InnerFieldNames = study.FieldNames,
            Trials = [.. tried.Select(trial => new SweepPoint(study.Unit.FromSI(trial.Value), trial.Result))],
            Evaluations = tried.Sum(trial => trial.Result.Evaluations),
        };
        if (isInterrupted)
            return result with { Warnings = [SizingWarnings.Interrupted(study, settings, search)] };
        if (found is null)
            return result with { Warnings = [SizingWarnings.WhyNotMet(study, settings, search)] };
        return result with
        {
            Converged = true,
            Value = study.Unit.FromSI(found.Value),
            ValueCi95 = interval,
            At = found.Result with { Problem = study.ProblemAt(found.Value) },
            Pf = found.Result.Pf,
            Beta = found.Result.Beta,
            Weight = found.Result.Weight,
            Warnings = [.. found.Result.Warnings, .. SizingWarnings.Doubts(study, settings, search, found)],
        };
    }

    // Sampling is slow far from the target, so it starts from FORM's answer.
    private static TargetRange FromFirstOrder(ParameterStudy study, SizingSettings settings, TargetRange range, RunContext context)
    {
        var form = study with
        {
            Method = "form",
            Kind = MethodKind.DesignPoint,
            Solve = (problem, inner) => problem.Given is null
                ? Form.Run(problem, new SearchSettings(), inner)
                : GivenForm.Run(problem, new SearchSettings { WantsOnlyBeta = true }, inner),
        };
        var trials = new SizingTrials(form, settings.TargetBeta, context);
        var search = new TargetSearch(range with { Tolerance = StartTolerance, IsCostly = false }, trials.InFull);
        if (search.Run() is not { } found)
            return range;
        var step = SamplingRise / Math.Abs(Slope(found, search.Trials, StartRise));
        step = double.IsFinite(step) ? Math.Min(step, LongestSamplingStep * range.Scale) : range.Step;
        return range with { Start = found.Value, Step = step };
    }

    // The interval of β, carried to the value along the slope of β. Common random numbers make that slope far less noisy than β.
    private static Interval? IntervalOf(
        SizingTrial found, IEnumerable<SizingTrial> trials, ParameterStudy study, TargetRange range, double target, RunContext context)
    {
        var leastRise = ClearRise * found.StandardError;
        var leastRun = StairsRun * range.StepPrecision * Math.Abs(found.Value);
        var slope = Slope(found, trials.Where(trial => Math.Abs(trial.Value - found.Value) >= leastRun), leastRise);
        for (var i = 0; i < SlopeSteps.Length && double.IsNaN(slope); i++)
        {
            var step = SlopeSteps[i] * range.Step;
            var values = new[] { found.Value + step, found.Value - step }.Where(value => value >= range.Lower && value <= range.Upper);
            slope = Slope(found, values.Select(value => new SizingTrial(value, study.At(value, context), target)), leastRise);
        }

        if (double.IsNaN(slope))
            return null;
        var centre = found.Value - (found.Excess / slope);
        var half = StandardNormal.Quantile975 * found.StandardError / Math.Abs(slope);

        // On a staircase the value lies at a step, away from where the slope would meet the target.
        if (range.StepPrecision > 0)
        {
            half += Math.Abs(centre - found.Value);
            centre = found.Value;
        }

        return new Interval(study.Unit.FromSI(centre - half), study.Unit.FromSI(centre + half));
    }

    // dβ/dθ, from the nearest trial whose β differs by enough to be told apart.
    private static double Slope(SizingTrial at, IEnumerable<SizingTrial> trials, double leastRise) =>
        trials.Where(trial => double.IsFinite(trial.Excess) && Math.Abs(trial.Excess - at.Excess) >= leastRise)
            .MinBy(trial => Math.Abs(trial.Value - at.Value)) is { } other
            ? (other.Excess - at.Excess) / (other.Value - at.Value)
            : double.NaN;
}
