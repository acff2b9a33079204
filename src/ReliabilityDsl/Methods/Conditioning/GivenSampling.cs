using ReliabilityDsl.Execution;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Methods.Solve;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Conditioning;

/// <summary>A sampling method on a problem with evidence: it runs on the events of the <see cref="Posterior"/>.</summary>
internal sealed class GivenSampling(Posterior posterior, WeighedEvidence weighed, RareSettings settings, RunContext context)
{
    // P(Z) is mostly the cheaper of the two, so it gets this part of the c.o.v. The other then gets the rest, and at least the second.
    private const double ShareOfEvidence = 0.55;
    private const double LeastShareOfFailure = 0.7;

    // Before another method, `solve` tests the cover in the failure region. It needs only some samples there.
    private const double RoughCov = 0.15;

    // Added to the seed, so that the estimates of failure and of survival are independent.
    private const long SurvivalSeedOffset = 1L << 55;

    public static SolveResult Solve(Problem problem, RareSettings settings, RunContext context) => For(problem, settings, context).Solve();

    /// <param name="problem">One that has evidence.</param>
    /// <param name="blank">A result of the method's kind, for when there is no answer.</param>
    /// <param name="settings">The c.o.v. and the seed that the script asked for.</param>
    /// <param name="method">Runs on a problem without evidence, with this c.o.v. and seed in their place.</param>
    /// <param name="context">The run.</param>
    public static SamplingResult Run(
        Problem problem,
        SamplingResult blank,
        RareSettings settings,
        Func<Problem, RareSettings, SamplingResult> method,
        RunContext context) => For(problem, settings, context).Run(blank, method);

    public SolveResult Solve()
    {
        if (weighed.Probability is null)
            return weighed.AddTo(new SolveResult { Seed = settings.Seed, Summary = "There is no posterior to find pf under." });
        var ratio = Divide((margin, own) => JointProbability.Solve(posterior, () => posterior.Of(margin), own, context));
        var joint = (SolveResult)ratio.Failure.Result;
        var support = new SolveEvidence
        {
            HasAnswer = joint.Converged,
            Terms = [ratio.Failure.Support, ratio.Other.Support],
        };
        var isExhaustive = posterior.IsExact && joint.Exhaustive && ((SolveResult)ratio.Other.Result).Exhaustive;
        var bounds = posterior.IsExact || joint.ProvedBounds.High == 0 ? ratio.ProvedBounds : new Interval(0, 1);
        var result = Conditional(ratio, joint);
        result = result with
        {
            ProvedBounds = bounds,
            Ci95 = result.Ci95?.Within(bounds),
            Exhaustive = isExhaustive,
            Parts = null,
            Regions = InPriorSpace(ratio.Failure, joint.Regions),
            Importance = joint.Importance is null ? null : PosteriorImportance.Of(posterior.Problem, ratio.Failure, weighed.Probability),
            Evidence = [.. joint.Evidence.OfType<SamplingResult>().Select(each => Applied(ratio, each))],
            Summary = EvidenceWarnings.Summary(ratio, VerdictRule.IsBorneOut(support), isExhaustive),
        };
        return VerdictRule.Judge(new UnjudgedAnswer(result, support), posterior.Problem);
    }

    private static GivenSampling For(Problem problem, RareSettings settings, RunContext context)
    {
        var posterior = new Posterior(problem, settings.Seed, context);
        var weighed = WeighedEvidence.Of(posterior, ShareOfEvidence * settings.TargetCov, settings.Seed, context);
        return new(posterior, weighed, settings, context);
    }

    private SamplingResult Run(SamplingResult blank, Func<Problem, RareSettings, SamplingResult> method)
    {
        if (weighed.Probability is null)
            return weighed.AddTo(blank with { Seed = settings.Seed });
        var ratio = Divide((margin, own) =>
        {
            var isCovered = IsCovered(margin, own.Seed);
            var problem = posterior.Of(margin);
            return new(problem, method(problem, own), posterior.LogScale) { Support = new() { MissesPosterior = !isCovered } };
        });
        var result = Conditional(ratio, ratio.Failure.Result);
        var stands = weighed.IsBorneOut && !ratio.Failure.Support.MissesPosterior && !ratio.Other.Support.MissesPosterior;
        return stands ? result : result with { Converged = false, Pf = null, Beta = null, Cov = null, Ci95 = null };
    }

    private bool IsCovered(Node margin, long seed)
    {
        if (posterior.IsExact || posterior.Of(margin).LimitState.IsExpensive)
            return true;
        var rough = new RareSettings(Cov: RoughCov, Seed: ~seed);
        return !JointProbability.Solve(posterior, () => posterior.Of(margin), rough, context).Support.MissesPosterior;
    }

    private PosteriorRatio Divide(Func<Node, RareSettings, JointProbability> estimate)
    {
        var z = weighed.Probability!;
        var share = Math.Sqrt(Math.Max(Math.Pow(LeastShareOfFailure, 2), 1 - Math.Pow(weighed.Weight.Cov / settings.TargetCov, 2)));
        var own = settings.Cov is null && settings.Samples is not null ? settings : settings with { Cov = share * settings.TargetCov };
        var margin = posterior.Problem.Subject.Node;
        var ratio = new PosteriorRatio(estimate(margin, own), z, OtherIsSurvival: false);
        var isZCertain = z.Result is { Pf: 1, Cov: 0 } && posterior.IsExact;
        if (isZCertain || !(ratio.Applied(ratio.Failure.Result).Pf > 0.5) || context.Cancellation.IsCancellationRequested)
            return ratio;
        var survival = estimate(new GraphBuilder().Not(margin), own with { Seed = own.Seed + SurvivalSeedOffset });
        return survival.Result.Converged ? new(ratio.Failure, survival, OtherIsSurvival: true) : ratio;
    }

    // The result for pf, with all that there is to say of both estimates.
    private T Conditional<T>(PosteriorRatio ratio, T joint)
        where T : SamplingResult
    {
        var result = Applied(ratio, joint);
        var warnings = result.Warnings.Where(warning => !RareWarnings.IsOfPrecision(warning)).ToList();
        if (ratio.OtherIsSurvival)
            warnings.AddRange(ratio.Other.Result.Warnings.Where(w => !RareWarnings.IsOfPrecision(w)).Select(EvidenceWarnings.OfSurvival));
        if (ratio.Failure.Support.MissesPosterior || ratio.Other.Support.MissesPosterior)
            warnings.Add(EvidenceWarnings.NotCovered());
        var evaluations = joint.Evaluations + (ratio.OtherIsSurvival ? ratio.Other.Result.Evaluations : 0);
        if (joint.Warnings.Concat(ratio.Other.Result.Warnings).Any(RareWarnings.IsOfPrecision) && result.Cov > settings.TargetCov)
        {
            var wasCut = context.Cancellation.IsCancellationRequested;
            warnings.Add(RareWarnings.PrecisionNotReached(result.Cov.Value, settings.TargetCov, evaluations, wasCut));
        }

        return weighed.AddTo((T)(result with { Warnings = warnings, Evaluations = evaluations }));
    }

    private T Applied<T>(PosteriorRatio ratio, T joint)
        where T : SamplingResult
    {
        var isSubjectAlone = ratio.Failure.Problem.Subject.Node == posterior.Problem.Subject.Node;
        var warnings = isSubjectAlone ? joint.Warnings : [.. joint.Warnings.Select(EvidenceWarnings.OfFailure)];
        return (T)(SamplingResult)((ratio.Applied<SamplingResult>(joint) with { Warnings = warnings }) switch
        {
            ImportanceResult importance => importance with { Regions = InPriorSpace(ratio.Failure, importance.Regions) },
            PartitionResult partition => partition with { Regions = InPriorSpace(ratio.Failure, partition.Regions) },
            KrigingResult { SurrogateBounds: { } bounds } kriging =>
                kriging with { SurrogateBounds = ratio.Applied(bounds), EvaluatedPoints = [] },
            SubsetResult subset => subset with { LevelsAreOfG = subset.LevelsAreOfG && isSubjectAlone },
            var other => other,
        });
    }

    private List<FailureRegion> InPriorSpace(JointProbability joint, IReadOnlyList<FailureRegion> regions) =>
    [
        .. regions.Select(region =>
        {
            var u = joint.Problem.PriorCoordinates([.. region.U.Values]);
            double[] own = [.. posterior.Problem.Variables.Select(variable => u[variable])];
            return new FailureRegion(region.Share, region.Distance, region.IsDesignPoint, posterior.Problem, own);
        }),
    ];
}
