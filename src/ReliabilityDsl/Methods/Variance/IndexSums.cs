using System.Runtime.CompilerServices;

namespace ReliabilityDsl.Methods.Variance;

/// <summary>Sums over pairs of points. Each index is the ratio of two of them.</summary>
internal sealed class IndexSums(int indices)
{
    private double sum;
    private double sumOfSquares;

    // Of the pairs' contributions w·(y − y′)² to the variance.
    private double contributions;
    private double squaredContributions;
    private double largestContribution;

    public double[] Numerators { get; } = new double[indices];

    public double[] Denominators { get; } = new double[indices];

    public long Count { get; private set; }

    public long Evaluations { get; set; }

    public double Work { get; set; }

    /// <summary>At how many of the original points the subject is undefined.</summary>
    public long Undefined { get; private set; }

    public double[]? UndefinedAt { get; private set; }

    /// <summary>Of the response at the original points, without weights.</summary>
    public double Mean => sum / Count;

    public double Variance => Math.Max(0, (sumOfSquares / Count) - (Mean * Mean));

    /// <summary>Whether the response has differed between the two points of any pair.</summary>
    public bool HasScatter => contributions != 0;

    public bool IsFinite => double.IsFinite(squaredContributions);

    /// <summary>The part of the variance that comes from one pair alone.</summary>
    public double LargestShare => largestContribution / contributions;

    /// <summary>Kish's effective number of the pairs that make the variance.</summary>
    public double EffectiveCount => contributions / squaredContributions * contributions;

    public void NoteUndefined(double[] point)
    {
        Undefined++;
        UndefinedAt ??= point;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddPairs(ReadOnlySpan<double> original, ReadOnlySpan<double> fresh, ReadOnlySpan<double> weights)
    {
        Count += original.Length;
        for (var lane = 0; lane < original.Length; lane++)
        {
            var gap = original[lane] - fresh[lane];
            var contribution = weights[lane] * gap * gap;
            sum += original[lane];
            sumOfSquares += original[lane] * original[lane];
            contributions += contribution;
            squaredContributions += contribution * contribution;
            largestContribution = double.MaxNative(largestContribution, contribution);
        }
    }

    public void Add(int index, double numerator, double denominator)
    {
        Numerators[index] += numerator;
        Denominators[index] += denominator;
    }

    public void Add(IndexSums other)
    {
        for (var i = 0; i < Numerators.Length; i++)
            Add(i, other.Numerators[i], other.Denominators[i]);
        Count += other.Count;
        Evaluations += other.Evaluations;
        Work += other.Work;
        Undefined += other.Undefined;
        UndefinedAt ??= other.UndefinedAt;
        sum += other.sum;
        sumOfSquares += other.sumOfSquares;
        contributions += other.contributions;
        squaredContributions += other.squaredContributions;
        largestContribution = Math.Max(largestContribution, other.largestContribution);
    }
}
