using ReliabilityDsl.Compilation;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.Logic;

/// <summary>A limit state taken apart into its failure modes and the "and" and "or" gates that join them.</summary>
internal sealed class FailureLogic
{
    private const int SpreadSamples = 48;

    private readonly GraphBuilder graph = new();
    private readonly LimitState original;
    private readonly Dictionary<Node, Lazy<Mode>> modes;
    private readonly Lazy<ScalarProgram> margins;
    private readonly Lazy<double[]> scales;
    private readonly Lazy<LimitState> sloped;

    private FailureLogic(LimitState original)
    {
        this.original = original;
        var rewriter = new SignRewriter(graph, original.Nodes);
        var leaves = new HashSet<Node>();
        Root = rewriter.Rewrite(original.Root, leaves);
        var nodes = GraphWalk.InOrder([Root], leaves.Contains);
        Margins = nodes.FindAll(node => !node.Op.IsGate());
        Gates = nodes.FindAll(node => node.Op.IsGate());
        modes = Margins.ToDictionary(margin => margin, margin => new Lazy<Mode>(() => new Mode(margin, original)));
        margins = new(() => new ScalarProgram(Margins, original.Dimension));
        scales = new(MeasureScales);
        sloped = new(Assemble);
    }

    /// <summary>The gates over the margins; a constant where the bounds of the variables settle the matter.</summary>
    public Node Root { get; }

    public IReadOnlyList<Node> Margins { get; }

    /// <summary>Each after its operands.</summary>
    public IReadOnlyList<Node> Gates { get; }

    /// <summary>
    /// A limit state that fails just where the original does, but has a slope towards each mode and has them all on one scale.
    /// It is the original itself where there is nothing to rewrite. Finding it never evaluates an expensive model.
    /// </summary>
    public LimitState Sloped => sloped.Value;

    public static FailureLogic Of(LimitState limitState) => limitState.Derived.Get(() => new FailureLogic(limitState));

    public Mode ModeOf(Node margin) => modes[margin].Value;

    /// <summary>The value at u of every margin, on the common scale, and of every gate. It costs one evaluation.</summary>
    public Dictionary<Node, double> ValuesAt(ReadOnlySpan<double> u)
    {
        var values = new Dictionary<Node, double>(Margins.Count + Gates.Count);
        foreach (var (i, value) in margins.Value.EvaluateAll(u).Index())
            values[Margins[i]] = value * scales.Value[i];
        foreach (var gate in Gates)
            values[gate] = Operations.Apply(gate.Op, values[gate[0]], values[gate[1]]);
        return values;
    }

    private LimitState Assemble()
    {
        if (Gates.Count == 0)
            return Root == original.Root || Root.IsConstant ? original : new LimitState(Root, original.Dimension);
        var images = new Dictionary<Node, Node>();
        foreach (var (i, margin) in Margins.Index())
            images[margin] = graph.Multiply(scales.Value[i], margin);
        foreach (var gate in Gates)
            images[gate] = graph.Apply(gate.Op, images[gate[0]], images[gate[1]]);
        return new LimitState(images[Root], original.Dimension);
    }

    // One over each margin's spread on a fixed set of normal points, which for a plane makes the margin a distance.
    private double[] MeasureScales()
    {
        if (Gates.Count == 0 || original.IsExpensive)
            return [.. Margins.Select(_ => 1.0)];
        var random = new RandomStream(0, -1);
        var u = new double[original.Dimension];
        var samples = new double[SpreadSamples][];
        for (var k = 0; k < samples.Length; k++)
        {
            if (k % 2 == 0)
                random.FillNormals(u);
            else
                u = Array.ConvertAll(u, x => -x);
            samples[k] = margins.Value.EvaluateAll(u);
        }

        // A smaller scale would flush the mark of a tie to zero.
        return [.. Margins.Select((_, i) => Math.Clamp(1 / Spread(Array.ConvertAll(samples, row => row[i])), 1e-20, 1e100))];
    }

    private static double Spread(double[] values)
    {
        values = Array.FindAll(values, double.IsFinite);
        if (values.Length == 0)
            return 1;
        Array.Sort(values);
        var sixth = values.Length / 6;
        double[] candidates = [(values[^(sixth + 1)] - values[sixth]) / 2, values[^1] - values[0], Math.Abs(values[0]), 1];
        return Array.Find(candidates, spread => spread > 1e-200);
    }
}
