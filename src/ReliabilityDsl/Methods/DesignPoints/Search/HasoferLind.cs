using ReliabilityDsl.Results;
using static ReliabilityDsl.Numerics.Vectors;

namespace ReliabilityDsl.Methods.DesignPoints;

/// <summary>
/// The improved Hasofer–Lind–Rackwitz–Fiessler iteration: step to the nearest point of the linearised surface, with an Armijo line
/// search on the merit ½|u|² + c·|G|.
/// </summary>
/// <remarks>
/// The steps are the textbook's for as long as they converge briskly and a hand calculation would still be following them.
/// After that the part along the surface is corrected for curvature.
/// </remarks>
internal static class HasoferLind
{
    private const int MostSteps = 30;
    private const double HandPrecision = 5e-3;

    // Φ(−15) is 4e-51: no answer out there is worth runs of an external model.
    private const double FarthestCostlyRadius = 15;

    /// <summary>The last point, and whether it is a stationary point of distance on the surface.</summary>
    public static (Iterate Last, bool Settled) Run(SearchState search, Iterate start)
    {
        var memory = new SecantMemory();
        var (at, best, milestone, idle) = (start, start, start.Residual, 0);
        var accelerated = search.IsExpensive || start.Radius > 0;
        for (var step = 0; !search.IsWithin(at.Residual, at.Radius); step++)
        {
            if (search.IsSpent || step == MostSteps || (search.IsExpensive && at.Radius > FarthestCostlyRadius))
                return (at, false);
            var patience = search.IsExpensive && search.IsWithin(best.Residual, best.Radius, stalled: true) ? 1 : 6;
            if (idle >= patience || Step(search, at, accelerated ? memory : null, best.Residual) is not { } next)
                return search.IsWithin(best.Residual, best.Radius, stalled: true) ? (best, true) : (at, false);

            search.Record(next);
            memory.Add(at, next);
            accelerated |= next.Residual < HandPrecision || (step >= 2 && next.Residual > 0.6 * at.Residual);
            (milestone, idle) = next.Residual < 0.5 * milestone ? (next.Residual, 0) : (milestone, idle + 1);
            best = next.Residual < best.Residual ? next : best;
            at = next;
        }

        return (at, true);
    }

    private static Iterate? Step(SearchState search, Iterate at, SecantMemory? memory, double leastResidual)
    {
        var kind = memory is { IsEmpty: false } ? StepKind.Accelerated : StepKind.Full;
        var direction = Plus(kind == StepKind.Full ? Scaled(-1, at.Tangent) : memory!.TangentStep(at), at.Offset, at.Alpha);
        var length = Norm(direction);
        var fraction = Math.Min(1, (search.IsExpensive ? 6 : Math.Max(10, 4 * at.Radius)) / length);

        // The direction lowers the merit if c·|∇G| > |u|.
        var weight = 2 * Math.Max(at.Radius, Norm(Plus(at.U, fraction, direction)));
        var (merit, descent) = (Merit(at.U, at.Value), Dot(at.U, direction) - (weight * Math.Abs(at.Offset)));
        for (var cuts = 0; cuts < (search.IsExpensive ? 5 : 14); cuts++, fraction /= 2)
        {
            var u = Plus(at.U, fraction, direction);
            var taken = fraction < 1 ? StepKind.Shortened : kind;

            // Near the answer the merit can refuse good steps, through curvature or rounding; there the residual judges too.
            var close = fraction == 1 && length < (search.IsExpensive ? 0.3 : 1);
            var next = close ? search.At(u, taken) : null;
            var lowers = Merit(u, next?.Value ?? search.Value(u)) <= merit + (1e-4 * fraction * descent);
            if ((lowers || next?.Residual < 0.9 * leastResidual) && (next ?? search.AtValued(u, taken)) is { IsUsable: true } usable)
                return usable;
            if (search.IsWithin(fraction * length, at.Radius, stalled: true))
                break;
        }

        return null;

        double Merit(double[] u, double value) => (0.5 * Dot(u, u)) + (weight * Math.Abs(value / at.Slope));
    }
}
