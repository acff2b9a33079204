using ReliabilityDsl.Graph;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Matrices;

/// <summary>The x of K·x = f. Its operands are the entries of K's pattern, and then f.</summary>
/// <param name="pattern">Where K is not a constant zero.</param>
/// <param name="isAdjoint">Whether it is part of a derivative, where f = 0 gives x = 0 whatever K is.</param>
internal sealed unsafe class LinearSolve(SparsePattern pattern, bool isAdjoint = false) : LaneFunction
{
    // Constant matrices are inverted while the sums that result have at most this many terms in all.
    private const int MostInfluenceTerms = 300_000;

    private readonly SparsePattern pattern = pattern;
    private readonly bool isAdjoint = isAdjoint;

    public override string Name => "linsolve";

    public override int ResultCount => pattern.Size;

    // A slot is passed over some eight times. Where pivoting is sure to be needed, each sample is solved on its own.
    public override double? Work => Plan.HasWholeDiagonal
        ? 10 + (0.15 * Plan.Multiplications) + Plan.Columns.Length
        : 2_000 + Plan.Multiplications + (30.0 * Plan.Columns.Length) + (4.0 * ResultCount * ResultCount);

    protected override int ScratchCount => Plan.Columns.Length + (3 * pattern.Size);

    private Elimination Plan => pattern.Elimination;

    /// <summary>The unknowns as a graph; null where K is singular whatever values the variables take.</summary>
    public static Node[]? Of(GraphBuilder graph, SparsePattern pattern, Node[] entries, Node[] f)
    {
        if (Equilibration.Of(pattern, [.. entries.Select(_ => 1.0)]) is null)
            return null;
        if (Array.TrueForAll(entries, entry => entry.IsConstant && double.IsFinite(entry.Value)))
        {
            if (PivotingSolver.Of(pattern, Array.ConvertAll(entries, entry => entry.Value)) is not { } solver)
                return null;
            if (Superposed(graph, solver, f) is { } sums)
                return sums;
        }

        return graph.CallAll(new LinearSolve(pattern), [.. entries, .. f]);
    }

    public override string Describe(IReadOnlyList<double> arguments) =>
        !arguments.All(double.IsFinite) ? "linsolve with an infinite entry"
        : PivotingSolver.Of(pattern, [.. arguments]) is null ? "linsolve of a matrix that is singular or nearly so, as a mechanism's is"
        : "linsolve with a solution that overflows";

    // With Kᵀ·λ = x̄: f̄ = λ and K̄ = −λ·xᵀ.
    public override Node?[] Adjoint(GraphBuilder graph, Node call, Node[] adjoints, bool[] wanted)
    {
        var lambda = graph.CallAll(new LinearSolve(pattern.Transposed, isAdjoint: true), [.. call.Operands[..pattern.Count], .. adjoints]);
        var contributions = new Node?[pattern.Count];
        for (var entry = 0; entry < contributions.Length; entry++)
        {
            var unknown = call.Results[pattern.Columns[entry]];
            if (wanted[entry])
                contributions[entry] = graph.Apply(Op.Scale, graph.Negate(lambda[pattern.Rows[entry]]), unknown);
        }

        return [.. contributions, .. lambda];
    }

    public override void Enclose(ReadOnlySpan<Enclosure> arguments, Span<Enclosure> results) =>
        MatrixEnclosures.OfSolution(pattern, arguments, results);

    public override bool Equals(object? obj) => obj is LinearSolve other && isAdjoint == other.isAdjoint && pattern.Equals(other.pattern);

    public override int GetHashCode() => pattern.GetHashCode();

    protected override uint EvaluateLanes<TV>(TV* arguments, TV* results, TV* scratch) =>
        Plan.HasWholeDiagonal ? FixedOrderSolver<TV>.Solve(Plan, arguments, results, scratch) : (1u << TV.Count) - 1;

    protected override void EvaluateAlone(ReadOnlySpan<double> arguments, Span<double> results)
    {
        var f = arguments[pattern.Count..];
        if (isAdjoint && !f.ContainsAnyExcept(0.0))
            results.Clear();
        else if (PivotingSolver.Of(pattern, arguments)?.Solve(f) is { } x && PivotingSolver.AreFinite(x))
            x.CopyTo(results);
        else
            results.Fill(double.NaN);
    }

    // With K constant, each unknown is a weighted sum of the loads, which costs a sample far less and is plain to proofs.
    private static Node[]? Superposed(GraphBuilder graph, PivotingSolver solver, Node[] f)
    {
        Node[] loads = [graph.Constant(1), .. f.Where(load => !load.IsConstant).Distinct()];
        if ((long)loads.Length * f.Length > MostInfluenceTerms)
            return null;
        double[][] influences =
        [
            solver.Solve([.. f.Select(load => load.IsConstant ? load.Value : 0)]),
            .. loads.Skip(1).Select(unit => solver.Solve([.. f.Select(load => load == unit ? 1.0 : 0)])),
        ];
        return Array.TrueForAll(influences, influence => PivotingSolver.AreFinite(influence))
            ? [.. f.Select((_, i) => graph.Dot(Array.ConvertAll(influences, influence => influence[i]), loads))]
            : null;
    }
}
