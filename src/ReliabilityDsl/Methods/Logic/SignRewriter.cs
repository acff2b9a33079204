using ReliabilityDsl.Graph;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.Logic;

/// <summary>
/// Rewrites a margin as gates over simpler margins, below zero in just the same places. A choice is lifted out by putting each
/// alternative in its place, which leaves the arithmetic, and so every tie, as it was.
/// </summary>
/// <remarks>
/// g[max(a, b)] becomes max(g[a], g[b]) where g rises with it, and g[if c then a else b] becomes (c and g[a]) or (not c and g[b]).
/// Positive factors and odd rising functions at the root are dropped.
/// </remarks>
internal sealed class SignRewriter
{
    // Several choices in one formula multiply its cases; past this many, the formula stays whole.
    private const int MostCases = 64;

    // Choices within formulas within choices, to this depth, are the steps of a time history. Taking those apart would have no end,
    // so only what gives modes in series is.
    private const int MostNesting = 8;

    private readonly GraphBuilder graph;
    private readonly NodeMap<Facts> facts = new();
    private Enclosure[] operandBounds = new Enclosure[3];
    private long allowance;

    public SignRewriter(GraphBuilder graph, IReadOnlyList<Node> nodes)
    {
        this.graph = graph;
        allowance = 20_000 + (20 * nodes.Sum(node => 1L + node.Operands.Length));
    }

    /// <summary>The gates over the margins that could not be taken apart, which are added to <paramref name="modes"/>.</summary>
    public Node Rewrite(Node root, HashSet<Node> modes)
    {
        var images = new Dictionary<Node, Node>();
        var steps = new Dictionary<Node, Node?>();
        var pending = new Stack<Node>([root]);
        while (pending.TryPeek(out var node))
        {
            if (images.ContainsKey(node))
            {
                pending.Pop();
            }
            else if (steps.TryGetValue(node, out var step))
            {
                images[node] = step is not null ? images[step] : node.Op.IsGate() ? Join(node.Op, images[node[0]], images[node[1]]) : node;
                if (step is null && !node.Op.IsGate() && !node.IsConstant)
                    modes.Add(node);
            }
            else
            {
                steps[node] = step = node.IsConstant ? null : Settled(node) ?? (node.Op.IsGate() ? null : Peeled(node) ?? Lifted(node));
                foreach (var next in step is not null ? [step] : node.Op.IsGate() ? node.Operands : [])
                    pending.Push(next);
            }
        }

        return images[root];
    }

    // A constant that cannot settle a gate only puts a plateau into it.
    private Node Join(Op gate, Node a, Node b) =>
        b.IsConstant && !a.IsConstant ? Join(gate, b, a)
        : a.IsConstant && (gate.IsUnion() ? a.Value >= 0 : a.Value < 0) ? b
        : graph.Apply(gate, a, b);

    private Node? Settled(Node node) => BoundsOf(node) is { MayBeUndefined: false } bounds && (bounds.Low >= 0 || bounds.High < 0)
        ? graph.Truth(bounds.High < 0)
        : null;

    private Node? Peeled(Node node) => node.Op switch
    {
        Op.Atan or Op.Sinh or Op.Tanh or Op.Erf or Op.Sign => node[0],
        Op.Multiply or Op.Divide when BoundsOf(node[1]).Sign is var sign and not 0 => sign > 0 ? node[0] : graph.Negate(node[0]),
        Op.Multiply or Op.Divide when BoundsOf(node[0]).Sign is var sign and not 0 && (node.Op == Op.Multiply || node[0].IsConstant) =>
            sign > 0 ? node[1] : graph.Negate(node[1]),
        Op.Multiply => WhereFactorIsPositive(node[0], node[1]) ?? WhereFactorIsPositive(node[1], node[0]),
        _ => null,
    };

    // A factor that is never negative but may be 0, such as a load that is often absent: the product fails where it is there too.
    private Node? WhereFactorIsPositive(Node factor, Node rest) =>
        BoundsOf(factor).WeakSign > 0 && BoundsOf(rest) is { MayBeUndefined: false, MayBeInfinite: false }
            ? graph.Apply(Op.All, graph.Negate(factor), rest)
            : null;

    private Node? Lifted(Node node)
    {
        // Each choice has two cases or more. Seeing that here spares each step of a time history a walk over all those before it.
        if (FactsOf(node) is { Cases: 1 } or { SoleChoice: null, CasesOfLargestChoice: > MostCases / 2 } || allowance <= 0)
            return null;
        var skin = GraphWalk.InOrder([node], part => FactsOf(part) is { Cases: 1 } or { Choice: not null });
        allowance -= skin.Count;
        var choices = skin.FindAll(part => FactsOf(part).Choice is not null);
        if (choices.Count > 1 && choices.Aggregate(1.0, (cases, part) => cases * FactsOf(part).Cases) > MostCases)
            return null;

        var source = choices[^1];
        var choice = FactsOf(choices[^1]).Choice!;
        var path = PathFrom(source, skin);
        var direction = choice.Op == Op.Select ? 0
            : path.Count == 0 ? 1
            : Monotony.Of(path, source, BoundsOf(choice[0]).Hull(BoundsOf(choice[1])), BoundsOf);
        var givesUnion = direction != 0 && choice.Op.IsUnion() == direction > 0;
        if (FactsOf(source).Nesting > MostNesting && !givesUnion)
            return null;
        var alternatives = Branches.Alternatives(choice);
        var first = With(path, source, alternatives[0]);
        var second = With(path, source, alternatives[1]);
        if (choice.Op == Op.Select)
            return Cases(choice[0], first, second);
        if (direction != 0)
            return graph.Apply(direction > 0 ? choice.Op : choice.Op.Dual(), first, second);
        if (choice.Op is Op.Any or Op.All)
            return null;
        var firstIsSmaller = source.Op == Op.Abs ? source[0] : graph.Subtract(choice[0], choice[1]);
        return choice.Op == Op.Min ? Cases(firstIsSmaller, first, second) : Cases(firstIsSmaller, second, first);
    }

    // The third term adds no failure. It keeps the margin from touching zero where both sides of the switch have failed.
    private Node Cases(Node condition, Node whenTrue, Node whenFalse)
    {
        if (whenTrue.IsConstant && whenTrue.Value < 0)
            return graph.Apply(Op.Any, condition, whenFalse.IsConstant ? whenFalse : Guarded(graph.Not(condition), whenFalse));
        var either = graph.Apply(Op.Any, graph.Apply(Op.All, condition, whenTrue), graph.Apply(Op.All, graph.Not(condition), whenFalse));
        return graph.Apply(Op.Any, either, graph.Apply(Op.All, whenTrue, whenFalse));

        Node Guarded(Node otherwise, Node margin) => BoundsOf(margin).MayBeUndefined ? graph.Apply(Op.All, otherwise, margin) : margin;
    }

    private List<Node> PathFrom(Node source, List<Node> skin)
    {
        var reached = new HashSet<Node> { source };
        return skin.FindAll(node =>
            FactsOf(node) is { Choice: null, Cases: > 1 } && Array.Exists(node.Operands, reached.Contains) && reached.Add(node));
    }

    private Node With(List<Node> path, Node source, Node value)
    {
        var images = new Dictionary<Node, Node> { [source] = value };
        foreach (var node in path)
            images[node] = value =
                graph.Rebuild(node, Array.ConvertAll(node.Operands, operand => images.GetValueOrDefault(operand, operand)));
        return value;
    }

    private Enclosure BoundsOf(Node node) => FactsOf(node).Bounds;

    private Facts FactsOf(Node root)
    {
        if (facts.TryGetValue(root, out var known))
            return known;
        foreach (var node in GraphWalk.InOrder([root], facts.ContainsKey))
        {
            if (!facts.ContainsKey(node))
                facts[node] = FromOperands(node);
        }

        return facts[root];
    }

    private Facts FromOperands(Node node)
    {
        var choice = Branches.AsChoice(graph, node);
        if (operandBounds.Length < node.Arity)
            operandBounds = new Enclosure[2 * node.Arity];
        var sum = 0.0;
        for (var i = 0; i < node.Arity; i++)
        {
            var known = facts[node[i]];
            operandBounds[i] = known.Bounds;
            sum += known.Cases;
        }

        // Splitting the arguments of an expensive model would multiply its calls.
        var cases = choice is not null ? Math.Max(2, sum)
            : sum == node.Arity || (node.Op == Op.Call && node.Function.IsExpensive) ? 1
            : node.Operands.Distinct().Aggregate(1.0, (product, operand) => product * facts[operand].Cases);
        var own = new Facts(IntervalEvaluation.Of(node, operandBounds.AsSpan(0, node.Arity)), choice, Math.Min(cases, 1e9));
        return cases > 1 ? WithChoices(node, own) : own;
    }

    private Facts WithChoices(Node node, Facts own)
    {
        var isChoice = own.Choice is not null;
        var nesting = node.Operands.Max(operand => facts[operand].Nesting + (isChoice && facts[operand].Choice is null ? 1 : 0));
        own = own with { Nesting = nesting };
        if (isChoice)
            return own with { SoleChoice = node, CasesOfLargestChoice = own.Cases };
        var choosing = Array.FindAll(Array.ConvertAll(node.Operands, operand => facts[operand]), operand => operand.Cases > 1);
        var sole = Array.TrueForAll(choosing, operand => operand.SoleChoice == choosing[0].SoleChoice) ? choosing[0].SoleChoice : null;
        return own with { SoleChoice = sole, CasesOfLargestChoice = choosing.Max(operand => operand.CasesOfLargestChoice) };
    }

    /// <summary>What is known of a node: its bounds, the choice that it is, and about how many smooth cases it has.</summary>
    private sealed record Facts(Enclosure Bounds, Node? Choice, double Cases)
    {
        /// <summary>Its outermost choice, if it has just one.</summary>
        public Node? SoleChoice { get; init; }

        /// <summary>How many times, at most, a choice within it holds a formula that is no choice.</summary>
        public int Nesting { get; init; }

        /// <summary>The most cases that any of its outermost choices has.</summary>
        public double CasesOfLargestChoice { get; init; }
    }
}
