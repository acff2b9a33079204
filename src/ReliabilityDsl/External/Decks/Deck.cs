using System.Text;
using ReliabilityDsl.Files;

namespace ReliabilityDsl.External.Decks;

/// <summary>A file that is put in the folder of each run.</summary>
/// <param name="Name">Its path within the folder.</param>
/// <param name="Content">Its bytes.</param>
/// <param name="Template">Null for a file that is copied as it is.</param>
/// <param name="IsExecutable">Whether it may be run.</param>
internal sealed record DeckFile(string Name, byte[] Content, Template? Template, bool IsExecutable = false);

/// <summary>One way in which an input is written: all the placeholders with one name and format.</summary>
internal sealed record Slot(Placeholder Placeholder, int Input, FieldFormat Format);

/// <summary>How earlier versions named a deck in the journal, where their digest was made from other files.</summary>
/// <param name="Id">That name.</param>
/// <param name="Unknowns">What lines under it do not show, as clauses.</param>
/// <param name="LastChange">When the files that it left out were last written.</param>
internal sealed record FormerDeck(string Id, IReadOnlyList<string> Unknowns, DateTime LastChange);

/// <summary>All that decides what a run computes, but for the inputs: the command and the files.</summary>
internal sealed class Deck
{
    private readonly Template[] words;
    private readonly Dictionary<Placeholder, int> slotOf;

    /// <param name="command">The program and its arguments, which may hold placeholders.</param>
    /// <param name="files">Every format in them must be valid.</param>
    /// <param name="dependencies">Digests of further files that the program's results depend on.</param>
    /// <param name="outside">Further files of that kind, which are watched for changes.</param>
    public Deck(
        IReadOnlyList<string> command, IEnumerable<DeckFile> files, IEnumerable<string> dependencies, IReadOnlyList<OutsideFile> outside)
    {
        Command = command;
        Outside = outside;
        Files = [.. files.OrderBy(file => file.Name, StringComparer.Ordinal)];
        words = [.. command.Skip(1).Select(word => new Template(Encoding.UTF8.GetBytes(word)))];
        var placeholders = words.Concat(Files.Select(file => file.Template).OfType<Template>()).SelectMany(t => t.Placeholders).Distinct()
            .ToList();
        var inputs = placeholders.Select(placeholder => placeholder.Name).Distinct().ToList();
        Inputs = inputs;
        Slots = [.. placeholders.Select(p => new Slot(p, inputs.IndexOf(p.Name), FieldFormat.Parse(p.Format) ?? FieldFormat.Default))];
        slotOf = placeholders.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        Id = IdOf(command, Files, dependencies.Concat(outside.Select(file => file.Id)));
    }

    public IReadOnlyList<string> Command { get; }

    public IReadOnlyList<DeckFile> Files { get; }

    /// <summary>The names of the inputs, in the order that their placeholders first appear.</summary>
    public IReadOnlyList<string> Inputs { get; }

    public IReadOnlyList<Slot> Slots { get; }

    /// <summary>Names this deck in the journal.</summary>
    public string Id { get; }

    public IReadOnlyList<OutsideFile> Outside { get; }

    /// <summary>Null where the deck has always had this <see cref="Id"/>.</summary>
    public FormerDeck? Former { get; init; }

    public static string IdOf(IReadOnlyList<string> command, IEnumerable<DeckFile> files, IEnumerable<string> dependencies)
    {
        var described = files.OrderBy(file => file.Name, StringComparer.Ordinal).SelectMany(
            file => new[] { file.Name, file.Template is null ? "copy" : "fill", Digest.Of(file.Template?.Content ?? file.Content) });
        return Digest.Of([Digest.Of(command), .. described, .. dependencies]);
    }

    /// <summary>The text of each slot at a point. Points with the same texts are the same run.</summary>
    public string[] Write(double[] point) => [.. Slots.Select(slot => slot.Format.Write(point[slot.Input]))];

    /// <summary>The value that the program sees for an input, through the coarsest of its formats.</summary>
    public double AsWritten(int input, double value) => !double.IsFinite(value) ? value :
        Slots.Where(slot => slot.Input == input).Select(slot => PrintedNumber.Parse(slot.Format.Write(value)) ?? value)
            .MaxBy(x => Math.Abs(x - value));

    public string[] Arguments(string[] texts) => [.. words.Select(word => Encoding.UTF8.GetString(word.Fill(p => texts[slotOf[p]])))];

    public void WriteFiles(string folder, string[] texts)
    {
        foreach (var file in Files)
        {
            var path = Path.Combine(folder, file.Name);
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            File.WriteAllBytes(path, file.Template?.Fill(placeholder => texts[slotOf[placeholder]]) ?? file.Content);
            if (file.IsExecutable && !OperatingSystem.IsWindows())
                File.SetUnixFileMode(path, File.GetUnixFileMode(path) | UnixFileMode.UserExecute);
        }
    }
}
