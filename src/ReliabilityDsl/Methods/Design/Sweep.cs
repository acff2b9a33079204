using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Execution;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Methods.Design;

/// <summary>Runs a method at each of many values of a constant.</summary>
/// <remarks>
/// Each value is solved from scratch, as <c>--set</c> would solve it. Following a design point from one value to the next would miss
/// another that is nearer for a while.
/// </remarks>
internal sealed class Sweep
{
    public const int MostPoints = 100_000;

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
        BlockRunner.ForEach(context, values.Count, () => sweep, (_, index) => sweep.Solve((int)index));
        if (context.Cancellation.IsCancellationRequested)
            sweep.MarkUnfinished();
        return sweep.Result();
    }

    // With no point finished there is nothing to keep.
    private void MarkUnfinished()
    {
        if (Array.TrueForAll(results, result => result is null))
            context.Cancellation.ThrowIfCancellationRequested();
        var unfinished = new InvalidPointResult(study.Method, study.FieldNames, Cut.Warning("The run was interrupted."));
        for (var i = 0; i < results.Length; i++)
            results[i] ??= unfinished;
    }

    private void Solve(int index)
    {
        results[index] = study.At(values[index], inner).WithoutSearch();
        context.Progress?.Report(new RunProgress("sweep", (double)Interlocked.Increment(ref finished) / values.Count, 0, null));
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
