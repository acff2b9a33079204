using ReliabilityDsl.Graph;
using ReliabilityDsl.Simd;

namespace ReliabilityDsl.Compilation.Blocks;

/// <summary>A function with several results, which fills a column for each.</summary>
internal sealed class JointCallStep(MultiFunction function, VectorPath path, int[] operands, int[] results) : BlockStep
{
    public override void Run(Columns columns, int count, IColumnSource? source)
    {
        if (function is IColumnFunction block)
        {
            block.Evaluate(path, columns, operands, results, count);
            return;
        }

        for (var lane = 0; lane < count; lane++)
            columns.EvaluateLane(function, operands, results, lane);
    }
}
