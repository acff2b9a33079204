using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Distributions.Bayes;

/// <summary>
/// What data leave unknown of a family's parameters, as a map from independent standard normal scores (Rosenblatt's transformation):
/// the first score gives the first parameter, and each further one the next, given those before.
/// </summary>
internal abstract class ParameterPosterior
{
    /// <summary>The parameter that each score stands for.</summary>
    public abstract IReadOnlyList<string> Parameters { get; }

    /// <summary>What the prior is flat on, in words.</summary>
    public abstract string Prior { get; }

    /// <summary>Where the predictive distribution is unbounded, only its moments of a lower order than this exist.</summary>
    public abstract double TailOrder { get; }

    /// <summary>The distribution of one new value.</summary>
    public virtual Distribution Predictive => field ??= new Predictive("predictive", Given, Parameters.Count, TailOrder);

    /// <summary>The free parameters at the middle of the posterior, for where the likelihood has no maximum; or null.</summary>
    public virtual double[]? Middle => null;

    /// <summary>The member of the family at these scores.</summary>
    public abstract Distribution Given(double[] scores);

    /// <summary>x(z) of the member at these scores as a graph; null where that is no formula.</summary>
    public virtual Node? FromNormal(GraphBuilder graph, Node z, Node[] scores) => null;
}
