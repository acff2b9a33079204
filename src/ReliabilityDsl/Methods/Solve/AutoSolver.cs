using ReliabilityDsl.Execution;
using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Methods.RareEvents.Proposals;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Solve;

/// <summary>
/// <c>solve</c>: plain sampling, of all space or of what is not proved safe or failed; where that would take too long,
/// rare-event methods that check each other. It gathers an answer and the evidence for it;
/// <see cref="VerdictRule"/> gives the verdict.
/// </summary>
internal sealed class AutoSolver
{
    // The first density, and one that is repaired.
    private const int MostRounds = 2;

    private readonly Problem problem;
    private readonly SamplingRun run;
    private readonly Exploration exploration;
    private readonly PlainSampling plainSampling;
    private readonly FailureDescription description;
    private ExhaustiveSearch? search;

    private AutoSolver(Problem problem, RareSettings settings, RunContext context)
    {
        this.problem = problem;
        run = new SamplingRun(problem.LimitState, settings, context, "solve");
        exploration = new Exploration(run);
        plainSampling = new PlainSampling(problem, run);
        description = new FailureDescription(problem, run, exploration);
    }

    public static SolveResult Run(Problem problem, RareSettings settings, RunContext context) =>
        VerdictRule.Judge(FindAnswer(problem, settings, context), problem);

    public static UnjudgedAnswer FindAnswer(Problem problem, RareSettings settings, RunContext context)
    {
        if (SamplerProfile.For(problem.LimitState).SolvesBySurrogate)
            return ExpensiveSolver.FindAnswer(problem, settings, context);
        var solver = new AutoSolver(problem, settings, context);
        var answer = solver.WithProof(solver.Solve());
        return answer with { Result = RareResults.Completed(answer.Result, solver.run), Failures = solver.description.Failures ?? [] };
    }

    // The five steps of docs/rare-events.md.
    private UnjudgedAnswer Solve()
    {
        // 1. If the bounds of the variables show that failure is impossible or certain, that is the answer.
        if (RareResults.KnownProbability(run) is { } pf)
            return FromBounds(pf);

        // 2. Plain sampling runs for a moment. Space is split into proved safe, proved failed and undecided, and if that pays, the
        //    undecided part is sampled plainly. A series of planes is sampled within its half-spaces. Any of these may reach the
        //    c.o.v., and then no region can have been missed.
        var plain = plainSampling.FirstLook();
        var workOfHalfSpaces = HalfSpaceSampling.WorkToCov(run);
        search = new ExhaustiveSearch(run, isOfPlanes: double.IsFinite(workOfHalfSpaces));
        search.Bound();
        if (PlainSampling.IsMostlyUndefined(plain) || IsSettledBy(plain))
            return FromPlain(plain);
        var workOfPlain = plainSampling.ReachesCov(plain) ? double.MaxValue : plainSampling.WorkToCov(plain);
        search.Run(mostWork: Math.Min(workOfPlain, Math.Max(workOfHalfSpaces, BudgetPlan.SmallWork)));
        if (search.IsExhaustive)
            return FromExhaustive(search, plain);
        if (workOfHalfSpaces < workOfPlain && FromHalfSpaces(workOfHalfSpaces, plain) is { } answer)
            return answer;
        plain = plainSampling.ExtendIfQuickest(plain);
        if (plainSampling.ReachesCov(plain) || PlainSampling.IsMostlyUndefined(plain))
            return FromPlain(plain);

        // 3. Subset simulation runs, its samples and the other searches' shape a density, and importance sampling runs from it.
        var methods = new EstimatorSet(run, exploration);
        if (search.FailurePoints() is [_, ..] found)
            exploration.Include(found.Select(point => point.U));
        if (!methods.FindRegions())
            return NothingFound(plain, methods);
        for (var round = 0; round < MostRounds && !run.IsCancelled; round++)
        {
            methods.StartImportanceSampling();
            if (methods.IsMostlyUndefined)
                break;

            // 4. The answer comes from a method that no other significantly exceeds.
            methods.RunPrimary();

            // 5. If no second method agrees, others are tried. If one found more, the density is repaired and the run repeated.
            methods.SeekSecondMethod();
            if (methods.Higher.Count == 0 && methods.Primary!.Estimate.IsSound)
                break;
            methods.RepairDensity();
        }

        methods.Finish();
        return methods.Primary is { } primary ? FromMethods(methods, primary, plain) : NothingFound(plain, methods);
    }

    // Tight bounds may leave a plain estimate outside by chance. Sampling the undecided part then does better.
    private bool IsSettledBy(McsResult plain) => plainSampling.ReachesCov(plain) && search!.Bounds.Contains(plain.Pf!.Value);

    private UnjudgedAnswer FromExhaustive(ExhaustiveSearch exhaustive, McsResult plain)
    {
        var estimate = exhaustive.Sampling!.Result();
        description.Take(exhaustive.FailurePoints());
        var result = description.AddTo(SolveResult.From(estimate) with { Summary = SummaryText.Exhaustive });
        result = result with { Evidence = [estimate with { Regions = result.Regions }, plain with { Warnings = [] }] };
        return new UnjudgedAnswer(result, new SolveEvidence { HasAnswer = true, IsExhaustive = true });
    }

    private UnjudgedAnswer? FromHalfSpaces(double expectedWork, McsResult plain)
    {
        var budget = run.Budget.For(BudgetPlan.HalfSpaces);
        if (expectedWork > budget.WorkLeft || HalfSpaceSampling.Start(run, budget) is not { } sampling)
            return null;
        sampling.Run(run.Settings.TargetCov, budget);
        if (!sampling.IsExhaustive || plain.Undefined > 0 || Agreement.PlainDisagrees(plain, sampling.Estimate))
            return null;
        description.Take(sampling.Points, sampling.DesignPoints);
        var estimate = (ImportanceResult)RareResults.Of(sampling, run, problem);
        var result = description.AddTo(SolveResult.From(estimate) with { Summary = SummaryText.HalfSpaces(sampling.HalfSpaces) });
        result = result with { Evidence = [estimate with { Regions = result.Regions }, plain with { Warnings = [] }] };
        return new UnjudgedAnswer(result, new SolveEvidence { HasAnswer = true, IsExhaustive = true });
    }

    // The bounds go into every answer, and say how much one that is not exhaustive could have missed.
    private UnjudgedAnswer WithProof(UnjudgedAnswer answer)
    {
        var (result, evidence) = answer;
        var bounds = search?.Bounds ?? (result.Pf is { } exact ? new Interval(exact, exact) : new Interval(0, 1));
        var isOutside = result.Pf is > 0 and var pf && !bounds.Contains(pf);
        result = result with
        {
            ProvedBounds = bounds,
            Exhaustive = evidence.IsExhaustive && evidence.HasAnswer,
            Parts = search?.Parts,
            Ci95 = result.Ci95 is { } interval && !isOutside ? interval.Within(bounds) : result.Ci95,
        };
        if (result is { Exhaustive: false, Pf: > 0 and var estimate } && !isOutside)
        {
            var missed = SummaryText.CouldHaveMissed(bounds.High - estimate, Unseen(result));
            result = result with { Summary = SummaryText.Joined(result.Summary, missed) };
        }

        return new UnjudgedAnswer(result, evidence with { IsOutsideBounds = isOutside });
    }

    // The most that plain samples, of all space or of the undecided part, could well have missed.
    private double Unseen(SolveResult result)
    {
        var samples = result.Evidence.OfType<McsResult>().Max(plain => plain.Samples);
        return Math.Min(PlainSampling.UnseenSamples / samples, search?.Sampling?.Unseen ?? 1);
    }

    private UnjudgedAnswer FromBounds(double pf)
    {
        var plain = plainSampling.Run(BudgetPlan.BesideProof);
        var exact = RareResults.Exact(new SolveResult(), problem, pf);
        var result = exact.Converged
            ? exact with { Evidence = [plain with { Warnings = [] }], Summary = SummaryText.Proved(problem, pf, plain) }
            : exact with { Evidence = [plain], Summary = SummaryText.Undefined(problem) };
        return new UnjudgedAnswer(result, new SolveEvidence { HasAnswer = exact.Converged, IsExhaustive = true });
    }

    private UnjudgedAnswer FromPlain(McsResult plain)
    {
        var result = SolveResult.From(plain) with { Evidence = [plain], Warnings = plain.Warnings };
        var evidence = new SolveEvidence { HasAnswer = plain.Converged, IsExhaustive = plainSampling.ReachesCov(plain) };
        if (!plain.Converged)
            return new UnjudgedAnswer(result with { Summary = SummaryText.Undefined(problem) }, evidence);

        // Where every sample failed their spread is 0, yet the next might have been safe.
        var cov = Math.Max(plain.Cov!.Value, 1.0 / plain.Samples);
        result = result with { Cov = cov, Summary = SummaryText.Plain(plain) };
        description.Explore(plain.Pf!.Value);
        return new UnjudgedAnswer(description.AddTo(result), evidence);
    }

    private UnjudgedAnswer FromMethods(EstimatorSet methods, IEstimator primary, McsResult plain)
    {
        var answer = new AgreementReport(methods, primary, plain, search!.Sampling, run).Answer(problem);

        // Where the methods fall short, what is left may still be enough for plain sampling.
        if (!VerdictRule.IsBorneOut(answer.Evidence) || answer.Result.Cov > run.Settings.TargetCov)
        {
            var longer = plainSampling.Extend(plain, BudgetPlan.FinalRun);
            if (plainSampling.ReachesCov(longer))
                return FromPlain(longer);
        }

        return answer with { Result = description.AddTo(answer.Result) };
    }

    private UnjudgedAnswer NothingFound(McsResult first, EstimatorSet methods)
    {
        // Where the proof has bounded pf more tightly than all the plain samples could, they are not worth taking.
        var bound = Math.Min(search!.Bounds.High, search.Sampling?.Interval95().High ?? 1);
        var samples = run.Budget.For(BudgetPlan.PlainForBound).Affordable(run.SampleCost);
        var plain = bound * samples < 1 ? first : plainSampling.RunAgain(first, BudgetPlan.PlainForBound);
        if (plainSampling.ReachesCov(plain) || (!plain.Converged && plain.Undefined > 0))
            return FromPlain(plain);
        var summary = SummaryText.NothingFound(plain, run, methods.DeepestLevel, search.Bounds.High, bound);
        var warning = plain.Failures == 0 ? RareWarnings.NoFailureFound(summary) : VerdictRule.Unconfirmed(summary);
        var result = SolveResult.From(plain) with { Evidence = [plain], Summary = summary, Warnings = [warning] };
        result = result with { Ci95 = plain.Ci95?.Within(new Interval(0, bound)) };
        return new UnjudgedAnswer(result, new SolveEvidence { HasAnswer = plain.Converged });
    }
}
