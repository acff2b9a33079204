using ReliabilityDsl.Execution;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.Simulation;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Conditioning;

/// <summary>
/// <c>simulate</c> on a problem with evidence. Draws in which Z does not hold are dropped, so those that are kept are independent
/// samples of the posterior, each of full worth.
/// </summary>
internal static class GivenSimulation
{
    private const double LikelihoodCov = 0.01;

    // Where Z is less likely than this, the map is fitted to the conditions too.
    private const double RareEvidence = 0.05;

    // Drawing ends after this much work, or after that of this many draws for each sample asked for, whichever is more.
    private const double MostWork = 6 * BudgetPlan.Second;
    private const double DrawsPerSample = 3;

    // With fewer samples than the first there is no answer. Fewer than the second are said to be few.
    private const int FewestSamples = 100;
    private const int AmpleSamples = 100_000;

    // The prior is only drawn behind the posterior.
    private const int PriorSamples = 100_000;

    public static SimulationResult Run(Problem problem, SimulationSettings settings, RunContext context, Stream? draws)
    {
        var posterior = new Posterior(problem, settings.Seed, context);
        var weighed = WeighedEvidence.Of(posterior, LikelihoodCov, settings.Seed, context);
        if (weighed.Probability is { Result.Pf: < RareEvidence, Problem.LimitState.IsExpensive: false } z && HasConditions(problem))
        {
            var fitted = new Posterior(problem, settings.Seed, context, coversConditions: true);
            if (fitted.Obstacle is null && Covers(fitted, z) && fitted.LogScale < posterior.LogScale)
                posterior = fitted;
        }

        if (!weighed.IsBorneOut)
            return weighed.AddTo(Unanswered(problem, settings));
        var kept = posterior.OfQuantities();
        var graphs = kept.Space.Express([.. kept.Roots]);
        var isExpensive = GraphWalk.InOrder(graphs).Exists(node => node.Op == Op.Call && node.Function.IsExpensive);
        var work = Cost.OfGraphs(graphs) + Cost.OfSample(kept.LimitState);
        var mostDraws = Math.Max(DrawsPerSample * settings.Samples, isExpensive ? 0 : MostWork / work);
        var own = settings with { MostDraws = (long)mostDraws, Unwritten = posterior.Auxiliary };
        var result = Simulation.Simulation.Run(kept, own, context, draws);
        if (result.Samples < Math.Min(settings.Samples, AmpleSamples) && !context.Cancellation.IsCancellationRequested)
        {
            var few = EvidenceWarnings.FewKept(result.Samples, result.Evaluations);
            result = result.Samples < FewestSamples ? Unanswered(problem, settings) with { Draws = draws } : result;
            result = result with { Warnings = [.. result.Warnings, few] };
        }

        return weighed.AddTo(isExpensive || !result.Converged ? result : WithPrior(result, problem, settings, context));
    }

    private static bool HasConditions(Problem problem) => !problem.Given!.Condition.IsConstant;

    // The samples that `solve` took of Z come from searches of another kind, and so test this cover.
    private static bool Covers(Posterior fitted, JointProbability z)
    {
        if (fitted.Uncovered(z.Problem, z.Samples).Points is [_, ..] missed)
            fitted.Include(missed);
        return z.Samples.Count > 0;
    }

    private static SimulationResult Unanswered(Problem problem, SimulationSettings settings) => new()
    {
        Seed = settings.Seed,
        Probabilities = settings.Probabilities,
        Quantities = [.. problem.Quantities.Select(quantity => new QuantitySummary(quantity.Name, quantity.Unit))],
    };

    private static SimulationResult WithPrior(SimulationResult result, Problem problem, SimulationSettings settings, RunContext context)
    {
        if (context.Cancellation.IsCancellationRequested)
            return result;
        var plain = problem.Asking([.. problem.Quantities.Select(quantity => quantity with { Given = null })], null, []);
        var few = settings with { Samples = Math.Min(settings.Samples, PriorSamples) };
        var prior = Simulation.Simulation.Run(plain, few, context with { Progress = null });
        return result with { Quantities = [.. result.Quantities.Zip(prior.Quantities, (after, before) => after with { Prior = before })] };
    }
}
