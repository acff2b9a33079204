using ReliabilityDsl.Compilation;
using ReliabilityDsl.Fields;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Model;
using ReliabilityDsl.Model.Processes;

namespace ReliabilityDsl.Results;

/// <summary>How a field entered an analysis, and its values in SI at the design point, if there is one.</summary>
internal sealed record FieldSummary(ExpandedField Field, FieldFactor Factor, double[]? Scores, double[]? Values)
{
    public string Name => Field.Function.Name;

    /// <summary>The fields of a result's problem.</summary>
    public static IReadOnlyList<FieldSummary> Of(AnalysisResult result) => result switch
    {
        SweepResult => [],
        DesignResult design => design.At is { } at ? Of(at) : [],
        FormResult form => Of(form.PointProblem is { Map: null } solved ? solved : form.Problem!, form.U),
        SolveResult { Life: not null } => Of(result.Problem!, null),
        SolveResult { Regions: [var largest, ..] } => Of(result.Problem!, largest.U),
        ImportanceResult { Regions: [var largest, ..] } => Of(result.Problem!, largest.U),
        _ => Of(result.Problem!, null),
    };

    /// <summary>The fields of a problem, at a point of standard normal space.</summary>
    public static IReadOnlyList<FieldSummary> Of(Problem problem, NamedValues? u) =>
        [.. problem.Expansions.Where(expanded => expanded.Factor is not null).Select(expanded => At(problem, expanded, u))];

    public FieldSet Fields()
    {
        var function = Field.Function;
        var positions = Values is null ? null : Field.Positions.Select(position =>
            new ListField([.. position.Select((x, i) => InUnit(x, function.Process!.Axis(i)))]));
        return new FieldSet
        {
            { "name", Name },
            { "positionCount", (long)Field.Positions.Length },
            { "modes", (long)Field.Modes.Count },
            { "expansion", Factor.Method },
            { "leftOut", Factor.LeftOut },
            { "positions", positions },
            { "values", Values?.Select(function.Unit.FromSI), function.Unit },
        };

        static NumberField InUnit(double value, Units.Unit unit) => new(unit.FromSI(value), unit);
    }

    private static FieldSummary At(Problem problem, ExpandedField expanded, NamedValues? u)
    {
        var factor = expanded.Factor!;
        if (u is null || StandardSpace.NamedIn(expanded.Operands).Except(problem.Space.Named).Any())
            return new(expanded, factor, null, null);
        var scores = factor.Scores([.. expanded.Modes.Select(mode => u.GetValueOrDefault(mode.Name))]);
        var operands = problem.Space.Express(expanded.Operands);
        if (GraphWalk.InOrder(operands).Exists(node => node.Op == Op.Call && node.Function.IsExpensive))
            return new(expanded, factor, scores, null);
        double[] point = [.. problem.Names.Select(name => u.GetValueOrDefault(name))];
        var parameters = operands.Length == 0 ? [] : new ScalarProgram(operands, point.Length).EvaluateAll(point);
        var marginal = expanded.Function.Law.Given(parameters);
        return new(expanded, factor, scores, marginal is null ? null : Array.ConvertAll(scores, marginal.FromNormal));
    }
}
