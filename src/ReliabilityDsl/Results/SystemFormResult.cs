using ReliabilityDsl.Fields;

namespace ReliabilityDsl.Results;

/// <summary>One failure mode of a system, linearised at its own design point.</summary>
/// <param name="Name">The mode as the script wrote it, after its number.</param>
/// <param name="Beta">Its reliability index; infinite if it cannot fail, or cannot but fail.</param>
/// <param name="Pf">Φ(−β).</param>
/// <param name="DesignPoint">Its design point over the variables that it uses, in their own units; null if it has none.</param>
public sealed record SystemMode(string Name, double Beta, double Pf, NamedValues? DesignPoint);

/// <summary>What <c>form</c> gives for a system. The design point is the system's most likely failure point.</summary>
public sealed record SystemFormResult : FormResult
{
    internal static readonly string[] SystemFieldNames = ["modes", "modeCorrelations", "bounds"];

    internal SystemFormResult(FormResult form)
        : base(form)
    {
    }

    /// <summary>The modes, in the order of the script.</summary>
    public IReadOnlyList<SystemMode> Modes { get; internal init; } = [];

    /// <summary>The correlations αᵢ·αⱼ between the linearised modes, by rows; empty for a system of more than 200 modes.</summary>
    public IReadOnlyList<IReadOnlyList<double>> ModeCorrelations { get; internal init; } = [];

    /// <summary>For a series system, Ditlevsen's bounds on the pf of the linearised modes.</summary>
    public Interval? Bounds { get; internal init; }

    internal override void AddFields(FieldSet fields)
    {
        base.AddFields(fields);
        fields.Add("modes", Modes.Select(mode => new FieldSet
        {
            { "name", mode.Name }, { "beta", mode.Beta }, { "pf", mode.Pf }, { "designPoint", mode.DesignPoint },
        }));
        fields.Add("modeCorrelations", ModeCorrelations.Select(row =>
            new ListField([.. row.Select(rho => new NumberField(rho, Units.Unit.None))])));
        fields.Add("bounds", SamplingResult.Ends(Bounds));
    }
}
