using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Reporting.Outline;

/// <summary>FORM on a system: each mode, and how the modes go together.</summary>
internal static class SystemOutline
{
    public static IEnumerable<Block> Of(SystemFormResult system, Detail detail)
    {
        if (system.Bounds is { } bounds)
            yield return new Prose(
                $"Ditlevsen's bounds on the linearised modes: {Digits.Probability(bounds.Low)} to {Digits.Probability(bounds.High)}");
        if (system.Modes.Count > 0)
        {
            yield return Table.Of(system.Modes).Folded(detail.Rows, mode => mode.Pf)
                .Text("Mode", mode => mode.Name)
                .Number("β", mode => Digits.Fixed(mode.Beta, 4))
                .Number("pf", mode => Digits.Probability(mode.Pf))
                .Build();
        }

        if (system.ModeCorrelations.Count > 1)
            yield return SimulationOutline.Matrix(
                "Correlation of modes", [.. system.ModeCorrelations.Select((_, i) => Words.Count(i + 1))], system.ModeCorrelations);
        foreach (var table in FirstOrderOutline.DesignPoint(system, detail).OfType<Table>())
            yield return table with { Caption = "The system's most likely failure point:" };
    }
}
