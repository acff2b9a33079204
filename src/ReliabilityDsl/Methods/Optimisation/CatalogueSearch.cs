namespace ReliabilityDsl.Methods.Optimisation;

/// <summary>
/// The best combination of the constants that are limited to lists, with any others made best for each. It tries them all if it can
/// afford to. If not, it changes one constant, or two together, for as long as that helps.
/// </summary>
internal sealed class CatalogueSearch
{
    // The work that may be spent, in the measure of MultiStart.WorkAt.
    private const double MostWork = 300_000;

    // A search over the other constants takes about so many readings for each, and a sample is worth about so many by FORM.
    private const double ReadingsPerConstant = 30;
    private const double WorkOfSampling = 100;

    // So many combinations are always affordable.
    private const int FewestCombinations = 24;

    // Each combination is searched from so many starts; the winner, from all.
    private const int StartsOfEach = 2;

    // Up to so many analyses in all, each has FORM's safeguards, and not only those of the winner.
    private const int MostSafeguarded = 300;

    // So many runners-up are kept, to see whether they tie.
    private const int MostOthers = 3;

    private readonly Trials trials;
    private readonly bool isThorough;
    private readonly int[] listed;
    private readonly int[] free;
    private readonly HashSet<string> tried = [];
    private readonly List<(int[] Picks, SearchEnd End)> ranking = [];
    private readonly double[] start;
    private readonly double affordable;

    private CatalogueSearch(Trials trials, GoalReading first, bool isThorough)
    {
        this.trials = trials;
        this.isThorough = isThorough;
        var variables = trials.Goal.Variables;
        listed = [.. Enumerable.Range(0, variables.Count).Where(i => variables[i].Choices is not null)];
        free = [.. Enumerable.Range(0, variables.Count).Except(listed)];
        start = first.Values;
        var isSlow = first.HasStandIns || first.RunsPrograms || Precision.Of(first).IsSampled;
        var work = MultiStart.WorkAt(first) * (1 + (ReadingsPerConstant * free.Length)) * (isSlow ? WorkOfSampling : 1);
        affordable = Math.Max(FewestCombinations, MostWork / work);
    }

    private int Sense => trials.Goal.Sense;

    /// <summary>Null if the script has no numbers for any combination that was tried.</summary>
    public static SearchSummary? Run(Trials trials, GoalReading first, bool isThorough)
    {
        var variables = trials.Goal.Variables;
        var all = variables.Aggregate(1.0, (count, variable) => count * (variable.Choices?.Count ?? 1));
        var isSmall = variables.All(variable => variable.Choices is not null) && all * first.Analyses.Count <= MostSafeguarded;
        var search = new CatalogueSearch(trials, first, isThorough || isSmall);
        if (all <= search.affordable || search.listed.Length == 1)
            search.TryAll((int)all);
        else
            search.Improve(first);
        if (search.ranking is not [var (_, best), .. var rest])
            return null;
        var summary = search.free.Length == 0 ? null : search.Continuous(best.Reading.Values, trials.Goal.Starts, mayWiden: true);
        summary = summary is null || best.IsBetterThan(summary.Best, search.Sense) ? new(best, [], summary?.Starts ?? 0) : summary;
        var ties = rest.Select(entry => entry.End).Where(end => end.IsFeasible && end.TiesWith(summary.Best));
        return summary with { Others = [.. ties, .. summary.Others], Combinations = (search.tried.Count, all) };
    }

    private IReadOnlyList<double> ChoicesOf(int k) => trials.Goal.Variables[listed[k]].Choices!;

    private void TryAll(int count)
    {
        for (var number = 0; number < count; number++)
        {
            var picks = new int[listed.Length];
            var rest = number;
            for (var k = 0; k < picks.Length; k++)
                rest = Math.DivRem(rest, ChoicesOf(k).Count, out picks[k]);
            Try(picks);
        }
    }

    // Where the script allows values between the listed ones, their optimum is a good place to begin.
    private void Improve(GoalReading first)
    {
        Try(Rounded(start, upwards: false));
        var everything = Enumerable.Range(0, start.Length).Where(i => trials.Goal.Variables[i].Range > 0).ToList();
        if (new MultiStart(trials, everything, isThorough).Run(first, wanted: 1, mayWiden: false)?.Best is { IsFeasible: true } relaxed)
        {
            Try(Rounded(relaxed.Reading.Values, upwards: false));
            Try(Rounded(relaxed.Reading.Values, upwards: true));
        }

        // Each constant gets several turns, even where that is more than is affordable.
        var most = Math.Max(affordable, FewestCombinations * listed.Length);
        int[]? before;
        do
        {
            before = Leader;
            for (var k = 0; k < listed.Length; k++)
                TryEach(Along(k), most);
            for (var k = 0; k < listed.Length && Leader == before; k++)
                TryEach(Pairs(k), most);
        }
        while (Leader != before);
    }

    private int[]? Leader => ranking.Count > 0 ? ranking[0].Picks : null;

    private void TryEach(IEnumerable<int[]> candidates, double most)
    {
        foreach (var picks in candidates.TakeWhile(_ => tried.Count < most))
            Try(picks);
    }

    // One constant at 1, 2, 4, … places either way, or at all its values if that is affordable.
    private IEnumerable<int[]> Along(int k)
    {
        var centre = Leader ?? Rounded(start, upwards: false);
        var triesAll = ChoicesOf(k).Count * listed.Length * MostOthers < affordable;
        return Enumerable.Range(0, ChoicesOf(k).Count).Where(pick => triesAll || int.IsPow2(Math.Abs(pick - centre[k])))
            .Select(pick => Moved(centre, k, pick - centre[k]));
    }

    // One constant a place or two up and another down, as where depth is traded for width.
    private IEnumerable<int[]> Pairs(int k)
    {
        var centre = Leader ?? Rounded(start, upwards: false);
        int[] moves = [1, -1, 2, -2];
        return from other in Enumerable.Range(k + 1, listed.Length - k - 1)
               from own in moves
               from others in moves
               select Moved(Moved(centre, k, own), other, others);
    }

    private int[] Moved(int[] picks, int k, int places)
    {
        int[] moved = [.. picks];
        moved[k] = Math.Clamp(picks[k] + places, 0, ChoicesOf(k).Count - 1);
        return moved;
    }

    private int[] Rounded(double[] values, bool upwards) =>
    [
        .. listed.Select((index, k) => ChoicesOf(k).Index()
            .MinBy(choice => (upwards && choice.Item < values[index], Math.Abs(choice.Item - values[index]))).Index),
    ];

    private void Try(int[] picks)
    {
        if (!tried.Add(string.Join(' ', picks)))
            return;
        double[] values = [.. start];
        foreach (var (k, index) in listed.Index())
            values[index] = ChoicesOf(k)[picks[k]];
        var end = free.Length > 0 ? Continuous(values, Math.Min(StartsOfEach, trials.Goal.Starts ?? StartsOfEach), mayWiden: false)?.Best
            : trials.At(values, new Manner(isThorough)) is { IsValid: true } reading ? SearchEnd.Fixed(reading)
            : null;
        if (end is null)
            return;
        var place = ranking.FindIndex(entry => end.IsBetterThan(entry.End, Sense));
        ranking.Insert(place < 0 ? ranking.Count : place, (picks, end));
        if (ranking.Count > 1 + MostOthers)
            ranking.RemoveAt(ranking.Count - 1);
    }

    private SearchSummary? Continuous(double[] values, int? starts, bool mayWiden) =>
        new MultiStart(trials, free, isThorough).Run(trials.At(values, new Manner(isThorough, UsesStandIns: true)), starts, mayWiden);
}
