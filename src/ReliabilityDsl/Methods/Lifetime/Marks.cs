using ReliabilityDsl.Model.Processes;

namespace ReliabilityDsl.Methods.Lifetime;

/// <summary>
/// The times at which histories are read: the points that are reported, and the <i>ladder</i> that steers the sampling. The ladder
/// depends on the life alone, so the step cannot change the answer. Both start at the age that was survived.
/// </summary>
internal sealed class Marks
{
    // The ends of the ladder's windows, as parts of the life that is left. Early ones are short, since the hazard may rise steeply.
    private static readonly double[] Rungs = [1.0 / 64, 1.0 / 16, 0.25, 0.5, 0.75];

    public Marks(ServiceLife life, bool withPoints)
    {
        var ladder = LadderOf(life);
        double[] points = [life.Survived, .. withPoints ? life.Points() : [life.Until]];
        Times = [.. ladder.Union(points).Order()];
        Ladder = Array.ConvertAll(ladder, time => Array.BinarySearch(Times, time));
        Points = Array.ConvertAll(points, time => Array.BinarySearch(Times, time));
    }

    public static int WindowCount => Rungs.Length + 1;

    /// <summary>All of them, rising.</summary>
    public double[] Times { get; }

    /// <summary>Places in <see cref="Times"/>.</summary>
    public int[] Ladder { get; }

    /// <summary>Places in <see cref="Times"/>.</summary>
    public int[] Points { get; }

    public static double[] LadderOf(ServiceLife life) =>
        [life.Survived, .. Rungs.Select(part => double.Lerp(life.Survived, life.Until, part)), life.Until];
}
