using System.Buffers;
using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Compilation;

/// <summary>One step of a <see cref="Tape"/>. A, B and C are registers; for a sum or a call, A counts into the tape's wide steps.</summary>
internal readonly record struct Instruction(Op Op, int A, int B, int C);

/// <summary>
/// A graph laid out as steps over numbered registers: constants first, then inputs, then one register for each step.
/// The steps hold no numbers of their own, so graphs that differ only in their constants share one compiled delegate.
/// </summary>
internal sealed class Tape
{
    private readonly Node[] wideNodes;
    private readonly int[][] wideOperands;

    public Tape(IReadOnlyList<Node> outputs, int inputCount)
    {
        var order = GraphWalk.InOrder(outputs);
        var registers = new Dictionary<Node, int>(order.Count);
        var constants = new List<double>();
        foreach (var node in order)
        {
            if (!node.IsConstant)
                continue;
            registers[node] = constants.Count;
            constants.Add(node.Value);
        }

        Constants = [.. constants];
        FirstStep = Constants.Length + inputCount;
        var (steps, wide) = (new List<Instruction>(), new List<Node>());
        foreach (var node in order)
        {
            if (node.Op == Op.Symbol || (node.Op == Op.Input && node.Index >= inputCount))
                throw new ArgumentException("The graph has a leaf that is neither a constant nor one of the inputs.", nameof(outputs));
            if (node.Op == Op.Input)
                registers[node] = Constants.Length + node.Index;
            if (node.Op is Op.Input or Op.Constant)
                continue;
            registers[node] = FirstStep + steps.Count;
            if (node.Op is Op.Dot or Op.Call)
            {
                steps.Add(new Instruction(node.Op, wide.Count, 0, 0));
                wide.Add(node);
            }
            else
            {
                var second = node.Operands.Length > 1 ? node[1] : node[0];
                steps.Add(new Instruction(node.Op, registers[node[0]], registers[second], registers[node.Operands[^1]]));
            }
        }

        Steps = [.. steps];
        wideNodes = [.. wide];
        wideOperands = Array.ConvertAll(wideNodes, node => Array.ConvertAll(node.Operands, operand => registers[operand]));
        Outputs = [.. outputs.Select(output => registers[output])];
    }

    public double[] Constants { get; }

    public Instruction[] Steps { get; }

    public int[] Outputs { get; }

    /// <summary>The register that the first step writes.</summary>
    public int FirstStep { get; }

    public int RegisterCount => FirstStep + Steps.Length;

    public void Interpret(double[] registers)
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

    public double Dot(int wideStep, double[] registers)
    {
        var (weights, operands, total) = (wideNodes[wideStep].Weights, wideOperands[wideStep], 0.0);
        for (var i = 0; i < operands.Length; i++)
            total += weights[i] * registers[operands[i]];
        return total;
    }

    public double Call(int wideStep, double[] registers)
    {
        var (function, operands) = (wideNodes[wideStep].Function, wideOperands[wideStep]);
        if (operands.Length == 1)
            return function.Evaluate(registers.AsSpan(operands[0], 1));
        var arguments = ArrayPool<double>.Shared.Rent(operands.Length);
        for (var i = 0; i < operands.Length; i++)
            arguments[i] = registers[operands[i]];
        var value = function.Evaluate(arguments.AsSpan(0, operands.Length));
        ArrayPool<double>.Shared.Return(arguments);
        return value;
    }
}
