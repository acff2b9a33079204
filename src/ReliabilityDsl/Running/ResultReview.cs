using ReliabilityDsl.Binding;
using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Methods.FirstOrder;
using ReliabilityDsl.Methods.Simulation;
using ReliabilityDsl.Methods.Solve;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Running;

/// <summary>Doubts that no method can see by itself, since they come from the distributions or from the rest of the script.</summary>
internal static class ResultReview
{
    /// <summary>Adds what the distributions say of a result, unless <c>solve</c> has already weighed that in its verdict.</summary>
    public static AnalysisResult WithCautions(AnalysisResult result)
    {
        var isWeighed = result is SolveResult or DesignResult { At: SolveResult };
        var cautions = isWeighed ? [] : DistributionCautions.For(result, result.Problem!);
        ResultWarning[] noMoments = !result.IsOfLimitState && MissingMoments.In(result.Problem!) is { } missing ? [missing] : [];
        return result.WithWarnings([.. cautions, .. noMoments, .. DistributionCautions.Advice(result, result.Problem!)]);
    }

    /// <summary>The output, with a warning on each FORM or SORM result that the best simulation of the same problem contradicts.</summary>
    public static List<object> WithDisagreements(List<object> output)
    {
        var sampled = output.OfType<SamplingResult>().Where(result => result.IsTrustworthy)
            .ToLookup(result => result.Problem!.AsWritten[0].Node);
        return output.ConvertAll(entry =>
        {
            if (entry is SensitivityResult { IsSampled: true } || entry is not FormResult { Problem: { } problem } approximate)
                return entry;
            var best = sampled[problem.AsWritten[0].Node]
                .Where(result => result.Problem!.Space.Links.SequenceEqual(problem.Space.Links))
                .Where(result => (result.Problem!.AsWritten[0].Given?.Roots ?? []).SequenceEqual(problem.AsWritten[0].Given?.Roots ?? []))
                .MinBy(result => result.Ci95?.High - result.Ci95?.Low ?? 1);
            return best is not null && Disagreement.Between(approximate, best) is { } warning ? approximate.WithWarnings(warning) : entry;
        });
    }

    /// <summary>A warning for each statement of dependence that comes too late for an analysis of its variables.</summary>
    public static IEnumerable<Diagnostic> LateDependence(IEnumerable<BoundStatement> statements)
    {
        var analysed = new List<AnalysisResult>();
        foreach (var statement in statements)
        {
            analysed.AddRange(statement.Output.OfType<AnalysisResult>());
            if (statement.Links.Count == 0)
                continue;
            var warnings = analysed.Select(earlier => Missed(earlier, statement.Links));
            if (warnings.FirstOrDefault(found => found is not null) is { } warning)
                yield return warning;
        }

        static Diagnostic? Missed(AnalysisResult earlier, List<Link> links)
        {
            var variables = earlier.Problem!.Variables.ToHashSet();
            return links.SelectMany(link => link.Among(variables)?.Pairs ?? []).FirstOrDefault() is { } late
                ? ModelErrors.StatedTooLate(late, earlier.Span)
                : null;
        }
    }
}
