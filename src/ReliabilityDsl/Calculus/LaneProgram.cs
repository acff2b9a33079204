using ReliabilityDsl.Compilation;
using ReliabilityDsl.Compilation.Blocks;
using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Calculus;

/// <summary>One place in a block: the inputs of a <see cref="LaneProgram"/>, and room for its outputs.</summary>
internal class Lane(double[] inputs, int outputCount)
{
    public double[] Inputs { get; } = inputs;

    public double[] Outputs { get; } = new double[outputCount];
}

/// <summary>A lane that is evaluated again and again, and chooses its next inputs from its own outputs alone.</summary>
internal abstract class IteratedLane(double[] inputs, int outputCount) : Lane(inputs, outputCount)
{
    public bool IsDone { get; protected set; }

    /// <summary>Why it ended with no answer, in words that follow the operation's name; null if it has one.</summary>
    public Func<string>? Trouble { get; private set; }

    public int Evaluations { get; set; }

    /// <summary>Reads the outputs, and either sets the next inputs or ends.</summary>
    public abstract void Advance();

    protected void Fail(Func<string> trouble)
    {
        Trouble = trouble;
        IsDone = true;
    }
}

/// <summary>Evaluates graphs for lanes that each go their own way, so that no result depends on the lanes beside it.</summary>
internal sealed class LaneProgram(Node[] outputs, int inputCount)
{
    private readonly Lazy<ScalarProgram> scalar = new(() => new ScalarProgram(outputs, inputCount));
    private readonly Lazy<BlockProgram> blocks = new(() => new BlockProgram(outputs, inputCount));

    public int OutputCount => outputs.Length;

    public BlockProgram Blocks => blocks.Value;

    /// <summary>The operands of one sample of a block.</summary>
    public static double[] Sample(ReadOnlySpan<ReadOnlyMemory<double>> columns, int sample)
    {
        var values = new double[columns.Length];
        for (var i = 0; i < values.Length; i++)
            values[i] = columns[i].Span[sample];
        return values;
    }

    /// <summary>Evaluates each lane once.</summary>
    public void Run(IReadOnlyList<Lane> lanes)
    {
        using var block = Blocks.Rent();
        var batch = new Lane[Math.Min(block.Capacity, lanes.Count)];
        for (var offset = 0; offset < lanes.Count; offset += batch.Length)
        {
            var count = Math.Min(batch.Length, lanes.Count - offset);
            for (var lane = 0; lane < count; lane++)
                batch[lane] = lanes[offset + lane];
            Run(block, batch.AsSpan(0, count));
        }
    }

    /// <summary>Takes one lane to its end.</summary>
    public T Finish<T>(T lane)
        where T : IteratedLane
    {
        while (!lane.IsDone)
        {
            lane.Outputs[0] = scalar.Value.Evaluate(lane.Inputs, lane.Outputs.AsSpan(1));
            lane.Evaluations++;
            lane.Advance();
        }

        return lane;
    }

    /// <summary>Takes many to their ends together. Those that are done leave the block.</summary>
    public void FinishAll(IEnumerable<IteratedLane> lanes)
    {
        var running = lanes.Where(lane => !lane.IsDone).ToList();
        while (running.Count > 0)
        {
            Run(running);
            foreach (var lane in running)
            {
                lane.Evaluations++;
                lane.Advance();
            }

            running.RemoveAll(lane => lane.IsDone);
        }
    }

    private void Run(BlockEvaluator block, ReadOnlySpan<Lane> lanes)
    {
        for (var i = 0; i < inputCount; i++)
        {
            var column = block.Input(i);
            for (var lane = 0; lane < lanes.Length; lane++)
                column[lane] = lanes[lane].Inputs[i];
        }

        block.Run(lanes.Length);
        for (var i = 0; i < outputs.Length; i++)
        {
            var column = block.Output(i);
            for (var lane = 0; lane < lanes.Length; lane++)
                lanes[lane].Outputs[i] = column[lane];
        }
    }
}
