using ReliabilityDsl.Compilation;
using ReliabilityDsl.Compilation.Blocks;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.Proof;

/// <summary>What one block of draws found.</summary>
/// <param name="Evaluations">How many draws were kept, and evaluated.</param>
/// <param name="Failures">The points that failed.</param>
/// <param name="Undefined">The points at which G was undefined.</param>
internal sealed record CellDraws(int Evaluations, List<double[]> Failures, List<double[]> Undefined);

/// <summary>
/// Plain sampling within some cells, by rejection. A cell is picked in proportion to its envelope's total, a point is drawn from the
/// normal density times that envelope, and it is kept with probability 1/envelope. So each draw lands in any part of the failure region
/// with probability P(that part) ÷ <see cref="Total"/>, exactly as a plain sample of a set of that probability would.
/// </summary>
internal sealed class CellSampler
{
    /// <summary>The draws in one block.</summary>
    public const int BlockSize = 256;

    private static readonly BlockProgram InverseNormal = MakeInverseNormal();

    private readonly JudgedCell[] cells;
    private readonly double[] cumulative;
    private readonly Side[]?[] sides;
    private readonly Dictionary<int, int> outputOfSlot = [];
    private readonly BlockProgram program;
    private readonly int dimension;

    public CellSampler(LimitState limitState, Partition partition, IEnumerable<JudgedCell> from)
    {
        dimension = limitState.Dimension;
        cells = [.. from];
        sides = new Side[cells.Length][];
        cumulative = new double[cells.Length];
        List<Node> outputs = [limitState.Root];
        for (var k = 0; k < cells.Length; k++)
        {
            cumulative[k] = Total += Math.Exp(cells[k].Envelope.LogTotal);
            foreach (var cut in cells[k].Cell.Cuts.Where(cut => outputOfSlot.TryAdd(cut.Slot, outputs.Count)))
                outputs.Add(partition.NodeOf(cut));
        }

        program = outputs.Count == 1 ? limitState.Blocks : new BlockProgram(outputs, dimension);
    }

    /// <summary>The total of the envelopes.</summary>
    public double Total { get; }

    /// <summary>The work of one draw before it is evaluated, in the units of a budget.</summary>
    public static double WorkOfDraw(int dimension) => 60 + (12.0 * dimension);

    /// <summary>One thread's room for a block's points.</summary>
    public double[][] NewColumns() => [.. Enumerable.Range(0, dimension).Select(_ => new double[BlockSize])];

    /// <summary>Draws one block. Any thread may call it.</summary>
    public CellDraws Draw(RandomStream random, double[][] columns)
    {
        Span<double> uniforms = stackalloc double[BlockSize];
        Span<double> logEnvelopes = stackalloc double[BlockSize];
        var picked = new int[BlockSize];
        var pickedSides = new Side[BlockSize][];
        random.FillUniforms(uniforms);
        for (var lane = 0; lane < BlockSize; lane++)
        {
            var found = Array.BinarySearch(cumulative, uniforms[lane] * Total);
            var k = picked[lane] = Math.Min(found < 0 ? ~found : found, cells.Length - 1);
            pickedSides[lane] = sides[k] ??= SidesOf(cells[k]);
            logEnvelopes[lane] = -cells[k].Envelope.Offset;
        }

        using (var inverse = InverseNormal.Rent())
        {
            for (var i = 0; i < dimension; i++)
                DrawCoordinate(i, pickedSides, random, inverse, columns[i], logEnvelopes);
        }

        // Where the envelope is below 1 the point is proved safe.
        var kept = new List<int>();
        random.FillUniforms(uniforms);
        for (var lane = 0; lane < BlockSize; lane++)
        {
            if (logEnvelopes[lane] == 0 || (logEnvelopes[lane] > 0 && uniforms[lane] < Math.Exp(-logEnvelopes[lane])))
                kept.Add(lane);
        }

        var draws = new CellDraws(kept.Count, [], []);
        foreach (var lanes in kept.Chunk(program.Capacity))
            Evaluate(lanes, columns, picked, draws);
        return draws;
    }

    private static BlockProgram MakeInverseNormal()
    {
        var graph = new GraphBuilder();
        return new BlockProgram([graph.Apply(Op.InvPhi, graph.Input(0))], 1);
    }

    // The normal density times exp(t·u) is a normal density with mean t. Its part on a side is drawn by inversion.
    private static void DrawCoordinate(
        int i, Side[][] sides, RandomStream random, BlockEvaluator inverse, double[] column, Span<double> logEnvelopes)
    {
        var probabilities = inverse.Input(0);
        random.FillUniforms(probabilities);
        for (var lane = 0; lane < BlockSize; lane++)
        {
            ref var side = ref sides[lane][i];
            probabilities[lane] = side.Start + (side.Mass * probabilities[lane]);
        }

        inverse.Run(BlockSize);
        var scores = inverse.Output();
        for (var lane = 0; lane < BlockSize; lane++)
        {
            ref var side = ref sides[lane][i];
            column[lane] = side.Tilt + (side.Direction * scores[lane]);
            logEnvelopes[lane] += side.Tilt * column[lane];
        }
    }

    private static Side[] SidesOf(JudgedCell judged) =>
    [
        .. judged.Envelope.Tilt.Select((tilt, i) =>
        {
            var a = judged.Cell.Low[i] - tilt;
            var b = judged.Cell.High[i] - tilt;

            // Only the lower tail of Φ has all its digits, so a side in the upper one is mirrored.
            var isMirrored = a + b > 0;
            return new Side(tilt, isMirrored ? -1 : 1, StandardNormal.Cdf(isMirrored ? -b : a), StandardNormal.Between(a, b));
        }),
    ];

    private void Evaluate(int[] lanes, double[][] columns, int[] picked, CellDraws draws)
    {
        using var evaluator = program.Rent();
        for (var i = 0; i < dimension; i++)
        {
            var input = evaluator.Input(i);
            for (var j = 0; j < lanes.Length; j++)
                input[j] = columns[i][lanes[j]];
        }

        evaluator.Run(lanes.Length);
        var values = evaluator.Output();
        for (var j = 0; j < lanes.Length; j++)
        {
            var lane = lanes[j];
            if (!(values[j] >= 0) && IsInside(cells[picked[lane]].Cell, evaluator, j))
                (values[j] < 0 ? draws.Failures : draws.Undefined).Add(Array.ConvertAll(columns, column => column[lane]));
        }
    }

    private bool IsInside(Cell cell, BlockEvaluator evaluator, int lane)
    {
        foreach (var cut in cell.Cuts)
        {
            if (!cut.HoldsAt(evaluator.Output(outputOfSlot[cut.Slot])[lane]))
                return false;
        }

        return true;
    }

    /// <summary>u = Tilt + Direction·Φ⁻¹(Start + Mass·uniform).</summary>
    private readonly record struct Side(double Tilt, double Direction, double Start, double Mass);
}
