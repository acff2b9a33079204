using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Sampling;
using ReliabilityDsl.Simd;

namespace ReliabilityDsl.Methods.RareEvents.Proposals;

/// <summary>
/// Standard normal densities at hundreds of design points μₖ, as one: q/φ = Σ πₖ·exp(μₖ·u − |μₖ|²/2). The products μₖ·u are taken
/// together as a matrix, which is ten times as quick as a <see cref="Gaussian"/> for each.
/// </summary>
internal sealed class ShiftMixture : Component
{
    // Shared evenly, since Φ(−β) may be far from the probability of a curved mode.
    private const double EvenShare = 0.15;

    // The work of a point: for each entry of the matrix, each coordinate, and each exponential.
    private const double WorkPerEntry = 0.03;
    private const double WorkPerCoordinate = 1.5;
    private const double WorkPerCentre = 3;

    private const int Lanes = Columns.Granule;

    private readonly double[][] centres;
    private readonly double[] cumulative;
    private readonly double[] offsets;
    private readonly SumMatrix matrix;
    private readonly ConcurrentBag<Columns> idle = [];

    /// <param name="points">The design points.</param>
    /// <param name="reach">The part of the way to each at which its density is centred.</param>
    public ShiftMixture(IEnumerable<double[]> points, double reach)
    {
        // A step of a time history owes nothing to later loads, so its point ends in zeros, which are left out.
        centres = [.. points.Select(u => u[..Math.Max(1, u.AsSpan().LastIndexOfAnyExcept(0.0) + 1)]).OrderBy(u => u.Length)];
        var masses = Array.ConvertAll(centres, u => StandardNormal.Sf(Vectors.Norm(u)));
        var total = masses.Sum();
        foreach (var centre in centres)
            ColumnMath.ScaleAndShift(centre, reach, 0);
        cumulative = new double[centres.Length];
        offsets = new double[centres.Length];
        var sum = 0.0;
        foreach (var (k, centre) in centres.Index())
        {
            var share = total > 0 ? (EvenShare / centres.Length) + ((1 - EvenShare) * masses[k] / total) : 1.0 / centres.Length;
            cumulative[k] = sum += share;
            offsets[k] = Math.Log(share) - (0.5 * Vectors.Dot(centre, centre));
        }

        var terms = centres[^1].Length;
        matrix = new SumMatrix([.. Enumerable.Range(0, terms)], centres, [.. Enumerable.Range(terms, centres.Length)]);
        Cost = (WorkPerEntry * matrix.Weights.Length) + (WorkPerCoordinate * terms) + (WorkPerCentre * centres.Length);
    }

    public override double Cost { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Transform(PointBlock block, int first, int count, Span<double> scratch, RandomStream random)
    {
        for (var lane = first; lane < first + count; lane++)
            block.Shift(lane, centres[ColumnMath.CountBelow(cumulative, random.NextUniform())]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddLogRatio(PointBlock block, Span<double> logRatios, Span<double> scratch)
    {
        var terms = matrix.Terms.Length;
        var columns = idle.TryTake(out var used) ? used : new Columns(terms + centres.Length, Lanes, []);
        for (var first = 0; first < block.Lanes; first += Lanes)
        {
            var count = Math.Min(Lanes, block.Lanes - first);
            for (var i = 0; i < terms; i++)
                block[i].Slice(first, count).CopyTo(columns[i]);
            VectorPath.Best.Sums(columns, matrix, count);
            var ratios = scratch[..count];
            ratios.Clear();
            for (var k = 0; k < centres.Length; k++)
            {
                var exponents = columns[terms + k][..count];
                ColumnMath.ScaleAndShift(exponents, 1, offsets[k]);
                ColumnMath.AddExp(ratios, exponents);
            }

            for (var lane = 0; lane < count; lane++)
                logRatios[first + lane] += Math.Log(ratios[lane]);
        }

        idle.Add(columns);
    }
}
