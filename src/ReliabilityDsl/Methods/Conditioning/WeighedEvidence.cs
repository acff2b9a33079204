using ReliabilityDsl.Execution;
using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Methods.Solve;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Conditioning;

/// <summary>The first step of every conditional analysis: how likely the evidence is, and whether it can be believed.</summary>
/// <param name="Probability">P(Z); null where the evidence is impossible or could not be weighed, and there is no answer.</param>
/// <param name="Weight">The likelihood.</param>
/// <param name="Warnings">What there is to say of the evidence.</param>
internal sealed record WeighedEvidence(JointProbability? Probability, EvidenceWeight Weight, IReadOnlyList<ResultWarning> Warnings)
{
    // Added to the seed, so that the error of P(Z) is independent of that of any other event.
    private const long SeedOffset = 1L << 54;

    public static WeighedEvidence Of(Posterior posterior, double cov, long seed, RunContext context)
    {
        var unknown = new EvidenceWeight(double.NaN, double.NaN, posterior.Evidence.DensityUnit);
        if (posterior.Obstacle is { } obstacle)
            return new(null, unknown, [obstacle]);
        var settings = new RareSettings(Cov: cov, Seed: seed + SeedOffset) { Work = new RareSettings(Cov: 2 * cov).UsualWork };
        var z = JointProbability.Solve(posterior, posterior.OfEvidence, settings, context);
        context.Cancellation.ThrowIfCancellationRequested();
        var result = (SolveResult)z.Result;
        if (result.ProvedBounds.High == 0)
            return new(null, unknown with { Log = double.NegativeInfinity, Cov = 0 }, [EvidenceWarnings.Impossible()]);
        if (result.Pf is 0)
            return new(null, unknown, [EvidenceWarnings.NoPossiblePoint(posterior.Problem)]);
        if (result.Pf is not { } probability)
            return new(null, unknown, [EvidenceWarnings.NotWeighed(), .. result.Warnings]);

        var weight = unknown with { Log = Math.Log(probability) + z.LogScale, Cov = result.Cov ?? 0 };
        return new(z, weight, [.. EvidenceChecks.Of(posterior, z)]);
    }

    /// <summary>Whether P(Z) is confirmed as <c>solve</c> would confirm it.</summary>
    public bool IsBorneOut => Probability is { } z && VerdictRule.IsBorneOut(z.Support);

    /// <summary>A result with the likelihood and the warnings.</summary>
    public T AddTo<T>(T result)
        where T : AnalysisResult
    {
        ResultWarning[] doubts = Probability is null || IsBorneOut ? [] : [EvidenceWarnings.LikelihoodUnconfirmed()];
        return (T)(result with { Weight = Weight, Warnings = [.. Warnings, .. doubts, .. result.Warnings] });
    }
}
