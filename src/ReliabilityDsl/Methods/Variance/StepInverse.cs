using ReliabilityDsl.Compilation.Blocks;
using ReliabilityDsl.Distributions;
using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.Variance;

/// <summary>
/// One thread's means of holding a variable at its values x while its parents change. It finds the coordinate u that gives x again,
/// and the likelihood of x: its density, or for an atom its probability.
/// </summary>
internal abstract class StepInverse(RosenblattStep step, int own, int lanes) : IDisposable
{
    // A value that does not change over this step in u is an atom.
    private const double AtomProbe = 1e-7;

    protected RosenblattStep Step => step;

    /// <summary>The variable's place in its cluster.</summary>
    protected int Own => own;

    protected BlockEvaluator Evaluator { get; } = step.Program.Rent();

    protected double[] Held { get; } = new double[lanes];

    protected bool[] IsAtom { get; } = new bool[lanes];

    public static StepInverse Of(RosenblattStep step, int own, int lanes) =>
        step.Operands is null ? new BisectedInverse(step, own, lanes) : new DistributionInverse(step, own, lanes);

    /// <summary>Takes the values that the variable has at these points of the cluster.</summary>
    public virtual void Hold(PointBlock points)
    {
        LoadParents(points, Evaluator);
        var u = points[own][..points.Count];
        ValuesAt(u, 0).CopyTo(Held);
        Array.Clear(IsAtom);
        foreach (var offset in step.HasAtoms ? [-AtomProbe, AtomProbe] : Array.Empty<double>())
        {
            var beside = ValuesAt(u, offset);
            for (var lane = 0; lane < u.Length; lane++)
                IsAtom[lane] |= beside[lane] == Held[lane];
        }
    }

    /// <summary>
    /// Sets the variable's coordinate so that it has its values again, and adds their log-likelihoods. The coordinate's present value
    /// is a normal score that says where in an atom's range to put it. Returns the work done.
    /// </summary>
    public abstract double Restore(PointBlock points, Span<double> logLikelihoods, bool isExact);

    public void Dispose() => Evaluator.Dispose();

    protected void LoadParents(PointBlock points, BlockEvaluator evaluator)
    {
        foreach (var parent in step.Parents)
            points[parent][..points.Count].CopyTo(evaluator.Input(parent));
    }

    private ReadOnlySpan<double> ValuesAt(ReadOnlySpan<double> u, double offset)
    {
        u.CopyTo(Evaluator.Input(own));
        ColumnMath.ScaleAndShift(Evaluator.Input(own)[..u.Length], 1, offset);
        Evaluator.Run(u.Length);
        return Evaluator.Output()[..u.Length];
    }
}

/// <summary>
/// Asks the conditional distribution itself, for a variable whose graph would build one for every value. Points with the same
/// parents, as those of one candidate often are, share it.
/// </summary>
internal sealed class DistributionInverse(RosenblattStep step, int own, int lanes) : StepInverse(step, own, lanes)
{
    // The work of a density and both tails.
    private const double WorkOfValue = 300;

    public override double Restore(PointBlock points, Span<double> logLikelihoods, bool isExact)
    {
        using var evaluator = Step.Operands!.Rent();
        LoadParents(points, evaluator);
        evaluator.Run(points.Count);
        var operands = new double[Step.Law.Operands.Length];
        var work = points.Count * WorkOfValue;
        Distribution? given = null;
        for (var lane = 0; lane < points.Count; lane++)
        {
            var isNew = lane == 0;
            for (var i = 0; i < operands.Length; i++)
            {
                isNew |= operands[i] != evaluator.Output(i)[lane];
                operands[i] = evaluator.Output(i)[lane];
            }

            given = isNew ? Step.Law.Given(operands) : given;
            work += isNew ? Step.Work : 0;
            var (u, logLikelihood) = given is null ? (0, double.NegativeInfinity) : Invert(given, Held[lane], IsAtom[lane]);
            points[Own][lane] = Math.Clamp(u, -StandardNormal.Reach, StandardNormal.Reach);
            logLikelihoods[lane] += logLikelihood;
        }

        return work;
    }

    // The variable has no link, so any u in an atom's range will do; this is the middle one.
    private static (double U, double LogLikelihood) Invert(Distribution given, double x, bool isAtom)
    {
        if (!isAtom)
            return (given.ToNormal(x), given.IsDiscrete ? double.NegativeInfinity : given.LogPdf(x));
        var mass = given.Mass(x);
        return (StandardNormal.FromTails(given.Cdf(x) - (mass / 2), given.Sf(x) + (mass / 2)), Math.Log(mass));
    }
}
