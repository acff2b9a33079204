using ReliabilityDsl.Fields;

namespace ReliabilityDsl.Results;

/// <summary>What <c>sorm</c> gives. Its pf is Tvedt's where that holds, else Hohenbichler's, else Breitung's; its β is −Φ⁻¹(pf).</summary>
public sealed record SormResult : FormResult
{
    internal static new readonly string[] FieldNames =
        [.. FormResult.FieldNames, "breitung", "hohenbichler", "tvedt", "curvatures", "formBeta", "formPf"];

    internal SormResult(FormResult form)
        : base(form)
    {
        Method = "sorm";
        FormBeta = form.Beta;
        FormPf = form.Pf;
    }

    /// <summary>pf by Breitung's formula; null where it does not hold.</summary>
    public double? Breitung { get; internal init; }

    /// <summary>pf by Hohenbichler's formula; null where it does not hold.</summary>
    public double? Hohenbichler { get; internal init; }

    /// <summary>pf by Tvedt's three-term formula; null where it does not hold.</summary>
    public double? Tvedt { get; internal init; }

    /// <summary>
    /// The principal curvatures at the design point, rising. A positive one makes the failure region smaller than FORM's.
    /// </summary>
    public IReadOnlyList<double>? Curvatures { get; internal init; }

    /// <summary>The first-order β, for which u = β·α.</summary>
    public double? FormBeta { get; internal init; }

    /// <summary>The first-order pf.</summary>
    public double? FormPf { get; internal init; }

    internal override Finding Finding => Finding.Approximation(this, Rigour.SecondOrder);

    internal override void AddFields(FieldSet fields)
    {
        base.AddFields(fields);
        fields.Add("breitung", Breitung);
        fields.Add("hohenbichler", Hohenbichler);
        fields.Add("tvedt", Tvedt);
        fields.Add("curvatures", Curvatures);
        fields.Add("formBeta", FormBeta);
        fields.Add("formPf", FormPf);
    }
}
