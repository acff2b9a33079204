using System.Text;

namespace ReliabilityDsl.Distributions;

/// <summary>The manual's page on the built-in families, written from their own descriptions.</summary>
internal static class ReferencePage
{
    public static string Markdown()
    {
        var page = new StringBuilder("""
            # Distribution reference

            Generated from the catalogue by `reldsl distributions --markdown`. [Distributions](distributions.md) explains the parameters,
            derived and custom distributions, and their accuracy. A parameter with `=` may be left out. Φ is the standard normal CDF, and
            each counterpart is in `scipy.stats`.

            """);
        foreach (var family in Catalogue.BuiltIn.All)
        {
            page.AppendJoin(
                '\n',
                "",
                $"## {family.Name}",
                "",
                family.Summary,
                "",
                "| | |",
                "|---|---|",
                $"| Stated by | {string.Join("<br>", family.ParameterSets.Select(set => $"`{family.Name}({set})`"))} |",
                $"| CDF | {family.CdfFormula} |",
                $"| SciPy | `{family.SciPy}` |",
                $"| Example | `{family.Name}({family.Examples[0]})` |",
                "");
        }

        return page.ToString().ReplaceLineEndings("\n");
    }
}
