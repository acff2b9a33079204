using ReliabilityDsl.Distributions;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.Lifetime;

/// <summary>
/// The normal score z* of the leading load beyond which g fails, with all else held. Scores are counted in the load's harmful
/// direction, so g fails with probability Φ(−z*).
/// </summary>
/// <param name="margin">This thread's g.</param>
/// <param name="input">Which of its inputs the load is.</param>
internal sealed class Threshold(LifeMargin margin, int input)
{
    /// <summary>A threshold at this score is never passed, and one at <see cref="Lowest"/> always.</summary>
    public const double Highest = 10;

    public const double Lowest = -7;

    // The root is bracketed within this part of the load's spread.
    private const double Precision = 1e-6;

    // After so many of Newton's steps, every other is a bisection.
    private const int TrustedSteps = 5;
    private const int MostSteps = 400;

    // The work of turning a value into a score, and back.
    private const double WorkOfScore = 150;

    private Distribution marginal = null!;
    private int sign;
    private double mildest;
    private double harshest;
    private double nudge;
    private double typical;
    private double guess;

    /// <summary>The load's values from the lowest score to the highest.</summary>
    public Enclosure Range => Enclosure.Between(sign * mildest, sign * harshest);

    /// <summary>Starts a history.</summary>
    /// <param name="distribution">The load's.</param>
    /// <param name="harmfulSign">1 if more of the load is worse, −1 if less is.</param>
    public void Start(Distribution distribution, int harmfulSign)
    {
        if (!ReferenceEquals(distribution, marginal) || harmfulSign != sign)
        {
            marginal = distribution;
            sign = harmfulSign;
            mildest = sign * ValueOf(Lowest);
            harshest = sign * ValueOf(Highest);
            typical = sign * ValueOf(3);
            var spread = typical - (sign * ValueOf(-3));
            nudge = Precision * Math.Max(spread > 0 ? spread : harshest - mildest, Math.Max(Precision * Math.Abs(typical), 1e-200));
        }

        guess = typical;
    }

    public double ValueOf(double score) => marginal.FromNormal(sign * score);

    /// <summary>z* at the margin's present inputs; NaN where g is undefined. Newton's method, kept within a bracket.</summary>
    public double Find()
    {
        var safe = mildest;
        var failed = harshest;
        var areEndsKnown = false;
        var x = guess;
        for (var step = 0; step < MostSteps; step++)
        {
            var below = G(Math.Max(x - nudge, mildest));
            var above = G(Math.Min(x + nudge, harshest));
            if (double.IsNaN(below) || double.IsNaN(above))
                return double.NaN;
            if (below >= 0 && above < 0)
                return ScoreOf(guess = x, below / (below - above));
            if (above >= 0)
                safe = x;
            else
                failed = x;

            x -= nudge * (below + above) / (above - below);
            if (x > safe && x < failed && (step < TrustedSteps || step % 2 == 0))
                continue;
            if (!areEndsKnown && G(harshest) >= 0)
                return Highest;
            if (!areEndsKnown && G(mildest) < 0)
                return Lowest;
            areEndsKnown = true;
            x = safe + ((failed - safe) / 2);
            if (x <= safe || x >= failed)
                break;
        }

        return ScoreOf(x, 0.5);
    }

    private double G(double harm)
    {
        margin.Inputs[input] = sign * harm;
        return margin.Value();
    }

    // The root is this part of the way through the bracket around x. An atom within the bracket is tried by itself.
    private double ScoreOf(double x, double part)
    {
        margin.Work += WorkOfScore;
        var root = marginal.HasAtoms || !double.IsFinite(part) ? x + nudge : x + (nudge * ((2 * part) - 1));
        if (marginal.HasAtoms && marginal.NextValue((sign * x) - nudge) is var atom && atom <= (sign * x) + nudge && G(sign * atom) < 0)
            root = x - nudge;
        return Math.Clamp(sign * marginal.ToNormal(sign * root), Lowest, Highest);
    }
}
