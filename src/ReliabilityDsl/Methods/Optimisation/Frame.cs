namespace ReliabilityDsl.Methods.Optimisation;

/// <summary>A point of a search: the reading there, and what the <see cref="Gauge"/> makes of it.</summary>
internal sealed record TrialPoint(GoalReading Reading, double[] Measures)
{
    public double[] Values => Reading.Values;
}

/// <summary>
/// The coordinates of one search. Each free constant is counted in a scale of its own, which follows it as it grows or shrinks,
/// so that neither its unit nor a poor first guess matters.
/// </summary>
internal sealed class Frame
{
    // A constant that is this many times larger or smaller than its scale is given another.
    private const double OutOfScale = 20;

    // One that has grown or shrunk by this factor since the start is running off.
    private const double RunAway = 1e12;

    // A step that ends this near to a bound was meant to reach it.
    private const double AtBound = 1e-9;

    // A third difference above this share of the whole change shows that no parabola will do.
    private const double Bent = 0.02;

    private readonly double[] firstScales;
    private readonly double[] smallestSeen;

    /// <param name="trials">The problem.</param>
    /// <param name="free">Which of its constants may move.</param>
    /// <param name="start">A valid reading.</param>
    public Frame(Trials trials, IReadOnlyList<int> free, GoalReading start)
    {
        Trials = trials;
        Free = free;
        Precision = Precision.Of(start);
        Gauge = new Gauge(trials, start);
        Differences = new Differences(this);
        firstScales = [.. free.Select(index => trials.Goal.Variables[index].Size)];
        Scales = [.. firstScales];
        smallestSeen = [.. firstScales];
    }

    public Trials Trials { get; }

    public IReadOnlyList<int> Free { get; }

    public int Dimension => Free.Count;

    public Precision Precision { get; }

    public Gauge Gauge { get; }

    public Differences Differences { get; }

    /// <summary>For each free constant, the change in SI that counts as 1.</summary>
    public double[] Scales { get; }

    /// <summary>The coordinate that went off towards infinity, or towards a zero at which there is no value.</summary>
    public int? RunsOff { get; private set; }

    public DesignVariable Variable(int i) => Trials.Goal.Variables[Free[i]];

    public double ValueOf(TrialPoint point, int i) => point.Values[Free[i]];

    /// <summary>How far coordinate i may go down, for a side of −1, or up, for 1.</summary>
    public double Room(TrialPoint point, int i, int side) =>
        (side < 0 ? ValueOf(point, i) - Variable(i).Lower : Variable(i).Upper - ValueOf(point, i)) / Scales[i];

    public TrialPoint? PointOf(GoalReading reading) => Gauge.Of(reading) is { } measures ? new(reading, measures) : null;

    /// <summary>The point a step away, kept within the bounds; null if the script has no numbers there.</summary>
    public TrialPoint? After(TrialPoint from, double[] step)
    {
        double[] values = [.. from.Values];
        for (var i = 0; i < Dimension; i++)
        {
            values[Free[i]] = step[i] < 0 && -step[i] > Room(from, i, -1) - AtBound ? Variable(i).Lower
                : step[i] > 0 && step[i] > Room(from, i, 1) - AtBound ? Variable(i).Upper
                : Math.Abs(step[i]) < AtBound && Math.Min(Room(from, i, -1), Room(from, i, 1)) == 0 ? ValueOf(from, i)
                : ValueOf(from, i) + (step[i] * Scales[i]);
        }

        return PointOf(Trials.At(values, from.Reading.Manner, from.Reading));
    }

    /// <summary>The step from one point to another.</summary>
    public double[] Between(double[] from, double[] to) => [.. Free.Select((index, i) => (to[index] - from[index]) / Scales[i])];

    public double Distance(double[] from, double[] to) => LocalModel.Largest(Between(from, to));

    public bool IsOutOfScale(TrialPoint point) => Enumerable.Range(0, Dimension).Any(i => HasGrown(point, i) || HasShrunk(point, i));

    /// <summary>Fits the scales to a point. Returns whether that was so needed that the descent must go on.</summary>
    public bool Rescale(TrialPoint point)
    {
        var wasOut = IsOutOfScale(point);
        for (var i = 0; i < Dimension; i++)
        {
            var size = Math.Abs(ValueOf(point, i));
            if (size >= Scales[i] / OutOfScale)
                Grow(i, size);
            else if (MayShrink(point, i))
                wasOut |= Shrink(point, i, size);
        }

        return wasOut;
    }

    /// <summary>Whether some constant is too far below its scale for a search to have resolved it.</summary>
    public bool IsTooCoarseFor(TrialPoint point) =>
        Enumerable.Range(0, Dimension).Any(i => MayShrink(point, i) && BendsAtItsOwnSize(point, i));

    private bool MayShrink(TrialPoint point, int i) =>
        Math.Abs(ValueOf(point, i)) is > 0 and var size && size < Scales[i] / OutOfScale && Scales[i] >= firstScales[i] / RunAway;

    private bool HasGrown(TrialPoint point, int i) => Math.Min(Math.Abs(ValueOf(point, i)), Variable(i).Range) > OutOfScale * Scales[i];

    private bool HasShrunk(TrialPoint point, int i) =>
        Math.Abs(ValueOf(point, i)) is > 0 and var size && size < smallestSeen[i] / OutOfScale;

    // A scale below the value would make the objective look flatter than it is.
    private void Grow(int i, double size)
    {
        Scales[i] = Math.Max(Scales[i], Math.Min(size, Variable(i).Range));
        smallestSeen[i] = Scales[i];
        if (size > RunAway * firstScales[i] && double.IsInfinity(Variable(i).Range))
            RunsOff = i;
    }

    // A value may be small because the constant is, or because it is passing through zero, where its scale must stay.
    private bool Shrink(TrialPoint point, int i, double size)
    {
        var isSmall = BendsAtItsOwnSize(point, i);
        var isVanishing = size < (isSmall ? firstScales[i] / RunAway : Precision.Resolution * Scales[i]);
        smallestSeen[i] = isVanishing ? 0 : size;
        if (!isSmall)
            return false;
        Scales[i] = size;
        if (isVanishing && Variable(i).Clamp(0) == 0 && !WithValue(point, i, 0).IsValid)
            RunsOff = i;
        return true;
    }

    // Whether the objective or a requirement is far from a parabola over 0, 1, 2 and 3 times the value; or, where the
    // bounds exclude zero, over 1 to 4 times.
    private bool BendsAtItsOwnSize(TrialPoint point, int i)
    {
        var value = ValueOf(point, i);
        if (Variable(i).Clamp(4 * value) != 4 * value)
            return true;
        var multiples = Enumerable.Range(Variable(i).Clamp(0) == 0 ? 0 : 1, 4);
        GoalReading[] readings = [.. multiples.Select(times => times == 1 ? point.Reading : WithValue(point, i, times * value))];
        if (readings.Any(reading => PointOf(reading) is null))
            return true;
        return Bends(reading => reading.Objective)
            || Enumerable.Range(0, Gauge.Count - 1).Any(j =>
                Bends(reading => reading.Requirements[j].Value) || Bends(reading => reading.Requirements[j].Limit));

        bool Bends(Func<GoalReading, double> number)
        {
            var y = Array.ConvertAll(readings, reading => number(reading));
            var change = y.Max() - y.Min();
            return change > Precision.Noise * LocalModel.Largest(y) && Math.Abs(y[3] - (3 * y[2]) + (3 * y[1]) - y[0]) > Bent * change;
        }
    }

    private GoalReading WithValue(TrialPoint point, int i, double value)
    {
        double[] values = [.. point.Values];
        values[Free[i]] = value;
        return Trials.At(values, point.Reading.Manner, point.Reading);
    }
}
