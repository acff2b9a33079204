using ReliabilityDsl.Fields;

namespace ReliabilityDsl.Results;

/// <summary>What <c>kriging</c> gives. Its interval and c.o.v. include the surrogate's error as well as that of sampling.</summary>
public sealed record KrigingResult : SamplingResult
{
    internal KrigingResult()
        : base("kriging")
    {
    }

    /// <summary>The bounds on pf from the surrogate's error alone.</summary>
    public Interval? SurrogateBounds { get; internal init; }

    /// <summary>In how many batches the evaluations were made. Those of one batch can run at the same time.</summary>
    public int Batches { get; internal init; }

    /// <summary>
    /// Where g is a plain formula: the evaluations that <c>solve</c> spent on checking the answer. They can only withdraw it, never change
    /// it, and are not among the <see cref="AnalysisResult.Evaluations"/>. For an external model there are none.
    /// </summary>
    public long CheckEvaluations { get; internal init; }

    /// <summary>Where in standard normal space the limit state was evaluated, and its value there.</summary>
    internal IReadOnlyList<(double[] U, double G)> EvaluatedPoints { get; init; } = [];

    internal override void AddFields(FieldSet fields)
    {
        base.AddFields(fields);
        fields.Add("surrogateBounds", Ends(SurrogateBounds));
        fields.Add("batches", Batches);
        fields.Add("checkEvaluations", CheckEvaluations);
    }
}
