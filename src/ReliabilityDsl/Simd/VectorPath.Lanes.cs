using System.Runtime.CompilerServices;
using ReliabilityDsl.Graph;
using static ReliabilityDsl.Simd.JitHints;

namespace ReliabilityDsl.Simd;

/// <summary>The <see cref="VectorPath"/> of one type of lanes.</summary>
internal sealed unsafe class VectorPath<TV>(string name) : VectorPath(name)
    where TV : unmanaged, ILanes<TV>
{
    private readonly ColumnOperation?[] operations = new ColumnOperation?[(int)Op.Call];

    public override ColumnOperation Operation(Op op) => operations[(int)op] ??= Create(op);

    public override ColumnOperation Table(GraphFunction function, bool keepsEveryBit = false) => function.IsMapOfStandardNormal
        ? function.Derived.Get(() => new MapTable<TV>(function, mayShorten: !keepsEveryBit), keepsEveryBit)
        : function.Derived.Get(() => new StepTable<TV>(function));

    public override void Sums(Columns columns, SumMatrix matrix, int count) => WeightedSums<TV>.Run(columns, matrix, count);

    public override void Run(ILaneJob job) => job.Run<TV>();

    public override Kernel Compile(KernelLine[] lines) => KernelCompiler<TV>.Compile(lines, op => Operation(op).OnOneVector!);

    public override bool FillUniforms(Span<ulong> state, Span<double> values) => Generator<TV>.FillUniforms(state, values);

    public override void ToNormals(Span<double> values) => Generator<TV>.ToNormals(values);

    [MethodImpl(Hot)]
    public override (int Negative, int Undefined) Count(ReadOnlySpan<double> values)
    {
        int negative = 0, undefined = 0, lane = 0;
        fixed (double* start = values)
        {
            // Counts are kept in the lanes, since moving a mask out of them takes longer than the comparison.
            TV negatives = 0.0, defined = 0.0;
            for (; lane <= values.Length - TV.Count; lane += TV.Count)
            {
                var value = TV.Load(start + lane);
                negatives = TV.AddBits(negatives, TV.IfLess(value, 0.0, TV.Bits(1), 0.0));
                defined = TV.AddBits(defined, TV.IfEqual(value, value, TV.Bits(1UL << 32), 0.0));
            }

            var both = TV.AddBits(negatives, defined);
            var total = 0L;
            for (var i = 0; i < TV.Count; i++)
                total += ((long*)&both)[i];
            negative = (int)total;
            undefined = lane - (int)(total >> 32);
        }

        for (; lane < values.Length; lane++)
        {
            negative += values[lane] < 0 ? 1 : 0;
            undefined += double.IsNaN(values[lane]) ? 1 : 0;
        }

        return (negative, undefined);
    }

    private static ColumnOperation Create(Op op) => op switch
    {
        Op.Add => new LanewiseOperation<TV, LaneArithmetic.Add>(),
        Op.Subtract => new LanewiseOperation<TV, LaneArithmetic.Subtract>(),
        Op.Multiply => new LanewiseOperation<TV, LaneArithmetic.Multiply>(),
        Op.Divide => new LanewiseOperation<TV, LaneArithmetic.Divide>(),
        Op.Negate => new LanewiseOperation<TV, LaneArithmetic.Negate>(),
        Op.Abs => new LanewiseOperation<TV, LaneArithmetic.Abs>(),
        Op.Sqrt => new LanewiseOperation<TV, LaneArithmetic.Sqrt>(),
        Op.Floor => new LanewiseOperation<TV, LaneArithmetic.Floor>(),
        Op.Ceiling => new LanewiseOperation<TV, LaneArithmetic.Ceiling>(),
        Op.Sign => new LanewiseOperation<TV, LaneArithmetic.Sign>(),
        Op.Min => new LanewiseOperation<TV, LaneArithmetic.Min>(),
        Op.Max => new LanewiseOperation<TV, LaneArithmetic.Max>(),
        Op.Any => new LanewiseOperation<TV, LaneArithmetic.Any>(),
        Op.All => new LanewiseOperation<TV, LaneArithmetic.All>(),
        Op.Scale => new LanewiseOperation<TV, LaneArithmetic.Scale>(),
        Op.Select => new LanewiseOperation<TV, LaneArithmetic.Select>(),
        Op.Exp => new PatchedOperation<TV, Functions.Exp>(op),
        Op.Log => new PatchedOperation<TV, Functions.Log>(op),
        Op.Power => new PowerOperation<TV>(),
        Op.Sin => new PatchedOperation<TV, Functions.Sin>(op),
        Op.Cos => new PatchedOperation<TV, Functions.Cos>(op),
        Op.Tan => new PatchedOperation<TV, Functions.Tan>(op),
        Op.Asin => new PatchedOperation<TV, Functions.Asin>(op),
        Op.Acos => new PatchedOperation<TV, Functions.Acos>(op),
        Op.Atan => new PatchedOperation<TV, Functions.Atan>(op),
        Op.Atan2 => new PatchedOperation<TV, Functions.Atan2>(op),
        Op.Sinh => new PatchedOperation<TV, Functions.Sinh>(op),
        Op.Cosh => new PatchedOperation<TV, Functions.Cosh>(op),
        Op.Tanh => new PatchedOperation<TV, Functions.Tanh>(op),
        Op.Erf => new PatchedOperation<TV, Functions.Erf>(op),
        Op.Phi => new PatchedOperation<TV, Functions.Phi>(op),
        Op.InvPhi => new PatchedOperation<TV, Functions.InvPhi>(op),
        _ => new ScalarOperation(op),
    };
}
