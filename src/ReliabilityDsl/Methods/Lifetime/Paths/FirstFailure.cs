using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.Lifetime;

/// <summary>
/// Finds when g first fails along one history, for any g and any loads. A stretch of time is safe if the enclosure of g over it is;
/// if not, it is halved. So no moment is skipped, and the work goes only where g is near 0.
/// </summary>
/// <param name="model">The limit state.</param>
/// <param name="margin">This thread's g.</param>
/// <param name="paths">Each load's history; null for one that is 0 throughout.</param>
/// <param name="marks">Rising times. The failure is placed only as closely as is needed to tell which two it lies between.</param>
internal sealed class FirstFailure(LifeModel model, LifeMargin margin, LoadPath?[] paths, double[] marks)
{
    /// <summary>Where g has no enclosure, its values are looked at over stretches of at most this part of the life.</summary>
    public const double LongestUnproved = 1.0 / 16;

    // A rough field is followed down to this part of its correlation length. Its peaks in between would add 0.04% to pf at β = 4.
    private const double FinestOfRough = 1e-8;

    // An enclosure that never narrows would take for ever. After so many in a row with no jump passed, values are looked at instead.
    private const int MostEnclosures = 5_000;

    private readonly double finest = model.Loads.Where(load => load.IsRough).Select(load => FinestOfRough / load.Motion.Speed)
        .Append(LifeModel.Finest * model.Until).Min();

    private readonly double longestUnproved = model.Loads.Where(load => load.Process is Model.Processes.RandomField)
        .Select(load => 0.25 / load.EventsIn(1)).Append(LongestUnproved * model.Until).Min();

    private readonly double enclosuresAllowed = MostEnclosures + (200 * model.Loads.Sum(load => load.EventsIn(model.Until)));

    private int enclosures;

    /// <summary>Whether what was found is that g is undefined.</summary>
    public bool IsUndefined { get; private set; }

    /// <summary>Whether some stretch was taken as safe by the values in it, with no proof.</summary>
    public bool WasUnproved { get; set; }

    /// <summary>The time; infinite if there is none.</summary>
    public double Find()
    {
        enclosures = 0;
        IsUndefined = false;
        return Within(0, model.Until);
    }

    private double Within(double from, double to)
    {
        if (to - from < 5 * model.Slack)
            return double.PositiveInfinity;
        var jump = JumpNearMiddle(from + (2 * model.Slack), to - (2 * model.Slack));
        var varies = model.HasTime || Array.Exists(paths, path => path is { IsContinuous: true });
        var range = jump is null && !varies ? Enclosure.Unknown : Enclose(from, to);
        if (range is { Low: >= 0, MayBeUndefined: false })
            return double.PositiveInfinity;
        if (jump is { } cut)
            return Within(from, cut) is var early && early < cut ? early : Within(cut, to);

        var middle = (from + to) / 2;
        var value = ValueAt(middle);
        var isLast = !varies || to - from < finest;
        if (!(value >= 0))
        {
            var earlier = isLast || !HasMark(from, middle) ? double.PositiveInfinity : Within(from, middle);
            IsUndefined = earlier < middle ? IsUndefined : double.IsNaN(value);
            return Math.Min(earlier, varies ? middle : from + (2 * model.Slack));
        }

        var isOpen = !double.IsFinite(range.Low) || enclosures > enclosuresAllowed;
        if (isLast || (isOpen && LooksSafe(from, to, value)))
            return double.PositiveInfinity;
        return Within(from, middle) is var first && first < middle ? first : Within(middle, to);
    }

    private bool HasMark(double from, double to)
    {
        var found = Array.BinarySearch(marks, from + model.Slack);
        var next = found < 0 ? ~found : found;
        return next < marks.Length && marks[next] <= to + model.Slack;
    }

    // A time strictly within the stretch at which a load or g jumps.
    private double? JumpNearMiddle(double from, double to)
    {
        var middle = (from + to) / 2;
        double? nearest = null;
        foreach (var path in paths)
        {
            if (path is not { IsContinuous: false })
                continue;
            var segment = path.SegmentAt(middle);
            Consider(path.StartOf(segment));
            Consider(path.EndOf(segment));
        }

        var found = Array.BinarySearch(model.Switches, middle);
        var next = found < 0 ? ~found : found;
        for (var i = Math.Max(0, next - 1); i < Math.Min(model.Switches.Length, next + 1); i++)
            Consider(model.Switches[i]);
        return nearest;

        void Consider(double time)
        {
            if (time > from && time < to && !(Math.Abs(time - middle) > Math.Abs(nearest - middle ?? double.NaN)))
                nearest = time;
        }
    }

    // What jumps at an end belongs to the next stretch, even if rounding puts it just inside.
    private Enclosure Enclose(double from, double to)
    {
        enclosures++;
        var inside = new Enclosure(from + (2 * model.Slack), to - (2 * model.Slack));
        margin.Ranges[0] = inside;
        for (var i = 0; i < paths.Length; i++)
        {
            margin.Ranges[i + 1] = paths[i] is not { } path ? Enclosure.Point(0)
                : path.IsContinuous ? path.Range(from, to)
                : path.Range(inside.Low, inside.High);
        }

        return margin.Enclose();
    }

    private double ValueAt(double time)
    {
        margin.Inputs[0] = time;
        for (var i = 0; i < paths.Length; i++)
            margin.Inputs[i + 1] = paths[i]?.ValueAt(time) ?? 0;
        return margin.Value();
    }

    // Safe if g stays above 0 by more than it bends, and by more than each rough field could take off it.
    private bool LooksSafe(double from, double to, double atMiddle)
    {
        if (to - from > longestUnproved)
            return false;
        WasUnproved = true;
        var reserve = 0.0;
        for (var i = 0; i < paths.Length; i++)
        {
            if (!model.Loads[i].IsRough)
                continue;
            var held = margin.Inputs[i + 1];
            margin.Inputs[i + 1] = margin.Ranges[i + 1].Low;
            var atLow = margin.Value();
            margin.Inputs[i + 1] = margin.Ranges[i + 1].High;
            reserve += atMiddle - Math.Min(atLow, margin.Value());
            margin.Inputs[i + 1] = held;
        }

        var atStart = ValueAt(from + (2 * model.Slack));
        var atEnd = ValueAt(to - (2 * model.Slack));
        return Math.Min(atMiddle, Math.Min(atStart, atEnd)) >= reserve + Math.Abs(atStart + atEnd - (2 * atMiddle));
    }
}
