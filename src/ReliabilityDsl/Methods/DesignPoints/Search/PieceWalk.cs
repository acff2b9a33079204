using ReliabilityDsl.Results;
using static ReliabilityDsl.Numerics.Vectors;

namespace ReliabilityDsl.Methods.DesignPoints;

/// <summary>
/// Finds a design point on a kink, a corner or a jump: solves the smooth piece that the start lies in, and moves to a neighbouring
/// piece for as long as one has a nearer point.
/// </summary>
internal sealed class PieceWalk
{
    private const int MostDeadEnds = 12;

    private readonly SearchState search;
    private readonly Pieces pieces;
    private bool followsSphere;

    private PieceWalk(SearchState search) => (this.search, pieces) = (search, Pieces.Of(search.LimitState, search.Side));

    /// <summary>The design point that the walk from u leads to, if it leads to one.</summary>
    public static DesignPoint? From(SearchState search, double[] u) => new PieceWalk(search).Walk(u);

    /// <summary>Whether G changes branch within a hair of u.</summary>
    public static bool IsAtSwitch(SearchState search, double[] u)
    {
        var walk = new PieceWalk(search);
        return walk.WallsAt(u, walk.pieces.ChoicesAt(u)).Count > 0;
    }

    private DesignPoint? Walk(double[] start)
    {
        var at = FirstSettled(start);
        while (at is not null && !search.IsSpent)
        {
            var iterate = search.At(at.U, StepKind.Piecewise);
            search.Record(iterate);
            if ((NearerNeighbour(at) ?? OffSaddle(at)) is not { } nearer)
                return HasInterior(at) ? Describe(at, iterate) : null;
            at = nearer;
        }

        return null;
    }

    private PiecePoint Solve(double[] choices, double[] start) => new PieceProblem(search, pieces, choices).Solve(start);

    // The start's own piece may not reach the surface; then the walls that stood in the way lead on.
    private PiecePoint? FirstSettled(double[] start)
    {
        var (open, tried) = (new Queue<double[]>([pieces.ChoicesAt(start)]), new List<double[]>());
        while (tried.Count < (search.IsExpensive ? 2 : MostDeadEnds) && open.TryDequeue(out var choices))
        {
            if (!IsNew(choices, tried))
                continue;
            var end = Solve(choices, start);
            if (end.Settled && HasInterior(end))
                return end;
            foreach (var wall in end.Active.Where(row => row.Index >= pieces.GoalCount).OrderByDescending(row => row.Multiplier))
                open.Enqueue(pieces.Through(choices, wall.Index));
        }

        return null;
    }

    private PiecePoint? NearerNeighbour(PiecePoint at)
    {
        var walls = WallsAt(at.U, at.Choices);
        if (walls.Count == 0)
            return null;

        // Switches that share a wall must change together, which reading the branches just beyond it brings about.
        var reach = 1e-5 * Math.Max(1, at.Radius);
        var around = at.Active.Select(row => row.Normal).Concat(Enumerable.Range(0, 8).Select(i => Generic(search.Dimension, i)));
        var candidates = walls.Select(wall => pieces.Through(at.Choices, wall))
            .Prepend(walls.Aggregate(at.Choices, pieces.Through))
            .Concat(around.Select(direction => pieces.ChoicesAt(Plus(at.U, reach, direction))));
        List<double[]> tried = [at.Choices];
        return candidates.Where(choices => IsNew(choices, tried))
            .Select(choices => Solve(choices, at.U)).FirstOrDefault(end => Improves(end, at));
    }

    private PiecePoint? OffSaddle(PiecePoint at)
    {
        const double Step = 1e-6;
        if (!search.ChecksMinimum || at.Active.Count == 0)
            return null;
        var problem = new PieceProblem(search, pieces, at.Choices);
        var centre = problem.LagrangianGradient(at.U, at.Active);
        var bend = MinimumCheck.FindBend(Product, Normals(at), MinimumCheck.Flat);
        followsSphere = bend is not null;
        double[] shifts = bend is null ? [] : [0.3, -0.3, 0.03, -0.03];
        return shifts.Select(shift => Solve(at.Choices, Plus(at.U, shift * at.Radius, bend!))).FirstOrDefault(end => Improves(end, at));

        double[] Product(double[] v) => Divided(Plus(problem.LagrangianGradient(Plus(at.U, Step, v), at.Active), -1, centre), Step);
    }

    private bool Improves(PiecePoint end, PiecePoint at) =>
        end.Radius < at.Radius * (1 - (0.01 * search.Tolerance)) - 1e-12 && HasInterior(end);

    private static bool IsNew(double[] choices, List<double[]> tried)
    {
        if (tried.Exists(other => other.AsSpan().SequenceEqual(choices)))
            return false;
        tried.Add(choices);
        return true;
    }

    // A wall passes through u if moving u by a hair changes its constraint by more than its value.
    private List<int> WallsAt(double[] u, double[] choices)
    {
        var reach = Math.Max(1e-6, search.Tolerance) * Math.Max(1, Norm(u)) * Math.Sqrt(search.Dimension);
        var here = pieces.Values(u, choices);
        double[][] beside = [.. Enumerable.Range(0, 2).Select(i => pieces.Values(Plus(u, reach, Generic(search.Dimension, i)), choices))];
        return [.. Enumerable.Range(pieces.GoalCount, pieces.Count - pieces.GoalCount)
            .Where(k => Array.Exists(beside, there => Math.Abs(here[k]) < Math.Abs(there[k] - here[k])))];
    }

    // |x − 2| ≤ 0 holds at one point, yet nothing fails. So G itself is tried a little way inside every constraint that is tight.
    private bool HasInterior(PiecePoint at)
    {
        if (at.Active.Count == 0 || Norm(at.U) < 1e-12)
            return false;
        var normals = at.Active.Select(row => row.Normal).ToList();
        normals.AddRange(WallsAt(at.U, at.Choices).Except(at.Active.Select(row => row.Index))
            .Select(wall => Normalised(pieces.Gradient(at.U, at.Choices, Axis(pieces.Count, wall))))
            .Where(normal => !double.IsNaN(normal[0])));
        return IsBeyondWithin(at, normals[..at.Active.Count]) || (normals.Count > at.Active.Count && IsBeyondWithin(at, normals));
    }

    private bool IsBeyondWithin(PiecePoint at, List<double[]> normals)
    {
        double[][] gram = [.. normals.Select(a => normals.Select(b => Dot(a, b)).ToArray())];
        if (NonNegativeQuadratic.Solve(gram, [.. normals.Select(_ => 1.0)]) is not { } lambda || lambda.Max() > 1e9)
            return false;
        var inwards = new double[search.Dimension];
        for (var i = 0; i < normals.Count; i++)
            Accumulate(inwards, -lambda[i], normals[i]);
        var reach = Math.Max(1e-5, 4 * search.Tolerance) * Math.Max(1, at.Radius);
        return search.IsBeyond(search.Value(Plus(at.U, reach, Normalised(inwards))));
    }

    // Gram–Schmidt.
    private static List<double[]> Normals(PiecePoint at)
    {
        var basis = new List<double[]>();
        foreach (var row in at.Active.Where(row => row.Multiplier > 1e-7 * at.Radius))
        {
            var rest = basis.Aggregate(row.Normal, Across);
            if (Norm(rest) > 1e-6)
                basis.Add(Normalised(rest));
        }

        return basis;
    }

    private DesignPoint Describe(PiecePoint at, Iterate iterate)
    {
        var beta = search.Side * at.Radius;
        var alpha = Divided(at.U, beta);
        var isOwnNormal = iterate.IsUsable && Distance(iterate.Alpha, alpha) < 1e-5 && Math.Abs(iterate.Offset) < 1e-5;
        var jumps = at.Active.Any(row => row.Index >= pieces.GoalCount && pieces.MayJump(row.Index));
        var shape = Normals(at).Count > 1 ? SurfaceShape.Corner : isOwnNormal && !jumps ? SurfaceShape.Smooth : SurfaceShape.Jump;
        return new() { U = at.U, Alpha = alpha, Gradient = iterate.Gradient, Beta = beta, Shape = shape, FollowsSphere = followsSphere };
    }
}
