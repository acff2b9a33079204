using System.Text.RegularExpressions;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Reporting;

/// <summary>Sets units as print has them: cm³, kN·m, N/mm², °C. The console and the JSON keep the spelling of a script.</summary>
internal static partial class UnitType
{
    private const string Level = "-0123456789.";
    private const string Raised = "⁻⁰¹²³⁴⁵⁶⁷⁸⁹·";

    /// <summary>The text with each unit typeset that follows a number or "per", or that closes it in brackets, as on an axis.</summary>
    public static string Within(string text) => PlacedUnit().Replace(text, match => Of(match.Value));

    /// <summary>A unit's symbol, typeset. Text that names anything but units stays as it is.</summary>
    public static string Of(string symbol)
    {
        var names = Name().Matches(symbol);
        if (names.Count == 0 || names.Any(name => name.Value != "per" && UnitCatalog.Find(name.Value) is null))
            return symbol;
        var closed = SpacedSign().Replace(symbol.Replace("**", "^", StringComparison.Ordinal), "$1");
        var named = Name().Replace(closed, name => Printed(name.Value));
        var rooted = SquareRoot().Replace(named, "√$1");
        var raised = Power().Replace(rooted, power => string.Concat(power.Groups[1].Value.Select(digit => Raised[Level.IndexOf(digit)])));
        return Product().Replace(raised, "·");
    }

    private static string Printed(string name) => name switch
    {
        "degC" => "°C",
        "degF" => "°F",
        "Nmm" => "N·mm",
        [.. var prefix, 'N', 'm'] => prefix + "N·m",
        ['u', .. var rest] => "µ" + rest,
        _ => name,
    };

    // In a sentence, a space is part of a unit only about a sign, or before a factor that is no word: "kN m", but not "m in".
    [GeneratedRegex(
        """
        (?<=\d[ ]|\bper[ ]) [\p{L}°(1] (?: [\p{L}°\d*/^()] | (?<=\d)\.(?=\d) | (?<=\^)- | [ ][*/][ ] | [ ](?=(?:[cm]?m|ft|s|K)\b) )*
        | (?<=[ ]\() (?:(?![ ]\().)+ (?=\)$)
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex PlacedUnit();

    [GeneratedRegex(" *([*/^]) *")]
    private static partial Regex SpacedSign();

    [GeneratedRegex(@"\*|(?<=[\p{L}\p{No})])(?<!per) +(?=[\p{L}°√])")]
    private static partial Regex Product();

    [GeneratedRegex(@"[\p{L}°]+")]
    private static partial Regex Name();

    [GeneratedRegex(@"(\p{L}+)\^0\.5(?!\d)")]
    private static partial Regex SquareRoot();

    [GeneratedRegex(@"\^(-?[0-9]+(?:\.[0-9]+)?)")]
    private static partial Regex Power();
}
