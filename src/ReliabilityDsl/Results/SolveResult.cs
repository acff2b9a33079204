using ReliabilityDsl.Fields;

namespace ReliabilityDsl.Results;

/// <summary>How far an answer of <c>solve</c> has been checked.</summary>
public enum Verdict
{
    /// <summary>Nothing independent bears it out. A warning says why, and the evidence shows what was found.</summary>
    Unconfirmed,

    /// <summary>Plain sampling reached the c.o.v., or two methods that do not share a blind spot agree.</summary>
    Confirmed,
}

/// <summary>What <c>solve</c> gives.</summary>
public sealed record SolveResult : SamplingResult
{
    internal SolveResult()
        : base("solve")
    {
    }

    /// <summary>Whether the answer has been borne out.</summary>
    public Verdict Verdict { get; internal init; }

    /// <summary>The results that the verdict rests on. The answer is that of the first.</summary>
    public IReadOnlyList<AnalysisResult> Evidence { get; internal init; } = [];

    /// <summary>What was done and found, in a few plain sentences.</summary>
    public string Summary { get; internal init; } = "";

    /// <summary>The failure regions, largest first. Those with under 2% of the largest one's share are left out.</summary>
    public IReadOnlyList<FailureRegion> Regions { get; internal init; } = [];

    /// <summary>How far each variable is from its usual self when failure happens, over all the regions, as shares that sum to 1.</summary>
    public NamedValues? Importance { get; internal init; }

    /// <summary>The pf that <c>form</c> alone gives; null where it finds none.</summary>
    public double? FormPf { get; internal init; }

    /// <inheritdoc/>
    public override bool IsTrustworthy => Converged && Verdict == Verdict.Confirmed;

    /// <summary>A result with another method's estimate, and nothing else yet.</summary>
    internal static SolveResult From(SamplingResult estimate) => new()
    {
        Converged = estimate.Converged,
        Pf = estimate.Pf,
        Beta = estimate.Beta,
        Cov = estimate.Cov,
        Ci95 = estimate.Ci95,
        History = estimate.History,
    };

    internal override void AddFields(FieldSet fields)
    {
        base.AddFields(fields);
        fields.Add("verdict", Verdict == Verdict.Confirmed ? "confirmed" : "unconfirmed");
        fields.Add("summary", Summary);
        fields.Add("formPf", FormPf);
        fields.Add("importance", Importance);
        fields.Add("regions", FailureRegion.Fields(Regions));
        fields.Add("evidence", Evidence.Select(result => result.Fields()));
    }
}
