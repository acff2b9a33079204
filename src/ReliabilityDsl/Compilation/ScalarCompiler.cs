using System.Linq.Expressions;
using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Compilation;

/// <summary>Turns the steps of a <see cref="Tape"/> into delegates through <c>System.Linq.Expressions</c>.</summary>
internal static class ScalarCompiler
{
    // The JIT stops optimising very long methods.
    private const int StepsPerDelegate = 200;

    public static Action<Tape, double[]>[] Compile(Instruction[] steps, int firstStep) =>
        [.. steps.Chunk(StepsPerDelegate).Select((chunk, index) => CompileChunk(chunk, firstStep + (index * StepsPerDelegate)))];

    private static Action<Tape, double[]> CompileChunk(Instruction[] steps, int firstRegister)
    {
        var tape = Expression.Parameter(typeof(Tape));
        var registers = Expression.Parameter(typeof(double[]));
        var body = steps.Select((step, i) => Expression.Assign(Register(firstRegister + i), Translate(step)));
        return Expression.Lambda<Action<Tape, double[]>>(Expression.Block(body), tape, registers).Compile();

        Expression Register(int index) => Expression.ArrayAccess(registers, Expression.Constant(index));

        Expression Translate(Instruction step)
        {
            var a = Register(step.A);
            var b = Register(step.B);
            return step.Op switch
            {
                Op.Add => Expression.Add(a, b),
                Op.Subtract => Expression.Subtract(a, b),
                Op.Multiply => Expression.Multiply(a, b),
                Op.Divide => Expression.Divide(a, b),
                Op.Negate => Expression.Negate(a),
                Op.Scale => Operation(nameof(Operations.Scale), a, b),
                Op.Select => Operation(nameof(Operations.Select), a, b, Register(step.C)),
                Op.Dot or Op.Call =>
                    Expression.Call(tape, nameof(Tape.Wide), null, Expression.Constant(step.Op), Expression.Constant(step.A), registers),
                _ => Operation(nameof(Operations.ApplyFunction), Expression.Constant(step.Op), a, b),
            };
        }
    }

    private static MethodCallExpression Operation(string name, params Expression[] arguments) =>
        Expression.Call(typeof(Operations), name, null, arguments);
}
