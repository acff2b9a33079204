using System.Runtime.CompilerServices;

namespace ReliabilityDsl.Dependence;

/// <summary>
/// A number for each pair of some variables. Variables of one class share a row and a column, so one correlation for every pair takes
/// one number however many they are, and a full matrix has a class for each variable.
/// </summary>
/// <param name="classes">The class of each variable.</param>
/// <param name="lower">The rows of the lower triangle, by class, with the diagonal.</param>
internal sealed class PairTable(int[] classes, double[][] lower)
{
    private readonly int[] classes = classes;
    private readonly double[][] lower = lower;

    /// <summary>Whether all the variables are of one class.</summary>
    public bool IsUniform => lower.Length == 1;

    public double this[int i, int j]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => lower[Math.Max(classes[i], classes[j])][Math.Min(classes[i], classes[j])];
    }

    public static PairTable Uniform(int count, double value) => new(new int[count], [[value]]);

    /// <summary>The rows of a lower triangle of zeros, with the diagonal.</summary>
    public static double[][] Triangle(int count)
    {
        var rows = new double[count][];
        for (var i = 0; i < count; i++)
            rows[i] = new double[i + 1];
        return rows;
    }

    /// <summary>From the rows of a matrix's lower triangle, with the diagonal.</summary>
    public static PairTable Full(double[][] lower)
    {
        var classes = new int[lower.Length];
        for (var i = 0; i < classes.Length; i++)
            classes[i] = i;
        return new(classes, lower);
    }

    /// <summary>The table of the variables at these positions.</summary>
    public PairTable Among(IReadOnlyList<int> positions)
    {
        var kept = new int[positions.Count];
        for (var i = 0; i < kept.Length; i++)
            kept[i] = classes[positions[i]];
        return new(kept, lower);
    }

    /// <summary>Whether every pair has the same number in another table of as many variables.</summary>
    public bool AgreesWith(PairTable other)
    {
        if (lower == other.lower && classes.AsSpan().SequenceEqual(other.classes))
            return true;
        for (var i = 1; i < classes.Length; i++)
        {
            for (var j = 0; j < i; j++)
            {
                if (this[i, j] != other[i, j])
                    return false;
            }
        }

        return true;
    }
}
