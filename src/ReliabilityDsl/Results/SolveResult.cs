using ReliabilityDsl.Fields;
using ReliabilityDsl.Model.Processes;

namespace ReliabilityDsl.Results;

/// <summary>How far an answer of <c>solve</c> has been checked.</summary>
public enum Verdict
{
    /// <summary>Nothing independent bears it out. A warning says why, and the evidence shows what was found.</summary>
    Unconfirmed,

    /// <summary>The search was exhaustive, or two methods that do not share a blind spot agree.</summary>
    Confirmed,
}

/// <summary>What <c>solve</c> and <c>lifetime</c> give.</summary>
public sealed record SolveResult : SamplingResult
{
    internal SolveResult()
        : base("solve")
    {
    }

    /// <summary>Whether the answer has been borne out.</summary>
    public Verdict Verdict { get; internal init; }

    /// <summary>Certain to hold pf for the model as written; from 0 to 1 at worst.</summary>
    public Interval ProvedBounds { get; internal init; } = new(0, 1);

    /// <summary>
    /// Whether no failure region can have been missed: all that was not proved safe or failed was sampled plainly, or is too little
    /// to matter.
    /// </summary>
    public bool Exhaustive { get; internal init; }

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

    /// <summary>From <c>lifetime</c>, the answer at the end of each step; else none.</summary>
    public IReadOnlyList<LifetimePoint> Points { get; internal init; } = [];

    /// <inheritdoc/>
    public override bool IsTrustworthy => Converged && Verdict == Verdict.Confirmed;

    /// <summary>The life that <c>lifetime</c> looked at.</summary>
    internal ServiceLife? Life { get; init; }

    /// <summary>The parts of space behind <see cref="ProvedBounds"/>, for the report to draw.</summary>
    internal ProvedParts? Parts { get; init; }

    internal override Finding Finding =>
        base.Finding with { Basis = Summary, Standing = "confirmed", Rigour = Rigour.CrossChecked };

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

    internal override SolveResult WithoutSearch() => this with { Parts = null };

    internal override void AddFields(FieldSet fields)
    {
        base.AddFields(fields);
        fields.Add("verdict", Verdict == Verdict.Confirmed ? "confirmed" : "unconfirmed");
        fields.Add("provedBounds", Ends(ProvedBounds));
        fields.Add("exhaustive", Exhaustive);
        fields.Add("summary", Summary);
        fields.Add("formPf", FormPf);
        fields.Add("importance", Importance);
        fields.Add("regions", FailureRegion.Fields(Regions));
        fields.Add("evidence", Evidence.Select(result => result.Fields()));
        if (Life is not null)
            fields.Add("points", Points.Select(point => point.Fields(Life.Unit)));
    }
}
