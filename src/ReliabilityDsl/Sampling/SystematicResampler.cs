using System.Runtime.CompilerServices;

namespace ReliabilityDsl.Sampling;

/// <summary>
/// Systematic resampling: the weights are laid end to end, and the draws are equally spaced along them. An item that is due
/// m draws gets ⌊m⌋ or ⌈m⌉, which is far less noisy than drawing each independently.
/// </summary>
/// <param name="draws">How many to draw.</param>
/// <param name="offset">Where the first falls, as a share of the spacing, strictly between 0 and 1. A uniform one leaves no bias.</param>
internal readonly struct SystematicResampler(int draws, double offset)
{
    /// <summary>The item of each draw, in rising order; none if the weights are all zero.</summary>
    public int[] Choose(double[] weights)
    {
        var total = weights.Sum();
        if (!(total > 0))
            return [];
        var chosen = new List<int>(draws);
        var reached = 0.0;
        for (var item = 0; item < weights.Length; item++)
        {
            reached += weights[item];
            while (chosen.Count < draws && weights[item] > 0 && Position(chosen.Count, total) <= reached)
                chosen.Add(item);
        }

        return [.. chosen];
    }

    /// <summary>The item of one draw among so many of equal weight, which needs no search.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ChooseAmongEqual(int draw, int items) => Math.Min(items - 1, (int)Position(draw, items));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Position(int draw, double total) => (draw + offset) * (total / draws);
}
