using ReliabilityDsl.Distributions;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Model;

/// <summary>Builds x(z, operands) as a graph.</summary>
internal delegate Node ConditionalMap(GraphBuilder graph, Node z, Node[] operands);

/// <summary>A distribution whose parameters are random. Without a map of its own it is built anew for each sample.</summary>
/// <param name="name">The family.</param>
/// <param name="operands">The random quantities that it depends on.</param>
/// <param name="create">The distribution at their values. It may throw a <see cref="DistributionException"/>.</param>
internal sealed partial class ConditionalLaw(string name, Node[] operands, Func<double[], Distribution?> create) : Law
{
    public override string Name => name;

    public override Node[] Operands => operands;

    public override bool IsDiscrete => Discrete;

    public bool Discrete { get; init; }

    public override bool HasAtoms => Discrete || PartlyDiscrete;

    public bool PartlyDiscrete { get; init; }

    /// <summary>Whether its quantiles over a box of operands are extreme at corners.</summary>
    public bool IsMonotone { get; init; }

    /// <summary>Whether it is continuous and its operands are a family's parameters, so that its quantiles may be tabulated.</summary>
    public bool IsSmooth { get; init; }

    public ConditionalMap? Map { get; init; }

    /// <summary>For a law with no <see cref="Map"/>: x from a table over its shape, for blocks of samples alone.</summary>
    public ConditionalMap? OverShape { get; init; }

    public LikelihoodFormula? Likelihood { get; init; }

    /// <summary>x of (z, operands), from a distribution that is built for each sample.</summary>
    public GraphFunction Function => field ??=
        IsSmooth && operands.Count(operand => !operand.IsConstant) == 1 ? new Tabulated(this)
        : OverShape is { } map ? new Rescaled(this, map)
        : new PerSample(this);

    /// <summary>The distribution at the operands' values, or the exception that says why there is none.</summary>
    public Distribution? Create(double[] values) => create(values);

    public override Distribution? Given(ReadOnlySpan<double> values)
    {
        foreach (var value in values)
        {
            if (double.IsNaN(value))
                return null;
        }

        try
        {
            return create(values.ToArray());
        }
        catch (DistributionException)
        {
            return null;
        }
    }

    public override Node FromNormal(GraphBuilder graph, Node z, Node[] operands) =>
        Array.TrueForAll(operands, operand => operand.IsConstant)
            && Given(Array.ConvertAll(operands, operand => operand.Value)) is { } settled
            ? new FixedLaw(settled).FromNormal(graph, z, [])
            : Map?.Invoke(graph, z, operands) ?? graph.Call(Function, [z, .. operands]);

    /// <summary>Why there is no distribution at these values of the operands.</summary>
    private string DescribeFailure(double[] values)
    {
        try
        {
            create(values);
            return $"the conditional {name} distribution";
        }
        catch (DistributionException reason)
        {
            return $"the conditional {name} distribution ({reason.Message.TrimEnd('.')})";
        }
    }

    private class PerSample(ConditionalLaw law) : GraphFunction
    {
        // Each operand that is not one number doubles the corners.
        private const int MostMoving = 4;

        // Narrower operands may yet tell more, as when a discrete one comes down to a single value.
        private static readonly Enclosure Open = Enclosure.Line with { MayBeUndefined = true };

        public override string Name => $"the conditional {law.Name} distribution";

        public override double? Work => 3_000;

        public override string Describe(IReadOnlyList<double> arguments) => law.DescribeFailure([.. arguments.Skip(1)]);

        public override double Evaluate(ReadOnlySpan<double> arguments) =>
            double.IsNaN(arguments[0]) ? double.NaN : law.Given(arguments[1..])?.FromNormal(arguments[0]) ?? double.NaN;

        public override Enclosure Enclose(ReadOnlySpan<Enclosure> arguments)
        {
            var operands = arguments[1..].ToArray();
            var moving = Enumerable.Range(0, operands.Length).Where(i => !operands[i].IsPoint).ToList();
            if (moving.Count > (law.IsMonotone ? MostMoving : 0))
                return Open;
            var values = Enclosure.Undefined with { MayBeUndefined = false };
            for (var corner = 0; corner < 1 << moving.Count; corner++)
            {
                var at = Array.ConvertAll(operands, operand => operand.Low);
                foreach (var (bit, i) in moving.Index())
                    at[i] = (corner >> bit & 1) == 0 ? operands[i].Low : operands[i].High;
                if (!Array.TrueForAll(at, double.IsFinite) || law.Given(at) is not { } distribution)
                    return Open;
                values = values.Hull(distribution.Enclose(arguments[0]));
            }

            return values;
        }

        public override Node Partial(GraphBuilder graph, Node call, int operand) =>
            law.IsDiscrete ? graph.Constant(0) : base.Partial(graph, call, operand);
    }
}
