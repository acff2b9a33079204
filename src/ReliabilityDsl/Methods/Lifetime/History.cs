using ReliabilityDsl.Distributions;
using ReliabilityDsl.Model.Processes;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.Lifetime;

/// <summary>
/// One life of the structure, which one thread draws again and again: the fixed variables, the loads that are drawn, and from them the
/// cumulative hazard Λ = −ln(probability of surviving) at each mark. With no leading load, Λ is 0 up to the failure and infinite after.
/// </summary>
internal sealed class History
{
    // The work of drawing one segment of a load, and of taking in one piece of the threshold.
    private const double WorkOfSegment = 50;
    private const double WorkOfPiece = 120;

    private readonly LifePlan plan;
    private readonly LifeModel model;
    private readonly double[] marks;
    private readonly LifeMargin margin;
    private readonly FirstFailure firstFailure;
    private readonly LoadPath?[] searched;
    private readonly (Threshold Threshold, ThresholdTracer Tracer, Survival Survival)? leader;
    private readonly WorstMoment? moments;
    private LoadPath? pathOfLeader;

    /// <param name="plan">The limit state and its leading load.</param>
    /// <param name="marks">Rising times.</param>
    /// <param name="tolerance">That of the <see cref="ThresholdTracer"/>.</param>
    /// <param name="findsDips">Whether a tilt needs the <see cref="Dip"/>.</param>
    public History(LifePlan plan, double[] marks, double tolerance, bool findsDips)
    {
        moments = findsDips ? new WorstMoment(plan.Model) : null;
        this.plan = plan;
        this.marks = marks;
        model = plan.Model;
        margin = new LifeMargin(model);
        Paths = [.. model.Loads.Select((_, i) => i == plan.Leading ? null : plan.NewPath(i))];
        searched = [.. Paths];
        firstFailure = new FirstFailure(model, margin, searched, marks);
        Hazards = new double[marks.Length];
        if (plan.Leading < 0)
            return;
        var threshold = new Threshold(margin, plan.Leading + 1);
        leader = (threshold, new ThresholdTracer(model, margin, Paths, threshold, tolerance), plan.NewSurvival(marks));
    }

    /// <summary>Of each load; null for the leading one.</summary>
    public LoadPath?[] Paths { get; }

    /// <summary>The stretch of time in which this history's fixed variables make the structure weakest.</summary>
    public (double From, double To) Dip { get; private set; }

    /// <summary>Λ just before each mark.</summary>
    public double[] Hazards { get; }

    /// <summary>The time from which g is undefined; infinite if there is none. Λ stays as it was then.</summary>
    public double UndefinedFrom { get; private set; }

    /// <summary>How far the probability of failure may be off, where a formula is an approximation.</summary>
    public double Doubt { get; private set; }

    /// <summary>Whether, in any history so far, time was judged by values of g where it had no enclosure.</summary>
    public bool WasUnproved => firstFailure.WasUnproved || leader?.Tracer.WasUnproved == true;

    /// <summary>Whether the leading load had to be drawn, and with no shift, so that a rare failure would hardly be seen.</summary>
    public bool WasUnled { get; private set; }

    /// <summary>That of the last history.</summary>
    public double Work => margin.Work;

    /// <summary>Gives g its fixed parts. Returns the distribution of each load, or null if one has none.</summary>
    public static Distribution[]? Start(LifeModel model, LifeMargin margin, ReadOnlySpan<double> parts)
    {
        var next = model.InputCount - margin.Ranges.Length;
        parts[..next].CopyTo(margin.Inputs.AsSpan(margin.Ranges.Length));
        margin.Ranges[0] = new(0, model.Until);
        var marginals = new Distribution[model.Loads.Count];
        for (var i = 0; i < marginals.Length; i++)
        {
            var law = model.Loads[i].Law;
            if (law.Given(parts.Slice(next, law.Operands.Length)) is not { } marginal)
                return null;
            marginals[i] = marginal;
            next += law.Operands.Length;
        }

        return marginals;
    }

    /// <summary>1 if it is proved that more of a load is never better, −1 if less never is, else 0. It starts the threshold.</summary>
    public static int HarmfulSign(LifeModel model, LifeMargin margin, Threshold threshold, int load, Distribution marginal, int likelier)
    {
        // Of pulses that overlap the largest counts, which is the worst only if more is worse.
        var mustRise = model.Loads[load].Process is PulseTrain { Duration: > 0 };
        foreach (var sign in (ReadOnlySpan<int>)[likelier, -likelier])
        {
            threshold.Start(marginal, sign);
            margin.Ranges[load + 1] = threshold.Range;
            margin.Enclose();
            if (threshold.Range.IsBounded && margin.Trend(load + 1) == -sign && (sign > 0 || !mustRise))
                return sign;
        }

        return 0;
    }

    /// <summary>Draws the loads, with the shifts of a tilt, and finds the hazards.</summary>
    public void Draw(ReadOnlySpan<double> fixedParts, Tilt tilt, RandomStream random)
    {
        margin.Work = model.WorkOfFixedParts;
        Doubt = 0;
        WasUnled = false;
        UndefinedFrom = double.PositiveInfinity;
        Array.Clear(Hazards);
        if (moments is not null)
        {
            (_, var start, var end) = moments.Of(fixedParts).Within(model.Life.Survived, model.Until);
            Dip = (start, end);
            margin.Work += moments.Work;
        }

        var (from, to) = tilt.WindowIn(this);
        var time = double.Lerp(from, to, random.NextUniform());
        foreach (var i in plan.Drawn)
        {
            Paths[i]!.Draw(random, time, tilt.Shifts[i]);
            margin.Work += WorkOfSegment * Paths[i]!.Count;
        }

        if (Start(model, margin, fixedParts) is not { } marginals)
        {
            UndefinedFrom = 0;
            return;
        }

        foreach (var i in plan.Drawn)
            Paths[i]!.Marginal = marginals[i];
        if (leader is null)
            Search();
        else if (!Integrate(marginals[plan.Leading], random.NextBits()))
            SearchWithLeader(marginals[plan.Leading], random);
    }

    private bool Integrate(Distribution marginal, ulong seed)
    {
        var (threshold, tracer, survival) = leader!.Value;
        foreach (var i in plan.Drawn)
            margin.Ranges[i + 1] = Paths[i]!.Range(0, model.Until);
        if (HarmfulSign(model, margin, threshold, plan.Leading, marginal, plan.HarmfulSign) == 0)
            return false;

        survival.Start(seed);
        UndefinedFrom = tracer.Trace(survival, isMonotoneInTime: margin.Trend(0) != 0);
        survival.Finish();
        survival.AtMarks.CopyTo(Hazards, 0);
        Doubt = survival.Doubt * Math.Exp(-Hazards[^1]);
        margin.Work += WorkOfPiece * survival.Pieces;

        // The structure may also fail between the pulses.
        searched[plan.Leading] = null;
        if (plan.Leader!.Process is PulseTrain)
            Search();
        return true;
    }

    // For these values of the fixed variables g may not be monotone in the leading load, so that is drawn like the others.
    private void SearchWithLeader(Distribution marginal, RandomStream random)
    {
        WasUnled = true;
        pathOfLeader ??= plan.NewPath(plan.Leading);
        if (pathOfLeader is null)
        {
            Doubt = 1;
            return;
        }

        pathOfLeader.Marginal = marginal;
        pathOfLeader.Draw(random, 0, null);
        margin.Work += WorkOfSegment * pathOfLeader.Count;
        searched[plan.Leading] = pathOfLeader;
        Search();
    }

    private void Search()
    {
        var time = firstFailure.Find();
        if (time >= UndefinedFrom)
            return;
        UndefinedFrom = firstFailure.IsUndefined ? time : double.PositiveInfinity;
        for (var k = marks.Length - 1; k >= 0 && marks[k] > time + model.Slack && !firstFailure.IsUndefined; k--)
            Hazards[k] = double.PositiveInfinity;
    }
}
