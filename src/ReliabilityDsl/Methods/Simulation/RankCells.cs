using System.Numerics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Simulation;

/// <summary>
/// The distribution of any number of samples in fixed memory. A first sample cuts the line into cells of 0.2% probability, finer
/// towards the tails; each cell then counts its samples exactly, so a quantile is only interpolated within one cell.
/// </summary>
internal sealed class RankCells
{
    // In the body a cell holds 1/512 of the probability, and in a tail about 1/32 of what lies beyond it.
    private const int CellsAcross = 512;
    private const int CellsPerTailFactorE = 32;

    // Keeps a product such as 0.07 × 100, which rounds to just over 7, from being taken up to the next rank.
    private const double RoundingGuard = 1 - 1e-15;

    private readonly double[] firstSample;
    private readonly double[] histogramEdges;

    // The lower edge of each cell, from −∞, padded with NaN to a power of two.
    private readonly double[] edges;
    private readonly Cell[] cells;
    private long count;

    /// <param name="firstSample">It is sorted and kept, but not counted.</param>
    public RankCells(double[] firstSample)
    {
        Array.Sort(firstSample);
        this.firstSample = firstSample;
        histogramEdges = HistogramEdges.Of(firstSample);
        List<double> cuts = [double.NegativeInfinity, .. histogramEdges];
        var widest = firstSample.Length / CellsAcross;
        for (var rank = 0; 2 * rank < firstSample.Length; rank += 1 + Math.Min(rank / CellsPerTailFactorE, widest))
            cuts.AddRange(firstSample[rank], firstSample[^(rank + 1)]);
        cuts.Sort();
        edges = new double[BitOperations.RoundUpToPowerOf2((uint)cuts.Count)];
        Array.Fill(edges, double.NaN);
        var distinct = 0;
        foreach (var cut in cuts)
        {
            if (distinct == 0 || cut != edges[distinct - 1])
                edges[distinct++] = cut;
        }

        cells = new Cell[distinct];
        Array.Fill(cells, new Cell { Least = double.PositiveInfinity, Most = double.NegativeInfinity });
    }

    /// <summary>Finds each value's cell. Any thread may call it.</summary>
    public void Locate(ReadOnlySpan<double> values, Span<int> places)
    {
        // All the bisections advance together and without branches, so that they overlap in the processor.
        var edges = this.edges;
        places = places[..values.Length];
        places.Clear();
        for (var step = edges.Length / 2; step > 0; step /= 2)
        {
            for (var i = 0; i < values.Length; i++)
                places[i] += step & -(values[i] >= edges[places[i] + step] ? 1 : 0);
        }
    }

    public void Add(ReadOnlySpan<double> values, ReadOnlySpan<int> places)
    {
        count += values.Length;
        for (var i = 0; i < values.Length; i++)
        {
            ref var cell = ref cells[places[i]];
            var value = values[i];
            if (value == edges[places[i]])
            {
                cell.OnEdge++;
                continue;
            }

            cell.Inside++;
            if (value < cell.Least)
                cell.Least = value;
            if (value > cell.Most)
                cell.Most = value;
        }
    }

    /// <summary>The smallest sample with at least this share of the samples at or below it.</summary>
    public double Quantile(double probability)
    {
        var rank = Math.Clamp((long)Math.Ceiling(probability * count * RoundingGuard), 1, count);
        if (count == firstSample.Length)
            return firstSample[rank - 1];
        var place = 0;
        for (; rank > cells[place].OnEdge + cells[place].Inside; place++)
            rank -= cells[place].OnEdge + cells[place].Inside;
        var cell = cells[place];
        rank -= cell.OnEdge;
        if (rank <= 0)
            return edges[place];
        if (rank == 1 || cell.Least == cell.Most)
            return cell.Least;
        if (rank == cell.Inside)
            return cell.Most;
        return cell.Least + ((cell.Most - cell.Least) * (rank - 1) / (cell.Inside - 1));
    }

    public Histogram? Histogram()
    {
        if (histogramEdges.Length == 0)
            return null;
        var counts = new long[histogramEdges.Length + 1];
        var bin = 0;
        for (var place = 0; place < cells.Length; place++)
        {
            while (bin < histogramEdges.Length && edges[place] >= histogramEdges[bin])
                bin++;
            counts[bin] += cells[place].OnEdge + cells[place].Inside;
        }

        return new Histogram(histogramEdges, counts[1..^1], counts[0], counts[^1]);
    }

    /// <summary>Samples on the lower edge are counted apart, so that a discrete quantity's quantiles are values that it takes.</summary>
    private record struct Cell(long OnEdge, long Inside, double Least, double Most);
}
