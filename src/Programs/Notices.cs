using System.Text;

namespace ReliabilityDsl.Programs;

/// <summary>The copyright lines, licences and notices of all that a program holds. An unknown licence stops the build.</summary>
internal static class Notices
{
    // Packages from before NuGet had licence expressions give only a link. This is what each link leads to.
    private static readonly Dictionary<string, (string Licence, string Copyright)> Linked = new()
    {
        ["https://github.com/sprache/Sprache/blob/master/licence.txt"] = ("MIT", "Copyright (c) 2011 Nicholas Blumhardt"),
    };

    public static string Of(IReadOnlyList<Package> packages)
    {
        var notices = new StringBuilder("reldsl holds the software below. The text of each licence follows the list.\n");
        foreach (var package in packages)
            notices.Append(Entry(package));
        foreach (var licence in packages.Select(LicenceOf).OfType<string>().Distinct().Order(StringComparer.Ordinal))
            notices.Append(Section($"The licence {licence}, with the copyright lines above", TextOf(licence)));

        // Packages of one family ship the same long files.
        var shipped = packages.SelectMany(package => package.LegalFiles.Select(file => (package.Id, File: file)));
        foreach (var same in shipped.GroupBy(entry => File.ReadAllText(entry.File)))
        {
            var owners = string.Join(", ", same.Select(entry => entry.Id));
            notices.Append(Section($"{Path.GetFileName(same.First().File)} of {owners}", same.Key));
        }

        return notices.ToString().ReplaceLineEndings("\n");
    }

    private static string Entry(Package package)
    {
        var licence = LicenceOf(package) ?? Path.GetFileName(package.LicenceFile) ?? throw new InvalidOperationException(
            $"{package.Id} names no licence. Read {package.LicenceUrl}, and enter it in {nameof(Notices)}.{nameof(Linked)}.");
        string?[] lines = [$"Licence: {licence}", $"By {package.Authors}", package.Copyright, LinkOf(package).Copyright];
        return $"\n{package.Id} {package.Version}\n" + string.Concat(lines.OfType<string>().Select(line => $"    {line}\n"));
    }

    private static string? LicenceOf(Package package) => package.Licence ?? LinkOf(package).Licence;

    private static (string? Licence, string? Copyright) LinkOf(Package package) => Linked.GetValueOrDefault(package.LicenceUrl ?? "");

    private static string TextOf(string licence)
    {
        var file = Path.Join(Repository.Root, "src", "Programs", "Licences", licence + ".txt");
        return File.Exists(file)
            ? File.ReadAllText(file)
            : throw new InvalidOperationException($"A package is under {licence}. If that allows its use, put its text in {file}.");
    }

    private static string Section(string title, string text) => $"\n{new string('=', 80)}\n{title}\n\n{text.TrimEnd()}\n";
}
