using System.Text;
using System.Text.RegularExpressions;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.External.Decks;

/// <summary>Knows the formats that common solvers misread. It tells a deck's solver by the file's name or by its keywords.</summary>
internal static partial class FormatAdvice
{
    /// <summary>CalculiX drops the blanks of a field and then reads it by (f20.0), with no word about the rest.</summary>
    private const int CalculixColumns = 20;

    /// <summary>It has a sign, an exponent and every digit, so no ordinary value is written longer.</summary>
    private const double LongNumber = -1.2345678901234567e-11;

    /// <summary>Each placeholder of a template that its solver may misread, with why and what to write instead.</summary>
    public static IEnumerable<(Placeholder Placeholder, string Fault, string Remedy)> For(string name, Template template)
    {
        var isKeywordDeck = new Lazy<bool>(() => IsKeywordDeck(name, template));
        var isBulkData = new Lazy<bool>(() => IsBulkData(name, template));
        foreach (var placeholder in template.Placeholders.Distinct())
        {
            var format = FieldFormat.Parse(placeholder.Format) ?? FieldFormat.Default;
            var longest = format.Write(LongNumber).Trim().Length;
            if (format.Kind != 'f' && longest > CalculixColumns && isKeywordDeck.Value)
            {
                yield return (
                    placeholder,
                    $"writes up to {Words.Count(longest)} characters. CalculiX and Abaqus read {Words.Count(CalculixColumns)}, " +
                    "so the exponent may be lost.",
                    $"Write {{{{{placeholder.Name}}}}} or {{{{{placeholder.Name}:.12e}}}}.");
            }

            if (format is { Kind: 'g', Width: 0 } && isBulkData.Value)
            {
                yield return (
                    placeholder,
                    "writes a round value such as 210000 without a point, and Nastran needs one in every real.",
                    $"Write {{{{{placeholder.Name}:8}}}} for a real (16 in a large field), " +
                    $"or {{{{{placeholder.Name}:8d}}}} for an integer.");
            }
        }
    }

    private static bool IsKeywordDeck(string name, Template template) =>
        Path.GetExtension(name).ToUpperInvariant() is ".INP" || Keyword().IsMatch(Encoding.Latin1.GetString(template.Content));

    private static bool IsBulkData(string name, Template template) =>
        Path.GetExtension(name).ToUpperInvariant() is ".BDF" or ".NAS" || template.Content.AsSpan().IndexOf("BEGIN BULK"u8) >= 0;

    [GeneratedRegex(@"^\*(?:NODE|MATERIAL|ELASTIC|STEP|CLOAD|DLOAD)\b", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex Keyword();
}
