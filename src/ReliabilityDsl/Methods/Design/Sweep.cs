using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Execution;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Methods.Design;

/// <summary>What <c>sweep</c> is asked for.</summary>
/// <param name="Axes">One or two constants, each with its values.</param>
/// <param name="Method">The method's name.</param>
/// <param name="FieldNames">The fields of the method's results.</param>
/// <param name="MethodAt">The method, ready to run at values in SI; it throws a script error where they are wrong.</param>
internal sealed record SweepPlan(
    IReadOnlyList<SweepAxis> Axes,
    string Method,
    IEnumerable<string> FieldNames,
    Func<IReadOnlyList<double>, Func<RunContext, AnalysisResult>> MethodAt)
{
    /// <summary>What lets points share FORM's checks; null where the method or the model rules that out.</summary>
    public SharedChecks? Checks { get; init; }
}

/// <summary>Runs a method at each of many values of a constant, or at each pair of values of two.</summary>
/// <remarks>
/// Each search starts from the origin, as it would under <c>--set</c>. Following a design point from one value to the next would miss
/// another that is nearer for a while.
/// </remarks>
internal sealed class Sweep
{
    public const int MostPoints = 100_000;

    // A message lists so many places, each with at least so many digits.
    private const int MostListed = 4;
    private const int FewestDigits = 4;

    private static readonly Code Points = new(
        "sweep-points",
        "Some points of a sweep have no answer, or have warnings of their own. Each point carries its own; the other points stand.");

    private static readonly Code Cut = new(
        "sweep-interrupted",
        "The run was interrupted before this point of a sweep was finished. The points that were finished stand.");

    private readonly SweepPlan plan;
    private readonly List<double[]> places;
    private readonly RunContext context;
    private readonly RunContext inner;
    private readonly AnalysisResult[] results;
    private int finished;

    private Sweep(SweepPlan plan, RunContext context)
    {
        this.plan = plan;
        this.context = context;

        // The first constant runs fastest, so that each curve of a chart is a run of points.
        places = plan.Axes is [var first, var second]
            ? [.. second.Values.SelectMany(_ => first.Values, (b, a) => new[] { a, b })]
            : [.. plan.Axes[0].Values.Select(value => new[] { value })];
        inner = context with { Threads = Math.Max(1, context.Threads / places.Count), Progress = null };
        results = new AnalysisResult[places.Count];
    }

    public static SweepResult Run(SweepPlan plan, RunContext context)
    {
        var sweep = new Sweep(plan, context);
        new SweepSchedule(plan, sweep.places, context, sweep.Solve, sweep.Record).Run();
        if (context.Cancellation.IsCancellationRequested)
            sweep.MarkUnfinished();
        return sweep.Result();
    }

    // With no point finished there is nothing to keep.
    private void MarkUnfinished()
    {
        if (Array.TrueForAll(results, result => result is null))
            context.Cancellation.ThrowIfCancellationRequested();
        var unfinished = new InvalidPointResult(plan.Method, plan.FieldNames, Cut.Warning("The run was interrupted."));
        for (var i = 0; i < results.Length; i++)
            results[i] ??= unfinished;
    }

    private void Record(int index, AnalysisResult result)
    {
        results[index] = result.WithoutSearch();
        context.Progress?.Report(new RunProgress("sweep", (double)Interlocked.Increment(ref finished) / places.Count, 0, null));
    }

    private AnalysisResult Solve(int index)
    {
        var place = places[index];
        return ParameterStudy.Attempt(() => plan.MethodAt(place), WrongAt, inner);

        AnalysisResult WrongAt(ScriptException error) =>
            ParameterStudy.Wrong(plan.Method, plan.FieldNames, $"{Names} = {Show(place, 10)}", error);
    }

    private string Names => Bracketed(plan.Axes.Select(axis => axis.Name));

    private string Show(double[] place, int digits) =>
        Bracketed(plan.Axes.Select((axis, i) => Digits.Quantity(axis.Unit.FromSI(place[i]), axis.Unit.Symbol, digits)));

    private string Bracketed(IEnumerable<string> parts) => plan.Axes.Count == 1 ? parts.Single() : $"({string.Join(", ", parts)})";

    private SweepResult Result() => new(plan.Axes, plan.Method, [.. places.Select(PointAt)])
    {
        Converged = Array.TrueForAll(results, result => result.Converged),
        Evaluations = results.Sum(result => result.Evaluations),
        Warnings = [.. Summary()],
    };

    private SweepPoint PointAt(double[] place, int index) => SweepPoint.At(plan.Axes, place, results[index]);

    // One warning for each kind, however many points have it.
    private IEnumerable<ResultWarning> Summary()
    {
        var digits = new Lazy<int>(() => plan.Axes.Max(axis => axis.DigitsToTellApart(FewestDigits)));
        return
            from index in Enumerable.Range(0, places.Count)
            from warning in results[index].Warnings.DistinctBy(each => each.Code).Take(results[index].Converged ? int.MaxValue : 1)
            group (index, warning) by (warning.Code, results[index].Converged) into kind
            let listed = Words.List(kind.Select(entry => Show(places[entry.index], digits.Value)), most: MostListed)
            select Points.Warning(
                $"{(kind.Key.Converged ? "A doubt" : "No answer")} at {Names} = {listed}. " +
                $"{(kind.Count() > 1 ? "At the first: " : "")}{kind.First().warning.Message}");
    }
}
