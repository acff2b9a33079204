using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Compilation;

/// <summary>G(u; θ), where θ are further inputs after u. Only <see cref="Value"/> and <see cref="Gradient"/> know of them.</summary>
internal sealed partial class LimitState
{
    private readonly double[] parameters = [];

    /// <param name="root">G, in which input <paramref name="dimension"/> + k is θₖ.</param>
    /// <param name="dimension">The number of coordinates.</param>
    /// <param name="parameters">θ.</param>
    public LimitState(Node root, int dimension, double[] parameters)
        : this(root, dimension) => this.parameters = parameters;

    private LimitState(LimitState shared, double[] parameters)
    {
        this.parameters = parameters;
        Root = shared.Root;
        Dimension = shared.Dimension;
        nodes = shared.nodes;
        value = shared.value;
        first = shared.first;
        second = shared.second;
    }

    public ReadOnlySpan<double> Parameters => parameters;

    private int InputCount => Dimension + parameters.Length;

    /// <summary>The same G at other values of θ. Nothing is built again.</summary>
    public LimitState At(double[] others) => new(this, others);
}
