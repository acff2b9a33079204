namespace ReliabilityDsl.Compilation.Blocks;

/// <summary>One thread's columns for a <see cref="BlockProgram"/>: fill the inputs, run, read the outputs.</summary>
internal sealed class BlockEvaluator(ScalarProgram program, int inputCount, int outputCount, int capacity) : IDisposable
{
    private readonly double[] memory = new double[(inputCount + outputCount) * capacity];
    private readonly double[] point = new double[inputCount];

    public int Capacity => capacity;

    /// <summary>The column of an input. Running leaves it as it is.</summary>
    public Span<double> Input(int index) => memory.AsSpan(index * capacity, capacity);

    /// <summary>The column of an output, valid until the next run or the next change to an input.</summary>
    public ReadOnlySpan<double> Output(int index = 0) => Input(inputCount + index);

    /// <summary>Evaluates the first <paramref name="count"/> samples.</summary>
    public void Run(int count)
    {
        for (var lane = 0; lane < count; lane++)
        {
            for (var i = 0; i < inputCount; i++)
                point[i] = Input(i)[lane];
            var values = program.EvaluateAll(point);
            for (var i = 0; i < outputCount; i++)
                Input(inputCount + i)[lane] = values[i];
        }
    }

    public void Dispose()
    {
    }
}
