using System.Buffers;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Compilation;

/// <summary>One step of a <see cref="Tape"/>. A, B and C are registers; for a sum or a call, A counts into the tape's wide steps.</summary>
internal readonly record struct Instruction(Op Op, int A, int B, int C);

/// <summary>
/// A graph laid out as steps over numbered registers: constants first, then inputs, one register for each step, and the results
/// of joint calls.
/// The steps hold no numbers of their own, so graphs that differ only in their constants share one compiled delegate.
/// </summary>
internal sealed class Tape
{
    // From so many terms on, a sum of consecutive inputs is taken four terms at a time.
    private const int LongSum = 128;

    private readonly Node[] wideNodes;
    private readonly int[][] wideOperands;
    private readonly int[] wideResults;

    public Tape(IReadOnlyList<Node> outputs, int inputCount)
    {
        var order = GraphWalk.InOrder(outputs);
        var constants = order.FindAll(node => node.Op == Op.Constant);
        var operations = order.FindAll(node => node.Op is not (Op.Constant or Op.Input) && node.Picked is null);
        if (order.Exists(node => node.Op == Op.Symbol || (node.Op == Op.Input && node.Index >= inputCount)))
            throw new ArgumentException("The graph has a leaf that is neither a constant nor one of the inputs.", nameof(outputs));

        var registers = new NodeMap<int>(order.Count);
        Constants = new double[constants.Count];
        for (var i = 0; i < constants.Count; i++)
        {
            registers[constants[i]] = i;
            Constants[i] = constants[i].Value;
        }

        FirstStep = Constants.Length + inputCount;
        Steps = new Instruction[operations.Count];
        RegisterCount = FirstStep + Steps.Length;
        var wide = new List<Node>();
        var firstResults = new Dictionary<Node, int>();
        for (var i = 0; i < operations.Count; i++)
        {
            var node = operations[i];
            registers[node] = FirstStep + i;
            if (node.Joint is { } joint)
            {
                firstResults[node] = RegisterCount;
                RegisterCount += joint.ResultCount;
            }

            if (node.Op is Op.Dot or Op.Call)
            {
                Steps[i] = new Instruction(node.Op, wide.Count, 0, 0);
                wide.Add(node);
            }
            else
            {
                var first = Register(node[0]);
                var second = node.Arity > 1 ? Register(node[1]) : first;
                Steps[i] = new Instruction(node.Op, first, second, node.Arity > 2 ? Register(node[2]) : second);
            }
        }

        wideNodes = [.. wide];
        wideOperands = Array.ConvertAll(wideNodes, node => IsRowOfInputs(node) ? [Register(node[0])] : Registers(node.Operands));
        wideResults = Array.ConvertAll(wideNodes, node => firstResults.GetValueOrDefault(node, -1));
        Outputs = Registers([.. outputs]);

        int Register(Node node) => node switch
        {
            { Op: Op.Input } => Constants.Length + node.Index,
            { Picked: { } index } => firstResults[node[0]] + index,
            _ => registers[node],
        };

        int[] Registers(Node[] nodes)
        {
            var found = new int[nodes.Length];
            for (var i = 0; i < found.Length; i++)
                found[i] = Register(nodes[i]);
            return found;
        }
    }

    public double[] Constants { get; }

    public Instruction[] Steps { get; }

    public int[] Outputs { get; }

    /// <summary>The register that the first step writes.</summary>
    public int FirstStep { get; }

    public int RegisterCount { get; }

    /// <summary>Sets the registers of the constants and the inputs.</summary>
    public void Load(ReadOnlySpan<double> inputs, ReadOnlySpan<double> lastInputs, Span<double> registers)
    {
        var constants = Constants;
        for (var i = 0; i < constants.Length; i++)
            registers[i] = constants[i];
        var firstOfLast = FirstStep - lastInputs.Length;
        inputs[..(firstOfLast - constants.Length)].CopyTo(registers[constants.Length..]);
        for (var i = 0; i < lastInputs.Length; i++)
            registers[firstOfLast + i] = lastInputs[i];
    }

    /// <summary>Returns the first output, and writes as many of the further ones as <paramref name="rest"/> holds.</summary>
    public double Read(ReadOnlySpan<double> registers, Span<double> rest)
    {
        for (var i = 0; i < rest.Length; i++)
            rest[i] = registers[Outputs[i + 1]];
        return registers[Outputs[0]];
    }

    public void Interpret(Span<double> registers)
    {
        var steps = Steps;
        for (var i = 0; i < steps.Length; i++)
        {
            var (op, a, b, c) = steps[i];
            registers[FirstStep + i] = op switch
            {
                Op.Dot => Dot(a, registers),
                Op.Call => Call(a, registers),
                Op.Select => Operations.Select(registers[a], registers[b], registers[c]),
                _ => Operations.Apply(op, registers[a], registers[b]),
            };
        }
    }

    /// <summary>A sum or a call, for compiled code. An expression tree cannot hold a span.</summary>
    public double Wide(Op op, int wideStep, double[] registers) => op == Op.Dot ? Dot(wideStep, registers) : Call(wideStep, registers);

    // A long sum of consecutive inputs, as the row of a Cholesky factor is. Only its first register is kept.
    private static bool IsRowOfInputs(Node node)
    {
        if (node.Op != Op.Dot || node.Arity < LongSum)
            return false;
        var operands = node.Operands;
        for (var i = 0; i < operands.Length; i++)
        {
            if (operands[i].Op != Op.Input || operands[i].Value != operands[0].Value + i)
                return false;
        }

        return true;
    }

    private double Dot(int wideStep, Span<double> registers)
    {
        var weights = wideNodes[wideStep].Weights;
        var operands = wideOperands[wideStep];
        if (operands.Length < weights.Length)
            return Vectors.Dot(weights, registers[operands[0]..]);
        var total = 0.0;
        for (var i = 0; i < operands.Length; i++)
            total += weights[i] * registers[operands[i]];
        return total;
    }

    private double Call(int wideStep, Span<double> registers)
    {
        var function = wideNodes[wideStep].Function;
        var operands = wideOperands[wideStep];
        var firstResult = wideResults[wideStep];
        if (operands.Length == 1 && firstResult < 0)
            return function.Evaluate(registers.Slice(operands[0], 1));
        if (operands.Length == 2 && firstResult < 0)
            return function.Evaluate([registers[operands[0]], registers[operands[1]]]);
        return CallOnMany(function, operands, firstResult, registers);
    }

    private static double CallOnMany(GraphFunction function, int[] operands, int firstResult, Span<double> registers)
    {
        var arguments = ArrayPool<double>.Shared.Rent(operands.Length);
        for (var i = 0; i < operands.Length; i++)
            arguments[i] = registers[operands[i]];
        var value = 0.0;
        if (firstResult >= 0 && function is MultiFunction joint)
            joint.Evaluate(arguments.AsSpan(0, operands.Length), registers.Slice(firstResult, joint.ResultCount));
        else
            value = function.Evaluate(arguments.AsSpan(0, operands.Length));
        ArrayPool<double>.Shared.Return(arguments);
        return value;
    }
}
