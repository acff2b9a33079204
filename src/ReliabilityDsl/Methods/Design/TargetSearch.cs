namespace ReliabilityDsl.Methods.Design;

/// <summary>Where and how exactly to look for the value of a constant.</summary>
/// <param name="Start">The first value.</param>
/// <param name="Step">The distance to the second.</param>
/// <param name="Scale">A size that is typical of the constant; positive.</param>
/// <param name="Lower">The least value allowed.</param>
/// <param name="Upper">The greatest value allowed.</param>
/// <param name="Tolerance">How near β must come to the target, unless the method's own error is larger.</param>
/// <param name="IsCostly">Whether trials must be few.</param>
internal sealed record TargetRange(double Start, double Step, double Scale, double Lower, double Upper, double Tolerance, bool IsCostly);

/// <summary>
/// Finds a value at which β meets its target, where β need not be monotonic, continuous or even defined. It follows the slope from the
/// start; if that leads nowhere it tries a ladder of values over many orders of magnitude and follows the slope from the best of them.
/// </summary>
internal sealed class TargetSearch(TargetRange range, Func<double, Trial> evaluate)
{
    private static readonly double[] Rungs = [1.4, 2, 4, 10, 100, 1e3, 1e4, 1e6, 1e9, 1e12];

    private readonly List<Trial> trials = [];
    private readonly HashSet<Trial> closed = [];
    private Trial? found;

    /// <summary>Every trial, by rising value.</summary>
    public IReadOnlyList<Trial> Trials => trials;

    private bool IsOver => found is not null || trials.Count >= (range.IsCostly ? 40 : 400);

    /// <summary>The trial that meets the target, if one does.</summary>
    public Trial? Run()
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
    public IEnumerable<(Trial Low, Trial High)> Brackets()
    {
        var valid = trials.FindAll(trial => trial.IsValid);
        return valid.Zip(valid.Skip(1)).Where(pair => pair.First.IsOpposite(pair.Second))
            .OrderBy(pair => Math.Abs(pair.First.Value - range.Start));
    }

    // Values of the start's own sign come first: a negative length that happens to work is not what was meant.
    private IEnumerable<IEnumerable<double>> Ladders()
    {
        var scale = range.Start < 0 ? -range.Scale : range.Scale;
        var rungs = range.IsCostly ? Rungs[1..5] : Rungs;
        var between = Enumerable.Range(0, 17).Select(i => double.Lerp(range.Lower, range.Upper, i / 16.0)).Where(double.IsFinite);
        yield return rungs.SelectMany(rung => new[] { scale * rung, scale / rung }).Concat(range.IsCostly ? [] : between);
        yield return rungs.SelectMany(rung => new[] { -scale / rung, -scale * rung }).Prepend(-scale).Prepend(0);
    }

    // Far out, it only costs time to go on past two failures in a row, or after β has been seen to jump across the target.
    private bool IsPastDeadEnd(double value)
    {
        if (Math.Abs(value) <= 10 * range.Scale || trials.Count < 3 || !trials.Exists(trial => trial.IsValid))
            return false;
        List<Trial> outermost = value > trials[^1].Value ? trials[^2..] : value < trials[0].Value ? trials[..2] : [];
        return closed.Count > 0 || outermost is [{ IsValid: false }, { IsValid: false }];
    }

    private bool Try(double value)
    {
        value = Math.Clamp(value, range.Lower, range.Upper);
        if (IsOver || !double.IsFinite(value) || trials.Exists(trial => trial.Value == value))
            return false;
        var next = evaluate(value);
        trials.Insert(trials.Count(trial => trial.Value < value), next);
        if (next.Result.Converged && next.Miss <= Math.Max(range.Tolerance, 0.25 * next.StandardError))
            found = next;
        return true;
    }

    private void Follow()
    {
        for (var step = 0; step < (range.IsCostly ? 10 : 50); step++)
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
        var (left, right) = (index > 0 ? trials[index - 1] : null, index + 1 < trials.Count ? trials[index + 1] : null);
        if (left?.Miss - best.Miss <= 1e-9 || right?.Miss - best.Miss <= 1e-9)
            return null;
        if ((left is null && best.Value > range.Lower) || (right is null && best.Value < range.Upper))
            return Beyond(best, (left ?? right)!);
        var wider = new[] { left, right }.OfType<Trial>().MaxBy(trial => Math.Abs(trial.Value - best.Value))!;
        return Math.Abs(wider.Value - best.Value) > 1e-6 * Math.Abs(best.Value) ? Between(best.Value, wider.Value) : null;
    }

    // A little past where the secant meets the target. Zero is approached by factors, and crossed only when β shows no sign of
    // a limit there.
    private double Beyond(Trial best, Trial before)
    {
        var last = best.Value - before.Value;
        var secant = double.IsFinite(before.Excess) ? 1.05 * last * best.Miss / (before.Miss - best.Miss) : 2 * last;
        var reach = Math.Max(4 * Math.Abs(best.Value), 4 * Math.Abs(last));
        var next = best.Value + Math.Clamp(secant, -reach, reach);
        if (best.Value == 0 || next / best.Value >= 0.2)
            return next;
        var crosses = Math.Abs(best.Value) < 0.1 * range.Scale && Math.Abs(secant) > 30 * Math.Abs(best.Value);
        return crosses ? Math.Clamp(best.Value + secant, -range.Scale, range.Scale) : 0.2 * best.Value;
    }

    private void CloseBrackets()
    {
        while (!IsOver && Brackets().FirstOrDefault(pair => !closed.Contains(pair.Low)) is ({ } low, { } high))
            closed.Add(Narrow(low, high));
    }

    // Returns the low end of what is left of the bracket.
    private Trial Narrow(Trial low, Trial high)
    {
        var (lowWeight, highWeight, lastMoved) = (low.Excess, high.Excess, 0);
        for (var step = 0; !IsOver; step++)
        {
            var best = low.Miss < high.Miss ? low : high;

            // The method's own error can make β step across the target; a step of that size is no jump.
            var noise = Math.Max(step < 40 ? 3 * range.Tolerance : 2e-3, 3 * best.StandardError);
            if (step >= 4 && best.Result.Converged && Math.Max(low.Miss, high.Miss) <= noise)
                found = best;
            if (high.Value - low.Value <= 1e-13 * Math.Max(Math.Abs(low.Value), 1e-9 * range.Scale))
                break;
            var inside = trials.FindAll(trial => trial.Value > low.Value && trial.Value < high.Value);
            var share = lowWeight / (lowWeight - highWeight);
            var interpolates = share is > 0 and < 1 && !IsWide(low.Value, high.Value) && (step < 10 || step % 4 == 0);
            var next = inside.Count > 0 ? BesideFailures(low, inside, high)
                : interpolates ? double.Lerp(low.Value, high.Value, share)
                : Between(low.Value, high.Value);
            if (next is not { } value || !(Try(value) || Try(value = Between(low.Value, high.Value))))
                break;

            // Regula falsi, with the Illinois rule for an end that does not move.
            var trial = trials.Find(each => each.Value == value)!;
            if (trial.IsOpposite(high))
                (low, lowWeight, highWeight, lastMoved) = (trial, trial.Excess, lastMoved < 0 ? highWeight / 2 : highWeight, -1);
            else if (trial.IsValid)
                (high, highWeight, lowWeight, lastMoved) = (trial, trial.Excess, lastMoved > 0 ? lowWeight / 2 : lowWeight, 1);
        }

        return low;
    }

    // The target may still be met on either side of values that have no answer. A count is tried at whole numbers only.
    private static double? BesideFailures(Trial low, List<Trial> failures, Trial high)
    {
        if (double.IsInteger(low.Value) && double.IsInteger(high.Value) && !failures.Exists(trial => double.IsInteger(trial.Value)))
            return high.Value - low.Value > 1 ? Math.Floor((low.Value + high.Value) / 2) : null;
        var (below, above) = (failures[0].Value - low.Value, high.Value - failures[^1].Value);
        if (Math.Max(below, above) < 1e-4 * (high.Value - low.Value))
            return null;
        return below > above ? Between(low.Value, failures[0].Value) : Between(failures[^1].Value, high.Value);
    }

    private static bool IsWide(double a, double b) => a != 0 && b != 0 && a / b is > 8 or (> 0 and < 0.125);

    private static double Between(double a, double b) => IsWide(a, b) ? a * Math.Sqrt(b / a) : (a / 2) + (b / 2);
}
