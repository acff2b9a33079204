using ReliabilityDsl.Fields;

namespace ReliabilityDsl.Results;

/// <summary>Which way a variable acts at the design point.</summary>
public enum VariableRole
{
    /// <summary>It has no effect there.</summary>
    Neutral,

    /// <summary>A larger value is nearer to failure.</summary>
    Load,

    /// <summary>A smaller value is nearer to failure.</summary>
    Resistance,
}

/// <summary>
/// What <c>factors</c> gives: FORM, whose design point holds the design values, and the partial factors that lead to them.
/// </summary>
public sealed record FactorsResult : FormResult
{
    internal static new readonly string[] FieldNames =
        [.. FormResult.FieldNames, "characteristicValue", "designValue", "partialFactor", "role"];

    internal FactorsResult(FormResult form)
        : base(form)
    {
        Method = "factors";
    }

    /// <summary>The stated quantile of each variable, or else its mean; NaN where there is neither.</summary>
    public NamedValues? CharacteristicValue { get; internal init; }

    /// <summary>Design ÷ characteristic for a load, the inverse for a resistance; NaN where no positive factor links the two.</summary>
    public NamedValues? PartialFactor { get; internal init; }

    /// <summary>Whether each variable is a load or a resistance.</summary>
    public IReadOnlyDictionary<string, VariableRole>? Role { get; internal init; }

    /// <summary>The probability below the characteristic value, for the variables that were given one.</summary>
    internal IReadOnlyDictionary<string, double> Fractiles { get; init; } = new Dictionary<string, double>();

    internal override Finding Finding => PartialFactor?.Where(factor => double.IsFinite(factor.Value)).ToList() is { Count: > 0 } factors
        ? new(
            Question.Factors,
            [.. factors.OrderByDescending(factor => Importance?.GetValueOrDefault(factor.Key)).Take(Finding.MostFigures)
                .Select(factor => $"γ({factor.Key}) = {Digits.Fixed(factor.Value, 2)}")],
            $"The partial factors that lead to FORM's design point at β = {Digits.Fixed(Beta, 2)}, the weightiest first.")
        {
            Standing = "approximation",
        }
        : base.Finding;

    internal override void AddFields(FieldSet fields)
    {
        base.AddFields(fields);
        fields.Add("characteristicValue", CharacteristicValue);
        fields.Add("designValue", DesignPoint);
        fields.Add("partialFactor", PartialFactor);
        var roles = new FieldSet();
        foreach (var (name, role) in Role ?? new Dictionary<string, VariableRole>())
            roles.Add(name, role.ToString().ToLowerInvariant());
        fields.Add("role", Role is null ? NullField.Instance : (Field)roles);
    }
}
