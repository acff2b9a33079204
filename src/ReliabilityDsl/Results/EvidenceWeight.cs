using ReliabilityDsl.Fields;

namespace ReliabilityDsl.Results;

/// <summary>How likely the evidence of a conditional result was: P(conditions) times the density of the observations.</summary>
/// <param name="Log">Its logarithm; NaN where it is not known, and −∞ for evidence that is impossible.</param>
/// <param name="Cov">The c.o.v. of its estimate, which is the standard error of the logarithm.</param>
/// <param name="Unit">That of the density, such as <c>MPa^-3</c>; empty for a probability.</param>
internal sealed record EvidenceWeight(double Log, double Cov, string Unit)
{
    public static readonly string[] FieldNames = ["likelihood", "logLikelihood", "likelihoodCov", "likelihoodUnit"];

    /// <summary>Null where it is beyond the range of a number, as it is for many hundreds of observations.</summary>
    public double? Value => Math.Exp(Log) is var value && (double.IsNormal(value) || double.IsNegativeInfinity(Log)) ? value : null;

    public void AddFields(FieldSet fields)
    {
        fields.Add("likelihood", Value);
        fields.Add("logLikelihood", double.IsFinite(Log) ? Log : null);
        fields.Add("likelihoodCov", Cov);
        fields.Add("likelihoodUnit", Unit);
    }
}
