using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Methods.RareEvents.Proposals;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.Lifetime;

/// <summary>One history of a pilot run, with what is needed to fit the tilts to it.</summary>
/// <param name="U">Its fixed variables.</param>
/// <param name="Failing">Its weighted probability of first failing in each window of the ladder.</param>
/// <param name="Origins">The probability that each tilt drew it.</param>
/// <param name="Scores">For each tilt and then each load, the score that the tilt would have shifted.</param>
internal sealed record PilotHistory(double[] U, double[] Failing, double[] Origins, double[] Scores);

/// <summary>What some histories gave.</summary>
internal sealed record HistoryBatch(WeightSums Failing, LifeSums Ladder, LifeSums Points)
{
    public List<PilotHistory> Pilots { get; } = [];

    /// <summary>The sum of the weighted <see cref="History.Doubt"/>s.</summary>
    public double Doubt { get; set; }

    public double Work { get; set; }

    public bool WasUnproved { get; set; }

    /// <summary>A time at which g was undefined, if it was.</summary>
    public double? UndefinedAt { get; set; }

    /// <summary>Counts a history that the evidence rules out.</summary>
    public void AddNothing()
    {
        Failing.Add(0);
        Ladder.Add(0, []);
        Points.Add(0, []);
    }
}

/// <summary>Draws histories from a mixture of tilts, and weights each by the model's density over the mixture's.</summary>
internal sealed class HistorySampler(LifePlan plan, IReadOnlyList<Tilt> tilts, Marks marks, double tolerance)
{
    // A batch is short where its histories are long, so that threads and Ctrl-C need not wait for it.
    private const int UsualLanes = 128;
    private const int FewLanes = 16;
    private const double LongHistory = 2_000;

    private readonly MixtureDensity mixture = new([.. tilts.Select(tilt => ((Component)tilt.Fixed, tilt.Share))]);
    private readonly double totalShare = tilts.Sum(tilt => tilt.Share);

    public int Lanes { get; } = plan.Drawn.Sum(i => plan.Model.Loads[i].EventsIn(plan.Model.Until)) > LongHistory ? FewLanes : UsualLanes;

    /// <summary>Draws up to so many histories, handing them over in batches for as long as they are wanted.</summary>
    public void Run(SamplingRun run, long count, WeightSums shape, bool isPilot, Func<HistoryBatch, bool> accept) =>
        run.RunBlocks(
            (count + Lanes - 1) / Lanes,
            NewHistory,
            (history, random, index) => Batch(history, random, (int)Math.Min(Lanes, count - (index * Lanes)), shape, isPilot),
            accept);

    public History NewHistory() => new(plan, marks.Times, tolerance, findsDips: tilts.Any(tilt => tilt.FollowsDip));

    /// <summary>What one history with these fixed variables would add to the sum of the weights; infinite if it could not tell.</summary>
    public double ContributionAt(double[] u, History history, RandomStream random)
    {
        var contribution = Batch(history, random, 1, new WeightSums(1), isPilot: false, u).Failing.Mean;
        return history.WasUnled && contribution == 0 ? double.PositiveInfinity : contribution;
    }

    public HistoryBatch Batch(History history, RandomStream random, int count, WeightSums shape, bool isPilot, double[]? first = null)
    {
        var model = plan.Model;
        var block = new PointBlock(model.Fixed.Dimension, count);
        var scratch = new MixtureDensity.Scratch(block.Lanes);
        var ends = new int[tilts.Count];
        mixture.Draw(block, ends, scratch, random);
        if (first is not null)
            block.SetPoint(0, first);
        var parts = FixedParts(block);
        var logRatios = tilts.Select(tilt => LogRatios(tilt, block, scratch)).ToArray();

        var batch = new HistoryBatch(shape.Empty(), new LifeSums(marks.Ladder), new LifeSums(marks.Points)) { Work = count * mixture.Cost };
        var origins = new double[tilts.Count];
        var scores = new double[isPilot ? tilts.Count * model.Loads.Count : 0];
        for (int lane = 0, drawing = 0; lane < count; lane++)
        {
            while (lane >= ends[drawing])
                drawing++;
            var likelihood = Math.Exp(parts[lane][^1]);
            if (!(likelihood > 0))
            {
                batch.AddNothing();
                continue;
            }

            history.Draw(parts[lane], tilts[drawing], random);
            Array.Clear(scores);
            var density = 0.0;
            for (var k = 0; k < tilts.Count; k++)
            {
                var own = isPilot ? scores.AsSpan(k * model.Loads.Count, model.Loads.Count) : [];
                origins[k] = Math.Exp(logRatios[k][lane]) * tilts[k].Ratio(history, own);
                density += origins[k] = double.IsNaN(origins[k]) ? 0 : origins[k];
            }

            var weight = likelihood / density;
            Add(batch, history, weight, block, lane);
            if (isPilot && history.Hazards[^1] > 0 && weight > 0)
                batch.Pilots.Add(
                    new(block.Point(lane), ByWindow(history, weight), Array.ConvertAll(origins, part => part / density), [.. scores]));
        }

        batch.WasUnproved = history.WasUnproved;
        return batch;
    }

    private static void Add(HistoryBatch batch, History history, double weight, PointBlock block, int lane)
    {
        var hazards = history.Hazards;
        batch.Failing.Add(weight * LifeSums.FailingBetween(hazards[0], hazards[^1]));
        batch.Ladder.Add(weight, hazards);
        batch.Points.Add(weight, hazards);
        batch.Doubt += weight * history.Doubt;
        batch.Work += history.Work;
        if (!double.IsFinite(history.UndefinedFrom))
            return;
        batch.Failing.NoteUndefined(weight * Math.Exp(-hazards[^1]), 1, batch.Failing.UndefinedAt ?? block.Point(lane));
        batch.UndefinedAt ??= history.UndefinedFrom;
    }

    private double[] ByWindow(History history, double weight) =>
    [
        .. marks.Ladder.Select((mark, k) =>
            weight * LifeSums.FailingBetween(k == 0 ? 0 : history.Hazards[marks.Ladder[k - 1]], history.Hazards[mark])),
    ];

    private double[] LogRatios(Tilt tilt, PointBlock block, MixtureDensity.Scratch scratch)
    {
        var logs = block.NewColumn();
        Array.Fill(logs, Math.Log(tilt.Share / totalShare));
        tilt.Fixed.AddLogRatio(block, logs, scratch.Work);
        return logs;
    }

    // Those of each lane.
    private double[][] FixedParts(PointBlock block)
    {
        var model = plan.Model;
        double[][] parts = [.. Enumerable.Range(0, block.Count).Select(_ => new double[model.FixedPartCount])];
        using var evaluator = model.FixedParts.Rent();
        for (var first = 0; first < block.Count; first += evaluator.Capacity)
        {
            var count = Math.Min(evaluator.Capacity, block.Count - first);
            for (var i = 0; i < block.Dimension; i++)
                block[i].Slice(first, count).CopyTo(evaluator.Input(i));
            evaluator.Run(count);
            for (var part = 0; part < model.FixedPartCount; part++)
            {
                var column = evaluator.Output(part);
                for (var lane = 0; lane < count; lane++)
                    parts[first + lane][part] = column[lane];
            }
        }

        return parts;
    }
}
