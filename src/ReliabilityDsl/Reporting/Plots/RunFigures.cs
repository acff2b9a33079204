using ReliabilityDsl.Data;
using ReliabilityDsl.Reporting.Outline;
using ReliabilityDsl.Results;
using ReliabilityDsl.Running;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Reporting.Plots;

/// <summary>Chooses the figures of a run. What several analyses of one limit state share is drawn once.</summary>
internal sealed class RunFigures
{
    // Limits that keep a report to a readable length, however large the script.
    private const int MostDensities = 12;
    private const int MostResults = 40;

    private readonly IReadOnlyList<AnalysisResult> results;
    private readonly Dictionary<object, List<Figure>> figures = new(ReferenceEqualityComparer.Instance);
    private readonly HashSet<(string Kind, string? Subject)> drawn = [];

    public RunFigures(RunRecord run)
    {
        results = [.. run.Results.Where(result => !result.IsInner).Take(MostResults)];
        MarkedBy = results.OrderBy(result => result is DesignResult).FirstOrDefault(result => PlottedSpace.Of(result)?.Points.Count > 0);
        var leading = Leading(run.Variables);
        var size = leading.Count is 4 or 7 or 8 ? FigureSize.Quarter : FigureSize.Third;
        Densities = [.. leading.Select(variable => Density(variable, size)).OfType<Figure>()];
        foreach (var fit in run.Notes.OfType<Fit>().Take(MostResults))
            figures[fit] = [.. FitPlot.Of(fit)];
        foreach (var sketch in run.Notes.OfType<StructureSketch>().Take(MostResults))
            figures[sketch] = StructurePlot.Of(sketch) is { } drawing ? [drawing] : [];

        // The result that knows most of the space gets to draw it. Subjects that differ only in name draw the same picture.
        var pictures = new HashSet<string>();
        var byKnowledge = results.OrderByDescending(result => PlottedSpace.Of(result)?.Points.Count)
            .ThenBy(result => PlottedSpace.Of(result)?.Proved is null);
        foreach (var result in byKnowledge)
            figures[result] = [.. Draw(result).Concat(Fields(result)).OfType<Figure>().Where(figure => pictures.Add(figure.Svg))];
        All = [.. Densities, .. run.Notes.SelectMany(Of), .. results.SelectMany(NamedAfter)];
    }

    public IReadOnlyList<Figure> Densities { get; }

    /// <summary>The result whose design point is marked on the densities.</summary>
    public AnalysisResult? MarkedBy { get; }

    /// <summary>In the order of the report, and named after their results.</summary>
    public IReadOnlyList<Figure> All { get; }

    /// <summary>The figures of one result or note.</summary>
    public IReadOnlyList<Figure> Of(object part) => figures.GetValueOrDefault(part) ?? [];

    private IEnumerable<Figure> NamedAfter(AnalysisResult result) =>
        Of(result).Select(figure => figure with { Name = $"{result.Name ?? result.Method}-{figure.Name}" });

    private List<VariableSummary> Leading(IReadOnlyList<VariableSummary> all)
    {
        var variables = all.Count <= MostDensities / 2 ? [.. all] : ModelOutline.Distinct(all);
        var importance = ImportanceOf(MarkedBy);
        var kept = variables.OrderByDescending(variable => importance?.GetValueOrDefault(variable.Name)).Take(MostDensities).ToHashSet();
        return variables.FindAll(kept.Contains);
    }

    private Figure? Density(VariableSummary variable, FigureSize size)
    {
        if (PlottedSpace.Of(MarkedBy) is { } marked && marked.Problem.Names.Contains(variable.Variable.Name))
            return DensityPlot.Of(variable, marked.Problem, marked.Points[0], size);
        var user = results.FirstOrDefault(result => result.Problem?.Names.Contains(variable.Variable.Name) == true);
        return DensityPlot.Of(variable, user?.Problem, null, size);
    }

    private IEnumerable<Figure?> Draw(AnalysisResult result) => result switch
    {
        OptimumResult optimum => [OptimumPlot.Of(optimum)],
        SweepResult sweep when sweep.Axes.Count > 1 || sweep.Found.Count > 0 => DesignChart.Of(sweep),
        SweepResult sweep => SweepPlot.Of(sweep, Alike<DesignResult>(sweep).MaxBy(design => design.Constant == sweep.Constant)),
        DesignResult design => [SweepPlot.Of(design), Plane(design), Importance(design.At)],
        SensitivityResult sensitivity => [BarPlot.Elasticities(sensitivity), SharedPlane(result), SharedImportance(result)],
        SimulationResult simulation => simulation.Quantities.Take(MostDensities).Select(HistogramPlot.Of),
        SolveResult { Life: not null } life => [.. LifetimePlot.Of(life), Convergence(life), SharedImportance(result)],
        VarianceResult variance => [SharePlot.Of(variance)],
        ContourResult contour => ContourPlot.Of(contour),
        SamplingResult sampled => [SharedPlane(result), Convergence(sampled), .. Stages(sampled), SharedImportance(result)],
        _ => [SharedPlane(result), SharedImportance(result)],
    };

    private IEnumerable<Figure?> Fields(AnalysisResult result) => result.RandomFields.Take(MostDensities)
        .Where(summary => summary.Values is not null && (result is DesignResult || IsFirst($"field {summary.Name}", result)))
        .Select(FieldPlot.Of);

    private Figure? Convergence(SamplingResult result) => ConvergencePlot.Of(
        result, (result as SolveResult)?.FormPf ?? Alike<FormResult>(result).FirstOrDefault(form => form is not SormResult)?.Pf);

    private static IEnumerable<Figure?> Stages(SamplingResult result)
    {
        var parts = (result as SolveResult)?.Evidence ?? [result];
        if (parts.OfType<SubsetResult>().FirstOrDefault() is { } subset)
            yield return SubsetPlot.Of(subset, result.Problem?.Subject.Unit ?? Unit.None);
        if (parts.OfType<KrigingResult>().FirstOrDefault() is { } kriging && result.Problem is { } problem)
            yield return EvaluationPlot.Of(problem.Names, kriging.EvaluatedPoints);
    }

    private Figure? SharedPlane(AnalysisResult result) =>
        PlottedSpace.Of(result) is not null && IsFirst("plane", result) ? Plane(result) : null;

    // FORM, FOSM and solve each have their own measure.
    private Figure? SharedImportance(AnalysisResult result) =>
        ImportanceOf(result) is not null && IsFirst(result is FormResult ? "form" : result.Method, result) ? Importance(result) : null;

    private bool IsFirst(string kind, AnalysisResult result) => drawn.Add((kind, result.Problem?.Title));

    private IEnumerable<T> Alike<T>(AnalysisResult result)
        where T : AnalysisResult => results.OfType<T>().Where(other => other.Problem?.Title == result.Problem?.Title);

    // Under evidence, the plane's circles would show the prior and not what is likely.
    private static Figure? Plane(AnalysisResult result) =>
        result.Problem?.Given is null && PlottedSpace.Of(result) is { } space
            ? StandardSpacePlot.Of(space.Problem, space.Points, space.Proved)
            : null;

    private static Figure? Importance(AnalysisResult? result) => ImportanceOf(result) is { } shares
        ? BarPlot.Importance(shares, result is SolveResult ? "what is unusual when failure happens" : "the uncertainty in the limit state")
        : null;

    private static NamedValues? ImportanceOf(AnalysisResult? result) => result switch
    {
        FormResult form => form.Importance,
        FosmResult fosm => fosm.Importance,
        SolveResult solve => solve.Importance,
        _ => null,
    };
}
