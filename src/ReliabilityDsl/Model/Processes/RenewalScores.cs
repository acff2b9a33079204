using ReliabilityDsl.Graph;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Model.Processes;

/// <summary>The normal scores of a renewed load at some times.</summary>
internal static class RenewalScores
{
    /// <param name="graph">Makes the nodes.</param>
    /// <param name="function">The load.</param>
    /// <param name="times">Rising.</param>
    /// <param name="span">Where it is read.</param>
    /// <param name="newMode">Gives an independent standard normal.</param>
    public static Node[] Of(GraphBuilder graph, RandomVariable function, double[][] times, SourceSpan span, Func<Node> newMode)
    {
        if (function.Process is PulseTrain)
        {
            throw ProcessErrors.Misread(
                span,
                $"The pulses of `{function.Name}` have no meaning at one fixed time.",
                "Use `lifetime` on a function of time, or declare the size of one pulse as a variable.");
        }

        var scores = new Node[times.Length];
        scores[0] = newMode();
        for (var i = 1; i < times.Length; i++)
            scores[i] = Next(scores[i - 1], times[i - 1][0], times[i][0]);
        return scores;

        Node Next(Node held, double before, double now)
        {
            if (function.Process is PeriodicRenewal periodic)
                return IntervalOf(now, periodic) == IntervalOf(before, periodic) ? held : newMode();

            // A further mode decides whether there was a renewal in between: there is none with probability exp(−λΔ).
            var threshold = StandardNormal.QuantileOfLog(-((PoissonRenewal)function.Process!).Rate * (now - before));
            return graph.Select(graph.Add(newMode(), -threshold), held, newMode());
        }
    }

    private static double IntervalOf(double time, PeriodicRenewal renewal) =>
        Math.Floor(time / renewal.Period * (1 + ServiceLife.Rounding));
}
