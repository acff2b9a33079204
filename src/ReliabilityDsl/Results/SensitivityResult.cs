using ReliabilityDsl.Fields;

namespace ReliabilityDsl.Results;

/// <summary>The derivatives of one thing by each variable's mean and sd and by some constants, or their standard errors.</summary>
internal sealed record DerivativeSet(NamedValues ByMean, NamedValues BySd, NamedValues ByConstant);

/// <summary>
/// What <c>sensitivity</c> gives: β and pf, by FORM or by sampling, and how they change. A derivative is per unit in which the variable
/// or constant is reported, and is NaN where it does not exist. An elasticity is the percentage change in β for a change of 1%.
/// </summary>
public sealed record SensitivityResult : FormResult
{
    internal static new readonly string[] FieldNames =
    [
        .. FormResult.FieldNames, "using", "dBetaDMean", "dBetaDSd", "dBeta", "dPfDMean", "dPfDSd", "dPf",
        "elasticityMean", "elasticitySd", "elasticity", "omissionFactor", "standardErrors", "cov", "seed",
    ];

    internal SensitivityResult(FormResult form)
        : base(form)
    {
        Method = "sensitivity";
    }

    /// <summary>∂β/∂mean of each variable, with its sd held.</summary>
    public NamedValues? DBetaDMean => OfBeta?.ByMean;

    /// <summary>∂β/∂sd of each variable, with its mean held.</summary>
    public NamedValues? DBetaDSd => OfBeta?.BySd;

    /// <summary>dβ/dθ for each constant θ that was asked for, with all that depends on it following.</summary>
    public NamedValues? DBeta => OfBeta?.ByConstant;

    /// <summary>∂pf/∂mean of each variable, with its sd held.</summary>
    public NamedValues? DPfDMean => OfPf?.ByMean;

    /// <summary>∂pf/∂sd of each variable, with its mean held.</summary>
    public NamedValues? DPfDSd => OfPf?.BySd;

    /// <summary>dpf/dθ for each constant θ that was asked for.</summary>
    public NamedValues? DPf => OfPf?.ByConstant;

    /// <summary>Whether β and its derivatives were sampled. Any design point and omission factors are still FORM's.</summary>
    public bool IsSampled { get; internal init; }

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

    internal DerivativeSet? OfBeta { get; init; }

    internal DerivativeSet? OfPf { get; init; }

    /// <summary>The standard errors of sampled derivatives of β.</summary>
    internal DerivativeSet? ErrorOfBeta { get; init; }

    internal DerivativeSet? ErrorOfPf { get; init; }

    /// <summary>The c.o.v. of a sampled pf.</summary>
    internal double? Cov { get; init; }

    internal long? Seed { get; init; }

    internal override Finding Finding => (IsSampled ? SampledFinding : base.Finding) with
    {
        Qualifiers =
        [
            .. (Elasticity is { Count: > 0 } ? Elasticity : ElasticityMean)?.Where(entry => double.IsFinite(entry.Value))
                .OrderByDescending(entry => Math.Abs(entry.Value))
                .Take(2)
                .Select(entry => $"elasticity to {entry.Key}: {Digits.Fixed(entry.Value, 2)}") ?? [],
        ],
    };

    private Finding SampledFinding => base.Finding with
    {
        Figures = Pf is null ? [] : [$"β = {Digits.Fixed(Beta, 3)}", $"pf = {Digits.Probability(Pf, 3)}"],
        Basis = "An estimate by importance sampling, which `solve` would cross-check.",
        Standing = "estimate",
        Rigour = Rigour.Estimate,
    };

    internal override void AddFields(FieldSet fields)
    {
        base.AddFields(fields);
        fields.Add("using", IsSampled ? "sampling" : "form");
        AddDerivatives(fields, OfBeta, OfPf);
        fields.Add("elasticityMean", ElasticityMean);
        fields.Add("elasticitySd", ElasticitySd);
        fields.Add("elasticity", Elasticity);
        fields.Add("omissionFactor", OmissionFactor);
        fields.Add("standardErrors", ErrorOfBeta is null ? null : AddDerivatives([], ErrorOfBeta, ErrorOfPf));
        fields.Add("cov", Cov);
        fields.Add("seed", Seed is { } seed ? new IntegerField(seed) : null);
    }

    private static FieldSet AddDerivatives(FieldSet fields, DerivativeSet? ofBeta, DerivativeSet? ofPf)
    {
        fields.Add("dBetaDMean", ofBeta?.ByMean);
        fields.Add("dBetaDSd", ofBeta?.BySd);
        fields.Add("dBeta", ofBeta?.ByConstant);
        fields.Add("dPfDMean", ofPf?.ByMean);
        fields.Add("dPfDSd", ofPf?.BySd);
        fields.Add("dPf", ofPf?.ByConstant);
        return fields;
    }
}
