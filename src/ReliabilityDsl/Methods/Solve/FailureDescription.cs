using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.DesignPoints;
using ReliabilityDsl.Methods.FirstOrder;
using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Methods.RareEvents.Proposals;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Solve;

/// <summary>What <c>solve</c> tells beside its answer: the regions, the variables that matter, and how far off FORM would be.</summary>
internal sealed class FailureDescription(Problem problem, SamplingRun run, Exploration exploration)
{
    // The density is wanted only for its samples, so any precision will do.
    private const double AnyCov = 1;

    // FORM keeps to no cap, so it runs only where its iterations take under a second and there is ample room for their evaluations.
    private const int FormIterations = 100;
    private const double MostWorkOfGradient = 3e6;
    private const long RoomForForm = 100_000;
    private const long RoomPerVariable = 100;

    // Over discrete variables FORM is a search for each combination of their values.
    private const int MostDiscreteVariables = 2;

    private List<WeightedPoint>? plainFailures;
    private IEnumerable<double[]>? knownPoints;
    private bool isLeftOut;

    /// <summary>Weighted samples of failure, if any were taken.</summary>
    public List<WeightedPoint>? Failures => plainFailures ?? exploration.LastPilot?.Points;

    /// <summary>Takes plain samples of failure, so that only the design points are still to be found.</summary>
    public void Take(List<WeightedPoint> failures)
    {
        plainFailures = failures;
        exploration.FindDesignPoints(run.Budget.For(BudgetPlan.Description), failures);
    }

    /// <summary>Takes weighted samples of failure and the design points, which leaves nothing to look for.</summary>
    public void Take(List<WeightedPoint> failures, IEnumerable<double[]> designPoints)
    {
        plainFailures = failures;
        knownPoints = designPoints;
    }

    /// <summary>Looks for the regions, where plain sampling gave pf before anything had explored.</summary>
    public void Explore(double pf)
    {
        if (exploration.LastPilot is not null || pf >= 1)
            return;
        isLeftOut = ModeSweep.IsNeeded(run.LimitState) && ModeSweep.WorkToStart(run.LimitState) > BudgetPlan.SweepToDescribe;
        if (isLeftOut)
            return;
        var budget = run.Budget.For(BudgetPlan.Description);
        exploration.Search(budget.For(BudgetPlan.DescriptionSearches), BudgetPlan.SignSearchToDescribe, BudgetPlan.CompilingToDescribe);
        exploration.Proposal.Probability = pf;
        exploration.Adapt(AnyCov, budget);
    }

    public SolveResult AddTo(SolveResult result)
    {
        if (!result.Converged || run.IsCancelled || result.Pf == 1)
            return result;
        var sampled = result.Evidence.OfType<ImportanceResult>().FirstOrDefault();
        var failures = Failures;
        var designPoints = knownPoints ?? exploration.DesignPoints;
        result = result with
        {
            Regions = sampled?.Regions ?? RegionSummary.Of(run, problem, designPoints, result.Pf!.Value, failures),
            Importance = failures is null ? null : VariableImportance.Of(problem, failures),
        };
        var form = run.Settings.ComparesWithForm ? FormAlone() : null;
        var summary = SummaryText.WithDescription(result, form);
        if (exploration.HasLeftModesOut && result.Regions.Count > 0)
            summary = SummaryText.Joined(summary, SummaryText.RegionsArePartial);
        else if (isLeftOut && result.Regions.Count == 0)
            summary = SummaryText.Joined(summary, SummaryText.RegionsAreLeftOut);
        return result with { FormPf = form?.Pf, Summary = summary };
    }

    private FormResult? FormAlone()
    {
        var isCheap = Cost.OfGradient(run.LimitState) < MostWorkOfGradient
            && !exploration.HasLeftModesOut
            && !ModeSweep.IsNeeded(run.LimitState)
            && problem.Variables.Count(variable => problem.LawOf(variable).IsDiscrete) <= MostDiscreteVariables;
        if (!isCheap || run.Budget.EvaluationsLeft < RoomForForm + (RoomPerVariable * problem.Dimension))
            return null;
        try
        {
            var search = new SearchSettings { MaxIterations = FormIterations, WantsOnlyBeta = true };
            var context = run.Context with { WarmStart = null, Progress = null };
            var form = SystemForm.AppliesTo(problem)
                ? SystemForm.Run(problem, search, context, isRough: true)
                : Form.Run(problem, search, context);
            run.Budget.Spend(form.Evaluations, 0);
            return form;
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }
}
