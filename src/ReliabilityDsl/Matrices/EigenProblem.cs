using ReliabilityDsl.Graph;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Simd;

namespace ReliabilityDsl.Matrices;

/// <summary>The rising λ of K·v = λ·M·v, for symmetric K and positive definite M. Its operands are their entries.</summary>
/// <param name="stiffness">The pattern of K.</param>
/// <param name="mass">The pattern of M; null for the identity.</param>
internal sealed unsafe class EigenProblem(SparsePattern stiffness, SparsePattern? mass) : LaneFunction
{
    /// <summary>How far an entry may be from its mirror image, beside its own size and that of its two diagonal entries.</summary>
    public const double LargestAsymmetry = 1e-10;

    /// <summary>A pivot of M that is less than this share of its diagonal entry may be nothing but rounding.</summary>
    public const double SmallestPivot = 1e-10;

    public SparsePattern Stiffness => stiffness;

    public SparsePattern? Mass => mass;

    public int Size => stiffness.Size;

    /// <summary>Whether the eigenvalues are followed by each one's mode v, scaled so that vᵀ·M·v = 1.</summary>
    public bool GivesModes { get; private init; }

    /// <summary>Whether each entry is the very node of its mirror image, so that no sample can be asymmetric.</summary>
    public bool IsSymmetricAsWritten { get; init; }

    public EigenProblem WithModes => new(stiffness, mass) { GivesModes = true };

    public override string Name => "eigenvalues";

    public override int ResultCount => GivesModes ? Size * (Size + 1) : Size;

    // About eight sweeps of n²/2 rotations, each with its roots and quotients and 2n entries to turn.
    public override double? Work => 10 + (Size * Size * (20 + (1.5 * Size)));

    protected override int ScratchCount => 2 * Size * Size;

    /// <summary>What keeps these entries from having eigenvalues, or null. An entry that is null is taken to be no fault.</summary>
    public string? Fault(IReadOnlyList<double?> entries)
    {
        if (entries.Any(entry => entry is { } value && double.IsInfinity(value)))
            return "a matrix with an infinite entry";
        if ((Asymmetry(stiffness, entries, 0) ?? Asymmetry(mass, entries, stiffness.Count)) is { } asymmetry)
            return asymmetry;
        if (mass is null || entries.Skip(stiffness.Count).Any(entry => entry is null or double.NaN))
            return null;
        var values = new double[Size];
        Evaluate([.. entries.Select((entry, i) => i < stiffness.Count ? 0 : entry!.Value)], values);
        return double.IsNaN(values[0]) ? "an M that is not positive definite" : null;
    }

    public override string Describe(IReadOnlyList<double> arguments) =>
        $"eigenvalues of {new EigenProblem(stiffness, mass).Fault([.. arguments.Cast<double?>()]) ?? "a matrix whose entries overflow"}";

    public override Node?[] Adjoint(GraphBuilder graph, Node call, Node[] adjoints, bool[] wanted) =>
        new EigenAdjoint(graph, this, graph.CallAll(WithModes, call.Operands), adjoints).Of(wanted);

    public override void Enclose(ReadOnlySpan<Enclosure> arguments, Span<Enclosure> results)
    {
        results.Fill(Enclosure.Unknown);
        if (IsSymmetricAsWritten)
            MatrixEnclosures.OfEigenvalues(this, arguments, results);
    }

    public override bool Equals(object? obj) =>
        obj is EigenProblem other && GivesModes == other.GivesModes && stiffness.Equals(other.Stiffness) && Equals(mass, other.Mass);

    public override int GetHashCode() => stiffness.GetHashCode();

    protected override uint EvaluateLanes<TV>(TV* arguments, TV* results, TV* scratch)
    {
        var n = Size;
        var a = scratch;
        var factor = scratch + (n * n);
        var modes = GivesModes ? results + n : null;
        Spread(stiffness, arguments, a);
        var failed = JacobiMethod<TV>.Symmetrise(a, n);
        for (var i = 0; GivesModes && i < n * n; i++)
            modes[i] = i % (n + 1) == 0 ? 1.0 : 0.0;
        if (mass is not null)
        {
            Spread(mass, arguments + stiffness.Count, factor);
            failed |= JacobiMethod<TV>.Symmetrise(factor, n);
            failed |= JacobiMethod<TV>.Cholesky(factor, n);

            // L⁻¹·K·L⁻ᵀ has the same eigenvalues.
            JacobiMethod<TV>.Divide(a, factor, n);
            JacobiMethod<TV>.Transpose(a, n);
            JacobiMethod<TV>.Divide(a, factor, n);

            // The modes are the rows of Qᵀ·L⁻¹, where Q gathers the rotations, so they start as L⁻¹.
            if (GivesModes)
                JacobiMethod<TV>.Divide(modes, factor, n);
        }

        failed |= JacobiMethod<TV>.Diagonalise(a, modes, n);
        for (var i = 0; i < n; i++)
        {
            results[i] = a[i * (n + 1)] + 0.0;
            failed |= TV.UndefinedLanes(results[i] * 0.0);
        }

        JacobiMethod<TV>.Sort(results, modes, n);
        return failed;
    }

    private static void Spread<TV>(SparsePattern pattern, TV* entries, TV* matrix)
        where TV : unmanaged, ILanes<TV>
    {
        new Span<TV>(matrix, pattern.Size * pattern.Size).Clear();
        for (var entry = 0; entry < pattern.Count; entry++)
            matrix[(pattern.Rows[entry] * pattern.Size) + pattern.Columns[entry]] = entries[entry];
    }

    private static string? Asymmetry(SparsePattern? pattern, IReadOnlyList<double?> entries, int first)
    {
        if (pattern is null)
            return null;
        var matrix = pattern.Dense([.. entries.Skip(first).Select(entry => entry ?? double.NaN)], 0);
        foreach (var (i, j) in pattern.Rows.Zip(pattern.Columns))
        {
            var size = Math.Abs(matrix[Math.Max(i, j)][Math.Min(i, j)]) + Math.Sqrt(Math.Abs(matrix[i][i] * matrix[j][j]));
            if (Math.Abs(matrix[i][j] - matrix[j][i]) > LargestAsymmetry * size)
                return $"a matrix that is not symmetric: its entries [{i + 1}][{j + 1}] and [{j + 1}][{i + 1}] differ";
        }

        return null;
    }
}
