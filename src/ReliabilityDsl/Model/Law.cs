using ReliabilityDsl.Distributions;
using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Model;

/// <summary>The distribution of a variable, which may depend on earlier variables.</summary>
internal abstract class Law
{
    /// <summary>The family as a script spells it.</summary>
    public abstract string Name { get; }

    /// <summary>The random quantities that it is conditional on.</summary>
    public virtual Node[] Operands => [];

    /// <summary>The distribution, unless it is conditional.</summary>
    public virtual Distribution? Fixed => null;

    /// <summary>The distribution over a Bayesian fit's uncertain parameters, for a law that is conditional on those alone.</summary>
    public virtual Distribution? Predictive => field ??= StatisticalUncertainty.PredictiveOf(this);

    /// <summary>The distribution of one value on its own, where that is known.</summary>
    public Distribution? Marginal => Fixed ?? Predictive;

    public virtual bool IsDiscrete => false;

    /// <summary>Whether single values may have a probability of their own.</summary>
    public virtual bool HasAtoms => Fixed?.HasAtoms ?? IsDiscrete;

    /// <summary>The distribution when the operands have these values; null where they make none.</summary>
    public abstract Distribution? Given(ReadOnlySpan<double> operands);

    /// <summary>x = F⁻¹(Φ(z) | operands), as a graph.</summary>
    public abstract Node FromNormal(GraphBuilder graph, Node z, Node[] operands);

    /// <summary>The same law, with other graphs for its operands.</summary>
    public Law On(Node[] operands) => operands.Length == 0 ? this : new LawOnOtherOperands(this, operands);

    private sealed class LawOnOtherOperands(Law law, Node[] others) : Law
    {
        public override string Name => law.Name;

        public override Node[] Operands => others;

        public override bool IsDiscrete => law.IsDiscrete;

        public override bool HasAtoms => law.HasAtoms;

        public override Distribution? Given(ReadOnlySpan<double> operands) => law.Given(operands);

        public override Node FromNormal(GraphBuilder graph, Node z, Node[] operands) => law.FromNormal(graph, z, operands);
    }
}
