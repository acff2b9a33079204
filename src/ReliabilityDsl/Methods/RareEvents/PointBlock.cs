using System.Runtime.CompilerServices;
using ReliabilityDsl.Compilation;
using ReliabilityDsl.Compilation.Blocks;
using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.RareEvents;

/// <summary>Points of standard normal space, a column for each coordinate and a lane for each point, with G at each.</summary>
internal sealed class PointBlock
{
    // A multiple of the length of every vector, so that no loop over a column has a remainder.
    private const int LaneMultiple = 16;

    private readonly double[] coordinates;

    // In a view of some of a block's coordinates, the column of each.
    private readonly int[]? columns;

    public PointBlock(int dimension, int count)
    {
        Dimension = dimension;
        Count = count;
        Lanes = (count + LaneMultiple - 1) / LaneMultiple * LaneMultiple;
        coordinates = new double[dimension * Lanes];
        Values = NewColumn();
    }

    private PointBlock(PointBlock whole, int[] columns)
    {
        this.columns = columns;
        Dimension = columns.Length;
        Count = whole.Count;
        Lanes = whole.Lanes;
        coordinates = whole.coordinates;
        Values = whole.Values;
    }

    public int Dimension { get; }

    /// <summary>The lanes in use. The rest are padding, and G is never evaluated on them.</summary>
    public int Count { get; set; }

    /// <summary>The length of a column.</summary>
    public int Lanes { get; }

    public double[] Values { get; }

    public Span<double> this[int coordinate] => coordinates.AsSpan((columns is null ? coordinate : columns[coordinate]) * Lanes, Lanes);

    public static PointBlock Of(IReadOnlyList<double[]> points)
    {
        var block = new PointBlock(points[0].Length, points.Count);
        for (var lane = 0; lane < points.Count; lane++)
            block.SetPoint(lane, points[lane]);
        return block;
    }

    /// <summary>A view of some coordinates, for a density over just those. It serves only for work on whole columns.</summary>
    public PointBlock Only(int[] some) => new(this, some);

    public double[] NewColumn() => new double[Lanes];

    public void FillNormals(RandomStream random) => random.FillNormals(coordinates);

    public void FillFixedNormals(int block) => FixedNormals.Fill(block, Lanes, coordinates);

    public void Clear() => Array.Clear(coordinates);

    public double[] Point(int lane)
    {
        var point = new double[Dimension];
        for (var i = 0; i < point.Length; i++)
            point[i] = coordinates[(i * Lanes) + lane];
        return point;
    }

    public void SetPoint(int lane, ReadOnlySpan<double> point)
    {
        for (var i = 0; i < point.Length; i++)
            coordinates[(i * Lanes) + lane] = point[i];
    }

    /// <summary>Adds to the first coordinates of a point.</summary>
    public void Shift(int lane, ReadOnlySpan<double> step)
    {
        for (var i = 0; i < step.Length; i++)
            coordinates[(i * Lanes) + lane] += step[i];
    }

    /// <summary>Copies a point and its value from another block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Take(int lane, PointBlock source, int sourceLane)
    {
        for (var i = 0; i < Dimension; i++)
            coordinates[(i * Lanes) + lane] = source.coordinates[(i * source.Lanes) + sourceLane];
        Values[lane] = source.Values[sourceLane];
    }

    /// <summary>Writes |u|² of every lane.</summary>
    public void SquaredRadii(Span<double> radii)
    {
        radii.Clear();
        for (var i = 0; i < Dimension; i++)
            ColumnMath.AddQuadratic(radii, 0, 1, this[i]);
    }

    /// <summary>Adds a·u of every lane to <paramref name="products"/>.</summary>
    public void AddProjection(double[] a, Span<double> products)
    {
        for (var i = 0; i < Dimension; i++)
        {
            if (a[i] != 0)
                ColumnMath.AddScaled(products, a[i], this[i]);
        }
    }

    /// <summary>As <see cref="Evaluate"/>, for a sample that may be too short to repay the vector path. Last digits may differ.</summary>
    public void EvaluateFew(LimitState limitState)
    {
        if (BlockProgram.Repays(Count * Cost.OfValue(limitState)))
        {
            Evaluate(limitState);
            return;
        }

        var point = new double[Dimension];
        for (var lane = 0; lane < Count; lane++)
        {
            for (var i = 0; i < point.Length; i++)
                point[i] = coordinates[(i * Lanes) + lane];
            Values[lane] = limitState.Value(point);
        }
    }

    public void Evaluate(LimitState limitState)
    {
        using var evaluator = limitState.Blocks.Rent();
        for (var first = 0; first < Count; first += evaluator.Capacity)
        {
            var count = Run(evaluator, first, Count);
            evaluator.Output()[..count].CopyTo(Values.AsSpan(first));
        }
    }

    /// <summary>Runs a program on as many as it holds of the lanes from <paramref name="first"/> up to an end. Returns how many.</summary>
    public int Run(BlockEvaluator evaluator, int first, int end)
    {
        var count = Math.Min(evaluator.Capacity, end - first);
        for (var i = 0; i < Dimension; i++)
            this[i].Slice(first, count).CopyTo(evaluator.Input(i));
        evaluator.Run(count);
        return count;
    }
}
