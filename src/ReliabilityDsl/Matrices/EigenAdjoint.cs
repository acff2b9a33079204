using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Matrices;

/// <summary>The derivatives of eigenvalues and modes by the entries of K and M, in reverse, as a graph over the modes.</summary>
/// <remarks>
/// With D = dK − λᵢ·dM, perturbation theory gives dλᵢ = vᵢᵀ·D·vᵢ and dvᵢ = Σ over j ≠ i of vⱼ·(vⱼᵀ·D·vᵢ)/(λᵢ − λⱼ) − ½·vᵢ·(vᵢᵀ·dM·vᵢ).
/// So each mode adds p·vᵢᵀ to K̄, where p = λ̄ᵢ·vᵢ + Σ vⱼ·(vⱼ·v̄ᵢ)/(λᵢ − λⱼ), and −(λᵢ·p + ½·(vᵢ·v̄ᵢ)·vᵢ)·vᵢᵀ to M̄.
/// Where two eigenvalues are equal the slope is that of one of their modes, as at a tie of <c>min</c>. The curvature is then undefined,
/// unless the change leaves the two modes uncoupled, as it does in a structure that stays symmetric.
/// </remarks>
internal sealed class EigenAdjoint(GraphBuilder graph, EigenProblem problem, Node[] results, Node[] adjoints)
{
    // Eigenvalues this close beside their size count as equal, and a coupling this small beside a mode's others counts as none.
    private const double RepeatedWithin = 1e-10;
    private const double UncoupledWithin = 1e-7;

    private readonly int size = problem.Size;

    /// <summary>The adjoint of each wanted operand.</summary>
    public Node?[] Of(bool[] wanted)
    {
        List<(Node[] Mode, Node[] OfStiffness, Node[] OfMass)> parts = [.. Enumerable.Range(0, size).Where(IsUsed).Select(Part)];
        var contributions = new Node?[wanted.Length];
        for (var operand = 0; operand < wanted.Length; operand++)
        {
            if (!wanted[operand])
                continue;
            var isOfMass = operand >= problem.Stiffness.Count;
            var pattern = isOfMass ? problem.Mass! : problem.Stiffness;
            var entry = isOfMass ? operand - problem.Stiffness.Count : operand;

            // The problem takes the mean of an entry and its mirror image, so the two share alike.
            var row = Math.Max(pattern.Rows[entry], pattern.Columns[entry]);
            var column = Math.Min(pattern.Rows[entry], pattern.Columns[entry]);
            var terms = parts.SelectMany(part => Mirrored(isOfMass ? part.OfMass : part.OfStiffness, part.Mode, row, column));
            contributions[operand] = graph.Multiply(0.5, graph.Sum([.. terms]));
        }

        return contributions;
    }

    private Node[] Mirrored(Node[] p, Node[] v, int row, int column) => [Scale(p[row], v[column]), Scale(p[column], v[row])];

    private bool IsUsed(int i) => !adjoints[i].Is(0) || IsModeUsed(i);

    private bool IsModeUsed(int i) => problem.GivesModes && !Array.TrueForAll(ModeIn(adjoints, i), adjoint => adjoint.Is(0));

    private Node[] ModeIn(Node[] nodes, int i) => nodes[(size * (i + 1))..(size * (i + 2))];

    private (Node[] Mode, Node[] OfStiffness, Node[] OfMass) Part(int i)
    {
        var mode = ModeIn(results, i);
        var p = Array.ConvertAll(mode, component => Scale(adjoints[i], component));
        var ofNorm = graph.Constant(0);
        if (IsModeUsed(i))
        {
            Node[][] modes = [.. Enumerable.Range(0, size).Select(j => ModeIn(results, j))];
            var couplings = Array.ConvertAll(modes, other => graph.Sum([.. ModeIn(adjoints, i).Zip(other, Scale)]));
            var noise = graph.Multiply(UncoupledWithin, graph.Sum(Array.ConvertAll(couplings, Abs)));
            Node[] weights =
                [.. couplings.Select((coupling, j) => j == i ? adjoints[i] : OverGap(coupling, noise, results[i], results[j]))];
            p = [.. mode.Select((_, k) => graph.Sum([.. weights.Zip(modes, (weight, other) => Scale(weight, other[k]))]))];
            ofNorm = graph.Multiply(0.5, couplings[i]);
        }

        return (mode, p, [.. p.Zip(mode, (own, component) => graph.Negate(graph.Add(Scale(own, results[i]), Scale(ofNorm, component))))]);
    }

    private Node OverGap(Node coupling, Node noise, Node own, Node other)
    {
        var gap = graph.Subtract(own, other);
        var isRepeated = graph.AtMost(Abs(gap), graph.Multiply(RepeatedWithin, Abs(own)));
        var whenRepeated = graph.Select(graph.AtMost(Abs(coupling), noise), graph.Constant(0), graph.Constant(double.NaN));
        return Scale(coupling, graph.Select(isRepeated, whenRepeated, graph.Divide(graph.Constant(1), gap)));
    }

    private Node Scale(Node adjoint, Node factor) => graph.Apply(Op.Scale, adjoint, factor);

    private Node Abs(Node x) => graph.Apply(Op.Abs, x);
}
