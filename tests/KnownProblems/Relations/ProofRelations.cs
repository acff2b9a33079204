using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.KnownProblems.Relations;

/// <summary>What is said to be proved must be true, whatever warnings come with it.</summary>
internal static class ProofRelations
{
    // `isNearest` allows a point to be nearer by this share of max(1, β).
    private const double NearestTolerance = 1e-4;
    private const int PointsInSphere = 4000;

    public static bool BoundsHoldPf(Trial trial)
    {
        var answer = trial.Run(Trial.Solve);
        var (low, high) = ((SolveResult)answer.Result).ProvedBounds;
        var proved = new PfRange(low, high);
        answer.Require(low <= high && proved.Meets(trial.Reference), $"The proved bounds are {proved}, but pf is in {trial.Reference}.");
        return low > 0 || high < 1;
    }

    public static bool ExhaustiveIsRight(Trial trial)
    {
        var answer = trial.Run(Trial.Solve);
        if (answer.Result is not SolveResult { Exhaustive: true } solved)
            return false;
        var claimed = PfRange.OfEstimate(solved);
        answer.Require(claimed.Meets(trial.Reference), $"An exhaustive search gives {claimed}, but pf is in {trial.Reference}.");
        return true;
    }

    // Half of the points lie on the sphere, where a nearer region is widest, and the rest anywhere along its radii.
    public static bool NothingFailsNearer(Trial trial)
    {
        var answer = trial.Run("form g");
        if (answer.Result is not FormResult { IsNearest: true, Beta: > NearestTolerance and var beta, PointProblem.LimitState: { } g })
            return false;
        var radius = beta - (NearestTolerance * Math.Max(1, beta));
        var random = new RandomStream(trial.Problem.Seed);
        for (var i = 0; i < PointsInSphere; i++)
        {
            var direction = Enumerable.Range(0, g.Dimension).Select(_ => StandardNormal.Quantile(random.NextUniform())).ToArray();
            var distance = i % 2 == 0 ? radius : radius * random.NextUniform();
            var scale = distance / Vectors.Norm(direction);
            var u = Array.ConvertAll(direction, coordinate => scale * coordinate);
            answer.Require(!(g.Value(u) < 0), $"β = {beta} is proved the nearest, but g fails at a distance of {distance}.");
        }

        return true;
    }
}
