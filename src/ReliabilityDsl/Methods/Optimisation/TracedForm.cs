using ReliabilityDsl.Compilation;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Methods.DesignPoints;
using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Optimisation;

/// <summary>One analysis of a <see cref="TracedGoal"/>: HL-RF alone, on a G that has the varied constants as parameters.</summary>
internal sealed class TracedForm
{
    private static readonly SearchSettings Bare = new() { ScanWidely = false, CheckMinimum = false };

    private readonly InnerAnalysis pattern;
    private readonly LimitState surface;
    private readonly int[] constants;

    /// <param name="pattern">The analysis as the script made it at some point.</param>
    /// <param name="symbolic">Its problem over symbols.</param>
    public TracedForm(InnerAnalysis pattern, Problem symbolic)
    {
        if (!symbolic.Names.SequenceEqual(pattern.Call.Problem.Names))
            throw new ArgumentException("The variables depend on the constants.", nameof(symbolic));
        this.pattern = pattern;
        var unknowns = symbolic.LimitState.Nodes.Select(node => node.Symbol).OfType<Unknown>();
        constants = [.. unknowns.Select(unknown => unknown.Index).Distinct()];
        var graph = new GraphBuilder();
        var root = graph.Substitute(symbolic.LimitState.Root, node =>
            node.Symbol is Unknown unknown ? graph.Input(symbolic.Dimension + Array.IndexOf(constants, unknown.Index)) : null);
        surface = new LimitState(root, symbolic.Dimension, new double[constants.Length]);
    }

    public CallPlace Place => pattern.Call.Place;

    public static bool Suits(InnerAnalysis analysis) =>
        analysis is { Point.IsOfRewrittenG: false, IsReadInFull: false } && !SmoothPieces.Exist(analysis.Call.Problem.LimitState);

    /// <summary>Null unless HL-RF goes straight to a design point.</summary>
    public InnerAnalysis? Solve(double[] values, double[]? start)
    {
        var search = new SearchState(At(values), Bare with { Start = start });
        if (!double.IsFinite(search.LimitState.Value(new double[surface.Dimension])) || search.Begin() is not { IsUsable: true } first)
            return null;
        var (last, isStationary) = HlrfIteration.Run(search, first);
        if (!isStationary || !search.Crosses(last))
            return null;
        var point = search.Finish(
            new DesignPoint { U = Vectors.Scaled(last.Beta, last.Alpha), Alpha = last.Alpha, Gradient = last.Gradient, Beta = last.Beta });
        var result = InnerSolver.WithBeta(new FormResult { Converged = true, Evaluations = point.Evaluations }, point.Beta);
        return new(pattern.Call, result) { Point = point, IsStandIn = pattern.IsStandIn };
    }

    /// <summary>β a small step in one constant from where it is known, as in <see cref="InnerSolver.Beside"/>.</summary>
    public double BetaBeside(InnerAnalysis known, double[] from, int variable, double[] to)
    {
        var point = known.Point!;
        if (!constants.Contains(variable))
            return point.Beta;
        known.Residual ??= At(from).Value(point.U);
        return point.BetaAfter(At(to).Value(point.U) - known.Residual.Value);
    }

    private LimitState At(double[] values) => surface.At(Array.ConvertAll(constants, index => values[index]));
}
