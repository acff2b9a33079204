using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Execution;
using ReliabilityDsl.Methods.FirstOrder;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Methods.Design;

/// <summary>Runs a method at each of many values of a constant.</summary>
/// <remarks>
/// Following one design point from value to value would miss another that becomes nearer. So evenly spaced <i>anchors</i> are solved
/// from scratch, and the values between two anchors are warm-started only if that leads from the one anchor's design point to the
/// other's. The anchors depend on the number of values alone, so the results do not depend on the threads.
/// </remarks>
internal sealed class Sweep
{
    public const int MostPoints = 100_000;

    // The anchors cut the values into about so many stretches.
    private const int Stretches = 16;

    // A design point that was followed to an anchor is the anchor's own if it is within this of it.
    private const double SamePoint = 0.05;

    private static readonly Code Points = new(
        "sweep-points",
        "Some points of a sweep have no answer, or have warnings of their own. Each point carries its own; the other points stand.");

    private static readonly Code Cut = new(
        "sweep-interrupted",
        "The run was interrupted before this point of a sweep was finished. The points that were finished stand.");

    private readonly ParameterStudy study;
    private readonly IReadOnlyList<double> values;
    private readonly RunContext context;
    private readonly RunContext inner;
    private readonly AnalysisResult[] results;
    private int finished;

    private Sweep(ParameterStudy study, IReadOnlyList<double> values, RunContext context)
    {
        this.study = study;
        this.values = values;
        this.context = context;
        inner = context with { Threads = Math.Max(1, context.Threads / values.Count), Progress = null };
        results = new AnalysisResult[values.Count];
    }

    public static SweepResult Run(ParameterStudy study, IReadOnlyList<double> values, RunContext context)
    {
        var sweep = new Sweep(study, values, context);
        var stride = study.Kind == MethodKind.DesignPoint ? Math.Max(1, values.Count / Stretches) : 1;
        int[] anchors = [.. Enumerable.Range(0, values.Count).Where(i => i % stride == 0 || i == values.Count - 1)];
        sweep.InParallel(anchors.Length, k => sweep.Keep(anchors[k], sweep.Solve(anchors[k], null)));
        if (stride > 1)
            sweep.InParallel(anchors.Length - 1, k => sweep.Fill(anchors[k], anchors[k + 1]));
        if (context.Cancellation.IsCancellationRequested)
            sweep.MarkUnfinished();
        return sweep.Result();
    }

    // The design point of a result that gives no sign of any other.
    private static double[]? SolePoint(AnalysisResult result) =>
        result is FormResult { Converged: true, RestsOnOnePoint: true, U: { } u } && !result.Warnings.Any(SearchWarnings.IsEvidence)
            ? [.. u.Values]
            : null;

    private void InParallel(int count, Action<int> work) =>
        BlockRunner.ForEach(context, count, () => this, (_, index) => work((int)index));

    // With no point finished there is nothing to keep.
    private void MarkUnfinished()
    {
        if (Array.TrueForAll(results, result => result is null))
            context.Cancellation.ThrowIfCancellationRequested();
        var unfinished = new InvalidPointResult(study.Method, study.FieldNames, Cut.Warning("The run was interrupted."));
        for (var i = 0; i < results.Length; i++)
            results[i] ??= unfinished;
    }

    private AnalysisResult Solve(int index, double[]? start)
    {
        var result = study.At(values[index], inner with { WarmStart = start });
        return result.WithoutSearch();
    }

    private void Keep(int index, AnalysisResult result)
    {
        results[index] = result;
        context.Progress?.Report(new RunProgress("sweep", (double)Interlocked.Increment(ref finished) / values.Count, 0, null));
    }

    private void Fill(int from, int to)
    {
        var followed = Follow(from, to);
        for (var i = from + 1; i < to; i++)
            Keep(i, followed?[i - from - 1] ?? Solve(i, null));
    }

    private List<AnalysisResult>? Follow(int from, int to)
    {
        if (to == from + 1 || SolePoint(results[from]) is not { } point || SolePoint(results[to]) is not { } end)
            return null;
        var followed = new List<AnalysisResult>();
        for (var i = from + 1; i <= to; i++)
        {
            // A list that goes back and forth may visit values that no anchor is near.
            if ((values[i] - values[i - 1]) * (values[to] - values[from]) < 0)
                return null;
            followed.Add(Solve(i, point));
            if (SolePoint(followed[^1]) is not { } next)
                return null;
            point = next;
        }

        return point.Length == end.Length && Vectors.Distance(point, end) < SamePoint ? followed : null;
    }

    private SweepResult Result() =>
        new(study.Name, study.Unit, study.Method, [.. values.Select((value, i) => new SweepPoint(study.Unit.FromSI(value), results[i]))])
        {
            Converged = Array.TrueForAll(results, result => result.Converged),
            Evaluations = results.Sum(result => result.Evaluations),
            Warnings = [.. Summary()],
        };

    // One warning for each kind, however many points have it.
    private IEnumerable<ResultWarning> Summary() =>
        from index in Enumerable.Range(0, values.Count)
        from warning in results[index].Warnings.DistinctBy(each => each.Code).Take(results[index].Converged ? int.MaxValue : 1)
        group (index, warning) by (warning.Code, results[index].Converged) into kind
        let places = Words.List(kind.Select(entry => study.Show(values[entry.index], 4)), most: 4)
        select Points.Warning(
            $"{(kind.Key.Converged ? "A doubt" : "No answer")} at {study.Name} = {places}. " +
            $"{(kind.Count() > 1 ? "At the first: " : "")}{kind.First().warning.Message}");
}
