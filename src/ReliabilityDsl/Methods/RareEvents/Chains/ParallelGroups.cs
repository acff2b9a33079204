using System.Runtime.CompilerServices;
using ReliabilityDsl.Compilation;
using ReliabilityDsl.Compilation.Blocks;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Methods.Logic;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.RareEvents.Chains;

/// <summary>
/// A G that is the largest of several groups' margins is below a threshold where each of them is. A move of all coordinates at once must
/// then be short enough to keep every group there. But while the coordinates that they share stay put the groups are independent, so
/// each can accept or reject a long move of its own coordinates by itself.
/// </summary>
internal sealed class ParallelGroups
{
    // With fewer groups, a move of them all at once does about as well for the work.
    private const int FewestGroups = 4;

    // Finding each group's coordinates walks its graph. This bounds the steps of all the walks together.
    private const long MostVisits = 2_000_000;

    // The shared coordinates are held by every group, so their moves are this part as long.
    private const double SharedFactor = 0.4;

    private readonly BlockProgram program;
    private readonly int[][] own;
    private readonly int[] shared;

    private ParallelGroups(List<Node> margins, int[][] own, int dimension)
    {
        this.own = own;
        program = new BlockProgram(margins, dimension);
        shared = [.. Enumerable.Range(0, dimension).Except(own.SelectMany(coordinates => coordinates))];
    }

    /// <summary>The evaluations that a step takes. The groups are needed before their move as well as after it.</summary>
    public int EvaluationsPerStep => shared.Length > 0 ? 3 : 2;

    /// <summary>Null unless G has enough groups with coordinates of their own.</summary>
    public static ParallelGroups? Of(LimitState limitState)
    {
        if (!IsIntersection(limitState.Root) || limitState.IsExpensive)
            return null;
        var margins = GraphWalk.InOrder([limitState.Root], node => !IsIntersection(node)).FindAll(node => !IsIntersection(node));
        if ((long)margins.Count * limitState.Nodes.Count > MostVisits)
            return null;
        var used = margins.ConvertAll(margin =>
            GraphWalk.InOrder([margin]).Where(node => node.Op == Op.Input).Select(node => node.Index).Distinct().ToList());
        var users = used.SelectMany(coordinates => coordinates).CountBy(i => i).ToDictionary();
        int[][] own = [.. used.Select(coordinates => coordinates.Where(i => users[i] == 1).ToArray())];
        return own.Count(coordinates => coordinates.Length > 0) >= FewestGroups ? new(margins, own, limitState.Dimension) : null;
    }

    /// <summary>One thread's room for the margins of a block of chains.</summary>
    public Scratch NewScratch(PointBlock shape) =>
        new(new PointBlock(shape.Dimension, shape.Count), new(own.Length, shape.Count), new(own.Length, shape.Count));

    /// <summary>
    /// Proposes u′ = √(1 − σ²)·u + σ·z for the shared coordinates, and takes it where all groups stay below the threshold; then the same
    /// for each group's own coordinates, where that group does.
    /// A chain that is in its level for another reason, being undefined or a tie, stays where it is.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(PointBlock chains, double threshold, double sigma, Scratch scratch, RandomStream random)
    {
        var (moved, before, after) = scratch;
        Evaluate(chains, before);
        Span<long> mayMove = stackalloc long[chains.Lanes];
        Span<long> accepted = stackalloc long[chains.Lanes];
        mayMove[..chains.Count].Fill(-1);
        for (var k = 0; k < own.Length; k++)
            KeepWhereBelow(mayMove, before[k], threshold);

        if (shared.Length > 0)
        {
            Propose(chains, shared, SharedFactor * sigma, scratch, random);
            mayMove.CopyTo(accepted);
            for (var k = 0; k < own.Length; k++)
                KeepWhereBelow(accepted, after[k], threshold);
            foreach (var i in shared)
                ColumnMath.CopyWhere(accepted, chains[i], moved[i]);
            for (var k = 0; k < own.Length; k++)
                ColumnMath.CopyWhere(accepted, before[k], after[k]);
        }

        Propose(chains, own.SelectMany(coordinates => coordinates), sigma, scratch, random);
        var largest = moved.Values;
        Array.Fill(largest, double.NegativeInfinity);
        for (var k = 0; k < own.Length; k++)
        {
            mayMove.CopyTo(accepted);
            KeepWhereBelow(accepted, after[k], threshold);
            foreach (var i in own[k])
                ColumnMath.CopyWhere(accepted, chains[i], moved[i]);
            var margins = before[k];
            ColumnMath.CopyWhere(accepted, margins, after[k]);
            for (var lane = 0; lane < chains.Count; lane++)
                largest[lane] = Math.Max(largest[lane], margins[lane]);
        }

        ColumnMath.CopyWhere(mayMove, chains.Values, largest);
    }

    private static bool IsIntersection(Node node) => node.Op.IsGate() && !node.Op.IsUnion();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void KeepWhereBelow(Span<long> mask, ReadOnlySpan<double> values, double threshold)
    {
        for (var lane = 0; lane < mask.Length; lane++)
            mask[lane] &= -Unsafe.BitCast<bool, byte>(values[lane] < threshold);
    }

    private void Propose(PointBlock chains, IEnumerable<int> coordinates, double sigma, Scratch scratch, RandomStream random)
    {
        var moved = scratch.Moved;
        for (var i = 0; i < chains.Dimension; i++)
            chains[i].CopyTo(moved[i]);
        foreach (var i in coordinates)
        {
            random.FillNormals(moved[i]);
            ColumnMath.Mix(sigma, moved[i], Math.Sqrt(1 - (sigma * sigma)), chains[i]);
        }

        Evaluate(moved, scratch.After);
    }

    private void Evaluate(PointBlock points, PointBlock margins)
    {
        using var evaluator = program.Rent();
        for (var first = 0; first < points.Count; first += evaluator.Capacity)
        {
            var count = points.Run(evaluator, first, points.Count);
            for (var k = 0; k < own.Length; k++)
                evaluator.Output(k)[..count].CopyTo(margins[k][first..]);
        }
    }

    /// <summary>The proposed points, and a column for each group's margin before and after the move.</summary>
    public sealed record Scratch(PointBlock Moved, PointBlock Before, PointBlock After);
}
