using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Methods.RareEvents.Chains;
using ReliabilityDsl.Methods.RareEvents.Lines;
using ReliabilityDsl.Methods.RareEvents.Proposals;

namespace ReliabilityDsl.Methods.Solve;

/// <summary>
/// Runs rare-event methods against each other. All are unbiased, and go wrong only by missing a region, which makes them low. So the
/// answer comes from a method that no other exceeds, and it is borne out when one with other blind spots finds the same.
/// </summary>
internal sealed class Inquiry(SamplingRun study, Exploration exploration)
{
    /// <summary>The standard errors by which two estimates may differ and still agree.</summary>
    public const double Agreement = 3.5;

    /// <summary>An estimate rougher than this bears nothing out.</summary>
    public const double RoughestWitness = 0.15;

    private const long ScoutEvaluations = 1_500_000;
    private const double RoughCov = 0.07;
    private const double WitnessCov = 0.12;
    private const double SmallWork = 3e8;
    private const int MostDirectionalDimensions = 10;

    private readonly SubsetSimulation subset = new(study);
    private readonly List<IEstimator> estimators = [];
    private readonly double usualWork = study.Settings.UsualWork;
    private readonly double targetCov = study.Settings.TargetCov;
    private ImportanceSampling? importance;

    /// <summary>The methods that were run.</summary>
    public IReadOnlyList<IEstimator> Estimators => estimators;

    /// <summary>The one that gives the answer; null if no failure was found.</summary>
    public IEstimator? Lead { get; private set; }

    /// <summary>Those that bear the lead out.</summary>
    public List<IEstimator> Witnesses => estimators.FindAll(other => Lead is not null && other != Lead && Agree(Lead, other));

    /// <summary>Those that found significantly more probability than the lead.</summary>
    public List<IEstimator> Objectors => estimators.FindAll(other => Lead is not null && Exceeds(other, Lead));

    /// <summary>The probability of the last level that subset simulation reached by following G downhill.</summary>
    public double DeepestLevel => subset.PilotProbability;

    public static bool Exceeds(IEstimator first, IEstimator second) =>
        first.Estimate.IsSound && (second.Estimate.Pf == 0 || first.Estimate.ExcessOver(second.Estimate) > Agreement);

    public void Run()
    {
        if (!Explore())
            return;
        for (var round = 0; round < 2 && !study.IsCancelled; round++)
        {
            SampleProposal();
            if (importance!.Estimate.IsMostlyUndefined)
            {
                Lead = importance;
                return;
            }

            Lead = Choose();
            SeekWitness();
            Lead = Choose();
            Lead.Run(targetCov, study.Budget.Share(0.85));
            SeekWitness();
            if (Objectors.Count == 0 && Lead.Estimate.IsSound)
                break;
            importance.Repair(subset, Stage(0.3));
        }

        Lead?.Run(targetCov, study.Budget.Share(0.99));

        // A closer second opinion, where it is cheap.
        Witnesses.FirstOrDefault()?.Run(3 * targetCov, study.Budget.Share(0.9, SmallWork));
        SeekWitness();
    }

    private static bool Agree(IEstimator first, IEstimator second) =>
        first.Estimate is { IsSound: true, Cov: <= RoughestWitness } && second.Estimate is { IsSound: true, Cov: <= RoughestWitness }
        && Math.Abs(first.Estimate.ExcessOver(second.Estimate)) <= Agreement;

    private Budget Stage(double fraction) => study.Budget.Share(fraction, fraction * usualWork);

    private bool Explore()
    {
        subset.RunPilot(Stage(0.1));
        subset.Run(
            RoughCov, study.Budget.Share(study.Settings.Samples is null ? 0.2 : 0.5, Math.Max(2 * SmallWork, subset.WorkOfFewestRepeats)));
        if (subset.Arrived)
            estimators.Add(subset);
        exploration.Search(Stage(0.2), ScoutEvaluations);
        if (subset.Points.Count > 0)
            exploration.Include([.. subset.Points.Take(subset.Points.Count / 2).Select(point => point.U)],
                subset.Estimate.Pf + subset.Estimate.Sums.Undefined);
        else
            exploration.Include(subset.PilotPoints, subset.PilotProbability);
        exploration.Adapt(targetCov, Stage(0.25));
        return exploration.Proposal.Regions.Count > 0;
    }

    // A run with a repaired proposal takes the place of the one before.
    private void SampleProposal()
    {
        estimators.Remove(importance!);
        importance = ImportanceSampling.Settled(study, exploration, subset, Stage(0.25));
        estimators.Insert(0, importance);
    }

    // Importance sampling knows of every region that any search found, so it leads whenever it can reach the c.o.v. in good time.
    private IEstimator Choose()
    {
        var credible = estimators.FindAll(one => one.Estimate.IsSound && !estimators.Exists(other => Exceeds(other, one)));
        var advantage = importance!.Estimate.WorkFor(targetCov) < 0.25 * usualWork ? 0 : 0.5;
        return credible.MinBy(one => one.Estimate.WorkFor(targetCov) * (one == importance ? advantage : 1))
            ?? estimators.MinBy(one => one.Estimate.Cov)!;
    }

    private void SeekWitness()
    {
        if (IsWanted() && study.Dimension <= MostDirectionalDimensions && !estimators.Exists(one => one is DirectionalSampling))
            Call(new DirectionalSampling(study, exploration.Proposal.Probability), study.Budget.Share(0.2, SmallWork));
        if (IsWanted() && !Exceeds(Lead!, subset) && subset.Estimate.WorkFor(WitnessCov) < 0.4 * usualWork)
            subset.Run(WitnessCov, Stage(0.4));
        if (IsWanted() && !estimators.Exists(one => one is SubsetSimulation && one != subset))
        {
            var guided = new SubsetSimulation(study, importance!.Mixture);
            guided.RunPilot(study.Budget.Share(0.15, 0.05 * usualWork));
            Call(guided, study.Budget.Share(study.Settings.Samples is null ? 0.25 : 0.7, 0.25 * usualWork));
        }

        if (IsWanted() && Lead != importance)
            importance!.Run(RoughCov, Stage(0.5));

        bool IsWanted() => Lead is not null && Witnesses.Count == 0 && !study.IsCancelled;
    }

    private void Call(IEstimator witness, Budget budget)
    {
        witness.Run(RoughCov, budget);
        if (witness.Estimate.Sums.Count > 0)
            estimators.Add(witness);
    }
}
