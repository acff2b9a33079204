using ReliabilityDsl.Execution;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Methods.RareEvents.Proposals;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;
using ReliabilityDsl.Sampling;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Methods.Conditioning;

/// <summary>
/// Restates a problem's evidence as one event Z in a standard normal space, so that methods which know nothing of evidence can be used:
/// <code>
/// P(F | evidence) = P(F and Z)/P(Z),   likelihood = M·P(Z)
/// </code>
/// Conditions are events as they stand. For observations, space is mapped so that it covers the posterior (<see cref="PosteriorCover"/>),
/// and the weight that is left becomes an event too (<see cref="Acceptance"/>). One thread uses it.
/// </summary>
internal sealed class Posterior
{
    // Far from the streams of the methods, so that the cover is independent of their samples.
    private const long Stream = 1L << 40;

    private readonly GraphBuilder graph = new();
    private readonly Acceptance acceptance = new();
    private readonly CoverSearch? search;
    private readonly PosteriorCover? exactCover;

    /// <param name="problem">One that has evidence.</param>
    /// <param name="seed">For the search of the posterior.</param>
    /// <param name="context">The run.</param>
    /// <param name="coversConditions">Whether the map is to make rare conditions likely too. Nothing can then be proved.</param>
    public Posterior(Problem problem, long seed, RunContext context, bool coversConditions = false)
    {
        Problem = problem;
        if (Evidence.LogLikelihood is { IsConstant: true, Value: var constant } && !coversConditions)
        {
            Obstacle = constant > ObservedDensity.RuledOut / 2 ? null : EvidenceWarnings.NoPossiblePoint(problem);
            return;
        }

        Space = InformedSpace.Of(problem, coversConditions);
        if (Space is not { Dimension: > 0 })
        {
            Obstacle = Space is null ? EvidenceWarnings.TooManyDirections() : EvidenceWarnings.NoPossiblePoint(problem);
            return;
        }

        if (Space.IsLinearGaussian && PosteriorPeak.Tangent(Space, new double[Space.Dimension]) is { } normal)
            exactCover = PosteriorCover.By(normal, [PosteriorPeak.At(Space, normal.Mean)]);
        else
            search = CoverSearch.Run(Space, new RandomStream(seed, Stream), context.Cancellation);
        Obstacle = Cover is { LogBound: > ObservedDensity.RuledOut / 2 } ? null : EvidenceWarnings.NoPossiblePoint(problem);
    }

    /// <summary>The problem as the script states it.</summary>
    public Problem Problem { get; }

    public Evidence Evidence => Problem.Given!;

    /// <summary>Why there is no posterior, if there is none. Nothing else may then be used.</summary>
    public ResultWarning? Obstacle { get; }

    /// <summary>Whether no weight is left over, so that Z is just the conditions and what is proved of it holds.</summary>
    public bool IsExact => search is null;

    /// <summary>ln M. It changes when <see cref="Include"/> widens the cover.</summary>
    public double LogScale => Cover?.LogBound ?? Evidence.LogLikelihood.Value;

    /// <summary>The directions that are mapped; null where none are.</summary>
    public InformedSpace? Space { get; }

    /// <summary>The peaks of φ·L, heaviest first, unless <see cref="IsExact"/>.</summary>
    public IReadOnlyList<PosteriorPeak> Peaks => search?.Peaks ?? [];

    /// <summary>The variable that Z has beside the script's own, unless <see cref="IsExact"/>.</summary>
    public RandomVariable Auxiliary => acceptance.Variable;

    private PosteriorCover? Cover => search?.Cover ?? exactCover;

    /// <summary>The problem of Z alone.</summary>
    public Problem OfEvidence()
    {
        var (map, z) = Event();
        var evidence = new Quantity(z, "the evidence", Unit.None, IsCondition: true);

        // The map's variables must be there. A dependent variable's coordinate keeps its meaning only beside all the others.
        var beside = Problem.Space.Links.Count > 0 ? Problem.Variables : Space?.Variables ?? [];
        return Problem.Asking([evidence], map, beside);
    }

    /// <summary>The problem of an event together with Z. The event is a margin over the variables of <see cref="Problem"/>.</summary>
    public Problem Of(Node margin)
    {
        var (map, z) = Event();
        var joint = Problem.Subject with { Node = graph.Apply(Op.All, margin, z), Given = null };
        return Problem.Asking([z.IsConstant ? joint : joint with { Unit = Unit.None, IsCondition = true }], map, Problem.Variables);
    }

    /// <summary>The problem's own quantities in the mapped space, with Z as their one condition.</summary>
    public Problem OfQuantities()
    {
        var (map, z) = Event();
        var evidence = new Evidence(Evidence.Name, z, graph.Constant(0), []);
        return Problem.Asking([.. Problem.Quantities.Select(quantity => quantity with { Given = evidence })], map, Problem.Variables);
    }

    /// <summary>
    /// The share by which an event's probability is too low because w passes M, judged by weighted samples of the event in one of
    /// these problems; and the points at which it does.
    /// </summary>
    public (double Share, Particle[] Points) Uncovered(Problem joint, IReadOnlyList<WeightedPoint> samples)
    {
        if (search is null)
            return (0, []);
        var (normal, logBound) = search.Cover;
        var points = Space!.Evaluate([.. samples.Select(sample => Space.Project(joint.PriorCoordinates(sample.U)))]);
        var excesses = Array.ConvertAll(points, point => point.IsPossible ? Math.Max(0, normal.LogWeight(point) - logBound) : 0);
        var share = WeightedPoint.Shares(samples).Zip(excesses, (part, excess) => part > 0 ? part * (Math.Exp(excess) - 1) : 0).Sum();
        return (share, [.. points.Where((_, i) => excesses[i] > 0)]);
    }

    /// <summary>Widens the cover. Problems that were made before keep their own map, and the <see cref="LogScale"/> of that time.</summary>
    public void Include(IReadOnlyList<Particle> uncovered) => search!.Include(uncovered);

    /// <summary>Widens the cover if it leaves out a tail that could matter to an event this rare. Returns whether it did.</summary>
    public bool Deepen(double probability) => search?.Deepen(probability) == true;

    private (PosteriorMap? Map, Node Z) Event()
    {
        var map = Cover is { } cover ? Space!.MapTo(cover.Normal) : null;
        if (IsExact)
            return (map, Evidence.Condition);
        var logWeight = graph.Add(Evidence.LogLikelihood, graph.Symbol(map!));
        return (map, graph.Apply(Op.All, Evidence.Condition, acceptance.Margin(graph, logWeight, LogScale)));
    }
}
