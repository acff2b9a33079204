using ReliabilityDsl.Data;
using ReliabilityDsl.Model;
using ReliabilityDsl.Reporting.Outline;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Reporting.Plots;

/// <summary>Chooses the figures of a run. A limit state that several analyses share is drawn once.</summary>
internal sealed class RunFigures
{
    private const int MostDensities = 12;
    private const int MostResults = 40;

    private readonly IReadOnlyList<AnalysisResult> results;
    private readonly Dictionary<object, List<Figure>> figures = new(ReferenceEqualityComparer.Instance);
    private readonly HashSet<string> drawn = [];

    public RunFigures(RunResult run)
    {
        results = [.. run.Results.Take(MostResults)];
        var marked = results.Where(result => result is not DesignResult).Select(result => (Result: result, Space: SpaceOf(result))).ToList();
        var source = marked.Find(entry => entry.Space is { Points.Count: > 0 });
        if (source.Result is null && results.OfType<DesignResult>().FirstOrDefault(design => SpaceOf(design.At) is { Points.Count: > 0 }) is { } designed)
            source = (designed, SpaceOf(designed.At));
        MarkedBy = source.Result;
        var leading = Leading(run, MarkedBy).ToList();
        var size = leading.Count is 4 or 7 or 8 ? FigureSize.Quarter : FigureSize.Third;
        Densities = [.. leading.Select(variable => Density(variable, source.Space, size)).OfType<Figure>()];
        foreach (var note in run.Notes.Take(MostResults))
            figures[note] = [.. Draw(note)];
        foreach (var result in results.OrderByDescending(result => SpaceOf(result)?.Points.Count))
            figures[result] = [.. Draw(result).OfType<Figure>()];
        All =
        [
            .. Densities,
            .. run.Notes.SelectMany(Of),
            .. results.SelectMany(result => Of(result).Select(figure => figure with { Name = $"{result.Name ?? result.Method}-{figure.Name}" })),
        ];
    }

    public IReadOnlyList<Figure> Densities { get; }

    /// <summary>The result whose design point is marked on the densities.</summary>
    public AnalysisResult? MarkedBy { get; }

    /// <summary>In the order of the report, and named after their results.</summary>
    public IReadOnlyList<Figure> All { get; }

    /// <summary>The figures of one result or note.</summary>
    public IReadOnlyList<Figure> Of(object part) => figures.GetValueOrDefault(part) ?? [];

    private static IEnumerable<VariableSummary> Leading(RunResult run, AnalysisResult? ranking)
    {
        var variables = run.Variables.Count <= MostDensities / 2 ? [.. run.Variables] : ModelOutline.Distinct(run.Variables);
        var kept = variables.OrderByDescending(variable => ImportanceOf(ranking)?.GetValueOrDefault(variable.Name)).Take(MostDensities).ToHashSet();
        return variables.Where(kept.Contains);
    }

    private Figure? Density(VariableSummary variable, Space? marked, FigureSize size) =>
        marked is not null && marked.Problem.Names.Contains(variable.Name)
            ? DensityPlot.Of(variable, marked.Problem, marked.Points[0], size)
            : DensityPlot.Of(variable, results.Select(result => result.Problem).FirstOrDefault(problem => problem?.Names.Contains(variable.Name) == true), null, size);

    private static IEnumerable<Figure> Draw(IRunNote note) => note is Fit fit ? FitPlot.Of(fit) : [];

    private IEnumerable<Figure?> Draw(AnalysisResult result) => result switch
    {
        SweepResult sweep => SweepPlot.Of(sweep, Alike<DesignResult>(sweep).OrderByDescending(design => design.Constant == sweep.Constant).FirstOrDefault()),
        DesignResult design => [SweepPlot.Of(design), Plane(SpaceOf(design.At)), Importance(design.At)],
        SensitivityResult sensitivity => [BarPlot.Elasticities(sensitivity), SharedPlane(result), SharedImportance(result)],
        SimulationResult simulation => simulation.Quantities.Take(MostDensities).Select(HistogramPlot.Of),
        SamplingResult sampled => [SharedPlane(result), Convergence(sampled), .. Stages(sampled), SharedImportance(result)],
        _ => [SharedPlane(result), SharedImportance(result)],
    };

    private Figure? Convergence(SamplingResult result) => ConvergencePlot.Of(
        result, (result as SolveResult)?.FormPf ?? Alike<FormResult>(result).FirstOrDefault(form => form.Method == "form")?.Pf);

    private static IEnumerable<Figure?> Stages(SamplingResult result)
    {
        var parts = (result as SolveResult)?.Evidence ?? [result];
        if (parts.OfType<SubsetResult>().FirstOrDefault() is { } subset)
            yield return SubsetPlot.Of(subset, result.Problem?.Subject.Unit ?? Units.Unit.None);
        if (parts.OfType<KrigingResult>().FirstOrDefault() is { Learning.Surrogate: var surrogate } && result.Problem is { } problem)
            yield return EvaluationPlot.Of(problem.Names, [.. surrogate.Points.Zip(surrogate.Values)]);
    }

    private Figure? SharedPlane(AnalysisResult result) =>
        SpaceOf(result) is { } space && drawn.Add($"plane {result.Problem?.Subject.Name}") ? Plane(space) : null;

    // FORM, FOSM and solve each have their own measure.
    private Figure? SharedImportance(AnalysisResult result) =>
        ImportanceOf(result) is not null && drawn.Add($"{(result is FormResult ? "form" : result.Method)} {result.Problem?.Subject.Name}")
            ? Importance(result)
            : null;

    private static Figure? Importance(AnalysisResult? result) => ImportanceOf(result) is { } shares
        ? BarPlot.Importance(shares, result is SolveResult ? "what is unusual when failure happens" : "the uncertainty in the limit state")
        : null;

    private IEnumerable<T> Alike<T>(AnalysisResult result)
        where T : AnalysisResult => results.OfType<T>().Where(other => other.Problem?.Subject.Name == result.Problem?.Subject.Name);

    private static Figure? Plane(Space? space) => space is null ? null : StandardSpacePlot.Of(space.Problem, space.Points);

    private static NamedValues? ImportanceOf(AnalysisResult? result) => result switch
    {
        FormResult form => form.Importance,
        FosmResult fosm => fosm.Importance,
        SolveResult solve => solve.Importance,
        _ => null,
    };

    private static Space? SpaceOf(AnalysisResult? result) => result switch
    {
        FormResult { Converged: true, PointProblem: { } problem, Point: { Converged: true } point } => new(problem, [point.U]),
        FormResult { Converged: true, U: { } u, Problem: { } problem } when u.Keys.SequenceEqual(problem.Names) => new(problem, [[.. u.Values]]),
        SolveResult { Problem: { } problem } solve => SpaceOf(problem, solve.Regions),
        ImportanceResult { Problem: { } problem } importance => SpaceOf(problem, importance.Regions),
        FormResult or SamplingResult when result.Problem is { } problem => new(problem, []),
        _ => null,
    };

    private static Space SpaceOf(Problem problem, IReadOnlyList<FailureRegion> regions) => new(
        problem, [.. regions.Where(region => region.IsDesignPoint).OrderBy(region => region.Distance).Select(region => region.U.Values.ToArray())]);

    /// <summary>A standard normal space, and the design points found in it, nearest first.</summary>
    private sealed record Space(Problem Problem, IReadOnlyList<double[]> Points);
}
