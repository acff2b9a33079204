namespace ReliabilityDsl.Methods.MonteCarlo;

/// <summary>The counts from some blocks of a run. Tallies of different blocks add up, in any order, to that of the whole.</summary>
/// <param name="Samples">How many samples were evaluated.</param>
/// <param name="Failures">How many had g &lt; 0.</param>
/// <param name="Undefined">How many had g not a number.</param>
/// <param name="FirstUndefined">The position in the whole run of the first of those, counted from 0.</param>
/// <param name="FailuresByDecade">The failures at positions below 10³, from there to 10⁴, and so on; a missing entry is 0.</param>
/// <param name="UndefinedByDecade">The same for undefined samples.</param>
internal sealed record Tally(
    long Samples, long Failures, long Undefined, long? FirstUndefined, long[] FailuresByDecade, long[] UndefinedByDecade)
{
    public const long FirstDecadeEnd = 1000;

    public static Tally Empty { get; } = new(0, 0, 0, null, [], []);

    public Tally Plus(Tally other) => new(
        Samples + other.Samples,
        Failures + other.Failures,
        Undefined + other.Undefined,
        FirstUndefined is null || other.FirstUndefined < FirstUndefined ? other.FirstUndefined : FirstUndefined,
        Sum(FailuresByDecade, other.FailuresByDecade),
        Sum(UndefinedByDecade, other.UndefinedByDecade));

    private static long[] Sum(long[] a, long[] b)
    {
        var sum = new long[Math.Max(a.Length, b.Length)];
        a.CopyTo(sum, 0);
        for (var i = 0; i < b.Length; i++)
            sum[i] += b[i];
        return sum;
    }
}
