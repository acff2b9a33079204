using ReliabilityDsl.Fields;
using ReliabilityDsl.Model;

namespace ReliabilityDsl.Results;

/// <summary>A part of the failure domain that lies apart from the others, or around a design point of its own.</summary>
public sealed class FailureRegion
{
    // Only the largest regions list their points, since there may be a thousand, each of a thousand variables.
    private const int MostListed = 32;

    private readonly Problem problem;
    private readonly double[] u;

    internal FailureRegion(double share, double distance, bool isDesignPoint, Problem problem, double[] u)
    {
        Share = share;
        Distance = distance;
        IsDesignPoint = isDesignPoint;
        this.problem = problem;
        this.u = u;
    }

    /// <summary>About how much of pf it holds, from 0 to 1.</summary>
    public double Share { get; }

    /// <summary>The distance of <see cref="U"/> from the origin: the region's β, if that is a design point.</summary>
    public double Distance { get; }

    /// <summary>Whether the point is the region's design point, and not just a likely sample within it.</summary>
    public bool IsDesignPoint { get; }

    /// <summary>The point, in the variables' own units.</summary>
    public NamedValues Point => field ??= problem.InOwnUnits(problem.ToPhysical(u));

    /// <summary>The point in standard normal space.</summary>
    public NamedValues U => field ??= problem.Keyed(u);

    internal static IEnumerable<FieldSet> Fields(IReadOnlyList<FailureRegion> regions) => regions.Select((region, i) => new FieldSet
    {
        { "share", region.Share },
        { "distance", region.Distance },
        { "isDesignPoint", region.IsDesignPoint },
        { "point", i < MostListed ? region.Point : null },
        { "u", i < MostListed ? region.U : null },
    });
}

/// <summary>What <c>importance</c> gives.</summary>
public sealed record ImportanceResult : SamplingResult
{
    internal ImportanceResult()
        : base("importance")
    {
    }

    /// <summary>The failure regions that it sampled, largest first. Those with under 2% of the largest one's share are left out.</summary>
    public IReadOnlyList<FailureRegion> Regions { get; internal init; } = [];

    /// <summary>How many equally weighted failures the weighted ones are worth: (Σw)²/Σw².</summary>
    public double? EffectiveSamples { get; internal init; }

    /// <summary>The part of pf that comes from the one heaviest sample.</summary>
    public double? LargestWeight { get; internal init; }

    internal override void AddFields(FieldSet fields)
    {
        base.AddFields(fields);
        fields.Add("effectiveSamples", EffectiveSamples);
        fields.Add("largestWeight", LargestWeight);
        fields.Add("regions", FailureRegion.Fields(Regions));
    }
}

/// <summary>The estimate from plain samples of what a proof left undecided. It is evidence in <c>solve</c>.</summary>
internal sealed record PartitionResult() : SamplingResult("partition")
{
    /// <summary>The failure regions that it sampled, largest first.</summary>
    public IReadOnlyList<FailureRegion> Regions { get; init; } = [];

    internal override void AddFields(FieldSet fields)
    {
        base.AddFields(fields);
        fields.Add("regions", FailureRegion.Fields(Regions));
    }
}

/// <summary>One level of a subset simulation.</summary>
/// <param name="Threshold">The value that the level's samples are below; 0 for the last.</param>
/// <param name="Probability">The probability of the level.</param>
public readonly record struct SubsetLevel(double Threshold, double Probability);

/// <summary>What <c>subset</c> gives.</summary>
public sealed record SubsetResult : SamplingResult
{
    internal SubsetResult()
        : base("subset")
    {
    }

    /// <summary>The levels, from the likeliest to failure itself.</summary>
    public IReadOnlyList<SubsetLevel> Levels { get; internal init; } = [];

    /// <summary>Whether the thresholds are values of g, in SI, and not of a rescaled margin that fails in the same places.</summary>
    public bool LevelsAreOfG { get; internal init; }

    /// <summary>How many independent runs the estimate is the mean of.</summary>
    public long Repeats { get; internal init; }

    internal override void AddFields(FieldSet fields)
    {
        base.AddFields(fields);
        fields.Add("repeats", Repeats);
        fields.Add("levels", Levels.Select(level =>
            new FieldSet { { "threshold", level.Threshold }, { "probability", level.Probability } }));
        fields.Add("levelsAreOfG", LevelsAreOfG);
    }
}

/// <summary>What <c>line</c> and <c>directional</c> give.</summary>
public sealed record LineResult : SamplingResult
{
    internal LineResult(string method)
        : base(method)
    {
    }

    /// <summary>How many lines, or rays from the origin, the estimate is the mean of.</summary>
    public long Lines { get; internal init; }

    /// <summary>Whether the lines are rays from the origin.</summary>
    internal bool AreRays { get; private init; }

    internal static LineResult OfRays() => new("directional") { AreRays = true };

    internal override void AddFields(FieldSet fields)
    {
        base.AddFields(fields);
        fields.Add("lines", Lines);
    }
}
