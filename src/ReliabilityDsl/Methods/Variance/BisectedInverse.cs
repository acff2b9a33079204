using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.Variance;

/// <summary>
/// Inverts the variable's graph by bisection, for a block at once. The density is φ(u)/(∂x/∂u), and an atom's probability is that of
/// all the u that give it.
/// </summary>
internal sealed class BisectedInverse(RosenblattStep step, int own, int lanes) : StepInverse(step, own, lanes)
{
    // Halvings of a range of about 16. A chord over 0.03 gives a density that is right on average; an atom's edges need more.
    private const int RoughHalvings = 9;
    private const int RoughHalvingsOfAtom = 14;
    private const int ExactHalvings = 30;

    // The range searched is ± this, or so much more than the farthest point.
    private const double LeastReach = 8;
    private const double Margin = 2;

    // The work of one halving beside that of the variable, and of what follows the last.
    private const double WorkOfHalving = 1.5;
    private const double WorkOfLikelihood = 20;

    private readonly Bracket first = new(lanes);
    private readonly Bracket last = new(lanes);
    private double reach;
    private int count;

    public override void Hold(PointBlock points)
    {
        base.Hold(points);
        count = points.Count;
        reach = LeastReach;
        foreach (var u in points[Own][..count])
            reach = Math.Max(reach, Math.Abs(u) + Margin);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Restore(PointBlock points, Span<double> logLikelihoods, bool isExact)
    {
        LoadParents(points, Evaluator);
        var halvings = isExact ? ExactHalvings : Step.HasAtoms ? RoughHalvingsOfAtom : RoughHalvings;
        Bisect(first, halvings, passesEqual: false);
        if (Step.HasAtoms)
            Bisect(last, halvings, passesEqual: true);

        var u = points[Own];
        for (var lane = 0; lane < count; lane++)
        {
            if (IsAtom[lane])
            {
                var mass = StandardNormal.Between(first.High[lane], last.Low[lane]);
                u[lane] = mass > 0 ? Within(first.High[lane], last.Low[lane], mass, u[lane]) : first.High[lane];
                logLikelihoods[lane] += Math.Log(mass);
                continue;
            }

            // NaN where x is out of the variable's range.
            var slope = (first.AtHigh[lane] - first.AtLow[lane]) / (first.High[lane] - first.Low[lane]);
            u[lane] = slope > 0 ? first.Low[lane] + ((Held[lane] - first.AtLow[lane]) / slope) : first.High[lane];
            logLikelihoods[lane] += slope > 0 ? StandardNormal.LogPdf(u[lane]) - Math.Log(slope) : double.NegativeInfinity;
        }

        return count * (Step.HasAtoms ? 2 : 1) * (WorkOfLikelihood + (halvings * (Step.Work + WorkOfHalving)));
    }

    // The quantile Φ(score) of a standard normal that is truncated to [low, high].
    private static double Within(double low, double high, double mass, double score)
    {
        var below = StandardNormal.Cdf(low) + (StandardNormal.Cdf(score) * mass);
        var above = StandardNormal.Sf(high) + (StandardNormal.Sf(score) * mass);
        return Math.Clamp(StandardNormal.FromTails(below, above), low, high);
    }

    private static Span<Vector<double>> Vectors(Span<double> column) => MemoryMarshal.Cast<double, Vector<double>>(column);

    // Closes in on where the variable reaches x or, if it passes equal values, on where it leaves x.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Bisect(Bracket bracket, int halvings, bool passesEqual)
    {
        bracket.Open(reach);
        var vectors = (count + Vector<double>.Count - 1) / Vector<double>.Count;
        var middle = Vectors(Evaluator.Input(Own));
        var target = Vectors(Held);
        var low = Vectors(bracket.Low);
        var high = Vectors(bracket.High);
        var atLow = Vectors(bracket.AtLow);
        var atHigh = Vectors(bracket.AtHigh);
        for (var halving = 0; halving < halvings; halving++)
        {
            for (var i = 0; i < vectors; i++)
                middle[i] = 0.5 * (low[i] + high[i]);
            Evaluator.Run(count);
            var x = MemoryMarshal.Cast<double, Vector<double>>(Evaluator.Output());
            for (var i = 0; i < vectors; i++)
            {
                var isShort = passesEqual ? Vector.LessThanOrEqual(x[i], target[i]) : Vector.LessThan(x[i], target[i]);
                low[i] = Vector.ConditionalSelect(isShort, middle[i], low[i]);
                atLow[i] = Vector.ConditionalSelect(isShort, x[i], atLow[i]);
                high[i] = Vector.ConditionalSelect(isShort, high[i], middle[i]);
                atHigh[i] = Vector.ConditionalSelect(isShort, atHigh[i], x[i]);
            }
        }
    }

    /// <summary>For each point a range of u, with the variable's value at each end that has moved.</summary>
    private sealed class Bracket(int lanes)
    {
        public double[] Low { get; } = new double[lanes];

        public double[] High { get; } = new double[lanes];

        public double[] AtLow { get; } = new double[lanes];

        public double[] AtHigh { get; } = new double[lanes];

        public void Open(double reach)
        {
            Array.Fill(Low, -reach);
            Array.Fill(High, reach);
            Array.Fill(AtLow, double.NaN);
            Array.Fill(AtHigh, double.NaN);
        }
    }
}
