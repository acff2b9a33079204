using MathNet.Numerics;

namespace ReliabilityDsl.Graph;

/// <summary>Reverse-mode differentiation from graph to graph, so that it can be applied again for second derivatives.</summary>
/// <remarks>At a kink the derivative is that of one side: the second operand's for a tie, the right-hand one for <c>abs</c>.</remarks>
internal static class Differentiation
{
    /// <summary>∂<paramref name="root"/>/∂x for each node x of <paramref name="by"/>.</summary>
    public static Node[] Gradient(this GraphBuilder graph, Node root, IReadOnlyList<Node> by)
    {
        var order = GraphWalk.InOrder([root]);
        var terms = new NodeMap<Terms>(order.Count);
        foreach (var node in by)
            terms.TryAdd(node, new Terms());
        foreach (var node in order)
        {
            var varies = false;
            foreach (var operand in node.Operands)
            {
                if (!terms.TryGetValue(operand, out var used))
                    continue;
                used.Uses++;
                varies = true;
            }

            if (varies)
                terms.TryAdd(node, new Terms());
        }

        if (terms.TryGetValue(root, out var last))
            last.Add(1, graph.Constant(1));
        for (var position = order.Count - 1; position >= 0; position--)
        {
            var node = order[position];
            if (node.Joint is not null)
                PropagateJointly(graph, node, terms);
            if (node.Joint is not null || node.Picked is not null)
                continue;
            if (!terms.TryGetValue(node, out var own) || own.Total(graph) is not { } adjoint || adjoint.Is(0))
                continue;
            for (var operand = 0; operand < node.Operands.Length; operand++)
            {
                if (terms.TryGetValue(node[operand], out var target))
                    Propagate(graph, node, operand, adjoint, target);
            }
        }

        return [.. by.Select(node => terms[node].Total(graph))];
    }

    /// <summary>
    /// ∂<paramref name="root"/>/∂x by the chain rule taken forwards. Each factor then stands once, so its enclosure is narrower than
    /// that of <see cref="Gradient"/>, which multiplies out.
    /// </summary>
    /// <param name="graph">Makes the nodes.</param>
    /// <param name="root">What is differentiated.</param>
    /// <param name="path">The nodes that depend on x, each after its operands. None is a joint call.</param>
    /// <param name="x">What it is differentiated by.</param>
    public static Node Tangent(this GraphBuilder graph, Node root, IReadOnlyList<Node> path, Node x)
    {
        var tangents = new Dictionary<Node, Node> { [x] = graph.Constant(1) };
        foreach (var node in path)
        {
            var terms = new Terms { Uses = node.Arity };
            for (var operand = 0; operand < node.Operands.Length; operand++)
            {
                if (tangents.TryGetValue(node[operand], out var inner))
                    Propagate(graph, node, operand, inner, terms);
            }

            tangents[node] = terms.Total(graph);
        }

        return tangents.GetValueOrDefault(root) ?? graph.Constant(0);
    }

    // A joint call stands before all its results, so their adjoints are complete by now.
    private static void PropagateJointly(GraphBuilder graph, Node call, NodeMap<Terms> terms)
    {
        if (!terms.ContainsKey(call))
            return;
        var adjoints = Array.ConvertAll(call.Results, result =>
            terms.TryGetValue(result, out var own) ? own.Total(graph) : graph.Constant(0));
        if (Array.TrueForAll(adjoints, adjoint => adjoint.Is(0)))
            return;
        var wanted = Array.ConvertAll(call.Operands, terms.ContainsKey);
        var contributions = call.Joint!.Adjoint(graph, call, adjoints, wanted);
        for (var operand = 0; operand < wanted.Length; operand++)
        {
            if (wanted[operand] && contributions[operand] is { } contribution)
                terms[call[operand]].Add(1, contribution);
        }
    }

    private static void Propagate(GraphBuilder graph, Node node, int operand, Node adjoint, Terms target)
    {
        if (node.Op == Op.Dot)
        {
            target.Add(node.Weights[operand], adjoint);
            return;
        }

        var partial = Partial(graph, node, operand);
        if (partial.IsConstant && double.IsFinite(partial.Value))
            target.Add(partial.Value, adjoint);
        else
            target.Add(1, graph.Apply(Op.Scale, adjoint, partial));
    }

    private static Node Partial(GraphBuilder g, Node f, int operand)
    {
        var x = f[operand];
        var one = g.Constant(1);
        var zero = g.Constant(0);
        return f.Op switch
        {
            Op.Add => one,
            Op.Subtract => g.Constant(operand == 0 ? 1 : -1),
            Op.Negate => g.Constant(-1),
            Op.Multiply or Op.Scale => f[1 - operand],
            Op.Divide => operand == 0 ? g.Divide(one, f[1]) : g.Negate(g.Divide(f, x)),
            Op.Power when operand == 0 => g.Apply(Op.Scale, f[1], g.Apply(Op.Power, x, g.Add(f[1], -1))),
            Op.Power => g.Apply(Op.Scale, f, g.Apply(Op.Log, f[0])),
            Op.Atan2 => g.Divide(operand == 0 ? f[1] : g.Negate(f[0]), g.Add(Square(f[0]), Square(f[1]))),
            Op.Abs => g.Select(x, g.Constant(-1), one),
            Op.Sqrt => g.Divide(g.Constant(0.5), f),
            Op.Exp => f,
            Op.Log => g.Divide(one, x),
            Op.Sin => g.Apply(Op.Cos, x),
            Op.Cos => g.Negate(g.Apply(Op.Sin, x)),
            Op.Tan => g.Add(one, Square(f)),
            Op.Asin or Op.Acos => g.Divide(g.Constant(f.Op == Op.Asin ? 1 : -1), g.Apply(Op.Sqrt, g.Subtract(one, Square(x)))),
            Op.Atan => g.Divide(one, g.Add(one, Square(x))),
            Op.Sinh => g.Apply(Op.Cosh, x),
            Op.Cosh => g.Apply(Op.Sinh, x),
            Op.Tanh => g.Divide(one, Square(g.Apply(Op.Cosh, x))),
            Op.Floor or Op.Ceiling or Op.Sign => zero,
            Op.Erf => g.Multiply(2 / Constants.SqrtPi, g.Apply(Op.Exp, g.Negate(Square(x)))),
            Op.Gamma => g.Multiply(f, g.Call(Digamma.Instance, x)),
            Op.Phi => g.NormalDensity(x),
            Op.InvPhi => g.Divide(one, g.NormalDensity(f)),
            Op.Min or Op.Max or Op.Any or Op.All => g.Call(operand == 0 ? Chosen.First : Chosen.Second, f, f[1]),
            Op.Select => operand == 0 ? zero : operand == 1 ? g.Select(f[0], one, zero) : g.Select(f[0], zero, one),
            _ => f.Function.Partial(g, f, operand),
        };

        Node Square(Node node) => g.Multiply(node, node);
    }

    /// <summary>φ(z).</summary>
    public static Node NormalDensity(this GraphBuilder graph, Node z) =>
        graph.Multiply(Constants.InvSqrt2Pi, graph.Apply(Op.Exp, graph.Multiply(-0.5, graph.Multiply(z, z))));

    /// <summary>The contributions to one node's adjoint.</summary>
    private sealed class Terms
    {
        private double[] weights = [];
        private Node[] nodes = [];
        private int count;
        private Node? total;

        /// <summary>The most terms that it can get: for an adjoint, how often the node is an operand.</summary>
        public int Uses { get; set; }

        public void Add(double weight, Node node)
        {
            if (count == 0)
            {
                weights = new double[Math.Max(1, Uses)];
                nodes = new Node[weights.Length];
            }

            weights[count] = weight;
            nodes[count++] = node;
        }

        public Node Total(GraphBuilder graph) => total ??=
            count == 1 && weights[0] == 1 ? nodes[0]
            : count == nodes.Length ? graph.Dot(weights, nodes)
            : graph.Dot(weights[..count], nodes[..count]);
    }

    /// <summary>Of (min or max, its second operand): 1 if the given operand is the one that was taken, else 0.</summary>
    private sealed class Chosen(bool second) : GraphFunction, IBlockFunction
    {
        public static readonly Chosen First = new(false);
        public static readonly Chosen Second = new(true);

        public override string Name => "the slope of min or max";

        public override double? Work => 1;

        public override double Evaluate(ReadOnlySpan<double> arguments) => (arguments[0] == arguments[1]) == second ? 1 : 0;

        public override Numerics.Enclosure Enclose(ReadOnlySpan<Numerics.Enclosure> arguments) => new(0, 1);

        public void Evaluate(ReadOnlySpan<ReadOnlyMemory<double>> arguments, Span<double> results)
        {
            var taken = arguments[0].Span;
            var other = arguments[1].Span;
            for (var lane = 0; lane < results.Length; lane++)
                results[lane] = (taken[lane] == other[lane]) == second ? 1 : 0;
        }

        public override Node Partial(GraphBuilder graph, Node call, int operand) => graph.Constant(0);
    }

    private sealed class Digamma : GraphFunction
    {
        public static readonly Digamma Instance = new();

        public override string Name => "digamma";

        public override double Evaluate(ReadOnlySpan<double> arguments) =>
            Math.Abs(arguments[0]) < 1e15 ? SpecialFunctions.DiGamma(arguments[0]) : double.NaN;
    }
}
