using ReliabilityDsl.Execution;
using ReliabilityDsl.Methods.DesignPoints;
using ReliabilityDsl.Methods.FirstOrder;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Design;

/// <summary>What <c>design</c> is asked for. Values are in SI.</summary>
internal sealed record SizingSettings(double Start, double TargetBeta, double Lower, double Upper);

/// <summary>Finds the value of a constant at which a method gives a target β.</summary>
internal static class Sizing
{
    private const double Normal975 = 1.959963984540054;

    public static DesignResult Run(ParameterStudy study, SizingSettings settings, Problem problem, RunContext context)
    {
        var isExpensive = problem.LimitState.IsExpensive;
        var tolerance = isExpensive ? 1e-3 : SystemForm.AppliesTo(problem) ? 1e-6 : 1e-10;
        var samples = study.Kind == MethodKind.Sampling;
        var start = Math.Clamp(settings.Start, settings.Lower, settings.Upper);
        var scale = start != 0 ? Math.Abs(start) : study.Unit.Factor;
        var step = Math.Min(0.05 * scale, (settings.Upper - settings.Lower) / 8);
        var range = new TargetRange(start, step, scale, settings.Lower, settings.Upper, tolerance, samples || isExpensive);
        if (samples && !isExpensive)
            range = FromFirstOrder(study, settings, range, context);

        var search = Search(study, settings.TargetBeta, range, isExpensive, context);
        var found = search.Run();
        var result = new DesignResult(study.Name, study.Unit, settings.TargetBeta)
        {
            InnerMethod = study.Method,
            InnerFieldNames = study.FieldNames,
            Trials = [.. search.Trials.Select(trial => new SweepPoint(study.Unit.FromSI(trial.Value), trial.Result))],
            Evaluations = search.Trials.Sum(trial => trial.Result.Evaluations),
        };
        if (found is null)
            return result with { Warnings = [SizingWarnings.WhyNotMet(study, settings, search)] };
        return result with
        {
            Converged = true,
            Value = study.Unit.FromSI(found.Value),
            ValueCi95 = found.StandardError > 0 ? IntervalOf(found, search.Trials, study, range, settings.TargetBeta, context) : null,
            At = found.Result with { Problem = study.ProblemAt(found.Value) },
            Pf = found.Result.Pf,
            Beta = found.Result.Beta,
            Warnings = [.. found.Result.Warnings, .. SizingWarnings.Doubts(study, settings, search, found)],
        };
    }

    // A design point is found afresh at each value, so that the nearest one is never missed, unless evaluations are dear.
    private static TargetSearch Search(ParameterStudy study, double target, TargetRange range, bool warm, RunContext context) =>
        new(range, value =>
        {
            var result = study.At(value, context);
            if (warm && result is FormResult { RestsOnOnePoint: true, Point: { } point })
                context = context with { WarmStart = point.U };
            return new Trial(value, result, target);
        });

    // Sampling is slow far from the target, so it starts from FORM's answer, with a first step of about 0.2 in β.
    private static TargetRange FromFirstOrder(ParameterStudy study, SizingSettings settings, TargetRange range, RunContext context)
    {
        var form = study with
        {
            Method = "form",
            Kind = MethodKind.DesignPoint,
            Solve = (problem, inner) => Form.Run(problem, new SearchSettings(), inner),
        };
        var search = Search(form, settings.TargetBeta, range with { Tolerance = 1e-3, IsCostly = false }, warm: false, context);
        if (search.Run() is not { } found)
            return range;
        var step = 0.2 / Math.Abs(Slope(found, search.Trials, 0.01));
        return range with { Start = found.Value, Step = double.IsFinite(step) ? Math.Min(step, 0.2 * range.Scale) : range.Step };
    }

    // The interval of β, carried to the value along the slope of β. Common random numbers make that slope far less noisy than β.
    private static Interval? IntervalOf(
        Trial found, IEnumerable<Trial> trials, ParameterStudy study, TargetRange range, double target, RunContext context)
    {
        var slope = Slope(found, trials, 4 * found.StandardError);
        for (var step = range.Step; double.IsNaN(slope) && step <= 30 * range.Step; step *= 5)
        {
            var values = new[] { found.Value + step, found.Value - step }.Where(value => value >= range.Lower && value <= range.Upper);
            slope = Slope(found, values.Select(value => new Trial(value, study.At(value, context), target)), 4 * found.StandardError);
        }

        var (centre, half) = (found.Value - (found.Excess / slope), Normal975 * found.StandardError / Math.Abs(slope));
        return double.IsNaN(slope) ? null : new Interval(study.Unit.FromSI(centre - half), study.Unit.FromSI(centre + half));
    }

    // dβ/dθ, from the nearest trial whose β differs by enough to be told apart.
    private static double Slope(Trial at, IEnumerable<Trial> trials, double leastRise) =>
        trials.Where(trial => double.IsFinite(trial.Excess) && Math.Abs(trial.Excess - at.Excess) >= leastRise)
            .MinBy(trial => Math.Abs(trial.Value - at.Value)) is { } other
            ? (other.Excess - at.Excess) / (other.Value - at.Value)
            : double.NaN;
}
