using ReliabilityDsl.Methods.DesignPoints;
using ReliabilityDsl.Methods.FirstOrder;
using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Design;

/// <summary>
/// FORM's search alone, on a G that takes some constants at run time. It binds nothing and checks nothing, so it is trusted only
/// beside results that it <see cref="Reproduces"/>. Any thread may use it.
/// </summary>
internal sealed class ParametricForm
{
    /// <summary>Two searches on one G end within this of each other, where only rounding differs.</summary>
    public const double Rounding = 1e-9;

    private ParametricForm(ParametricProblem problem) => Problem = problem;

    public ParametricProblem Problem { get; }

    /// <param name="symbolic">The problem with the constants left open, if the script can be bound so.</param>
    public static ParametricForm? Of(Problem? symbolic) =>
        symbolic is { Given: null } && ImportanceVector.NeedsOnlyAlpha(symbolic) ? new(new ParametricProblem(symbolic)) : null;

    /// <summary>Whether a result is FORM's own, from one smooth design point, and its checks found nothing to doubt.</summary>
    public static bool IsPlain(AnalysisResult result) =>
        result is FormResult { MayVouch: true, RestsOnOnePoint: true, Warnings: [], PointProblem.Given: null }
        && result.GetType() == typeof(FormResult);

    /// <summary>Whether the search alone gave just what FORM gave in full.</summary>
    public static bool AreSame(FormResult? searched, FormResult full)
    {
        if (searched is null || searched.Iterations != full.Iterations || !searched.DesignPoint!.Keys.SequenceEqual(full.DesignPoint!.Keys))
            return false;
        return Vectors.Distance(searched.Point!.U, full.Point!.U) <= Rounding && full.DesignPoint.Keys.All(IsSame);

        bool IsSame(string name) =>
            Math.Abs(searched.DesignPoint[name] - full.DesignPoint[name]) <= Rounding * Math.Abs(full.DesignPoint[name]);
    }

    /// <summary>Null unless HL-RF goes straight from the origin to a design point.</summary>
    public FormResult? At(double[] values)
    {
        var limitState = Problem.At(values);
        return DesignPointSearch.Straight(limitState, start: null) is { UndefinedAt: null } point
            ? Form.AtPoint(Problem.Symbolic, point, Problem.ToPhysical(limitState, point.U))
            : null;
    }

    /// <summary>Whether it gives at these values what binding the script there gave.</summary>
    public bool Reproduces(double[] values, AnalysisResult bound) => IsPlain(bound) && AreSame(At(values), (FormResult)bound);
}
