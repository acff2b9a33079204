using ReliabilityDsl.Data;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Reporting.Outline;

/// <summary>What built-ins report beside the results.</summary>
internal static class NoteOutline
{
    public static Section Of(IRunNote note, Detail detail) => note switch
    {
        CsvColumn column => new("Data", [new Prose(column.Summary)]),
        Fit fit => new($"{(fit.Name is null ? "" : fit.Name + ": ")}{fit.Distribution.Name} fitted to {Words.Count(fit.Data.Count, "value")}", [.. Of(fit)]),
        _ => new(char.ToUpperInvariant(note.Section[0]) + note.Section[1..], [.. FieldOutline.Of(note.Fields(), detail)]),
    };

    private static IEnumerable<Block> Of(Fit fit)
    {
        yield return new Prose(
            $"By {(fit.Method == Fit.ByMoments ? "moments" : "maximum likelihood")}, to data from {Digits.Value(fit.Unit.FromSI(fit.Data[0]))} to " +
            $"{Fit.Show(fit.Data[^1], fit.Unit, 5)}. Anderson–Darling A² = {Digits.Value(fit.AndersonDarling, 3)}, AIC = {Digits.Fixed(fit.Aic, 1)}.");
        yield return Table.Of(fit.Parameters)
            .Text("Parameter", parameter => parameter.Name)
            .Number("Estimate", parameter => Digits.Value(parameter.Value))
            .Number("Standard error", parameter => parameter.IsHeld ? "held" : Digits.Value(parameter.StandardError, 2))
            .Text("Unit", parameter => parameter.Unit.Symbol)
            .Build();
    }
}
