using ReliabilityDsl.Sampling.QuasiRandom;

namespace ReliabilityDsl.Methods.Optimisation;

/// <summary>What all the searching found.</summary>
/// <param name="Best">The best end.</param>
/// <param name="Others">The other feasible ends, best first.</param>
/// <param name="Starts">From how many points it searched.</param>
internal sealed record SearchSummary(SearchEnd Best, IReadOnlyList<SearchEnd> Others, int Starts)
{
    /// <summary>How many combinations of listed values were tried, and how many there are.</summary>
    public (int Tried, double All)? Combinations { get; init; }
}

/// <summary>Searches from the script's values, and from others spread over the bounds or around those values.</summary>
internal sealed class MultiStart(Trials trials, IReadOnlyList<int> free, bool isThorough)
{
    // The starts share this much work, in the measure of WorkAt, within these limits. Past the last, there are only two.
    private const double WorkOfStarts = 200;
    private const int FewestStarts = 3;
    private const int MostStarts = 20;
    private const double LargeWork = 5_000;

    // An analysis by FORM costs about as much as binding the rest of a script so many times.
    private const double WorkOfAnalysis = 5;

    // Without bounds, starts lie within this factor of the script's value. While none has led anywhere feasible, so many more are
    // tried within the second factor. A range wider than that is spread over by its logarithm.
    private const double Spread = 4;
    private const double WideSpread = 100;
    private const int WideStarts = 8;

    // Of the optima that FORM finds in place of sampling, so many are searched from again.
    private const int MostRefined = 3;

    private readonly List<SearchEnd> ends = [];
    private int starts;

    /// <summary>The work of one reading, where that of a script with no analyses is 1.</summary>
    public static double WorkAt(GoalReading reading) => 1 + (WorkOfAnalysis * reading.Analyses.Count);

    /// <summary>Null if the script has no numbers at any start.</summary>
    /// <param name="first">The reading at the first start, with FORM in place of sampling.</param>
    /// <param name="wanted">How many starts; when null, as many as suit the problem.</param>
    /// <param name="mayWiden">Whether to look further afield if nothing feasible turns up.</param>
    public SearchSummary? Run(GoalReading first, int? wanted, bool mayWiden)
    {
        // Sampling is slow, and sees no slope where nothing fails. So FORM leads the way, and sampling goes on from where it ends.
        var leads = first.HasStandIns && !Precision.Of(first).IsSampled;
        if (leads || !first.HasStandIns)
            FromAll(first, wanted, mayWiden);
        if (!first.HasStandIns)
            return Summary();
        ends.RemoveAll(end => end.Ending == SearchEnding.Unbounded);
        var leaders = ends.Where((end, i) => i == 0 || (end.IsFeasible && end.Flat.Count == 0)).Take(MostRefined).ToList();
        var tried = starts;
        ends.Clear();
        foreach (var leader in leaders)
            From(trials.At(leader.Reading.Values, new Manner(isThorough), leader.Reading));
        starts = tried;
        if (ends.Count == 0)
            FromAll(trials.At(first.Values, new Manner(isThorough)), wanted, mayWiden);
        return Summary();
    }

    private SearchSummary? Summary() => ends.Count == 0 ? null : new(ends[0], [.. ends.Skip(1).Where(end => end.IsFeasible)], starts);

    private void FromAll(GoalReading first, int? wanted, bool mayWiden)
    {
        var manner = first.Manner with { IsThorough = isThorough };
        var count = wanted ?? StartsFor(first);
        From(trials.Traced?.Serves(manner) == true ? trials.At(first.Values, manner, first) : first with { Manner = manner });
        foreach (var values in Spreading(first.Values, count - 1, Spread))
            From(trials.At(values, manner));
        var isCheap = !first.RunsPrograms && WorkAt(first) * free.Count < LargeWork;
        foreach (var values in Spreading(first.Values, mayWiden && isCheap ? WideStarts : 0, WideSpread))
        {
            if (!ends.Exists(end => end.IsFeasible))
                From(trials.At(values, manner));
        }
    }

    private int StartsFor(GoalReading first)
    {
        var work = WorkAt(first) * (free.Count + 1);
        return first.RunsPrograms ? 1
            : work > LargeWork || Precision.Of(first).IsSampled ? 2
            : Math.Clamp((int)(WorkOfStarts / work), FewestStarts, MostStarts);
    }

    // The ends are kept best first, and each place once.
    private void From(GoalReading start)
    {
        if (!start.IsValid)
            return;
        starts++;
        var end = LocalSearch.Run(trials, free, start, IsKnown);
        if (end is null)
            return;
        var sense = trials.Goal.Sense;
        if (ends.Find(known => IsAt(known, end.Reading.Values)) is { } same)
        {
            if (!end.IsBetterThan(same, sense))
                return;
            ends.Remove(same);
        }

        var place = ends.FindIndex(known => end.IsBetterThan(known, sense));
        ends.Insert(place < 0 ? ends.Count : place, end);
    }

    private bool IsKnown(TrialPoint point) => ends.Exists(known => known.Ending == SearchEnding.Settled && IsAt(known, point.Values));

    private static bool IsAt(SearchEnd end, double[] values) =>
        end.Frame!.Distance(end.Reading.Values, values) < end.Frame.Precision.Nearness;

    // Sobol′ points, the same in every run.
    private List<double[]> Spreading(double[] centre, int count, double spread)
    {
        List<double[]> points = [.. Enumerable.Range(0, count).Select(_ => centre.ToArray())];
        if (count == 0)
            return points;
        var sobol = new SobolPoints(free.Count);
        var shares = new double[count];
        foreach (var (i, index) in free.Index())
        {
            sobol.Fill(key: (ulong)spread, i, 0, shares);
            for (var k = 0; k < count; k++)
                points[k][index] = ValueAt(trials.Goal.Variables[index], shares[k], spread);
        }

        return points;
    }

    private static double ValueAt(DesignVariable variable, double share, double spread)
    {
        var ratio = variable.Upper / variable.Lower;
        if (variable.Lower > 0 && ratio is > WideSpread and < double.PositiveInfinity)
            return variable.Clamp(variable.Lower * Math.Pow(ratio, share));
        if (double.IsFinite(variable.Range))
            return variable.Clamp(variable.Lower + (share * variable.Range));
        var side = (2 * share) - 1;
        var value = variable.Start != 0 ? variable.Start * Math.Pow(spread, side) : spread * side * variable.Size;

        // What falls beyond the one bound is reflected in it.
        return (2 * variable.Clamp(value)) - value;
    }
}
