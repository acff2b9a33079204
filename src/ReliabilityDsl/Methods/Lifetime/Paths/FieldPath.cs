using ReliabilityDsl.Numerics;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.Lifetime;

/// <summary>A continuous field, drawn on a grid. Segment k is the time that is nearest to node k.</summary>
internal abstract class FieldPath : LoadPath
{
    protected FieldPath(FieldGrid grid, double until)
        : base(until)
    {
        Grid = grid;
        Starts.AddRange(Enumerable.Range(0, grid.Cells + 1).Select(k => Math.Max(0, (k - 0.5) * grid.Step)));
    }

    public override bool IsContinuous => true;

    protected FieldGrid Grid { get; }

    // A shift of one node's mean moves each other's by its correlation with that one.
    public override void Draw(RandomStream random, double time, double? shift)
    {
        var scores = DrawScores(random, Grid.Nodes);
        Grid.Correlate(scores);
        if (shift is not { } mean)
            return;
        var centre = SegmentAt(time) + 1;
        var reach = Grid.Correlations.Length;
        for (var i = Math.Max(0, centre - reach + 1); i < Math.Min(scores.Length, centre + reach); i++)
            scores[i] += mean * Grid.Correlations[Math.Abs(i - centre)];
    }

    public override (double Ratio, double Score) Shifted(int segment, double shift) => (RatioOf(Node(segment), shift), Node(segment));

    public override int SegmentAt(double time) => Math.Min(Grid.Cells, (int)((time / Grid.Step) + 0.5));

    public override double ValueAt(double time) => Marginal.FromNormal(ScoreAt(time));

    public override Enclosure Range(double from, double to)
    {
        var within = ScoresOf(CellAt(from) + 2, CellAt(to) + 1);
        var ends = Enclosure.Between(ScoreAt(from), ScoreAt(to));
        var excursion = Excursion(Math.Min(1, (to - from) / Grid.Step));
        return ValuesOf(new(Math.Min(within.Low, ends.Low) - excursion, Math.Max(within.High, ends.High) + excursion));
    }

    /// <summary>The score at time k·Step.</summary>
    protected double Node(int k) => Scores[k + 1];

    protected int CellAt(double time) => Math.Min(Grid.Cells - 1, (int)(time / Grid.Step));

    protected abstract double ScoreAt(double time);

    /// <summary>How far the score may go beyond its values at two times that are this part of a cell apart.</summary>
    protected abstract double Excursion(double part);
}

/// <summary>Between its nodes, the cubic through the nearest four, scaled so that its variance stays 1.</summary>
internal sealed class SmoothPath(FieldGrid grid, double until) : FieldPath(grid, until)
{
    // The scaling adds at most this many times the shortfall and the largest score to the curvature.
    private const double BendOfScaling = 32;

    // A bound on the curvature, from the largest second difference.
    private double bend;

    public override void Draw(RandomStream random, double time, double? shift)
    {
        base.Draw(random, time, shift);
        bend = 0;
        for (var k = 0; k <= Grid.Cells; k++)
            bend = double.MaxNative(bend, Math.Abs(Node(k - 1) - (2 * Node(k)) + Node(k + 1)));
        bend += BendOfScaling * Math.Abs(Grid.Shortfall) * ScoresOf(0, Grid.Nodes - 1).Magnitude.High;
    }

    protected override double ScoreAt(double time)
    {
        var k = CellAt(time);
        var s = (time / Grid.Step) - k;
        var bendAtStart = Node(k - 1) - (2 * Node(k)) + Node(k + 1);
        var bendAtEnd = Node(k) - (2 * Node(k + 1)) + Node(k + 2);
        var cubic = double.Lerp(Node(k), Node(k + 1), s) - (s * (1 - s) * (((2 - s) * bendAtStart) + ((1 + s) * bendAtEnd)) / 6);

        // The shortfall has the shape of the cubic's error, which is 9/16 in the middle.
        return cubic * (1 + (Grid.Shortfall * (1 + s) * s * (1 - s) * (2 - s) * 16 / 9));
    }

    protected override double Excursion(double part) => bend * part * part / 8;
}

/// <summary>The Ornstein–Uhlenbeck process. A score between two that are known is drawn, exactly, when it is first asked for.</summary>
internal sealed class RoughPath(FieldGrid grid, double until) : FieldPath(grid, until)
{
    // Over δ correlation lengths, the path passes the higher of its ends by c·√δ with a probability of at most exp(−c²): 4e-5.
    private const double Excursions = 3.2;

    private readonly List<double> times = [];
    private readonly List<double> known = [];
    private ulong seed;

    public override void Draw(RandomStream random, double time, double? shift)
    {
        base.Draw(random, time, shift);
        times.Clear();
        known.Clear();
        seed = random.NextBits();
    }

    protected override double ScoreAt(double time)
    {
        var place = times.BinarySearch(time);
        if (place >= 0)
            return known[place];
        place = ~place;
        var k = CellAt(time);
        var (before, first) = place > 0 && times[place - 1] > k * Grid.Step
            ? (times[place - 1], known[place - 1])
            : (k * Grid.Step, Node(k));
        var end = (k + 1) * Grid.Step;
        var (after, second) = place < times.Count && times[place] < end ? (times[place], known[place]) : (end, Node(k + 1));

        // The bridge between distances a and b: mean (z₁ sinh b + z₂ sinh a)/sinh(a + b), variance 2 sinh a sinh b/sinh(a + b).
        var a = Math.Sinh(Math.Max(0, time - before) / Grid.Step * Grid.Spacing);
        var b = Math.Sinh(Math.Max(0, after - time) / Grid.Step * Grid.Spacing);
        var whole = (a * Math.Sqrt(1 + (b * b))) + (b * Math.Sqrt(1 + (a * a)));
        var normal = StandardNormal.Quantile(SplitMix.ToUniform(SplitMix.Mix(seed + SplitMix.Mix(BitConverter.DoubleToUInt64Bits(time)))));
        var score = (((first * b) + (second * a)) / whole) + (Math.Sqrt(2 * a * b / whole) * normal);
        times.Insert(place, time);
        known.Insert(place, score);
        return score;
    }

    protected override double Excursion(double part) => Excursions * Math.Sqrt(part * Grid.Spacing);
}
