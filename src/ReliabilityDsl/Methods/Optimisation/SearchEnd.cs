namespace ReliabilityDsl.Methods.Optimisation;

/// <summary>How a search ended, from the surest.</summary>
internal enum SearchEnding
{
    /// <summary>The slopes balance; or no constant was free to move.</summary>
    Settled,

    /// <summary>The slopes jump, and a direct search could find nothing better.</summary>
    Corner,

    /// <summary>Just beside the point the objective jumps, or the script has no value.</summary>
    Edge,

    /// <summary>The requirements are met, but nothing shows that the point is an optimum.</summary>
    Unsettled,

    /// <summary>The objective went on improving as a constant ran off.</summary>
    Unbounded,

    /// <summary>The point is the nearest miss.</summary>
    Infeasible,
}

/// <summary>Where a search from one start ended.</summary>
/// <param name="Reading">The point.</param>
/// <param name="Ending">Why it ended there.</param>
/// <param name="Met">Whether each requirement is met there, within the search's tolerance.</param>
internal sealed record SearchEnd(GoalReading Reading, SearchEnding Ending, bool[] Met)
{
    // Objectives that differ by less than this share of what a resolution's step could change are equal.
    private const double TieShare = 0.1;

    /// <summary>Null where no constant was free to move.</summary>
    public Frame? Frame { get; init; }

    public StationaryPoint? Stationary { get; init; }

    /// <summary>The constant that ran off, or along which the edge lies.</summary>
    public int? Culprit { get; init; }

    public bool IsFeasible => Ending != SearchEnding.Infeasible;

    /// <summary>Whether its values are given as the answer.</summary>
    public bool IsAnswer => Ending < SearchEnding.Unbounded;

    /// <summary>The constants that can move with no effect on the objective.</summary>
    public IReadOnlyList<int> Flat => [.. (Stationary?.Hessian.FlatCoordinates ?? []).Distinct().Order().Select(i => Frame!.Free[i])];

    /// <summary>A point that is taken as it stands.</summary>
    public static SearchEnd Fixed(GoalReading reading) => new(
        reading,
        reading.Requirements.All(requirement => requirement.Holds) ? SearchEnding.Settled : SearchEnding.Infeasible,
        [.. reading.Requirements.Select(requirement => requirement.Holds)]);

    public bool TiesWith(SearchEnd other) => Math.Abs(Reading.Objective - other.Reading.Objective) <= Math.Min(Tolerance, other.Tolerance);

    /// <summary>What is feasible comes first, then the better objective; of two misses, the nearer.</summary>
    public bool IsBetterThan(SearchEnd? other, int sense)
    {
        if (other is null || IsFeasible != other.IsFeasible)
            return other is null || IsFeasible;
        if (!IsFeasible && Math.Abs(Reading.Miss - other.Reading.Miss) > Precision.Exact.Resolution * Reading.Miss)
            return Reading.Miss < other.Reading.Miss;
        return TiesWith(other) ? Ending < other.Ending : sense * Reading.Objective < sense * other.Reading.Objective;
    }

    private double Tolerance
    {
        get
        {
            if (Frame is null)
                return Precision.Exact.Noise * Math.Abs(Reading.Objective);
            var size = Stationary is null ? 0 : Math.Abs(Stationary.Hessian.Size * Frame.Gauge.ObjectivePerF(Reading));
            return (Stationary is null ? 1 / TieShare : TieShare) * Frame.Precision.Resolution * (size + Math.Abs(Reading.Objective));
        }
    }
}
