using System.Runtime.CompilerServices;
using ReliabilityDsl.Compilation.Blocks;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.RareEvents.Proposals;

/// <summary>
/// The outer coordinates from a fitted density, and then the inner ones from a <see cref="GateModel"/>. Where the outer ones leave the
/// model no probability, or an undefined one, the inner ones stay standard normal.
/// </summary>
/// <param name="model">The gates and the planes.</param>
/// <param name="blur">The σ of the planes' edges.</param>
/// <param name="outer">The outer coordinates.</param>
/// <param name="outerDensity">Their density; null if there are none.</param>
internal sealed class GateDensity(GateModel model, double blur, int[] outer, Component? outerDensity) : Component
{
    // Below this, the probabilities of the cut sets could underflow.
    private const double LeastProbability = 1e-200;

    // The work of copying a coordinate into a program.
    private const double WorkPerCoordinate = 0.5;

    public override double Cost { get; } = (outerDensity?.Cost ?? 0) + model.WorkOfWeighing
        + (WorkPerCoordinate * model.Weighing.Plan.InputColumns) + model.WorkOfDrawing;

    public override void Transform(PointBlock block, int first, int count, Span<double> scratch, RandomStream random)
    {
        outerDensity?.Transform(block.Only(outer), first, count, scratch, random);
        using var columns = model.Drawing.Rent();
        columns.Input(block.Dimension).Fill(blur);
        var pending = new Stack<GateModel.Part>();
        for (var start = first; start < first + count; start += columns.Capacity)
        {
            var lanes = block.Run(columns, start, first + count);
            for (var lane = 0; lane < lanes; lane++)
            {
                if (IsUsable(columns.Output(model.Root.Probability)[lane]))
                    FailCutSet(columns, lane, block, start + lane, pending, random);
            }
        }
    }

    public override void AddLogRatio(PointBlock block, Span<double> logRatios, Span<double> scratch)
    {
        outerDensity?.AddLogRatio(block.Only(outer), logRatios, scratch);
        using var columns = model.Weighing.Rent();
        columns.Input(block.Dimension).Fill(blur);
        for (var start = 0; start < block.Count; start += columns.Capacity)
        {
            var lanes = block.Run(columns, start, block.Count);
            var probabilities = columns.Output(0);
            var logs = columns.Output(1);
            for (var lane = 0; lane < lanes; lane++)
                logRatios[start + lane] += IsUsable(probabilities[lane]) ? logs[lane] : 0;
        }
    }

    private static bool IsUsable(double probability) => probability is > LeastProbability and < 1 / LeastProbability;

    // From the top down: both operands of an "and", and one of an "or", in proportion to its probability.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FailCutSet(
        BlockEvaluator columns, int lane, PointBlock block, int blockLane, Stack<GateModel.Part> pending, RandomStream random)
    {
        pending.Push(model.Root);
        while (pending.TryPop(out var part))
        {
            var probability = columns.Output(part.Probability)[lane];
            if (part.Gate is var (isUnion, first, second))
            {
                var takesFirst = !isUnion || probability * random.NextUniform() < columns.Output(first.Probability)[lane];
                pending.Push(takesFirst ? first : second);
                if (!isUnion)
                    pending.Push(second);
            }
            else if (part.Coordinates.Length > 0)
            {
                // α·u becomes (w + σ·n)/√(1 + σ²), with w from the normal tail of that probability. Its old value serves as n.
                var along = columns.Output(part.Along)[lane];
                var tail = -StandardNormal.Quantile(probability * random.NextUniform());
                var shift = ((tail + (blur * along)) / double.Hypot(1, blur)) - along;
                for (var j = 0; j < part.Coordinates.Length; j++)
                    block[part.Coordinates[j]][blockLane] += shift * columns.Output(part.Along + 1 + j)[lane];
            }
        }
    }
}
