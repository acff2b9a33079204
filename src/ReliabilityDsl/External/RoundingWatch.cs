using ReliabilityDsl.External.Decks;

namespace ReliabilityDsl.External;

/// <summary>Notices a format that loses its input, as <c>10.3f</c> loses 8.3e-6.</summary>
internal sealed class RoundingWatch(Deck deck)
{
    private readonly (double Least, double Most, double Error)[] seen =
        [.. deck.Slots.Select(_ => (double.PositiveInfinity, double.NegativeInfinity, 0.0))];

    public void Observe(double[] point, string[] texts)
    {
        lock (seen)
        {
            foreach (var (i, slot) in deck.Slots.Index().Where(entry => entry.Item.Format != FieldFormat.Default))
            {
                var value = point[slot.Input];
                var error = Math.Abs((PrintedNumber.Parse(texts[i]) ?? value) - value);
                seen[i] = (Math.Min(seen[i].Least, value), Math.Max(seen[i].Most, value), Math.Max(seen[i].Error, error));
            }
        }
    }

    /// <summary>The placeholders whose rounding was over 1% of the range of their values, or of the value where it never changed.</summary>
    public List<(Placeholder Placeholder, double Error)> TooCoarse()
    {
        lock (seen)
        {
            return [.. deck.Slots.Zip(seen)
                .Where(entry => entry.Second is var (least, most, error) && error > 0.01 * (most > least ? most - least : Math.Abs(most)))
                .Select(entry => (entry.First.Placeholder, entry.Second.Error))];
        }
    }
}
