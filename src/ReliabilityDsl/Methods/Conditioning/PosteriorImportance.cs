using ReliabilityDsl.Methods.RareEvents.Proposals;
using ReliabilityDsl.Methods.Solve;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Conditioning;

/// <summary>
/// Which variables matter under evidence: how unusual each is at failure by the posterior's mean and sd, not the prior's. A resistance
/// that has carried a high proof load is far from its prior, and yet has little part in failure.
/// </summary>
internal static class PosteriorImportance
{
    // Keeps the work to a moment.
    private const int MostCoordinates = 1_000_000;

    // A coordinate that hardly varies in the posterior is not magnified without end.
    private const double LeastVariance = 1e-20;

    public static NamedValues? Of(Problem problem, JointProbability failure, JointProbability z)
    {
        var most = MostCoordinates / Math.Max(1, problem.Dimension);
        var posterior = z.SamplesOrAny(most);
        if (failure.Samples.Count == 0 || posterior.Count == 0)
            return null;
        var shares = WeightedPoint.Shares(posterior);
        var draws = posterior.ConvertAll(point => z.Problem.PriorCoordinates(point.U));
        var moments = z.Problem.Variables.ToDictionary(variable => variable, Moments);
        return VariableImportance.Of(problem, [.. failure.Samples.Take(most).Select(point => point with { U = Standardised(point.U) })]);

        (double Mean, double Sd) Moments(RandomVariable variable)
        {
            var mean = draws.Zip(shares, (u, share) => share * u[variable]).Sum();
            var variance = draws.Zip(shares, (u, share) => share * Math.Pow(u[variable] - mean, 2)).Sum();
            return (mean, Math.Sqrt(Math.Max(variance, LeastVariance)));
        }

        double[] Standardised(double[] point)
        {
            var u = failure.Problem.PriorCoordinates(point);
            return [.. problem.Variables.Select(each => moments.TryGetValue(each, out var m) ? (u[each] - m.Mean) / m.Sd : u[each])];
        }
    }
}
