using ReliabilityDsl.Execution;
using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.DesignPoints;
using ReliabilityDsl.Methods.FirstOrder;
using ReliabilityDsl.Methods.MonteCarlo;
using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Methods.RareEvents.Proposals;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Solve;

/// <summary><c>solve</c>: plain sampling where that is quick, and otherwise rare-event methods that check each other.</summary>
internal sealed class AutoSolver
{
    private const double FirstLookWork = 4e7;
    private const double PlainWork = 6e8;
    private const int FewestSafe = 100;
    private const long ScoutEvaluations = 60_000;

    private readonly Problem problem;
    private readonly SamplingRun study;
    private readonly Exploration exploration;

    private AutoSolver(Problem problem, RareSettings settings, RunContext context)
    {
        this.problem = problem;
        study = new SamplingRun(problem.LimitState, settings, context, "solve");
        exploration = new Exploration(study);
    }

    public static SolveResult Run(Problem problem, RareSettings settings, RunContext context)
    {
        if (problem.LimitState.IsExpensive)
            return ExpensiveSolver.Run(problem, settings, context);
        var solver = new AutoSolver(problem, settings, context);
        return RareResults.Completed(solver.Solve(), solver.study);
    }

    private SolveResult Solve()
    {
        var known = RareResults.KnownProbability(study);
        var plain = SamplePlainly(study.Budget.Share(0.1, known is null ? FirstLookWork : FirstLookWork / 100));
        if (known is { } pf)
            return Proved(pf, plain);

        // Where nearly every sample fails, the c.o.v. is reached before the safe ones have been counted.
        if (plain.Converged && plain.Samples - plain.Failures < FewestSafe)
            plain = SamplePlainly(study.Budget.Share(0.9, FirstLookWork), stopsAtCov: false);
        plain = Extended(plain, study.Budget.Share(0.95, PlainWork));
        if (IsSettled(plain) || (!plain.Converged && plain.Undefined >= 100 && plain.Undefined >= plain.Failures / 10))
            return FromPlain(plain);

        var inquiry = new Inquiry(study, exploration);
        inquiry.Run();
        if (inquiry.Lead is { } lead && FromInquiry(inquiry, lead, plain) is var result)
        {
            var isOpen = !result.IsTrustworthy || result.Cov > study.Settings.TargetCov;
            return isOpen && Extended(plain, study.Budget.Share(0.99)) is var longer && IsSettled(longer)
                ? FromPlain(longer)
                : WithFindings(result);
        }

        // The bound is all that there is to give, so it is worth a longer run.
        var last = SamplePlainly(study.Budget.Share(0.9, PlainWork));
        return NothingFound(last.Samples > plain.Samples ? last : plain, inquiry);
    }

    private bool IsSettled(McsResult plain) =>
        plain.Converged && plain.Cov <= study.Settings.TargetCov && plain.Samples * study.Settings.TargetCov >= 3;

    private McsResult SamplePlainly(Budget budget, bool stopsAtCov = true)
    {
        var cov = stopsAtCov ? study.Settings.TargetCov : (double?)null;
        var settings = new McsSettings(Math.Max(1, budget.Affordable(study.SampleCost)), cov, study.Settings.Seed);
        var blocks = study.Budget.EvaluationsLeft > 0 ? MonteCarlo.MonteCarlo.BlockCount(problem, settings) : 0;
        var tally = MonteCarlo.MonteCarlo.Tally(problem, settings, study.Context, 0, blocks);
        budget.Spend(tally.Samples, study.SampleCost);

        // As evidence it stands at whatever c.o.v. it reached.
        return MonteCarlo.MonteCarlo.Result(problem, new McsSettings(tally.Samples, null, settings.Seed), tally);
    }

    /// <summary>A run to the c.o.v., if the failures so far show that the budget is enough for one.</summary>
    private McsResult Extended(McsResult plain, Budget budget)
    {
        var needed = plain.Samples / (plain.Failures * Math.Pow(study.Settings.TargetCov, 2));
        var isWorthIt = !IsSettled(plain) && plain.Failures >= 10
            && needed * (1 + (2 / Math.Sqrt(plain.Failures))) <= budget.Affordable(study.SampleCost);
        return isWorthIt && SamplePlainly(budget) is var longer && longer.Samples > plain.Samples ? longer : plain;
    }

    private SolveResult Proved(double pf, McsResult plain)
    {
        var result = RareResults.Exact(new SolveResult(), problem, pf);
        return result with
        {
            Verdict = result.Converged ? Verdict.Confirmed : Verdict.Unconfirmed,
            Evidence = [plain with { Warnings = result.Converged ? [] : plain.Warnings }],
            Summary = result.Converged ? Sentences.Proved(problem, pf, plain) : Sentences.Undefined(problem),
        };
    }

    private SolveResult FromPlain(McsResult plain)
    {
        var result = Answer(plain) with { Evidence = [plain], Warnings = plain.Warnings };
        if (!plain.Converged)
            return result with { Summary = Sentences.Undefined(problem) };
        if (exploration.LastTrial is null && plain.Pf < 1)
        {
            var budget = study.Budget.Share(0.9, PlainWork);
            exploration.Search(budget.Share(0.5), ScoutEvaluations);
            exploration.Proposal.Probability = plain.Pf!.Value;
            exploration.Adapt(cov: 1, budget);
        }

        var cov = Math.Max(plain.Cov!.Value, 1.0 / plain.Samples);
        return WithFindings(result with { Cov = cov, Verdict = Verdict.Confirmed, Summary = Sentences.Plain(plain) });
    }

    private SolveResult FromInquiry(Inquiry inquiry, IEstimator lead, McsResult plain)
    {
        var judgement = new Judgement(inquiry, lead, plain);
        var others = inquiry.Estimators.Where(one => one != lead).OrderBy(one => !inquiry.Witnesses.Contains(one));
        var answer = RareResults.Of(lead, study, problem);
        var isConfirmed = answer.Converged && judgement.IsConfirmed;
        var isSpoilt = lead.Estimate.IsSpoilt;
        ResultWarning[] onUndefined = lead.Estimate.Sums.UndefinedAt is null ? [] : [answer.Warnings[0]];
        return Answer(answer) with
        {
            Verdict = isConfirmed ? Verdict.Confirmed : Verdict.Unconfirmed,
            Evidence = [answer, .. others.Select(one => RareResults.Of(one, study, problem, judgement.Objection(one))), plain],
            Warnings = isConfirmed || isSpoilt ? onUndefined : [judgement.WhyUnconfirmed(study), .. onUndefined],
            Summary = isSpoilt ? Sentences.Undefined(problem) : judgement.Sentence(),
        };
    }

    private SolveResult NothingFound(McsResult plain, Inquiry inquiry)
    {
        if (IsSettled(plain) || (!plain.Converged && plain.Undefined > 0))
            return FromPlain(plain);
        var summary = Sentences.NothingFound(plain, study, inquiry.DeepestLevel);
        var warning = plain.Failures == 0 ? RareWarnings.NoFailureFound(summary) : Judgement.Unconfirmed(summary);
        return Answer(plain) with { Evidence = [plain], Summary = summary, Warnings = [warning] };
    }

    private static SolveResult Answer(SamplingResult from) =>
        new() { Converged = from.Converged, Pf = from.Pf, Beta = from.Beta, Cov = from.Cov, Ci95 = from.Ci95, History = from.History };

    private SolveResult WithFindings(SolveResult result)
    {
        if (!result.Converged || study.IsCancelled || result.Pf == 1)
            return result;
        var regions = result.Evidence.OfType<ImportanceResult>().FirstOrDefault()?.Regions ?? RegionSummary.Of(study, problem, exploration);
        var importance = exploration.LastTrial is { } trial ? VariableImportance.Of(problem, trial.Points) : null;
        result = result with { Regions = regions, Importance = importance is null ? null : problem.Keyed(importance) };
        var form = FormAlone();
        string[] sentences = [result.Summary, Sentences.Findings(result), form is null ? "" : Sentences.FormError(form, result)];
        return result with { FormPf = form?.Pf, Summary = string.Join(' ', sentences.Where(sentence => sentence.Length > 0)) };
    }

    // FORM keeps to no cap, so it runs only where there is ample room for it. Over discrete variables it is a search for each value.
    private FormResult? FormAlone()
    {
        var isCheap = Cost.OfGradient(study.LimitState) < 3e6
            && problem.Variables.Count(variable => problem.LawOf(variable).IsDiscrete) <= 2;
        if (!isCheap || study.Budget.EvaluationsLeft < 100_000 + (100L * problem.Dimension))
            return null;
        try
        {
            var (search, context) = (new SearchSettings { MaxIterations = 100 }, study.Context with { WarmStart = null, Progress = null });
            var form = SystemForm.AppliesTo(problem)
                ? SystemForm.Run(problem, search, context, isRough: true)
                : Form.Run(problem, search, context);
            study.Budget.Spend(form.Evaluations, 0);
            return form;
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }
}
