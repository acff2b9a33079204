using ReliabilityDsl.Compilation;
using ReliabilityDsl.Execution;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.DesignPoints;
using ReliabilityDsl.Methods.FirstOrder;
using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Conditioning;

/// <summary>FORM with evidence: pf = ∫φ·L over failure and the conditions, divided by ∫φ·L over the conditions.</summary>
/// <remarks>
/// Each integral is Laplace's approximation at its own likeliest point y*. There φ·L is replaced by w(y*)·q, where q is the normal
/// density that touches it, and FORM finds the probability of the event under q. FORM's design point is the next y*, until it stays.
/// For normal variables that are observed linearly, with normal scatter, q is the posterior itself.
/// </remarks>
internal sealed class GivenForm(Posterior posterior, SearchSettings settings, RunContext context)
{
    // The likelihood is sampled to the first c.o.v., and the pf that FORM is checked against to the second.
    private const double LikelihoodCov = 0.01;
    private static readonly RareSettings Check = new(Cov: 0.08) { Work = 4 * BudgetPlan.Second };

    private const int MostRounds = 40;
    private const int MostPeaks = 8;

    // y* has settled when it moves by less than this many standard deviations of q. Two within the second are the same.
    private const double Settled = 1e-5;
    private const double SameWithin = 0.1;

    // An expensive model's design point is itself no better than this.
    private const double SettledIfExpensive = 0.03;

    private long evaluations;

    private Problem Problem => posterior.Problem;

    // Of g or of the conditions.
    private bool IsExpensive { get; } = posterior.Of(posterior.Problem.Subject.Node).LimitState.IsExpensive;

    public static FormResult Run(Problem problem, SearchSettings settings, RunContext context)
    {
        settings = context.IsTrial ? settings with { WantsOnlyBeta = true } : settings;
        context = context with { WarmStart = null, IsTrial = false };
        var posterior = new Posterior(problem, RunContext.DefaultSeed, context);
        var weighed = WeighedEvidence.Of(posterior, LikelihoodCov, RunContext.DefaultSeed, context);
        if (weighed.Probability is null)
            return weighed.AddTo(new FormResult());
        if (posterior.IsExact && posterior.Evidence.Condition.IsConstant)
            return weighed.AddTo(InPriorSpace(Form.Run(posterior.Of(problem.Subject.Node), settings, context)));
        var form = new GivenForm(posterior, settings, context);
        var result = form.Approximate();
        if (result.Converged && !settings.WantsOnlyBeta && !form.IsExpensive)
            result = Checked(result, new GivenSampling(posterior, weighed, Check, context).Solve());
        context.Cancellation.ThrowIfCancellationRequested();
        return weighed.AddTo(result);
    }

    private static FormResult Checked(FormResult result, SolveResult check)
    {
        result = result with { Evaluations = result.Evaluations + check.Evaluations };
        if (check is not { Verdict: Verdict.Confirmed, Pf: { } pf, Cov: { } cov })
            return (FormResult)result.WithWarnings(EvidenceWarnings.FormUnchecked());
        return SampleComparison.Cleared(SampleComparison.Judged(result with { Sampled = new SampledProbability(pf, pf * cov) }));
    }

    // `u` keeps its meaning, the point's place in the prior's standard normal space.
    private static FormResult InPriorSpace(FormResult result)
    {
        if (result is not { U: { } v, PointProblem: { } mapped })
            return result;
        var u = mapped.PriorCoordinates([.. v.Values]);
        return result with { U = mapped.Keyed([.. mapped.Variables.Select(variable => u[variable])]) };
    }

    private FormResult Approximate()
    {
        if (posterior.Space?.Variables.FirstOrDefault(variable => Problem.LawOf(variable).IsDiscrete) is { } discrete)
            return Unanswered($"the observations bear on {discrete.Name}, which is discrete");
        var failure = Integral(Problem.Subject.Node);
        var failureEvaluations = evaluations;
        var whole = Integral(new GraphBuilder().Truth(true));
        if (failure.Count == 0 || whole.Count == 0)
            return Unanswered("the posterior has no smooth peak");
        if (failure.Concat(whole).FirstOrDefault(term => double.IsNaN(term.LogValue)) is { } unsolved)
            return new FormResult { Warnings = unsolved.Result.Warnings, Evaluations = failureEvaluations };

        var leader = failure.MaxBy(term => term.LogValue)!.Result;
        var logPf = LogSum(failure) - LogSum(whole);
        if (!leader.Converged || !(logPf < 0))
        {
            var reason = leader.Converged ? [EvidenceWarnings.NoFirstOrder("failure is all but certain")] : leader.Warnings;
            return new FormResult { Warnings = reason, Evaluations = failureEvaluations };
        }

        leader = FromConditions(leader);
        return InPriorSpace(new FormResult
        {
            Converged = true,
            Pf = Math.Exp(logPf),
            Beta = -StandardNormal.QuantileOfLog(logPf),
            DesignPoint = leader.DesignPoint,
            U = leader.U,
            Alpha = leader.Alpha,
            Importance = leader.Importance,
            Point = leader.Point,
            PointProblem = leader.PointProblem,
            Iterations = leader.Iterations,
            Evaluations = failureEvaluations,
            Warnings = IsExpensive ? [EvidenceWarnings.FormNotSampled()] : [.. leader.Warnings.Where(SearchWarnings.IsOfShape)],
        });

        static double LogSum(List<Term> terms) => terms.Select(term => term.LogValue).Aggregate(Special.LogSum);
    }

    // Where the origin breaks the conditions, part of the way to the design point only meets them. α is the rest of the way.
    private FormResult FromConditions(FormResult joint)
    {
        if (joint is not { Point: { Beta: > 0 } point, PointProblem: { } problem } || posterior.Evidence.Condition.IsConstant)
            return joint;
        var conditions = new LimitState(problem.Space.Express([posterior.Evidence.Condition])[0], problem.Dimension);
        var (likeliest, _) = NearestPoint.Find(conditions, settings with { Cancellation = context.Cancellation }, warmStart: null);
        if (!(likeliest.Beta > 0) || Vectors.Distance(point.U, likeliest.U) < SameWithin)
            return joint;
        var alpha = Vectors.Normalised(Vectors.Plus(point.U, -1, likeliest.U));
        var importance = ImportanceVector.Shares(ImportanceVector.Of(problem, point with { Alpha = alpha }));
        return joint with { Alpha = problem.Keyed(alpha), Importance = problem.Shares(importance) };
    }

    // Over an event and the conditions. There is one term for each explanation of the evidence that leads to a point of its own.
    private List<Term> Integral(Node margin)
    {
        if (posterior.IsExact)
            return [AtJointPoints(Under(posterior.OfEvidence().Map, margin), margin)];
        var terms = new List<Term>();
        foreach (var peak in posterior.Peaks.Take(MostPeaks))
        {
            var term = FromPeak(peak, margin);
            if (!terms.Exists(known => known.Y is not null && term.Y is not null && Apart(peak.Normal, known.Y, term.Y) < SameWithin))
                terms.Add(term);
        }

        return terms;
    }

    private Term FromPeak(PosteriorPeak peak, Node margin)
    {
        var space = posterior.Space!;
        var y = peak.Top.Y;
        var normal = peak.Normal;
        var damping = 1.0;
        var lastMove = double.PositiveInfinity;
        for (var round = 0; round < MostRounds && normal is not null; round++)
        {
            var term = Under(space.MapTo(normal), margin);
            var next = term.Result is { Beta: > 0, U: { } v, PointProblem: { } mapped }
                ? space.Project(mapped.PriorCoordinates([.. v.Values]))
                : null;

            // Where the peak itself lies in the event, it is the likeliest point.
            var move = next is null ? 0 : Apart(normal, y, next);
            if (move < (IsExpensive ? SettledIfExpensive : Settled))
            {
                term = AtJointPoints(term, margin);
                return term with { LogValue = term.LogValue + normal.LogWeight(PosteriorPeak.At(space, y)), Y = y };
            }

            damping = move < lastMove ? damping : damping / 2;
            lastMove = move;
            y = Vectors.Plus(y, damping, Vectors.Plus(next!, -1, y));
            normal = PosteriorPeak.Tangent(space, y);
        }

        return new(Unanswered("the likeliest point does not settle"), double.NaN);
    }

    private Term Under(PosteriorMap? map, Node margin)
    {
        margin = new GraphBuilder().Apply(Op.All, margin, posterior.Evidence.Condition);
        if (margin.IsConstant)
            return new(new FormResult(), margin.Value < 0 ? 0 : double.NegativeInfinity);
        var problem = Problem.Asking([Problem.Subject with { Node = margin, Given = null }], map, Problem.Variables);
        var result = Form.Run(problem, settings, context);
        evaluations += result.Evaluations;
        return new(result, StandardNormal.LogCdf(-Form.ExtendedBeta(result))) { Problem = problem };
    }

    // FORM on a system puts each plane at its mode's own design point. That stands only where this cannot do better.
    private Term AtJointPoints(Term term, Node margin)
    {
        var condition = posterior.Evidence.Condition;
        if (term.Problem is not { } problem || condition.IsConstant || DiscreteSum.IsNeeded(problem))
            return term;
        var overU = problem.Space.Express([margin, condition]);
        var planes = new JointPlanes(problem.Dimension, settings with { Cancellation = context.Cancellation });
        var probability = planes.Probability(overU[0], overU[1], context);
        evaluations += planes.Evaluations;
        return probability is { } known ? term with { LogValue = Math.Log(known) } : term;
    }

    private static FormResult Unanswered(string reason) => new() { Warnings = [EvidenceWarnings.NoFirstOrder(reason)] };

    private static double Apart(FittedNormal normal, double[] a, double[] b) =>
        Vectors.Distance(normal.Standardised(a), normal.Standardised(b));

    /// <summary>FORM's result for an event, the logarithm of its part of the integral, and y*.</summary>
    private sealed record Term(FormResult Result, double LogValue, double[]? Y = null)
    {
        /// <summary>The event, under q.</summary>
        public Problem? Problem { get; init; }
    }
}
