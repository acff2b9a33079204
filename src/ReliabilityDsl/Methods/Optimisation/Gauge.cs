namespace ReliabilityDsl.Methods.Optimisation;

/// <summary>
/// Turns a reading into the numbers that a search works on: entry 0 is F, to be made least, and entry j is the slack cⱼ of a
/// requirement, to be kept at or above zero (or at it). What is in proportion to a pf changes by orders of magnitude over a short
/// step, so it is taken by its logarithm.
/// </summary>
internal sealed class Gauge
{
    // These keep logarithms, and the slack under an infinite limit, finite.
    private const double Tiniest = 1e-308;
    private const double Vastest = 1e150;

    private readonly int sense;
    private readonly bool[] isLogarithmic;

    public Gauge(Trials trials, GoalReading start)
    {
        sense = trials.Goal.Sense;
        isLogarithmic = new bool[1 + start.Requirements.Count];
        if (start.Analyses.Count == 0)
            return;

        // What is in proportion to a pf is what would vanish if nothing could fail.
        var safe = trials.Supposing(start, analysis => analysis.Result.Pf is null ? analysis.Result : analysis.Result with { Pf = 0 });
        if (safe.Requirements.Count != start.Requirements.Count)
            return;
        isLogarithmic[0] = safe.Objective == 0 && start.Objective > 0;
        foreach (var (j, (actual, ideal)) in start.Requirements.Zip(safe.Requirements).Index())
            isLogarithmic[1 + j] = actual is { Value: > 0, Limit: > 0, IsAlternative: false } && (ideal.Value == 0 || ideal.Limit == 0);
    }

    /// <summary>The objective and the requirements.</summary>
    public int Count => isLogarithmic.Length;

    /// <summary>Null for a reading that has no numbers, or another count of requirements.</summary>
    public double[]? Of(GoalReading reading)
    {
        if (!reading.IsValid || reading.Requirements.Count != Count - 1)
            return null;
        var measures = new double[Count];
        measures[0] = sense * (isLogarithmic[0] ? Log(reading.Objective) : reading.Objective);
        for (var j = 1; j < Count; j++)
        {
            var requirement = reading.Requirements[j - 1];
            var slack = requirement.IsAlternative ? requirement.RelativeSlack
                : isLogarithmic[j] ? requirement.Sense * (Log(requirement.Value) - Log(requirement.Limit))
                : requirement.Slack;
            measures[j] = Math.Clamp(slack, -Vastest, Vastest);
        }

        return measures;
    }

    /// <summary>The change in the objective for a unit change in F.</summary>
    public double ObjectivePerF(GoalReading reading) => sense * (isLogarithmic[0] ? reading.Objective : 1);

    /// <summary>The fall in the slack cⱼ for a unit rise in the requirement's limit.</summary>
    public double SlackPerLimit(GoalReading reading, int j)
    {
        var requirement = reading.Requirements[j - 1];
        var isRelative = isLogarithmic[j] || requirement.IsAlternative;
        return requirement.Sense / (!isRelative ? 1 : requirement.Limit != 0 ? Math.Abs(requirement.Limit) : requirement.Unit.Factor);
    }

    private static double Log(double value) => Math.Log(Math.Max(value, Tiniest));
}
