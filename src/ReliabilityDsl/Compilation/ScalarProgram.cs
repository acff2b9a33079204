using System.Buffers;
using System.Collections.Concurrent;
using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Compilation;

/// <summary>Evaluates graphs at one point at a time, from any thread.</summary>
/// <remarks>
/// Compiling a step costs as much as interpreting it some thousands of times, so a program starts in the interpreter and moves to
/// compiled delegates once its shape has been run that often. Both give the same bits.
/// </remarks>
internal sealed class ScalarProgram
{
    // Compiling takes long, so a tape is interpreted until it has been run this often.
    private const int RunsBeforeCompiling = 50_000;

    // The first tape of a process also pays for loading the compiler, which is as long as interpreting so many steps.
    private const long StepsBeforeFirstCompiling = 30_000_000;

    // So many registers are kept on the stack.
    private const int MostOnStack = 128;

    // These bound the memory of the compiled code that tapes of one shape share: steps in a shape, and shapes.
    private const int LargestSharedShape = 5_000;
    private const int MostSharedShapes = 256;

    private static readonly ConcurrentDictionary<Shape, Shape> Shapes = new();
    private static volatile bool compilerIsLoaded;

    private readonly Tape tape;
    private readonly Shape shape;

    public ScalarProgram(IReadOnlyList<Node> outputs, int inputCount)
    {
        tape = new Tape(outputs, inputCount);
        shape = new Shape(tape.Steps, tape.FirstStep);
        if (tape.Steps.Length > LargestSharedShape)
            return;
        if (Shapes.TryGetValue(shape, out var known))
        {
            shape = known;
            return;
        }

        if (Shapes.Count >= MostSharedShapes)
            Shapes.Clear();
        shape = Shapes.GetOrAdd(shape, shape);
    }

    /// <summary>Moves to the compiled delegates at once.</summary>
    public ScalarProgram Compiled()
    {
        shape.Compile();
        return this;
    }

    /// <summary>Returns the first output, and writes as many of the further ones as <paramref name="rest"/> holds.</summary>
    /// <param name="inputs">The first inputs.</param>
    /// <param name="rest">Room for further outputs.</param>
    /// <param name="parameters">The last inputs, if they are given apart.</param>
    public double Evaluate(ReadOnlySpan<double> inputs, Span<double> rest = default, ReadOnlySpan<double> parameters = default)
    {
        if (shape.Delegates is not null || tape.RegisterCount > MostOnStack)
            return EvaluateOnHeap(inputs, rest, parameters);
        Span<double> registers = stackalloc double[tape.RegisterCount];
        tape.Load(inputs, parameters, registers);
        Interpret(registers);
        return tape.Read(registers, rest);
    }

    /// <summary>Every output at a point.</summary>
    public double[] EvaluateAll(ReadOnlySpan<double> inputs)
    {
        var outputs = new double[tape.Outputs.Length];
        if (outputs.Length > 0)
            outputs[0] = Evaluate(inputs, outputs.AsSpan(1));
        return outputs;
    }

    private double EvaluateOnHeap(ReadOnlySpan<double> inputs, Span<double> rest, ReadOnlySpan<double> parameters)
    {
        var registers = ArrayPool<double>.Shared.Rent(tape.RegisterCount);
        tape.Load(inputs, parameters, registers);
        if (shape.Delegates is { } delegates)
        {
            foreach (var chunk in delegates)
                chunk(tape, registers);
        }
        else
        {
            Interpret(registers);
        }

        var first = tape.Read(registers, rest);
        ArrayPool<double>.Shared.Return(registers);
        return first;
    }

    private void Interpret(Span<double> registers)
    {
        tape.Interpret(registers);
        shape.CountRun();
    }

    private sealed class Shape(Instruction[] steps, int firstStep)
    {
        private readonly Instruction[] steps = steps;
        private readonly int firstStep = firstStep;
        private volatile Action<Tape, double[]>[]? delegates;
        private long runs;
        private int claimed;

        public Action<Tape, double[]>[]? Delegates => delegates;

        // The count may lose a run when two threads meet, which is cheaper than keeping them apart.
        public void CountRun()
        {
            if (++runs < RunsBeforeCompiling || !(compilerIsLoaded || runs * steps.Length >= StepsBeforeFirstCompiling))
                return;
            if (Interlocked.Exchange(ref claimed, 1) == 0)
                Compile();
        }

        public void Compile()
        {
            delegates ??= ScalarCompiler.Compile(steps, firstStep);
            compilerIsLoaded = true;
        }

        public override bool Equals(object? obj)
        {
            if (obj is not Shape other || other.firstStep != firstStep || other.steps.Length != steps.Length)
                return false;
            for (var i = 0; i < steps.Length; i++)
            {
                var mine = steps[i];
                var theirs = other.steps[i];
                if (mine.Op != theirs.Op || mine.A != theirs.A || mine.B != theirs.B || mine.C != theirs.C)
                    return false;
            }

            return true;
        }

        public override int GetHashCode()
        {
            var hash = firstStep;
            foreach (var step in steps)
                hash = (hash * 31) + (int)step.Op + (step.A << 8);
            return hash;
        }
    }
}
