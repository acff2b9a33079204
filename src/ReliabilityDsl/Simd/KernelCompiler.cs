using System.Linq.Expressions;
using System.Reflection;
using System.Runtime.CompilerServices;
using ReliabilityDsl.Graph;
using static ReliabilityDsl.Simd.JitHints;

namespace ReliabilityDsl.Simd;

/// <summary>
/// Several operations in one loop, with all between them in registers. It finds its columns and constants through the slots.
/// </summary>
internal delegate void Kernel(Columns columns, int[] slots, int count);

internal enum KernelAction : byte
{
    /// <summary>Reads the column of slot A.</summary>
    Load,

    /// <summary>Reads the constant of slot A.</summary>
    Constant,

    /// <summary>Applies the operation to the values of lines A, B and C.</summary>
    Apply,

    /// <summary>Writes the value of line B to the column of slot A.</summary>
    Store,
}

/// <summary>One line of a kernel. It names no column and holds no number, so one kernel serves every graph of its shape.</summary>
internal readonly record struct KernelLine(KernelAction Action, Op Op, byte A, byte B = 0, byte C = 0);

/// <summary>Compiles kernels through <c>System.Linq.Expressions</c>.</summary>
internal static unsafe class KernelCompiler<TV>
    where TV : unmanaged, ILanes<TV>
{
    public static Kernel Compile(KernelLine[] lines, Func<Op, MethodInfo> methodOf)
    {
        var columns = Expression.Parameter(typeof(Columns));
        var slots = Expression.Parameter(typeof(int[]));
        var count = Expression.Parameter(typeof(int));
        var offset = Expression.Variable(typeof(long));
        var values = Array.ConvertAll(lines, _ => Expression.Variable(typeof(TV)));
        List<ParameterExpression> addresses = [];
        List<Expression> before = [], body = [];
        foreach (var (line, value) in lines.Zip(values))
        {
            if (line.Action == KernelAction.Constant)
                before.Add(Expression.Assign(value, Call(nameof(Constant), columns, Slot(line))));
            else if (line.Action == KernelAction.Load)
                body.Add(Expression.Assign(value, Call(nameof(Load), Address(line))));
            else if (line.Action == KernelAction.Store)
                body.Add(Call(nameof(Store), Address(line), values[line.B]));
            else
                body.Add(Expression.Assign(value, Expression.Call(methodOf(line.Op), values[line.A], values[line.B], values[line.C])));
        }

        var top = Expression.Label();
        var bytes = Expression.Multiply(Expression.Convert(count, typeof(long)), Expression.Constant((long)sizeof(double)));
        var advance = Expression.AddAssign(offset, Expression.Constant((long)sizeof(TV)));
        Expression[] loop = [Expression.Label(top), .. body, Expression.IfThen(Expression.LessThan(advance, bytes), Expression.Goto(top))];
        var whole = Expression.Block(
            [offset, .. addresses, .. values], [.. before, Expression.Assign(offset, Expression.Constant(0L)), .. loop]);
        return Expression.Lambda<Kernel>(whole, columns, slots, count).Compile();

        Expression Slot(KernelLine line) => Expression.ArrayIndex(slots, Expression.Constant((int)line.A));

        Expression Address(KernelLine line)
        {
            addresses.Add(Expression.Variable(typeof(long)));
            before.Add(Expression.Assign(addresses[^1], Call(nameof(Start), columns, Slot(line))));
            return Expression.Add(addresses[^1], offset);
        }
    }

    // Expression trees have no pointers, so addresses pass through them as numbers.
    [MethodImpl(Inline)]
    public static long Start(Columns columns, int column) => (long)columns.Start(column);

    [MethodImpl(Inline)]
    public static TV Constant(Columns columns, int operand) => columns.Constant(operand);

    [MethodImpl(Inline)]
    public static TV Load(long address) => TV.Load((double*)address);

    [MethodImpl(Inline)]
    public static void Store(long address, TV value) => TV.Store((double*)address, value);

    private static MethodCallExpression Call(string name, params Expression[] arguments) =>
        Expression.Call(typeof(KernelCompiler<TV>), name, null, arguments);
}
