using ReliabilityDsl.Compilation.Blocks;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.Logic;

namespace ReliabilityDsl.Methods.RareEvents.Proposals;

/// <summary>
/// A system's gates over the <see cref="InnerPlane"/> of each mode, compiled. Let F be the gates with + for "or" and × for "and", so
/// that F(p) adds up the probabilities of all the cut sets. Picking a cut set in proportion to its probability and sampling within
/// it has the density q/φ = F(1ₖ)/F(pₖ), where 1ₖ says whether plane k has failed. No cut set is ever listed.
/// </summary>
/// <remarks>
/// The planes are only near the modes, so their edges are blurred: 1ₖ = Φ((α·u − β)/σ), whose mean is pₖ = Φ(−β/√(1 + σ²)).
/// The input after the coordinates is σ.
/// </remarks>
internal sealed class GateModel
{
    // The edge is moved this many σ towards the safe side, since to sample too little of the event costs more than to sample beside it.
    private const double Inset = 0.6;

    // β is kept within these, so that no probability is 0.
    private const double LeastBeta = -7;
    private const double MostBeta = 30;

    // Beyond so many σ from the edge, 1ₖ is within 2e-15 of 0 or 1, and Φ would leave its vector form.
    private const double Reach = 7.9;

    // Keeps the logarithm finite.
    private const double LeastRatio = 1e-300;

    private readonly GraphBuilder graph = new();
    private readonly List<Part> parts = [];
    private readonly List<Node> outputs = [];

    /// <param name="logic">The system.</param>
    /// <param name="split">Its inner and outer coordinates.</param>
    /// <param name="typical">The mean of samples of failure.</param>
    /// <param name="budget">Pays for the design points of the modes.</param>
    public GateModel(FailureLogic logic, CoordinateSplit split, double[] typical, Budget budget)
    {
        var dimension = typical.Length;
        var blur = graph.Input(dimension);
        var places = new Dictionary<Node, int>();
        var failed = new List<Node>();
        var probabilities = new List<Node>();
        foreach (var margin in logic.Margins)
        {
            var plane = split.InnerOf(margin).Length > 0 ? InnerPlane.Of(graph, margin, split, typical, budget) : null;
            var (indicator, probability) = plane is null ? Known(margin) : Blurred(plane, blur);
            Add(margin, indicator, probability);
            var part = new Part(Output(probability), plane?.Coordinates ?? [], outputs.Count);
            parts.Add(part);
            if (plane is not null)
                outputs.AddRange([Along(plane), .. plane.Alpha]);
        }

        foreach (var gate in logic.Gates)
        {
            var first = places[gate[0]];
            var second = places[gate[1]];
            var op = gate.Op.IsUnion() ? Op.Add : Op.Multiply;
            Add(gate, graph.Apply(op, failed[first], failed[second]), graph.Apply(op, probabilities[first], probabilities[second]));
            parts.Add(new Part(Output(probabilities[^1]), [], 0) { Gate = (gate.Op.IsUnion(), first, second) });
        }

        Root = places[logic.Root];
        var logRatio = graph.Apply(Op.Log, graph.Add(graph.Divide(failed[Root], probabilities[Root]), LeastRatio));
        Drawing = new BlockProgram(outputs, dimension + 1);
        Weighing = new BlockProgram([probabilities[Root], logRatio], dimension + 1);
        WorkOfWeighing = Cost.OfGraphs([logRatio]);
        WorkOfDrawing = Cost.OfGraphs(outputs) + outputs.Count;

        void Add(Node node, Node indicator, Node probability)
        {
            places[node] = failed.Count;
            failed.Add(indicator);
            probabilities.Add(probability);
        }
    }

    /// <summary>The modes, then the gates.</summary>
    public IReadOnlyList<Part> Parts => parts;

    /// <summary>The place of the whole system among them.</summary>
    public int Root { get; }

    /// <summary>Gives the outputs that the <see cref="Parts"/> name.</summary>
    public BlockProgram Drawing { get; }

    /// <summary>Gives F(p) and ln(q/φ).</summary>
    public BlockProgram Weighing { get; }

    public double WorkOfDrawing { get; }

    public double WorkOfWeighing { get; }

    private int Output(Node node)
    {
        outputs.Add(node);
        return outputs.Count - 1;
    }

    // A mode of outer coordinates alone has failed or not before the inner ones are drawn.
    private (Node Indicator, Node Probability) Known(Node margin)
    {
        var hasFailed = graph.Select(margin, graph.Constant(1), graph.Constant(0));
        return (hasFailed, hasFailed);
    }

    private (Node Indicator, Node Probability) Blurred(InnerPlane plane, Node blur)
    {
        var edge = graph.Subtract(Clamped(plane.Beta, LeastBeta, MostBeta), graph.Multiply(Inset, blur));
        var beyond = graph.Divide(graph.Subtract(Along(plane), edge), blur);
        var spread = graph.Apply(Op.Sqrt, graph.Add(graph.Multiply(blur, blur), 1));
        var indicator = graph.Select(graph.Add(beyond, Reach), graph.Constant(0), graph.Apply(Op.Phi, Clamped(beyond, -Reach, Reach)));
        return (indicator, graph.Apply(Op.Phi, graph.Negate(graph.Divide(edge, spread))));
    }

    private Node Along(InnerPlane plane) => graph.Sum([.. plane.Coordinates.Select((i, j) => graph.Multiply(plane.Alpha[j], graph.Input(i)))]);

    private Node Clamped(Node x, double low, double high) =>
        graph.Apply(Op.Min, graph.Apply(Op.Max, x, graph.Constant(low)), graph.Constant(high));

    /// <summary>A mode or a gate.</summary>
    /// <param name="Probability">The output of <see cref="Drawing"/> that is its F(p).</param>
    /// <param name="Coordinates">A mode's inner coordinates.</param>
    /// <param name="Along">The output that is α·u. Those after it are α.</param>
    public sealed record Part(int Probability, int[] Coordinates, int Along)
    {
        /// <summary>A gate's kind, and the places of its operands.</summary>
        public (bool IsUnion, int First, int Second)? Gate { get; init; }
    }
}
