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

    // These bound the memory of the compiled code that tapes of one shape share: steps in a shape, and shapes.
    private const int LargestSharedShape = 5_000;
    private const int MostSharedShapes = 256;

    private static readonly ConcurrentDictionary<Shape, Shape> Shapes = new();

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
    public double Evaluate(ReadOnlySpan<double> inputs, Span<double> rest = default)
    {
        var registers = ArrayPool<double>.Shared.Rent(tape.RegisterCount);
        tape.Constants.CopyTo(registers, 0);
        inputs[..(tape.FirstStep - tape.Constants.Length)].CopyTo(registers.AsSpan(tape.Constants.Length));
        if (shape.Delegates is { } delegates)
        {
            foreach (var chunk in delegates)
                chunk(tape, registers);
        }
        else
        {
            tape.Interpret(registers);
            shape.CountRun();
        }

        for (var i = 0; i < rest.Length; i++)
            rest[i] = registers[tape.Outputs[i + 1]];
        var first = registers[tape.Outputs[0]];
        ArrayPool<double>.Shared.Return(registers);
        return first;
    }

    /// <summary>Every output at a point.</summary>
    public double[] EvaluateAll(ReadOnlySpan<double> inputs)
    {
        var outputs = new double[tape.Outputs.Length];
        if (outputs.Length > 0)
            outputs[0] = Evaluate(inputs, outputs.AsSpan(1));
        return outputs;
    }

    private sealed class Shape(Instruction[] steps, int firstStep)
    {
        private readonly Instruction[] steps = steps;
        private readonly int firstStep = firstStep;
        private volatile Action<Tape, double[]>[]? delegates;
        private int runs;

        public Action<Tape, double[]>[]? Delegates => delegates;

        public void CountRun()
        {
            if (Interlocked.Increment(ref runs) == RunsBeforeCompiling)
                Compile();
        }

        public void Compile() => delegates ??= ScalarCompiler.Compile(steps, firstStep);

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
