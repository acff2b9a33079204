using ReliabilityDsl.Binding;
using ReliabilityDsl.Compilation;
using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Distributions.Numerical;
using ReliabilityDsl.Fields;
using ReliabilityDsl.Methods.FirstOrder;
using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Running;

/// <summary>Doubts that no method can see by itself, since they come from the distributions or from the rest of the script.</summary>
internal static class ResultReview
{
    private const int MostCautions = 5;

    // A conditional distribution is built to be asked, which is worth it only this far into its tail.
    private const double FarOut = 4.5;

    /// <summary>Adds what each variable's distribution has to say about the part of it that a result rests on.</summary>
    public static AnalysisResult WithCautions(AnalysisResult result)
    {
        var problem = result.Problem!;
        var doubtful = Enumerable.Range(0, problem.Dimension).Where(i => MayHaveDoubts(problem.Variables[i])).ToList();
        if (doubtful.Count == 0)
            return result;
        var points = DesignPoints(result.Fields())
            .Select(u => problem.Names.Select(name => (u[name] as NumberField)?.Value ?? 0).ToArray()).ToList();
        var scores = points.ConvertAll(u => problem.ToScores(u));
        var cautions = doubtful.Select(i => points.Count == 0
            ? PastWhatIsResolved(problem.Variables[i], result.Beta)
            : points.Select((u, k) => CautionAt(problem, problem.Variables[i], u, scores[k][i]))
                .FirstOrDefault(caution => caution is not null));
        result = result.WithWarnings(cautions.OfType<ResultWarning>().Take(MostCautions));

        // Methods that agree on an extrapolated tail confirm nothing about the formula.
        return result is SolveResult { Verdict: Verdict.Confirmed } solved
            && solved.Warnings.Any(warning => warning.Code == FormulaDistribution.UnresolvedTail.Id)
            ? solved with
            {
                Verdict = Verdict.Unconfirmed,
                Summary =
                    $"The answer rests on a tail that a custom distribution's formula cannot resolve, so it is not confirmed. " +
                    $"{solved.Summary}",
            }
            : result;
    }

    /// <summary>The output, with a warning on each FORM or SORM result that the best simulation of the same problem contradicts.</summary>
    public static List<object> WithDisagreements(List<object> output)
    {
        var sampled = output.OfType<SamplingResult>().Where(result => result.IsTrustworthy)
            .ToLookup(result => result.Problem!.Subject.Node);
        return output.ConvertAll(entry =>
        {
            if (entry is not FormResult { Problem: { } problem } approximate)
                return entry;
            var best = sampled[problem.Subject.Node]
                .Where(result => result.Problem!.Space.Links.SequenceEqual(problem.Space.Links))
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
            if (statement.Links.Count > 0
                && analysed.Select(earlier => Missed(earlier, statement.Links)).FirstOrDefault(found => found is not null) is { } warning)
                yield return warning;
        }

        static Diagnostic? Missed(AnalysisResult earlier, List<Link> links)
        {
            var variables = earlier.Problem!.Variables.ToHashSet();
            return links.Find(link => variables.Contains(link.A) && variables.Contains(link.B)) is { } late
                ? ModelErrors.StatedTooLate(late, earlier.Span)
                : null;
        }
    }

    private static bool MayHaveDoubts(RandomVariable variable) =>
        variable.Law.Fixed is not { } distribution
        || distribution.CautionAt(variable.Name, -StandardNormal.Reach) is not null
        || distribution.CautionAt(variable.Name, StandardNormal.Reach) is not null;

    private static ResultWarning? CautionAt(Problem problem, RandomVariable variable, double[] u, double z)
    {
        if (variable.Law.Fixed is { } distribution)
            return double.IsNaN(z) ? null : distribution.CautionAt(variable.Name, z);
        if (!(Math.Abs(z) > FarOut) || problem.LimitState.IsExpensive)
            return null;
        var operands = new ScalarProgram(problem.Space.Express(variable.Law.Operands), problem.Dimension).EvaluateAll(u);
        return variable.Law.Given(operands)?.CautionAt(variable.Name, z);
    }

    // Without a design point, any variable may be as far out as β, on either side.
    private static ResultWarning? PastWhatIsResolved(RandomVariable variable, double? beta)
    {
        if (variable.Law.Fixed is not { } distribution || beta is not { } reach || !(Math.Abs(reach) < StandardNormal.Reach))
            return null;
        var ((from, to), z) = (distribution.Resolved, Math.Abs(reach));
        return z > to - 1 && to < 20 ? distribution.CautionAt(variable.Name, z) : -z < from + 1 && from > -20
            ? distribution.CautionAt(variable.Name, -z)
            : null;
    }

    private static IEnumerable<FieldSet> DesignPoints(Field field) => field switch
    {
        FieldSet set when set["u"] is FieldSet u => [u],
        FieldSet set => set.SelectMany(entry => DesignPoints(entry.Value)),
        ListField list => list.Items.SelectMany(DesignPoints),
        _ => [],
    };
}
