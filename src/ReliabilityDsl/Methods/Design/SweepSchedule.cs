using ReliabilityDsl.Execution;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Design;

/// <summary>
/// The order in which a sweep solves its points. A long one halves each curve until the ends of a stretch can vouch for the points
/// between them (<see cref="SharedChecks"/>). The stretches depend on the results alone, and not on the threads.
/// </summary>
/// <param name="plan">The sweep.</param>
/// <param name="places">The constants at each point. The first runs fastest.</param>
/// <param name="context">The run.</param>
/// <param name="solve">Binds the script at a point, and runs the method in full.</param>
/// <param name="record">Takes the result of a point.</param>
internal sealed class SweepSchedule(
    SweepPlan plan, List<double[]> places, RunContext context, Func<int, AnalysisResult> solve, Action<int, AnalysisResult> record)
{
    // A shorter sweep takes only a moment as it is.
    private const int FewestPointsToShare = 200;

    // A stretch with fewer points within it costs less to solve than to vouch for.
    private const int FewestWithin = 4;

    // With so many stretches there is work for every thread. Each is then finished by itself, so that few anchors are held at once.
    private const int EnoughStretches = 64;

    // The points, with each curve in rising order of the first constant.
    private readonly int[] order = RisingOrder(plan.Axes[0].Values, places.Count);

    public void Run()
    {
        var length = plan.Axes[0].Values.Count;
        if (plan.Checks is null || places.Count < FewestPointsToShare || length < FewestWithin + 2)
        {
            InParallel(places.Count, index => record(index, solve(index)));
            return;
        }

        var stretches = new List<Stretch>();
        for (var first = 0; first < places.Count; first += length)
            stretches.Add(new Stretch(first, first + length - 1));

        // While the ends of a lone curve are solved, other threads would have nothing to do.
        if (stretches is [var curve])
        {
            Action[] jobs = [() => stretches = [.. Advance(curve)], plan.Checks.Prepare];
            InParallel(jobs.Length, i => jobs[i]());
        }

        while (stretches.Count is > 0 and < EnoughStretches)
        {
            var parts = new Stretch[stretches.Count][];
            InParallel(stretches.Count, i => parts[i] = Advance(stretches[i]));
            stretches = [.. parts.SelectMany(left => left ?? [])];
        }

        InParallel(stretches.Count, i => Finish(stretches[i]));
    }

    private static int[] RisingOrder(IReadOnlyList<double> values, int count)
    {
        var curve = new int[values.Count];
        var isRising = true;
        for (var i = 0; i < curve.Length; i++)
        {
            curve[i] = i;
            isRising &= i == 0 || values[i - 1] <= values[i];
        }

        if (!isRising)
            curve = [.. curve.OrderBy(i => values[i])];
        var order = new int[count];
        for (var i = 0; i < count; i++)
            order[i] = i - (i % curve.Length) + curve[i % curve.Length];
        return order;
    }

    private void InParallel(int count, Action<int> work) => BlockRunner.ForEach(context, count, () => this, (_, i) => work((int)i));

    private void Finish(Stretch stretch) => Array.ForEach(Advance(stretch), Finish);

    // Solves the ends of a stretch, or all the points within it, or its middle. Returns what is left.
    private Stretch[] Advance(Stretch stretch)
    {
        if (!stretch.HasEnds)
            return [stretch with { HasEnds = true, Low = Solve(stretch.First), High = Solve(stretch.Last) }];
        if (stretch.Within == 0)
            return [];
        if (stretch is { Within: >= FewestWithin, Low: { } low, High: { } high } && SharedChecks.AreNeighbours(low, high))
        {
            var nested = stretch.MayBeNested ? plan.Checks!.ByNesting(low, high) : null;
            if ((nested ?? plan.Checks!.ByNearbyLaws(low, high)) is { } search)
            {
                FillIn(stretch, search);
                return [];
            }

            stretch = stretch with { MayBeNested = false };
        }

        var middle = (stretch.First + stretch.Last) / 2;
        var anchor = Solve(middle, mayAnchor: stretch.Within >= 2 * FewestWithin);
        return [stretch with { Last = middle, High = anchor }, stretch with { First = middle, Low = anchor }];
    }

    private Anchor? Solve(int position, bool mayAnchor = true)
    {
        var index = order[position];
        var result = solve(index);
        record(index, result);
        return mayAnchor ? SharedChecks.AnchorAt(places[index], result) : null;
    }

    private void FillIn(Stretch stretch, Func<double[], FormResult?> search)
    {
        for (var position = stretch.First + 1; position < stretch.Last; position++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var index = order[position];
            record(index, search(places[index]) ?? solve(index));
        }
    }

    /// <summary>The points between two positions of the rising order.</summary>
    private sealed record Stretch(int First, int Last)
    {
        /// <summary>Whether the points at those two positions are solved.</summary>
        public bool HasEnds { get; init; }

        public Anchor? Low { get; init; }

        public Anchor? High { get; init; }

        /// <summary>False once a proof of nesting has failed over it. Its parts are not tried, so no more is lost than that.</summary>
        public bool MayBeNested { get; init; } = true;

        public int Within => Last - First - 1;
    }
}
