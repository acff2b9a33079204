using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.Design;

/// <summary>Where and how exactly to look for the value of a constant.</summary>
/// <param name="Start">The first value.</param>
/// <param name="Step">The distance to the second.</param>
/// <param name="Scale">A size that is typical of the constant; positive.</param>
/// <param name="Lower">The least value allowed.</param>
/// <param name="Upper">The greatest value allowed.</param>
/// <param name="Tolerance">How near β must come to the target, unless the method's own error is larger.</param>
/// <param name="IsCostly">Whether trials must be few.</param>
internal sealed record TargetRange(double Start, double Step, double Scale, double Lower, double Upper, double Tolerance, bool IsCostly)
{
    /// <summary>Where β is expected to be a staircase, a step that is placed to this share of the value is the answer; else 0.</summary>
    public double StepPrecision { get; init; }
}

/// <summary>
/// Finds a value at which β meets its target, where β need not be monotonic, continuous or even defined. It follows the slope from the
/// start; if that leads nowhere it tries a ladder of values over many orders of magnitude and follows the slope from the best of them.
/// </summary>
internal sealed class TargetSearch(TargetRange range, Func<double, SizingTrial> evaluate)
{
    // A sampled β meets the target within this share of its standard error, which then hardly adds to the value's own error.
    private const double ShareOfError = 0.25;

    // Beyond this multiple of the scale a value is far out.
    private const double FarOut = 10;

    // β is level if it differs by no more than the first; a gap is closed if it is no more than the second share of the value.
    private const double LevelBeta = 1e-9;
    private const double ClosedGap = 1e-6;

    // Extrapolation goes past the secant's root by the factor, so as to bracket it, and at most the multiple of the value or last step.
    private const double Overshoot = 1.05;
    private const double LongestStep = 4;

    // A step towards zero keeps the first share of the value. Zero is crossed only from within the second share of the scale, and
    // only if the secant's root is so many times the value away.
    private const double KeptTowardsZero = 0.2;
    private const double CrossesZeroWithin = 0.1;
    private const double CrossingSecant = 30;

    // A bracket this narrow, relative to its ends, holds a jump. Ends within the second share of the scale count as that large.
    private const double NarrowestBracket = 1e-13;
    private const double NearZero = 1e-9;

    // The secant closes a smooth bracket in so many steps. After that it takes one step in every few, and halving the rest.
    private const int SecantSteps = 10;
    private const int LaterSecantPeriod = 4;

    // After a few steps a bracket will do whose ends are within this multiple of the tolerance, or of the standard error.
    private const int StepsBeforeNoise = 4;
    private const double NoiseMultiple = 3;

    // After many, one will do whose ends round to about the same β.
    private const int StepsBeforeLastTolerance = 40;
    private const double LastTolerance = 2e-3;

    // The edge of a stretch without answers is found to this share of the bracket.
    private const double EdgePrecision = 1e-4;

    // Ends that differ by more than this factor are halved geometrically.
    private const double WideRatio = 8;

    private static readonly SearchEffort Thorough =
        new(MostTrials: 400, MostDownhillSteps: 50, Rungs: [1.4, 2, 4, 10, 100, 1e3, 1e4, 1e6, 1e9, 1e12], GridPoints: 17);

    private static readonly SearchEffort Sparing =
        new(MostTrials: 40, MostDownhillSteps: 10, Rungs: [2, 4, 10, 100], GridPoints: 0);

    private readonly SearchEffort effort = range.IsCostly ? Sparing : Thorough;
    private readonly List<SizingTrial> trials = [];
    private readonly HashSet<SizingTrial> closed = [];
    private SizingTrial? found;

    /// <summary>Every trial, by rising value.</summary>
    public IReadOnlyList<SizingTrial> Trials => trials;

    private bool IsOver => found is not null || trials.Count >= effort.MostTrials;

    /// <summary>The trial that meets the target, if one does.</summary>
    public SizingTrial? Run()
    {
        Try(range.Start);
        if (!Try(range.Start + range.Step))
            Try(range.Start - range.Step);
        Follow();
        foreach (var ladder in Ladders())
        {
            foreach (var value in ladder.Where(value => !IsPastDeadEnd(value)))
            {
                Try(value);
                CloseBrackets();
            }

            Follow();
        }

        return found;
    }

    /// <summary>Each pair of valid trials, next to each other, that lie on opposite sides of the target.</summary>
    public IEnumerable<(SizingTrial Low, SizingTrial High)> Brackets()
    {
        var valid = trials.FindAll(trial => trial.IsValid);
        return valid.Zip(valid.Skip(1)).Where(pair => pair.First.IsOpposite(pair.Second))
            .OrderBy(pair => Math.Abs(pair.First.Value - range.Start));
    }

    // Values of the start's own sign come first: a negative length that happens to work is not what was meant.
    private IEnumerable<IEnumerable<double>> Ladders()
    {
        var scale = range.Start < 0 ? -range.Scale : range.Scale;
        var rungs = effort.Rungs;
        var grid = Enumerable.Range(0, effort.GridPoints)
            .Select(i => double.Lerp(range.Lower, range.Upper, i / (effort.GridPoints - 1.0)))
            .Where(double.IsFinite);
        yield return rungs.SelectMany(rung => new[] { scale * rung, scale / rung }).Concat(grid);
        yield return rungs.SelectMany(rung => new[] { -scale / rung, -scale * rung }).Prepend(-scale).Prepend(0);
    }

    // Far out, it only costs time to go on past two failures in a row, or after β has been seen to jump across the target.
    private bool IsPastDeadEnd(double value)
    {
        if (Math.Abs(value) <= FarOut * range.Scale || trials.Count < 3 || !trials.Exists(trial => trial.IsValid))
            return false;
        var isPastHighFailures = value > trials[^1].Value && trials is [.., { IsValid: false }, { IsValid: false }];
        var isPastLowFailures = value < trials[0].Value && trials is [{ IsValid: false }, { IsValid: false }, ..];
        return closed.Count > 0 || isPastHighFailures || isPastLowFailures;
    }

    private bool Try(double value)
    {
        value = Math.Clamp(value, range.Lower, range.Upper);
        if (IsOver || !double.IsFinite(value) || trials.Exists(trial => trial.Value == value))
            return false;
        var next = evaluate(value);
        trials.Insert(trials.Count(trial => trial.Value < value), next);
        if (next.Result.Converged && next.Miss <= Math.Max(range.Tolerance, ShareOfError * next.StandardError))
            found = next;
        return true;
    }

    private void Follow()
    {
        for (var step = 0; step < effort.MostDownhillSteps; step++)
        {
            CloseBrackets();
            if (IsOver || Downhill() is not { } next || !Try(next))
                break;
        }

        CloseBrackets();
    }

    // The next value beside the trial that misses least: outwards if it is the last one, otherwise into the wider gap beside it.
    private double? Downhill()
    {
        var best = trials.Where(trial => double.IsFinite(trial.Excess)).MinBy(trial => trial.Miss);
        if (best is null || trials.Count < 2 || Brackets().Any())
            return null;
        var index = trials.IndexOf(best);
        var left = index > 0 ? trials[index - 1] : null;
        var right = index + 1 < trials.Count ? trials[index + 1] : null;
        if (left?.Miss - best.Miss <= LevelBeta || right?.Miss - best.Miss <= LevelBeta)
            return null;
        if ((left is null && best.Value > range.Lower) || (right is null && best.Value < range.Upper))
            return Extrapolate(best, (left ?? right)!);
        var wider = new[] { left, right }.OfType<SizingTrial>().MaxBy(trial => Math.Abs(trial.Value - best.Value))!;
        return Math.Abs(wider.Value - best.Value) > ClosedGap * Math.Abs(best.Value) ? Between(best.Value, wider.Value) : null;
    }

    // A little past where the secant meets the target. Zero is approached by factors, and crossed only when β shows no sign of
    // a limit there.
    private double Extrapolate(SizingTrial best, SizingTrial before)
    {
        var last = best.Value - before.Value;
        var secant = double.IsFinite(before.Excess) ? Overshoot * last * best.Miss / (before.Miss - best.Miss) : 2 * last;
        var reach = LongestStep * Math.Max(Math.Abs(best.Value), Math.Abs(last));
        var next = best.Value + Math.Clamp(secant, -reach, reach);
        if (best.Value == 0 || next / best.Value >= KeptTowardsZero)
            return next;
        var crosses = Math.Abs(best.Value) < CrossesZeroWithin * range.Scale && Math.Abs(secant) > CrossingSecant * Math.Abs(best.Value);
        return crosses ? Math.Clamp(best.Value + secant, -range.Scale, range.Scale) : KeptTowardsZero * best.Value;
    }

    private void CloseBrackets()
    {
        while (!IsOver && Brackets().FirstOrDefault(pair => !closed.Contains(pair.Low)) is ({ } low, { } high))
            closed.Add(Narrow(low, high));
    }

    // Returns the low end of what is left of the bracket.
    private SizingTrial Narrow(SizingTrial low, SizingTrial high)
    {
        var bracket = new IllinoisBracket(low.Value, low.Excess, high.Value, high.Excess);
        for (var step = 0; !IsOver; step++)
        {
            AcceptIfWithinNoise(low, high, step);
            if (bracket.Width <= NarrowestBracket * Math.Max(Math.Abs(low.Value), NearZero * range.Scale))
                break;
            if (NextInside(bracket, low, high, step) is not { } value)
                break;
            if (!Try(value))
            {
                value = Between(low.Value, high.Value);
                if (!Try(value))
                    break;
            }

            var trial = trials.Find(each => each.Value == value)!;
            if (trial.IsOpposite(high))
            {
                low = trial;
                bracket.MoveLow(trial.Value, trial.Excess);
            }
            else if (trial.IsValid)
            {
                high = trial;
                bracket.MoveHigh(trial.Value, trial.Excess);
            }
        }

        return low;
    }

    // The method's own error can make β step across the target; a step of that size is no jump.
    private void AcceptIfWithinNoise(SizingTrial low, SizingTrial high, int step)
    {
        var best = low.Miss < high.Miss ? low : high;
        var allowed = step < StepsBeforeLastTolerance ? NoiseMultiple * range.Tolerance : LastTolerance;
        var noise = Math.Max(allowed, NoiseMultiple * best.StandardError);
        if (step >= StepsBeforeNoise && best.Result.Converged && Math.Max(low.Miss, high.Miss) <= noise)
            found = best;
        var isPlaced = high.Value - low.Value < range.StepPrecision * Math.Abs(low.Value) && double.IsFinite(low.Miss + high.Miss);
        if (isPlaced && low.Result.Converged && high.Result.Converged)
            found ??= low.Excess > 0 ? low : high;
    }

    private double? NextInside(IllinoisBracket bracket, SizingTrial low, SizingTrial high, int step)
    {
        var failures = trials.FindAll(trial => trial.Value > low.Value && trial.Value < high.Value);
        if (failures.Count > 0)
            return BesideFailures(low, failures, high);
        var isSecantsTurn = step < SecantSteps || step % LaterSecantPeriod == 0;
        if (isSecantsTurn && bracket.SecantShare is > 0 and < 1 && !IsWide(low.Value, high.Value))
            return double.Lerp(low.Value, high.Value, bracket.SecantShare);
        return Between(low.Value, high.Value);
    }

    // The target may still be met on either side of values that have no answer. A count is tried at whole numbers only.
    private static double? BesideFailures(SizingTrial low, List<SizingTrial> failures, SizingTrial high)
    {
        if (double.IsInteger(low.Value) && double.IsInteger(high.Value) && !failures.Exists(trial => double.IsInteger(trial.Value)))
            return high.Value - low.Value > 1 ? Math.Floor((low.Value + high.Value) / 2) : null;
        var below = failures[0].Value - low.Value;
        var above = high.Value - failures[^1].Value;
        if (Math.Max(below, above) < EdgePrecision * (high.Value - low.Value))
            return null;
        return below > above ? Between(low.Value, failures[0].Value) : Between(failures[^1].Value, high.Value);
    }

    private static bool IsWide(double a, double b) => a != 0 && b != 0 && a / b is > WideRatio or (> 0 and < 1 / WideRatio);

    private static double Between(double a, double b) => IsWide(a, b) ? a * Math.Sqrt(b / a) : (a / 2) + (b / 2);

    /// <summary>The ladder multiplies and divides the scale by each of the rungs, then tries an even grid between any bounds.</summary>
    private sealed record SearchEffort(int MostTrials, int MostDownhillSteps, double[] Rungs, int GridPoints);
}
