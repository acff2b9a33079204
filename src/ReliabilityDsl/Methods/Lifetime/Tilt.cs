using ReliabilityDsl.Methods.RareEvents.Proposals;

namespace ReliabilityDsl.Methods.Lifetime;

/// <summary>
/// One component of the density that histories are drawn from. The fixed variables come from a normal density; and at a time that is
/// uniform in a window, each drawn load's score is shifted.
/// </summary>
/// <param name="Fixed">The density of the fixed variables.</param>
/// <param name="From">The start of the window.</param>
/// <param name="To">Its end.</param>
/// <param name="Shifts">For each load; null for one that is left as it is.</param>
/// <param name="Share">Its part of the mixture, up to a common factor.</param>
internal sealed record Tilt(Gaussian Fixed, double From, double To, double?[] Shifts, double Share)
{
    /// <summary>Whether its density may be narrower than the model's.</summary>
    public bool IsTight { get; init; }

    /// <summary>Whether its window is, in each history, the <see cref="History.Dip"/> of that history.</summary>
    public bool FollowsDip { get; init; }

    /// <summary>The model as it is.</summary>
    public static Tilt Plain(LifeModel model, double share) =>
        new(new Gaussian(new double[model.Fixed.Dimension]), 0, model.Until, new double?[model.Loads.Count], share);

    public (double From, double To) WindowIn(History history) => FollowsDip ? history.Dip : (From, To);

    /// <summary>How much likelier it makes the loads' histories: the mean, over the window, of the product of their ratios.</summary>
    /// <param name="history">The one that was last drawn.</param>
    /// <param name="meanScores">If not empty, receives each shifted load's score, averaged over the times in the same way.</param>
    public double Ratio(History history, Span<double> meanScores)
    {
        var paths = history.Paths;
        var (from, to) = WindowIn(history);
        Span<int> loads = stackalloc int[paths.Length];
        Span<int> segments = stackalloc int[paths.Length];
        Span<double> scores = stackalloc double[paths.Length];
        var count = 0;
        for (var i = 0; i < paths.Length; i++)
        {
            if (Shifts[i] is null)
                continue;
            segments[count] = paths[i]!.SegmentAt(from);
            loads[count++] = i;
        }

        var total = 0.0;
        for (var time = from; time < to;)
        {
            var end = to;
            var product = 1.0;
            for (var j = 0; j < count; j++)
            {
                var path = paths[loads[j]]!;
                while (path.EndOf(segments[j]) <= time)
                    segments[j]++;
                end = double.MinNative(end, path.EndOf(segments[j]));
                (var ratio, scores[j]) = path.Shifted(segments[j], Shifts[loads[j]]!.Value);
                product *= ratio;
            }

            var term = product * (end - time);
            total += term;
            for (var j = 0; j < count && !meanScores.IsEmpty; j++)
                meanScores[loads[j]] += term * scores[j];
            time = end;
        }

        for (var i = 0; i < meanScores.Length && total > 0; i++)
            meanScores[i] /= total;
        return total / (to - from);
    }
}
