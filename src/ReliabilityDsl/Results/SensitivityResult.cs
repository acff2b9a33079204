using ReliabilityDsl.Fields;

namespace ReliabilityDsl.Results;

/// <summary>
/// What <c>sensitivity</c> gives: FORM, and how its β changes. A derivative is per unit in which the variable or constant is reported,
/// and is NaN where it does not exist. An elasticity is the percentage change in β for a change of 1%.
/// </summary>
public sealed record SensitivityResult : FormResult
{
    internal static new readonly string[] FieldNames =
        [.. FormResult.FieldNames, "dBetaDMean", "dBetaDSd", "dBeta", "elasticityMean", "elasticitySd", "elasticity", "omissionFactor"];

    internal SensitivityResult(FormResult form)
        : base(form)
    {
        Method = "sensitivity";
    }

    /// <summary>∂β/∂mean of each variable, with its sd held.</summary>
    public NamedValues? DBetaDMean { get; internal init; }

    /// <summary>∂β/∂sd of each variable, with its mean held.</summary>
    public NamedValues? DBetaDSd { get; internal init; }

    /// <summary>dβ/dθ for each constant θ that was asked for, with all that depends on it following.</summary>
    public NamedValues? DBeta { get; internal init; }

    /// <summary>The elasticity of β to each variable's mean.</summary>
    public NamedValues? ElasticityMean { get; internal init; }

    /// <summary>The elasticity of β to each variable's sd.</summary>
    public NamedValues? ElasticitySd { get; internal init; }

    /// <summary>The elasticity of β to each constant.</summary>
    public NamedValues? Elasticity { get; internal init; }

    /// <summary>
    /// The factor by which β changes, to first order, if a variable is fixed at its median. Near 1, it could be a constant.
    /// </summary>
    public NamedValues? OmissionFactor { get; internal init; }

    internal override Finding Finding => base.Finding with
    {
        Qualifiers =
        [
            .. (Elasticity is { Count: > 0 } ? Elasticity : ElasticityMean)?.Where(entry => double.IsFinite(entry.Value))
                .OrderByDescending(entry => Math.Abs(entry.Value))
                .Take(2)
                .Select(entry => $"elasticity to {entry.Key}: {Digits.Fixed(entry.Value, 2)}") ?? [],
        ],
    };

    internal override void AddFields(FieldSet fields)
    {
        base.AddFields(fields);
        fields.Add("dBetaDMean", DBetaDMean);
        fields.Add("dBetaDSd", DBetaDSd);
        fields.Add("dBeta", DBeta);
        fields.Add("elasticityMean", ElasticityMean);
        fields.Add("elasticitySd", ElasticitySd);
        fields.Add("elasticity", Elasticity);
        fields.Add("omissionFactor", OmissionFactor);
    }
}
