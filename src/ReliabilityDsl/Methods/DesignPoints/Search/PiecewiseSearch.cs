using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;
using static ReliabilityDsl.Numerics.Vectors;

namespace ReliabilityDsl.Methods.DesignPoints;

/// <summary>
/// Finds a design point on a kink, a corner or a jump: solves the smooth piece that the start lies in, and moves to a neighbouring
/// piece for as long as one has a nearer point.
/// </summary>
internal sealed class PiecewiseSearch
{
    // In how many generic directions from a point the neighbouring pieces are read, and its tight constraints are sought.
    private const int NeighbourDirections = 8;
    private const int TightnessDirections = 2;

    // The step of a finite difference, and the least distance within which a constraint counts as tight.
    private const double SmallStep = 1e-6;

    // A point is nearer only by more than this share of the tolerance, and by more than rounding.
    private const double LeastGain = 0.01;
    private const double Rounding = 1e-12;

    // A multiplier this large means that no direction leads inside all the constraints.
    private const double ConflictMultiplier = 1e9;

    // A constraint shapes a corner if its multiplier is above this share of |u|, and its normal is this far from the others' span.
    private const double LeastMultiplier = 1e-7;
    private const double LeastAngle = 1e-6;

    // The shares of |u| by which to move off a saddle before solving again.
    private static readonly double[] SaddleShifts = [0.3, -0.3, 0.03, -0.03];

    private readonly SearchState search;
    private readonly SmoothPieces pieces;
    private bool followsSphere;

    private PiecewiseSearch(SearchState search)
    {
        this.search = search;
        pieces = SmoothPieces.Of(search.LimitState, search.Side);
    }

    /// <summary>The design point that the walk from u leads to, if it leads to one.</summary>
    public static DesignPoint? From(SearchState search, double[] u) => new PiecewiseSearch(search).Walk(u);

    /// <summary>Whether G changes branch within a hair of u.</summary>
    public static bool IsAtSwitch(SearchState search, double[] u)
    {
        var walk = new PiecewiseSearch(search);
        return walk.TightBranches(u, walk.pieces.ChoicesAt(u)).Count > 0;
    }

    private DesignPoint? Walk(double[] start)
    {
        var at = FirstStationary(start);
        while (at is not null && !search.IsOutOfIterations)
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

    // The start's own piece may not reach the surface; then the branch constraints that stood in the way lead on.
    private PiecePoint? FirstStationary(double[] start)
    {
        var open = new Queue<double[]>([pieces.ChoicesAt(start)]);
        var tried = new List<double[]>();
        while (tried.Count < search.Profile.PiecesToTry && open.TryDequeue(out var choices))
        {
            if (!IsNew(choices, tried))
                continue;
            var end = Solve(choices, start);
            if (end.IsStationary && HasInterior(end))
                return end;
            foreach (var branch in end.Active.Where(row => row.Index >= pieces.SurfaceCount).OrderByDescending(row => row.Multiplier))
                open.Enqueue(pieces.Neighbour(choices, branch.Index));
        }

        return null;
    }

    private PiecePoint? NearerNeighbour(PiecePoint at)
    {
        var branches = TightBranches(at.U, at.Choices);
        if (branches.Count == 0)
            return null;

        // Switches that share a boundary must change together, which reading the branches just beyond it brings about.
        var reach = SearchState.ClearOfRounding * Math.Max(1, at.Radius);
        var around = at.Active.Select(row => row.Normal).Concat(GenericDirections(NeighbourDirections));
        var candidates = branches.Select(branch => pieces.Neighbour(at.Choices, branch))
            .Prepend(branches.Aggregate(at.Choices, pieces.Neighbour))
            .Concat(around.Select(direction => pieces.ChoicesAt(Plus(at.U, reach, direction))));
        List<double[]> tried = [at.Choices];
        return candidates.Where(choices => IsNew(choices, tried))
            .Select(choices => Solve(choices, at.U))
            .FirstOrDefault(end => Improves(end, at));
    }

    private PiecePoint? OffSaddle(PiecePoint at)
    {
        if (!search.ChecksMinimum || at.Active.Count == 0)
            return null;
        var problem = new PieceProblem(search, pieces, at.Choices);
        var centre = problem.LagrangianGradient(at.U, at.Active);
        var bend = MinimumCheck.FindLowCurvature(HessianTimes, Normals(at), MinimumCheck.Flat);
        followsSphere = bend is not null;
        if (bend is null)
            return null;
        return SaddleShifts
            .Select(shift => Solve(at.Choices, Plus(at.U, shift * at.Radius, bend)))
            .FirstOrDefault(end => Improves(end, at));

        double[] HessianTimes(double[] v)
        {
            var moved = problem.LagrangianGradient(Plus(at.U, SmallStep, v), at.Active);
            return Divided(Plus(moved, -1, centre), SmallStep);
        }
    }

    private IEnumerable<double[]> GenericDirections(int count) => Enumerable.Range(0, count).Select(i => Generic(search.Dimension, i));

    private bool Improves(PiecePoint end, PiecePoint at) =>
        end.Radius < at.Radius * (1 - (LeastGain * search.Tolerance)) - Rounding && HasInterior(end);

    private static bool IsNew(double[] choices, List<double[]> tried)
    {
        if (tried.Exists(other => other.AsSpan().SequenceEqual(choices)))
            return false;
        tried.Add(choices);
        return true;
    }

    // A branch constraint is tight at u if moving u by a hair changes it by more than its value.
    private List<int> TightBranches(double[] u, double[] choices)
    {
        var reach = Math.Max(SmallStep, search.Tolerance) * Math.Max(1, Norm(u)) * Math.Sqrt(search.Dimension);
        var here = pieces.Values(u, choices);
        double[][] beside = [.. GenericDirections(TightnessDirections).Select(aside => pieces.Values(Plus(u, reach, aside), choices))];
        return [.. Enumerable.Range(pieces.SurfaceCount, pieces.Count - pieces.SurfaceCount)
            .Where(k => Array.Exists(beside, there => Math.Abs(here[k]) < Math.Abs(there[k] - here[k])))];
    }

    // |x − 2| ≤ 0 holds at one point, yet nothing fails. So G itself is tried a little way inside every constraint that is tight.
    private bool HasInterior(PiecePoint at)
    {
        if (at.Active.Count == 0 || Norm(at.U) < Rounding)
            return false;
        var normals = at.Active.Select(row => row.Normal).ToList();
        normals.AddRange(TightBranches(at.U, at.Choices).Except(at.Active.Select(row => row.Index))
            .Select(branch => Normalised(pieces.Gradient(at.U, at.Choices, Axis(pieces.Count, branch))))
            .Where(normal => !double.IsNaN(normal[0])));
        return IsFarSideWithin(at, normals[..at.Active.Count]) || (normals.Count > at.Active.Count && IsFarSideWithin(at, normals));
    }

    private bool IsFarSideWithin(PiecePoint at, List<double[]> normals)
    {
        double[][] gram = [.. normals.Select(a => normals.Select(b => Dot(a, b)).ToArray())];
        if (NonNegativeQuadratic.Solve(gram, [.. normals.Select(_ => 1.0)]) is not { } lambda || lambda.Max() > ConflictMultiplier)
            return false;
        var inwards = new double[search.Dimension];
        for (var i = 0; i < normals.Count; i++)
            Accumulate(inwards, -lambda[i], normals[i]);
        var reach = search.ProbeDistance(at.Radius);
        return search.IsOnFarSide(search.Value(Plus(at.U, reach, Normalised(inwards))));
    }

    // Gram–Schmidt.
    private static List<double[]> Normals(PiecePoint at)
    {
        var basis = new List<double[]>();
        foreach (var row in at.Active.Where(row => row.Multiplier > LeastMultiplier * at.Radius))
        {
            var rest = basis.Aggregate(row.Normal, Across);
            if (Norm(rest) > LeastAngle)
                basis.Add(Normalised(rest));
        }

        return basis;
    }

    private DesignPoint Describe(PiecePoint at, Iterate iterate)
    {
        var beta = search.Side * at.Radius;
        var alpha = Divided(at.U, beta);
        return new DesignPoint
        {
            U = at.U,
            Alpha = alpha,
            Gradient = iterate.Gradient,
            Beta = beta,
            Shape = ShapeAt(at, iterate, alpha),
            FollowsSphere = followsSphere,
        };
    }

    private SurfaceShape ShapeAt(PiecePoint at, Iterate iterate, double[] alpha)
    {
        if (Normals(at).Count > 1)
            return SurfaceShape.Corner;
        var isOwnNormal = iterate.IsUsable
            && Distance(iterate.Alpha, alpha) < SearchState.ClearOfRounding
            && Math.Abs(iterate.Offset) < SearchState.ClearOfRounding;
        var jumps = at.Active.Any(row => row.Index >= pieces.SurfaceCount && pieces.MayJump(row.Index));
        return isOwnNormal && !jumps ? SurfaceShape.Smooth : SurfaceShape.Jump;
    }
}
