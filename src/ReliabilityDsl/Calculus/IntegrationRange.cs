using ReliabilityDsl.Compilation;
using ReliabilityDsl.Compilation.Blocks;
using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Calculus;

/// <summary>The bounds of an integral and the landmarks between them, which all its derivatives share.</summary>
/// <remarks>Its graphs are over input 0 (x) and the operands.</remarks>
internal sealed class IntegrationRange(Node lower, Node upper, Terrain terrain, int operandCount)
{
    private readonly ScalarProgram bounds = new([lower, upper], 1 + operandCount);
    private readonly Breaks breaks = new(terrain.Landmarks, 1 + operandCount);
    private readonly Lazy<BlockProgram> ends = new(() => EndsProgram(lower, upper, terrain, operandCount));

    public Node Lower => lower;

    public Node Upper => upper;

    public Terrain Terrain => terrain;

    public int OperandCount => operandCount;

    /// <summary>The rising cuts, or null if there are too many; and −1 if the bounds are the other way round, else 1.</summary>
    public (List<Cut>? Cuts, int Direction) Cut(ReadOnlySpan<double> operands)
    {
        double[] point = [0, .. operands];
        Span<double> second = stackalloc double[1];
        var a = bounds.Evaluate(point, second);
        var b = second[0];
        return (breaks.Between(point, Math.Min(a, b), Math.Max(a, b)), a > b ? -1 : 1);
    }

    /// <summary>Writes the bounds of a block of samples. The lower is NaN where a landmark may lie between them.</summary>
    public void WriteClearBounds(ReadOnlySpan<ReadOnlyMemory<double>> operands, int offset, Span<double> lowers, Span<double> uppers)
    {
        using var block = ends.Value.Rent();
        for (var done = 0; done < lowers.Length; done += block.Capacity)
        {
            var count = Math.Min(block.Capacity, lowers.Length - done);
            for (var i = 0; i < operands.Length; i++)
                operands[i].Span.Slice(offset + done, count).CopyTo(block.Input(1 + i));
            block.Run(count);
            block.Output(0)[..count].CopyTo(lowers[done..]);
            block.Output(1)[..count].CopyTo(uppers[done..]);
            foreach (var (index, mark) in terrain.Landmarks.Index())
            {
                var atLower = block.Output(2 + (2 * index));
                var atUpper = block.Output(3 + (2 * index));
                for (var lane = 0; lane < count; lane++)
                {
                    if (!mark.IsClearBetween(atLower[lane], atUpper[lane]))
                        lowers[done + lane] = double.NaN;
                }
            }
        }
    }

    private static BlockProgram EndsProgram(Node lower, Node upper, Terrain terrain, int operandCount)
    {
        var graph = new GraphBuilder();
        var operands = graph.Inputs(1, operandCount);
        Node[] bounds = [graph.Own(lower), graph.Own(upper)];
        var readings = terrain.Landmarks.SelectMany(mark => bounds.Select(end => graph.WithInputs([mark.Reading], [end, .. operands])[0]));
        return new([.. bounds, .. readings], 1 + operandCount);
    }
}
