using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Model.Processes;

/// <summary>A random function at the positions where one problem reads it. Its modes are variables of that problem.</summary>
/// <param name="function">The variable that the script declared.</param>
/// <param name="positions">Distinct, in SI.</param>
/// <param name="operands">Those of its law, over the problem's variables.</param>
/// <param name="factor">The map from modes to scores, for a field.</param>
internal sealed class ExpandedField(RandomVariable function, double[][] positions, Node[] operands, FieldFactor? factor)
{
    public RandomVariable Function => function;

    public double[][] Positions => positions;

    public Node[] Operands => operands;

    public FieldFactor? Factor => factor;

    /// <summary>Independent standard normal variables.</summary>
    public List<RandomVariable> Modes { get; } = [];
}
