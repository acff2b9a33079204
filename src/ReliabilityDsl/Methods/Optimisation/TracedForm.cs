using ReliabilityDsl.Methods.DesignPoints;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Optimisation;

/// <summary>One analysis of a <see cref="TracedGoal"/>: HL-RF alone, on a G that has the varied constants as parameters.</summary>
internal sealed class TracedForm
{
    private readonly InnerAnalysis pattern;
    private readonly ParametricProblem problem;

    /// <param name="pattern">The analysis as the script made it at some point.</param>
    /// <param name="symbolic">Its problem over symbols.</param>
    public TracedForm(InnerAnalysis pattern, Problem symbolic)
    {
        if (!symbolic.Names.SequenceEqual(pattern.Call.Problem.Names))
            throw new ArgumentException("The variables depend on the constants.", nameof(symbolic));
        this.pattern = pattern;
        problem = new ParametricProblem(symbolic);
    }

    public CallPlace Place => pattern.Call.Place;

    public static bool Suits(InnerAnalysis analysis) =>
        analysis is { Point.IsOfRewrittenG: false, IsReadInFull: false } && !SmoothPieces.Exist(analysis.Call.Problem.LimitState);

    /// <summary>Null unless HL-RF goes straight to a design point.</summary>
    public InnerAnalysis? Solve(double[] values, double[]? start)
    {
        if (DesignPointSearch.Straight(problem.At(values), start) is not { } point)
            return null;
        var result = InnerSolver.WithBeta(new FormResult { Converged = true, Evaluations = point.Evaluations }, point.Beta);
        return new(pattern.Call, result) { Point = point, IsStandIn = pattern.IsStandIn };
    }

    /// <summary>β a small step in one constant from where it is known, as in <see cref="InnerSolver.Beside"/>.</summary>
    public double BetaBeside(InnerAnalysis known, double[] from, int variable, double[] to)
    {
        var point = known.Point!;
        if (!problem.DependsOn(variable))
            return point.Beta;
        known.Residual ??= problem.At(from).Value(point.U);
        return point.BetaAfter(problem.At(to).Value(point.U) - known.Residual.Value);
    }
}
