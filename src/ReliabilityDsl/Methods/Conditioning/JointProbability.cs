using ReliabilityDsl.Execution;
using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Methods.RareEvents.Proposals;
using ReliabilityDsl.Methods.Solve;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.Conditioning;

/// <summary>The probability of an event in a <see cref="Posterior"/>'s space. Times M, it is ∫φ·L over that event.</summary>
/// <param name="Problem">The event.</param>
/// <param name="Result">What a method made of it.</param>
/// <param name="LogScale">ln M, as it was then.</param>
internal sealed record JointProbability(Problem Problem, SamplingResult Result, double LogScale)
{
    // The cover is widened at most so often for one event.
    private const int MostWidenings = 3;

    // What the cover then still misses must be below this part of the c.o.v., or the answer does not stand.
    private const double TolerableMiss = 0.2;

    // An event that is proved to be less likely than this is one that the conditions rule out, as a proof load does a lesser load.
    private const double RuledOut = 1e-100;

    /// <summary>What bears it out, if it comes from <c>solve</c>.</summary>
    public SolveEvidence Support { get; init; } = new();

    /// <summary>Samples of the event, where there are any.</summary>
    public IReadOnlyList<WeightedPoint> Samples { get; init; } = [];

    /// <summary>Up to so many samples of the event. Where it is all but certain no search samples it, and any points will do.</summary>
    public List<WeightedPoint> SamplesOrAny(int most)
    {
        const int Enough = 2_000;
        if (Samples.Count > 0)
            return Samples.Count <= most ? [.. Samples] : [.. WeightedPoint.Resampled(Samples, most)];
        var random = new RandomStream(0);
        var points = Enumerable.Range(0, Result.Pf > 0.5 ? Math.Min(most, Enough) : 0).Select(_ => new double[Problem.Dimension]).ToList();
        points.ForEach(point => random.FillNormals(point));
        return WeightedPoint.Evenly(points);
    }

    /// <summary>By <c>solve</c>, which is run again under a wider cover if the cover turns out to miss part of the event.</summary>
    public static JointProbability Solve(Posterior posterior, Func<Problem> problemOfEvent, RareSettings settings, RunContext context)
    {
        var evaluations = 0L;
        for (var widenings = 0; ; widenings++)
        {
            var problem = problemOfEvent();
            var answer = AutoSolver.FindAnswer(problem, settings with { ComparesWithForm = false }, context);
            if (answer.Result is { Pf: 0, ProvedBounds.High: < RuledOut } none)
                answer = new(none with { Exhaustive = true, Warnings = [] }, answer.Evidence with { IsExhaustive = true });
            evaluations += answer.Result.Evaluations;
            var (missed, points) = posterior.Uncovered(problem, answer.Failures);
            var isCovered = missed <= TolerableMiss * settings.TargetCov;
            var found = new JointProbability(problem, answer.Result with { Evaluations = evaluations }, posterior.LogScale)
            {
                Support = answer.Evidence with { MissesPosterior = !isCovered },
                Samples = answer.Failures,
            };
            if (context.Cancellation.IsCancellationRequested)
                return found;
            if (!isCovered)
                posterior.Include(points);
            else if (answer.Result.Pf is not { } probability || !posterior.Deepen(probability))
                return found;
            if (widenings == MostWidenings)
                return found with { Support = found.Support with { MissesPosterior = true } };
        }
    }
}
