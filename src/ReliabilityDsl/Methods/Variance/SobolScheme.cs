using System.Runtime.CompilerServices;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Variance;

/// <summary>
/// Sobol′ indices of independent inputs: the first-order Sᵢ = Var(E[Y | Xᵢ])/Var(Y) and the total Tᵢ = E[Var(Y | X₋ᵢ)]/Var(Y).
/// The indices are the Sᵢ, then the Tᵢ.
/// </summary>
/// <remarks>
/// With a and b the responses at a pair's points, and aᵢ and bᵢ those after the two have swapped input i,
/// <code>
/// Sᵢ = Σ 2(a − aᵢ)(bᵢ − b) / Dᵢ,   Tᵢ = Σ [(a − aᵢ)² + (b − bᵢ)²] / Dᵢ,   Dᵢ = Σ [(a − b)² + (aᵢ − bᵢ)²]
/// </code>
/// Only differences enter, so the mean does not matter, the error shrinks with the index, and Sᵢ ≤ Tᵢ. Where the first point is a
/// sample of a rare event with weight w, so that a = 1,
/// <code>
/// Sᵢ = Σ w(bᵢ − b) / Σ w(1 − b),   Tᵢ = Σ w(1 − aᵢ) / Σ w(1 − b)
/// </code>
/// </remarks>
internal sealed class SobolScheme(IReadOnlyList<string> names) : IndexScheme
{
    public override int Count => 2 * names.Count;

    public override long EvaluationsPerPair => 2 + (2L * names.Count);

    public override VarianceResult Blank => new SobolResult();

    public override void Add(Pairs pairs, IndexSums sums, bool isOfRareEvent)
    {
        // All the bᵢ, then all the aᵢ, so that only one input's columns change between evaluations.
        for (var input = 0; input < names.Count; input++)
        {
            pairs.Keep(input, true);
            pairs.Evaluate(pairs.Saved(input));
            pairs.Keep(input, false);
        }

        pairs.KeepAll(true);
        for (var input = 0; input < names.Count; input++)
        {
            pairs.Keep(input, false);
            pairs.Evaluate(pairs.Scratch);
            pairs.Keep(input, true);
            var (first, total, variance) = isOfRareEvent
                ? TermsOfEvent(pairs, pairs.Scratch, pairs.Saved(input))
                : Terms(pairs, pairs.Scratch, pairs.Saved(input));
            sums.Add(input, first, variance);
            sums.Add(names.Count + input, total, variance);
        }
    }

    public override VarianceResult Result(double[] estimates, double[] halfWidths)
    {
        var n = names.Count;
        var shares = Array.ConvertAll(estimates, estimate => Math.Clamp(estimate, 0, 1));
        return new SobolResult
        {
            FirstOrder = new NamedValues(names, shares[..n]),
            Total = new NamedValues(names, shares[n..]),
            FirstOrderCi95 = Intervals(names, shares[..n], halfWidths[..n]),
            TotalCi95 = Intervals(names, shares[n..], halfWidths[n..]),
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double First, double Total, double Variance) Terms(Pairs pairs, ReadOnlySpan<double> ai, ReadOnlySpan<double> bi)
    {
        var a = pairs.Original.Values.AsSpan(0, pairs.Count);
        var b = pairs.Fresh.Values;
        var first = 0.0;
        var total = 0.0;
        var variance = 0.0;
        for (var lane = 0; lane < a.Length; lane++)
        {
            var effectAtA = a[lane] - ai[lane];
            var effectAtB = bi[lane] - b[lane];
            var gap = a[lane] - b[lane];
            var swappedGap = ai[lane] - bi[lane];
            first += 2 * effectAtA * effectAtB;
            total += (effectAtA * effectAtA) + (effectAtB * effectAtB);
            variance += (gap * gap) + (swappedGap * swappedGap);
        }

        return (first, total, variance);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double First, double Total, double Variance) TermsOfEvent(Pairs pairs, ReadOnlySpan<double> ai, ReadOnlySpan<double> bi)
    {
        var w = pairs.Weights.AsSpan(0, pairs.Count);
        var b = pairs.Fresh.Values;
        var first = 0.0;
        var total = 0.0;
        var variance = 0.0;
        for (var lane = 0; lane < w.Length; lane++)
        {
            first += w[lane] * (bi[lane] - b[lane]);
            total += w[lane] * (1 - ai[lane]);
            variance += w[lane] * (1 - b[lane]);
        }

        return (first, total, variance);
    }
}
