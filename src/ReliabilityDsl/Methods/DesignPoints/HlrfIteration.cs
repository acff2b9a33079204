using ReliabilityDsl.Results;
using static ReliabilityDsl.Numerics.Vectors;

namespace ReliabilityDsl.Methods.DesignPoints;

/// <summary>
/// The improved Hasofer–Lind–Rackwitz–Fiessler (HL-RF) iteration: step to the nearest point of the linearised surface, with an Armijo
/// line search on the merit ½|u|² + c·|G|.
/// </summary>
/// <remarks>
/// The steps are the textbook's for as long as they converge briskly and a hand calculation would still be following them.
/// After that the part along the surface is corrected for curvature.
/// </remarks>
internal static class HlrfIteration
{
    // Where HL-RF converges it needs far fewer; after this many the slower, surer searches take over.
    private const int MostSteps = 30;

    // So many steps without halving the residual show that it is cycling or crawling.
    private const int MostIdleSteps = 6;

    // A hand calculation stops at about this residual.
    private const double HandPrecision = 5e-3;

    // From the third step on, one that leaves more than this share of the residual is not brisk.
    private const double SlowRatio = 0.6;

    // Armijo's rule: the merit must fall by this share of what its slope promises.
    private const double SufficientDecrease = 1e-4;

    // A short step is also accepted if it brings the residual below this share of the least so far.
    private const double ResidualDecrease = 0.9;

    /// <summary>The HL-RF step, from u to the point of the linearised surface that is nearest the origin.</summary>
    public static double[] TextbookStep(Iterate at)
    {
        var alpha = Divided(at.Gradient, -at.Slope);           // α = −∇G/|∇G|
        var beta = Dot(alpha, at.U) + (at.Value / at.Slope);   // β = α·u + G/|∇G|
        var next = Scaled(beta, alpha);                        // u′ = β·α
        return Plus(next, -1, at.U);
    }

    // The same move onto the surface, with a quasi-Newton move along it.
    private static double[] CorrectedStep(Iterate at, LimitedMemoryBfgs curvature) =>
        Plus(curvature.TangentStep(at), at.Offset, at.Alpha);

    /// <summary>The last point, and whether it is a stationary point of distance on the surface.</summary>
    public static (Iterate Last, bool IsStationary) Run(SearchState search, Iterate start)
    {
        var curvature = new LimitedMemoryBfgs();
        var stall = new StallCounter(start.Residual);
        var correctsForCurvature = !search.Profile.TakesTextbookSteps || start.Radius > 0;
        var at = start;
        var best = start;
        for (var count = 0; !search.IsWithin(at.Residual, at.Radius); count++)
        {
            if (search.IsOutOfIterations || count == MostSteps || at.Radius > search.Profile.FarthestIterate)
                return (at, false);

            var isNearAnswer = search.IsWithin(best.Residual, best.Radius, stalled: true);
            var patience = isNearAnswer ? search.Profile.IdleStepsNearAnswer : MostIdleSteps;
            var kind = correctsForCurvature && !curvature.IsEmpty ? StepKind.Accelerated : StepKind.Full;
            var step = kind == StepKind.Full ? TextbookStep(at) : CorrectedStep(at, curvature);
            if (stall.IdleSteps >= patience || LineSearch(search, at, step, kind, best.Residual) is not { } next)
                return isNearAnswer ? (best, true) : (at, false);

            search.Record(next);
            curvature.Add(at, next);
            stall.Add(next.Residual);
            var isSlow = count >= 2 && next.Residual > SlowRatio * at.Residual;
            correctsForCurvature |= isSlow || next.Residual < HandPrecision;
            if (next.Residual < best.Residual)
                best = next;
            at = next;
        }

        return (at, true);
    }

    // Halves the step until it lowers the merit; null if no length does.
    private static Iterate? LineSearch(SearchState search, Iterate at, double[] step, StepKind kind, double leastResidual)
    {
        var profile = search.Profile;
        var length = Norm(step);
        var longest = Math.Max(profile.LongestStep, profile.LongestStepPerRadius * at.Radius);
        var fraction = Math.Min(1, longest / length);
        var farthest = Plus(at.U, fraction, step);

        // This is c·|∇G|. The step lowers the merit if it is above |u|.
        var penalty = 2 * Math.Max(at.Radius, Norm(farthest));
        var merit = Merit(at.U, at.Value);
        var meritSlope = Dot(at.U, step) - (penalty * Math.Abs(at.Offset));
        for (var trial = 0; trial < profile.LineSearchTrials; trial++, fraction /= 2)
        {
            var u = trial == 0 ? farthest : Plus(at.U, fraction, step);
            var taken = fraction < 1 ? StepKind.Shortened : kind;

            // Near the answer the merit can refuse good steps, through curvature or rounding; there the residual judges too.
            var isShort = fraction == 1 && length < profile.ShortStep;
            var next = isShort ? search.At(u, taken) : null;
            var value = next?.Value ?? search.Value(u);
            var lowersMerit = Merit(u, value) <= merit + (SufficientDecrease * fraction * meritSlope);
            var lowersResidual = next?.Residual < ResidualDecrease * leastResidual;
            if (lowersMerit || lowersResidual)
            {
                next ??= search.AtValued(u, taken);
                if (next.IsUsable)
                    return next;
            }

            if (search.IsWithin(fraction * length, at.Radius, stalled: true))
                break;
        }

        return null;

        double Merit(double[] u, double value) => (0.5 * Dot(u, u)) + (penalty * Math.Abs(value / at.Slope));
    }
}
