using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Running;

/// <summary>Doubts that no method can see by itself, since they come from the distributions or from the rest of the script.</summary>
internal static class ResultReview
{
    /// <summary>Adds what each variable's distribution has to say about the design points that a result rests on.</summary>
    public static AnalysisResult WithCautions(AnalysisResult result)
    {
        var problem = result.Problem!;
        var doubtful = problem.Variables.Index().Where(entry => CautionAt(entry.Item, -StandardNormal.Reach) is not null || CautionAt(entry.Item, StandardNormal.Reach) is not null).ToList();
        if (doubtful.Count == 0)
            return result;
        var scores = DesignPoints(result.Fields()).Select(u => problem.ToScores([.. problem.Names.Select(name => (u[name] as NumberField)?.Value ?? 0)])).ToList();
        var cautions = doubtful.Select(entry => scores.Select(z => CautionAt(entry.Item, z[entry.Index])).FirstOrDefault(caution => caution is not null));
        return result.WithWarnings(cautions.OfType<ResultWarning>().Take(5));
    }

    /// <summary>A warning for each statement of dependence that comes too late for an analysis of its variables.</summary>
    public static IEnumerable<Diagnostic> LateDependence(IEnumerable<Binding.BoundStatement> statements)
    {
        var analysed = new List<(AnalysisResult Result, HashSet<RandomVariable> Variables)>();
        foreach (var statement in statements)
        {
            analysed.AddRange(statement.Output.OfType<AnalysisResult>().DistinctBy(result => result.Problem).Select(result => (result, result.Problem!.Variables.ToHashSet())));
            var late = analysed.SelectMany(earlier => statement.Links
                .Where(link => earlier.Variables.Contains(link.A) && earlier.Variables.Contains(link.B))
                .Select(link => ModelErrors.StatedTooLate(link, earlier.Result.Span)));
            if (statement.Links.Count > 0 && late.FirstOrDefault() is { } warning)
                yield return warning;
        }
    }

    private static ResultWarning? CautionAt(RandomVariable variable, double z) => double.IsNaN(z) ? null : variable.Law.Fixed?.CautionAt(variable.Name, z);

    private static IEnumerable<FieldSet> DesignPoints(Field field) => field switch
    {
        FieldSet set when set["u"] is FieldSet u => [u],
        FieldSet set => set.SelectMany(entry => DesignPoints(entry.Value)),
        ListField list => list.Items.SelectMany(DesignPoints),
        _ => [],
    };
}
