using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.Lifetime;

/// <summary>
/// Follows the <see cref="Threshold"/> through one history, as straight pieces. A piece is split until a point within it lies on its
/// chord and, unless g is monotone in time, until the enclosure of g shows that no dip or peak hides between the points.
/// </summary>
/// <param name="model">The limit state.</param>
/// <param name="margin">This thread's g.</param>
/// <param name="paths">Each other load's history; null for the leading one.</param>
/// <param name="threshold">That of the leading load.</param>
/// <param name="tolerance">How far, as a normal score, the point may be off the chord. The pieces are four times as close.</param>
internal sealed class ThresholdTracer(LifeModel model, LifeMargin margin, LoadPath?[] paths, Threshold threshold, double tolerance)
{
    // Off the middle, so that no period of g can put all the points at the same phase.
    private const double SplitAt = 0.4812118250596;

    // Where failure is all but impossible or all but certain, the tolerance is so many times wider.
    private const double Immaterial = 30;
    private const double FarAbove = 8.8;
    private const double FarBelow = -2.5;

    // The threshold may pass the range of its points, unseen, by so many tolerances and this part of that range.
    private const double HiddenTolerances = 5;
    private const double HiddenPart = 0.25;

    // An enclosure that never narrows would take for ever. After so many, the points alone decide.
    private const int MostEnclosures = 100_000;

    private readonly int leading = Array.IndexOf(paths, null);
    private readonly bool hasFields = Array.Exists(paths, path => path is { IsContinuous: true });
    private Survival survival = null!;
    private bool isMonotone;
    private int enclosures;

    /// <summary>Whether some piece was accepted by its points, with no proof.</summary>
    public bool WasUnproved { get; set; }

    /// <summary>Hands the pieces over in order. Returns the time from which g is undefined; infinite if there is none.</summary>
    public double Trace(Survival receiver, bool isMonotoneInTime)
    {
        survival = receiver;
        isMonotone = isMonotoneInTime;
        enclosures = 0;
        var nextSwitch = 0;
        for (var from = 0.0; from < model.Until && !survival.IsOver;)
        {
            var inside = from + (2 * model.Slack);
            while (nextSwitch < model.Switches.Length && model.Switches[nextSwitch] <= inside)
                nextSwitch++;
            var to = nextSwitch < model.Switches.Length ? model.Switches[nextSwitch] : model.Until;
            for (var i = 0; i < paths.Length; i++)
            {
                if (paths[i] is not { } path)
                    continue;
                to = Math.Min(to, path.EndOf(path.SegmentAt(inside + model.Slack)));
                margin.Inputs[i + 1] = path.ValueAt(inside + model.Slack);
            }

            if (to - from > 5 * model.Slack && !Between(from, to))
                return survival.Reached;
            from = Math.Max(to, inside);
        }

        return double.PositiveInfinity;
    }

    // Between two jumps. What jumps at an end belongs to the other side, even if rounding puts it just inside.
    private bool Between(double from, double to)
    {
        var first = At(from + (2 * model.Slack));
        if (double.IsNaN(first))
            return false;
        if ((!model.HasTime && !hasFields) || to - from < LifeModel.Finest * model.Until)
        {
            survival.Add(new Piece(from, to, first, first));
            return true;
        }

        return Refine(new Piece(from, to, first, At(to - (2 * model.Slack))));
    }

    private bool Refine(Piece piece)
    {
        // All that is left is a jump, which takes no time.
        if (piece.Length < LifeModel.Finest * model.Until || survival.IsOver)
            return !double.IsNaN(piece.Last) || survival.IsOver;
        var split = piece.From + (SplitAt * piece.Length);
        var score = At(split);
        var left = piece with { To = split, Last = score };
        var right = piece with { From = split, First = score };
        var low = Math.Min(score, Math.Min(piece.First, piece.Last));
        var high = Math.Max(score, Math.Max(piece.First, piece.Last));
        var allowed = low > FarAbove || high < FarBelow ? Immaterial * tolerance : tolerance;
        var isOnChord = Math.Abs(score - piece.At(split)) <= allowed;

        // Each part is enclosed alone, since a wave may keep within the range of three points that happen to be in line.
        if (!isOnChord || !(isMonotone || (HidesNothing(left, allowed) && HidesNothing(right, allowed))))
            return Refine(left) && Refine(right);
        survival.Add(left);
        survival.Add(right);
        return true;
    }

    private bool HidesNothing(Piece piece, double allowed)
    {
        var low = Math.Min(piece.First, piece.Last);
        var high = Math.Max(piece.First, piece.Last);
        var hidden = (HiddenTolerances * allowed) + (HiddenPart * (high - low));
        margin.Ranges[0] = new(piece.From + (2 * model.Slack), piece.To - (2 * model.Slack));
        for (var i = 1; i < margin.Ranges.Length; i++)
            margin.Ranges[i] = Enclosure.Point(margin.Inputs[i]);
        var mild = low - hidden > Threshold.Lowest ? Enclose(low - hidden) : Enclosure.Point(1);
        if (!double.IsFinite(mild.Low) || ++enclosures > MostEnclosures)
        {
            WasUnproved = true;
            return piece.Length <= FirstFailure.LongestUnproved * model.Until;
        }

        return mild.Low >= 0 && (high + hidden >= Threshold.Highest || Enclose(high + hidden).High < 0);
    }

    private Enclosure Enclose(double score)
    {
        margin.Ranges[leading + 1] = Enclosure.Point(threshold.ValueOf(score));
        return margin.Enclose();
    }

    private double At(double time)
    {
        margin.Inputs[0] = time;
        for (var i = 0; i < paths.Length && hasFields; i++)
        {
            if (paths[i] is { IsContinuous: true } path)
                margin.Inputs[i + 1] = path.ValueAt(time);
        }

        return threshold.Find();
    }
}
