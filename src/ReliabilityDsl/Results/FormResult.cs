using ReliabilityDsl.Fields;
using ReliabilityDsl.Model;

namespace ReliabilityDsl.Results;

/// <summary>One point on the way to the design point.</summary>
/// <param name="Beta">The distance from the origin to the surface as linearised there; null where g has no slope.</param>
/// <param name="G">The limit state there, in its own unit.</param>
/// <param name="Distance">The point's own distance from the origin of standard normal space.</param>
public readonly record struct FormIteration(double? Beta, double G, double Distance);

/// <summary>One combination of values of the discrete variables, and its part in the probability of failure.</summary>
/// <param name="Values">The value of each discrete variable.</param>
/// <param name="Probability">The probability of those values.</param>
/// <param name="Pf">The probability of failure given them.</param>
public sealed record DiscreteCase(NamedValues Values, double Probability, double Pf);

/// <summary>What <c>form</c> gives, and every analysis built on it.</summary>
public record FormResult : AnalysisResult
{
    internal static readonly string[] FieldNames =
        ["designPoint", "u", "alpha", "importance", "isNearest", "iterations", "history", "cases"];

    internal FormResult(string method = "form")
        : base(method)
    {
    }

    /// <summary>The most likely failure point, in the variables' own units.</summary>
    public NamedValues? DesignPoint { get; internal init; }

    /// <summary>The design point in standard normal space.</summary>
    public NamedValues? U { get; internal init; }

    /// <summary>The unit vector into the failure region, with u = β·α: negative for a resistance, positive for a load.</summary>
    public NamedValues? Alpha { get; internal init; }

    /// <summary>
    /// Each variable's share of the uncertainty in g. The shares sum to 1, and do not depend on the order of declaration.
    /// </summary>
    public NamedValues? Importance { get; internal init; }

    /// <summary>True where it is proved that no point of the surface is nearer than the design point; else null.</summary>
    public bool? IsNearest { get; internal init; }

    /// <summary>How many steps the search took.</summary>
    public int Iterations { get; internal init; }

    /// <summary>The start of the search, then the point after each step.</summary>
    public IReadOnlyList<FormIteration> History =>
    [
        .. (Point?.History ?? []).Select(at =>
            new FormIteration(at.IsUsable ? at.Beta : null, PointProblem?.Subject.Unit.FromSI(at.Value) ?? at.Value, at.Radius)),
    ];

    /// <summary>
    /// With discrete variables, the terms of the sum, largest first. The design point is then that of the first which has one.
    /// </summary>
    public IReadOnlyList<DiscreteCase> Cases { get; internal init; } = [];

    /// <summary>The search that the design point comes from, converged or not.</summary>
    internal DesignPoint? Point { get; init; }

    /// <summary>The problem whose coordinates <see cref="Point"/> has: the one analysed, with any discrete variables fixed.</summary>
    internal Problem? PointProblem { get; init; }

    /// <summary>Whether β is just the distance of <see cref="Point"/>, as it is not for a system or a sum over discrete values.</summary>
    internal bool RestsOnOnePoint { get; init; }

    /// <summary>
    /// Whether its checks may stand for problems much like it: they found one smooth design point and nothing to doubt, and the
    /// script did not ask for a proof of each.
    /// </summary>
    internal bool MayVouch { get; init; }

    /// <summary>
    /// +∞ or −∞ for a system whose planes never or always fail. That is no answer alone, but serves in a sum over discrete values.
    /// </summary>
    internal double? SettledBeta { get; init; }

    /// <summary>What a short sample made of pf, if one was drawn.</summary>
    internal SampledProbability? Sampled { get; init; }

    internal override Finding Finding => Finding.Approximation(this, Rigour.FirstOrder);

    internal override FormResult WithoutSearch() => this with { Point = null, PointProblem = null };

    internal override void AddFields(FieldSet fields)
    {
        fields.Add("designPoint", DesignPoint);
        fields.Add("u", U);
        fields.Add("alpha", Alpha);
        fields.Add("importance", Importance);
        fields.Add("isNearest", IsNearest is { } isNearest ? new FlagField(isNearest) : null);
        fields.Add("iterations", Iterations);
        fields.Add("history",
            History.Select(step => new FieldSet { { "beta", step.Beta }, { "g", step.G }, { "distance", step.Distance } }));
        if (Cases.Count > 0)
            fields.Add("cases",
                Cases.Select(term => new FieldSet { { "values", term.Values }, { "probability", term.Probability }, { "pf", term.Pf } }));
    }
}
