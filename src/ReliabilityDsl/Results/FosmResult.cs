using ReliabilityDsl.Fields;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Results;

/// <summary>What <c>fosm</c> gives: β = mean ÷ sd of g as linearised at the variables' means.</summary>
public sealed record FosmResult : AnalysisResult
{
    internal static readonly string[] FieldNames = ["mean", "sd", "importance"];

    internal FosmResult()
        : base("fosm")
    {
    }

    /// <summary>g at the means, in <see cref="Unit"/>.</summary>
    public double? Mean { get; internal init; }

    /// <summary>The standard deviation of the linearised g, in <see cref="Unit"/>.</summary>
    public double? Sd { get; internal init; }

    /// <summary>The unit of g; empty for a plain number.</summary>
    public string Unit => SubjectUnit.Symbol;

    /// <summary>(∂g/∂x · sd)² for each variable, scaled to sum to 1.</summary>
    public NamedValues? Importance { get; internal init; }

    internal Unit SubjectUnit { get; init; } = Units.Unit.None;

    /// <summary>Each variable's moments, and the slope of g at the means, in SI.</summary>
    internal IReadOnlyList<(double Mean, double Sd, double Slope)> Terms { get; init; } = [];

    internal override Finding Finding => Finding.Approximation(this, Rigour.MeanValue);

    internal override void AddFields(FieldSet fields)
    {
        fields.Add("mean", Mean, SubjectUnit);
        fields.Add("sd", Sd, SubjectUnit);
        fields.Add("importance", Importance);
    }
}
