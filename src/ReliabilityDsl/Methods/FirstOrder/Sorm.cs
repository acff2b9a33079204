using ReliabilityDsl.Execution;
using ReliabilityDsl.Methods.DesignPoints;
using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.FirstOrder;

/// <summary>The second-order reliability method: FORM, corrected for the curvatures of the surface at the design point.</summary>
internal static class Sorm
{
    public static SormResult Run(Problem problem, SearchSettings settings, RunContext context) =>
        SampleComparison.Cleared(SampleComparison.Judged(Estimate(problem, settings with { CheckMinimum = true }, context)));

    private static SormResult Estimate(Problem problem, SearchSettings settings, RunContext context)
    {
        if (!DiscreteSum.IsNeeded(problem))
            return Continuous(problem, settings, context);
        var (total, terms) = DiscreteSum.Run(problem, context, (given, inner) => Continuous(given, settings, inner));
        var formPf = Sum(result => result.FormPf);
        return new SormResult(total)
        {
            Breitung = Sum(result => result.Breitung),
            Hohenbichler = Sum(result => result.Hohenbichler),
            Tvedt = Sum(result => result.Tvedt),
            Curvatures = (total as SormResult)?.Curvatures,
            FormPf = formPf,
            FormBeta = formPf is { } pf ? -StandardNormal.Quantile(pf) : null,
        };

        // Null if the formula does not hold for some term. A term without a design point is certain or impossible.
        double? Sum(Func<SormResult, double?> formula)
        {
            if (!total.Converged)
                return null;
            double? sum = 0;
            foreach (var term in terms)
                sum += term.Result.Converged ? term.Combination.Probability * formula((SormResult)term.Result) : term.Share;
            return sum;
        }
    }

    private static SormResult Continuous(Problem problem, SearchSettings settings, RunContext context)
    {
        var form = Form.Continuous(problem, settings, context);
        if (!form.Converged)
            return new SormResult(form);
        if (!form.RestsOnOnePoint)
            return OfSystem(problem, form, settings, context);
        var searched = DesignPointSearch.Searched(problem.LimitState, form.Point!);
        var estimate = SecondOrderEstimate.At(searched, form.Point!, context.Cancellation);
        return new SormResult(form)
        {
            Converged = estimate.Beta is not null,
            Pf = estimate.Pf,
            Beta = estimate.Beta,
            Breitung = estimate.Breitung,
            Hohenbichler = estimate.Hohenbichler,
            Tvedt = estimate.Tvedt,
            Curvatures = estimate.Curvatures,
            Warnings = [.. estimate.Warnings, .. form.Warnings],
        };
    }

    // Each mode's plane is moved to the distance at which it has the mode's second-order probability.
    private static SormResult OfSystem(Problem problem, FormResult form, SearchSettings settings, RunContext context)
    {
        var estimates = new List<SecondOrderEstimate>();
        var system = SystemForm.Run(problem, settings, context, (surface, point) =>
        {
            var estimate = SecondOrderEstimate.At(surface, point, context.Cancellation);
            lock (estimates)
                estimates.Add(estimate);
            return estimate.Beta ?? double.NaN;
        });
        var doubts = estimates.OrderBy(estimate => estimate.Beta)
            .SelectMany(estimate => estimate.Warnings).DistinctBy(warning => warning.Code)
            .Select(warning => warning with { Message = $"In one mode of the system: {warning.Message}" });
        return new SormResult(system)
        {
            FormBeta = form.Beta,
            FormPf = form.Pf,
            Evaluations = form.Evaluations + system.Evaluations,
            Warnings = [.. doubts, .. estimates.Exists(estimate => estimate.Beta is null) ? [] : system.Warnings],
        };
    }
}
