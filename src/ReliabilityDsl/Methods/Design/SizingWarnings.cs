using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Methods.Design;

/// <summary>Why <c>design</c> found no value, and what to doubt in one that it found.</summary>
internal static class SizingWarnings
{
    // β clearly passes the target elsewhere if it misses it on both sides by this much, and by so many standard errors.
    private const double ClearMiss = 1e-2;
    private const double ClearErrors = 4;

    private static readonly Code Unreachable = new(
        "target-unreachable",
        "No value of the constant that was tried gives the target β. Often another variable sets a ceiling: with a normal strength of " +
        "c.o.v. 30%, no area gives β above 1/0.3. Vary another constant, widen `lower` and `upper`, or see the whole curve with `sweep`.");

    private static readonly Code NoAnswer = new(
        "design-no-answer",
        "The method gave no β at the values of the constant that `design` needed. Run it alone at such a value to see why, or choose " +
        "another `method`.");

    private static readonly Code Ambiguous = new(
        "design-ambiguous",
        "More than one value of the constant may meet the target, or the one found has the other sign from the script's. " +
        "`lower` and `upper` say which is wanted.");

    private static readonly Code Cut = new(
        "design-interrupted",
        "The run was interrupted before `design` had an answer. The values that it had tried are listed, and can narrow `lower` and " +
        "`upper` for the next run.");

    public static ResultWarning Interrupted(ParameterStudy study, SizingSettings settings, TargetSearch search)
    {
        const int MostListed = 8;
        var nearest = search.Trials.Where(trial => trial.IsValid).OrderBy(trial => trial.Miss).Take(MostListed)
            .Select(trial => $"β = {Words.Number(trial.Excess + settings.TargetBeta, 4)} at {study.Describe(trial.Value)}");
        return Cut.Warning(
            $"Interrupted after {Words.Count(search.Trials.Count, "trial")}. Nearest to the target first: {string.Join("; ", nearest)}.");
    }

    public static ResultWarning WhyNotMet(ParameterStudy study, SizingSettings settings, TargetSearch search)
    {
        var valid = search.Trials.Where(trial => trial.IsValid).ToList();
        if (valid.Count == 0)
        {
            var first = search.Trials.MinBy(trial => Math.Abs(trial.Value - settings.Start))!;
            return NoAnswer.Warning($"`{study.Method}` gave no β at any of the values of {study.Name} that were tried. {Reason(first)}");
        }

        var target = $"The target β = {Words.Number(settings.TargetBeta, 4)} is unreachable";
        if (search.Brackets().FirstOrDefault() is ({ } low, { } high))
        {
            if ((low.Result is SamplingResult || high.Result is SamplingResult) && double.IsInfinity(low.Miss + high.Miss))
                return NoAnswer.Warning($"`{study.Method}` has too few samples to resolve the target. Raise `samples`, or use `solve`.");
            var failure = search.Trials.FirstOrDefault(trial => trial.Value > low.Value && trial.Value < high.Value);
            return failure is null
                ? Unreachable.Warning($"{target}: β jumps from {Beta(low)} to {Beta(high)} at {study.Describe(high.Value)}.")
                : NoAnswer.Warning(
                    $"β passes the target between {study.Describe(low.Value)} (β = {Beta(low)}) and {study.Show(high.Value)} " +
                    $"(β = {Beta(high)}), but there is no answer in between. {Reason(failure)}");
        }

        var best = valid.MinBy(trial => trial.Miss)!;
        if (valid.Count > 1 && valid.TrueForAll(trial => trial.Excess == best.Excess))
            return Unreachable.Warning($"{target}: β is {Beta(best)} at every value of {study.Name} that was tried.");
        return Unreachable.Warning(
            $"{target} for {study.Name} from {study.Show(valid[0].Value, 4)} to {study.Show(valid[^1].Value, 4)}: " +
            $"the {(best.Excess < 0 ? "highest" : "lowest")} β found is {Beta(best)}, at {study.Describe(best.Value, 4)}." +
            (FailureBeside(search.Trials, best) is { } edge ? $" {Reason(edge)}" : ""));

        string Beta(SizingTrial trial) => Words.Number(trial.Excess + settings.TargetBeta, 4);

        string Reason(SizingTrial trial) =>
            (trial.Result is InvalidPointResult ? "" : $"At {study.Describe(trial.Value)}: ")
                + (trial.Result.Warnings is [var why, ..] ? why.Message : "");
    }

    public static IEnumerable<ResultWarning> Doubts(ParameterStudy study, SizingSettings settings, TargetSearch search, SizingTrial found)
    {
        var clear = Math.Max(ClearMiss, ClearErrors * found.StandardError);
        var others = search.Brackets()
            .Where(pair => (pair.High.Value < found.Value || pair.Low.Value > found.Value) && pair.Low.Miss > clear);
        if (others.FirstOrDefault(pair => pair.High.Miss > clear && pair.Low.Value * found.Value > 0) is ({ } low, { } high))
            yield return Ambiguous.Warning(
                $"β also passes the target between {study.Describe(low.Value, 4)} and {study.Show(high.Value, 4)}.");
        if (found.Value * settings.Start < 0 && double.IsInfinity(found.Value < 0 ? settings.Lower : settings.Upper))
            yield return Ambiguous.Warning($"The value found has the other sign from the script's {study.Describe(settings.Start)}.");
    }

    private static SizingTrial? FailureBeside(IReadOnlyList<SizingTrial> trials, SizingTrial best) =>
        trials.Zip(trials.Skip(1))
            .Where(pair => pair.First == best || pair.Second == best)
            .Select(pair => pair.First == best ? pair.Second : pair.First)
            .FirstOrDefault(trial => !trial.IsValid);
}
