using ReliabilityDsl.Distributions;
using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Model;

/// <summary><c>if c then d1 else d2</c> with a random condition.</summary>
internal sealed class ChosenLaw(Node margin, Law whenTrue, Law whenFalse) : Law
{
    private readonly int split = 1 + whenTrue.Operands.Length;

    public override string Name { get; } = whenTrue.Name == whenFalse.Name ? whenTrue.Name : $"{whenTrue.Name} or {whenFalse.Name}";

    public override Node[] Operands { get; } = [margin, .. whenTrue.Operands, .. whenFalse.Operands];

    public override bool IsDiscrete { get; } = whenTrue.IsDiscrete && whenFalse.IsDiscrete;

    public override bool HasAtoms { get; } = whenTrue.HasAtoms || whenFalse.HasAtoms;

    public override Distribution? Given(ReadOnlySpan<double> operands) =>
        operands[0] < 0 ? whenTrue.Given(operands[1..split]) : operands[0] >= 0 ? whenFalse.Given(operands[split..]) : null;

    public override Node FromNormal(GraphBuilder graph, Node z, Node[] operands) =>
        graph.Select(operands[0], whenTrue.FromNormal(graph, z, operands[1..split]), whenFalse.FromNormal(graph, z, operands[split..]));
}
