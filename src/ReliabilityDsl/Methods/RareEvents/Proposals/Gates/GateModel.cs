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
    private readonly Node blur;
    private readonly List<Node> outputs = [];

    /// <param name="logic">The system.</param>
    /// <param name="split">Its inner and outer coordinates.</param>
    /// <param name="typical">The mean of samples of failure.</param>
    /// <param name="budget">Pays for the design points of the modes.</param>
    public GateModel(FailureLogic logic, CoordinateSplit split, double[] typical, Budget budget)
    {
        var dimension = typical.Length;
        blur = graph.Input(dimension);
        var terms = new Dictionary<Node, Term>();
        foreach (var margin in logic.Margins)
        {
            var planes = InnerPlane.Of(graph, margin, split, typical, budget).ConvertAll(Blurred);
            terms[margin] = planes.Count == 0 ? Known(margin) : planes.Aggregate((first, second) => Joined(first, second, isUnion: true));
        }

        foreach (var gate in logic.Gates)
            terms[gate] = Joined(terms[gate[0]], terms[gate[1]], gate.Op.IsUnion());
        var (failed, probability, root) = terms[logic.Root];
        var logRatio = graph.Apply(Op.Log, graph.Add(graph.Divide(failed, probability), LeastRatio));
        Root = root;
        Drawing = new BlockProgram(outputs, dimension + 1);
        Weighing = new BlockProgram([probability, logRatio], dimension + 1);
        WorkOfWeighing = Cost.OfGraphs([logRatio]);
        WorkOfDrawing = Cost.OfGraphs(outputs) + outputs.Count;
    }

    /// <summary>The whole system.</summary>
    public Part Root { get; }

    /// <summary>Gives the outputs that each <see cref="Part"/> names.</summary>
    public BlockProgram Drawing { get; }

    /// <summary>Gives F(p) and ln(q/φ).</summary>
    public BlockProgram Weighing { get; }

    public double WorkOfDrawing { get; }

    public double WorkOfWeighing { get; }

    private Term Joined(Term first, Term second, bool isUnion)
    {
        var op = isUnion ? Op.Add : Op.Multiply;
        var probability = graph.Apply(op, first.Probability, second.Probability);
        outputs.Add(probability);
        var part = new Part(outputs.Count - 1, []) { Gate = (isUnion, first.Part, second.Part) };
        return new(graph.Apply(op, first.Failed, second.Failed), probability, part);
    }

    // A mode of outer coordinates alone has failed or not before the inner ones are drawn.
    private Term Known(Node margin)
    {
        var failed = graph.Select(margin, graph.Constant(1), graph.Constant(0));
        outputs.Add(failed);
        return new(failed, failed, new Part(outputs.Count - 1, []));
    }

    private Term Blurred(InnerPlane plane)
    {
        var along = graph.Sum([.. plane.Coordinates.Select((i, j) => graph.Multiply(plane.Alpha[j], graph.Input(i)))]);
        var edge = graph.Subtract(Clamped(plane.Beta, LeastBeta, MostBeta), graph.Multiply(Inset, blur));
        var beyond = graph.Divide(graph.Subtract(along, edge), blur);
        var failed = graph.Select(graph.Add(beyond, Reach), graph.Constant(0), graph.Apply(Op.Phi, Clamped(beyond, -Reach, Reach)));
        var spread = graph.Apply(Op.Sqrt, graph.Add(graph.Multiply(blur, blur), 1));
        var probability = graph.Apply(Op.Phi, graph.Negate(graph.Divide(edge, spread)));
        var part = new Part(outputs.Count, plane.Coordinates);
        outputs.AddRange([probability, along, .. plane.Alpha]);
        return new(failed, probability, part);
    }

    private Node Clamped(Node x, double low, double high) =>
        graph.Apply(Op.Min, graph.Apply(Op.Max, x, graph.Constant(low)), graph.Constant(high));

    /// <summary>A plane or a gate.</summary>
    /// <param name="probability">The output of <see cref="Drawing"/> that is its F(p).</param>
    /// <param name="coordinates">A plane's inner coordinates.</param>
    public sealed class Part(int probability, int[] coordinates)
    {
        public int Probability => probability;

        public int[] Coordinates => coordinates;

        /// <summary>The output that is a plane's α·u. Those after it are α.</summary>
        public int Along => probability + 1;

        /// <summary>A gate's kind and its operands.</summary>
        public (bool IsUnion, Part First, Part Second)? Gate { get; init; }
    }

    /// <summary>F(1ₖ) and F(pₖ) of a part.</summary>
    private sealed record Term(Node Failed, Node Probability, Part Part);
}
