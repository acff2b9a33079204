using ReliabilityDsl.Simd;

namespace ReliabilityDsl.Compilation.Blocks;

/// <summary>One thread's columns for a <see cref="BlockProgram"/>: fill the inputs, run, read the outputs.</summary>
internal sealed class BlockEvaluator(BlockProgram program) : IDisposable
{
    private const int SamplesPerReport = 8192;

    private readonly BlockPlan plan = program.Plan;
    private readonly Columns columns = new(program.Plan.ColumnCount, program.Capacity, program.Plan.Constants);
    private int unreported;

    public int Capacity => columns.Capacity;

    public bool IsRented { get; set; }

    /// <summary>The column of an input. Running leaves it as it is.</summary>
    public Span<double> Input(int index)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)index, (uint)plan.InputColumns, nameof(index));
        return columns[index];
    }

    /// <summary>The column of an output, valid until the next run or the next change to an input.</summary>
    public ReadOnlySpan<double> Output(int index = 0) => columns[plan.Outputs[index]];

    /// <summary>Evaluates the first <paramref name="count"/> samples; a program that draws its inputs needs the source.</summary>
    public void Run(int count, IColumnSource? source = null)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)count, (uint)Capacity, nameof(count));
        if (count == 0)
            return;
        foreach (var step in plan.Steps)
            step.Run(columns, count, source);
        if ((unreported += count) < SamplesPerReport)
            return;
        foreach (var shape in plan.Shapes)
            shape.CountSamples(unreported);
        unreported = 0;
    }

    public void Dispose() => program.Return(this);
}
