using ReliabilityDsl.Compilation;
using ReliabilityDsl.Fields;
using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Solve;

/// <summary>
/// What each variable's distribution has to say about the part of it that a result rests on, such as a tail that its formula cannot
/// resolve, or one far beyond the data that it was fitted to.
/// </summary>
internal static class DistributionCautions
{
    // A vector of like variables would repeat one caution for each.
    private const int MostCautions = 5;

    // A conditional distribution is built to be asked, which is worth it only this far into its tail.
    private const double FarOut = 4.5;

    // Failures spread over about this much of a normal score beyond the nearest one.
    private const double FailureDepth = 1;

    // A formula that is resolved out to this normal score, a probability of 1e-89, is as good as exact.
    private const double FullyResolved = 20;

    public static IReadOnlyList<ResultWarning> For(AnalysisResult result, Problem problem) =>
        [.. OfVariables(result, problem), .. OfFields(result, problem)];

    // A field's marginal is asked about the value that is farthest out at each point.
    private static IEnumerable<ResultWarning> OfFields(AnalysisResult result, Problem problem) =>
        problem.Expansions.Where(expanded => expanded.Function.Law.Fixed is not null && MayHaveDoubts(expanded.Function)).Select(expanded =>
        {
            var function = expanded.Function;
            var modes = PointsIn(result.Fields())
                .Select(u => expanded.Modes.Select(mode => (u[mode.Name] as NumberField)?.Value ?? 0).ToArray()).ToList();
            return modes.Count == 0 ? PastWhatIsResolved(function, result.Beta) : modes
                .Select(u => function.Law.Fixed!.CautionAt(function.Name, (expanded.Factor?.Scores(u) ?? u).MaxBy(Math.Abs)))
                .FirstOrDefault(caution => caution is not null);
        }).OfType<ResultWarning>();

    private static List<ResultWarning> OfVariables(AnalysisResult result, Problem problem)
    {
        var doubtful = Enumerable.Range(0, problem.Dimension).Where(i => MayHaveDoubts(problem.Variables[i])).ToList();
        if (doubtful.Count == 0)
            return [];
        var points = PointsOf(result, problem);
        var scores = points.ConvertAll(u => problem.ToScores(u));
        return [.. doubtful.Select(CautionOf).OfType<ResultWarning>().Take(MostCautions)];

        ResultWarning? CautionOf(int i)
        {
            var variable = problem.Variables[i];
            if (points.Count == 0)
                return PastWhatIsResolved(variable, result.Beta);
            var atEachPoint = points.Select((u, k) => CautionAt(problem, variable, u, scores[k][i]));
            return atEachPoint.FirstOrDefault(caution => caution is not null);
        }
    }

    /// <summary>What the distributions advise at a result's design points, which leaves its verdict as it is.</summary>
    public static IReadOnlyList<ResultWarning> Advice(AnalysisResult result, Problem problem)
    {
        if (!problem.Variables.Any(MayAdvise))
            return [];
        var advising = problem.Variables.Index().Where(each => MayAdvise(each.Item));
        var scores = PointsOf(result, problem).ConvertAll(u => problem.ToScores(u));
        var advice = advising.Select(each =>
            scores.Select(z => each.Item.Law.Fixed!.AdviceAt(each.Item.Name, z[each.Index])).FirstOrDefault(found => found is not null));
        return [.. advice.OfType<ResultWarning>().Take(MostCautions)];
    }

    private static List<double[]> PointsOf(AnalysisResult result, Problem problem) =>
        [.. PointsIn(result.Fields()).Select(u => problem.Names.Select(name => (u[name] as NumberField)?.Value ?? 0).ToArray())];

    private static bool MayAdvise(RandomVariable variable) =>
        variable.Law.Fixed is { } distribution
        && (distribution.AdviceAt(variable.Name, -FullyResolved) ?? distribution.AdviceAt(variable.Name, FullyResolved)) is not null;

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
        var operands = new ScalarProgram(problem.Space.Express(problem.LawOf(variable).Operands), problem.Dimension).EvaluateAll(u);
        return variable.Law.Given(operands)?.CautionAt(variable.Name, z);
    }

    // Without a design point, any variable may be as far out as β, on either side.
    private static ResultWarning? PastWhatIsResolved(RandomVariable variable, double? beta)
    {
        var z = Math.Abs(beta ?? double.NaN);
        if (variable.Law.Fixed is not { } distribution || !(z < StandardNormal.Reach))
            return null;
        var (from, to) = distribution.Resolved;
        if (z > to - FailureDepth && to < FullyResolved)
            return distribution.CautionAt(variable.Name, z);
        if (-z < from + FailureDepth && from > -FullyResolved)
            return distribution.CautionAt(variable.Name, -z);
        return null;
    }

    // Every design point, or point of a failure region, that a result shows.
    private static IEnumerable<FieldSet> PointsIn(Field field) => field switch
    {
        FieldSet set when set["u"] is FieldSet u => [u],
        FieldSet set => set.SelectMany(entry => PointsIn(entry.Value)),
        ListField list => list.Items.SelectMany(PointsIn),
        _ => [],
    };
}
