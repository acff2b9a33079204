using System.Text;
using System.Text.RegularExpressions;
using ReliabilityDsl.External;
using ReliabilityDsl.External.Decks;
using ReliabilityDsl.External.Executors;
using ReliabilityDsl.Files;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Binding;

/// <summary>Reads the command and the files of one call of <c>external</c>, and checks their placeholders against its inputs.</summary>
/// <param name="call">The call.</param>
/// <param name="session">Keeps each file as it was first read, so that an edit cannot change the model in the middle of a run.</param>
/// <param name="output">The file that the value is read from, if any.</param>
internal sealed partial class DeckBinder(Invocation call, ExternalSession session, string? output)
{
    private const long LargestFile = 256 << 20;

    private static readonly string[] SourceEndings =
        [".py", ".sh", ".m", ".r", ".jl", ".tcl", ".pl", ".awk", ".js", ".rb", ".lua", ".fsx", ".jar", ".dll"];

    private readonly DeckLayout layout = new(output);
    private readonly List<string> dependencies = [];
    private readonly List<OutsideFile> outside = [];

    /// <summary>An old output beside the script, which an argument spells otherwise than `output` does.</summary>
    private DeckFile? oldOutput;

    /// <summary>The deck, and the program as <see cref="ExternalModel"/> takes it.</summary>
    public (Deck Deck, string Program) Bind(Dictionary<string, SourceSpan> inputs)
    {
        var words = CommandWords();
        var listed = Listed("templates").Concat(Listed("files")).ToList();
        foreach (var placed in listed)
            layout.Add(UnderBareName(placed, listed) ?? placed);
        var program = Program(words[0]);
        string[] command = [words[0].AsString(), .. words.Skip(1).Select(ArgumentText)];
        foreach (var word in words.Skip(1))
            CheckPlaceholders(new Template(Encoding.UTF8.GetBytes(word.AsString())), null, word.Span, inputs);
        foreach (var (file, _, span) in layout.Files.Where(placed => placed.File.Template is not null))
            CheckPlaceholders(file.Template!, file.Name, span, inputs);

        var files = layout.Files.Select(placed => placed.File).ToList();
        var inSubfolders = listed.Where(placed => layout.Objection(placed.File.Name) is null)
            .Select(placed => placed.File).DistinctBy(file => file.Name).ToList();
        var deck = new Deck(command, [.. files, .. inSubfolders], dependencies, outside) { Former = Former(command, files, inSubfolders) };
        return inputs.Keys.Except(deck.Inputs).FirstOrDefault() is not { } unused ? (deck, program) : throw ExternalErrors.Wrong(
            inputs[unused], $"The input '{unused}' would never reach the program.",
            $"Write {{{{{unused}}}}} in one of the `templates`, or in an argument.");
    }

    // Each under its path from the script if that leads down, and else under its bare name.
    private IEnumerable<PlacedFile> Listed(string option)
    {
        foreach (var path in call.Option(option)?.AsOneOrMore() ?? [])
        {
            var text = path.AsString().Replace('\\', '/');
            var name = DeckLayout.StaysInside(text) ? DeckLayout.Plain(text) : Path.GetFileName(DiskFiles.Locate(text, path.Span));
            yield return Placed(path, name, isTemplate: option == "templates");
        }
    }

    // A file from a subfolder stands at the top too, where `ccx beam` looks for decks/beam.inp, unless that name is contested.
    private PlacedFile? UnderBareName(PlacedFile placed, List<PlacedFile> listed)
    {
        var name = Path.GetFileName(placed.File.Name);
        var isUnique = listed.Count(other => Path.GetFileName(other.File.Name) == name) == 1;
        return isUnique && layout.Objection(name) is null ? placed with { File = placed.File with { Name = name } } : null;
    }

    // Journals of version 1 may hold lines whose digest has no outside files and no subfolders, and has the old output.
    private FormerDeck? Former(string[] command, List<DeckFile> files, List<DeckFile> inSubfolders)
    {
        List<string> unknowns = [.. outside.Select(file => $"whether {file.Path} was then as it is now")];
        if (inSubfolders.Count > 0)
            unknowns.Add($"whether the program missed {inSubfolders[0].Name}, which was not put in its subfolder");
        if (oldOutput is not null)
            unknowns.Add($"whether they wrote {oldOutput.Name}, of which an old copy was put in their folders");
        if (unknowns.Count == 0)
            return null;
        var id = Deck.IdOf(command, oldOutput is null ? files : [.. files, oldOutput], dependencies);
        return new FormerDeck(id, unknowns, outside.Select(file => file.Modified).DefaultIfEmpty().Max());
    }

    private void CheckPlaceholders(Template template, string? file, SourceSpan span, Dictionary<string, SourceSpan> inputs)
    {
        foreach (var placeholder in template.Placeholders.Distinct())
        {
            if (!inputs.ContainsKey(placeholder.Name))
            {
                var hint = Spelling.Nearest(placeholder.Name, inputs.Keys) is { } meant
                    ? $"Did you mean '{meant}'?"
                    : "Add it to `inputs`.";
                throw ExternalErrors.Wrong(span, $"{Place(placeholder)} has no input of that name.", hint);
            }

            if (placeholder.Format.Length > 0 && FieldFormat.Parse(placeholder.Format) is null)
                throw ExternalErrors.Wrong(
                    span, $"{Place(placeholder)} has no valid format.", "Write it as 12.5e, 10.3f, 5d, E12.5, or a width alone.");
        }

        foreach (var (placeholder, fault, remedy) in file is null ? [] : FormatAdvice.For(file, template).Take(1))
            call.Expansion.Warn(ExternalErrors.MayBeMisread(span, $"{Place(placeholder)} {fault}", remedy));

        string Place(Placeholder placeholder) =>
            $"{{{{{placeholder.Label}}}}}{(file is null ? "" : $", on line {Words.Count(template.LineOf(placeholder))} of {file},")}";
    }

    private IReadOnlyList<Argument> CommandWords()
    {
        const string Hint = "Write the program and each argument apart, as in [\"ccx\"; \"beam\"]. No shell splits them.";
        var words = call[0].AsOneOrMore();
        if (words.Count == 0 || string.IsNullOrWhiteSpace(words[0].AsString())
            || words.Any(word => word.AsString().Contains('\0', StringComparison.Ordinal)))
            throw ExternalErrors.Wrong(call[0].Span, "`command` is a list of words that starts with a program.", Hint);
        if (DiskFiles.BackslashHint(words[0].AsString()) is { } escapes)
            throw ExternalErrors.Wrong(words[0].Span, "The name of this program has a tab or a new line in it.", escapes);
        return words[0].AsString() is var first && first.Contains(' ', StringComparison.Ordinal) && !ProgramPath.IsPath(first.Split(' ')[0])
            ? throw ExternalErrors.Wrong(words[0].Span, $"'{first}' would be taken for the name of one program.", Hint)
            : words;
    }

    // A program that is given by its path is part of the model; one on the PATH is not, so that a journal can move between machines.
    private string Program(Argument word)
    {
        if (!ProgramPath.IsPath(word.AsString()))
            return word.AsString();
        var written = DiskFiles.Locate(word.AsString(), word.Span);
        var path = ProgramPath.Spellings(written).FirstOrDefault(File.Exists) ?? written;
        if (layout.NameOfCopy(path) is { } copy)
        {
            layout.MakeExecutable(copy);
            return "./" + copy;
        }

        if (path != written || new FileInfo(path) is { Exists: true, Length: > LargestFile })
            AddOutside(path);
        else
            dependencies.Add(Digest.Of(Read(word).Content));
        return ProgramPath.IsExecutable(path) ? path
            : throw ExternalErrors.Wrong(
                word.Span, $"`{word.AsString()}` is not executable.", "Make it so with chmod +x, or put its interpreter before it.");
    }

    // An argument that names a file beside the script brings that file along. A file elsewhere is part of the model where it is.
    private string ArgumentText(Argument word)
    {
        var text = word.AsString();
        if (DrivePath().IsMatch(text) && DiskFiles.BackslashHint(text) is { } escapes)
            call.Expansion.Warn(ExternalErrors.MayBeMisread(word.Span, "This path has a tab or a new line in it.", escapes));
        if (text.Split('=', 2) is [_, var value] && Path.IsPathFullyQualified(value))
            AddOutside(value);
        if (string.IsNullOrWhiteSpace(text) || layout.Has(text) || text == output)
            return text;
        var path = DiskFiles.Locate(text, word.Span);
        if (!File.Exists(path))
            return text;
        if (layout.NameOfCopy(path) is { } copy)
            return copy;

        if (layout.IsOutput(text))
            oldOutput = Placed(word, text, isTemplate: false).File;
        else if (DeckLayout.StaysInside(text))
            AddUnlessTaken(word, text);
        else if (SourceEndings.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase))
            dependencies.Add(Digest.Of(Read(word).Content));
        else
            AddOutside(path);
        return DeckLayout.StaysInside(text) || Path.IsPathRooted(text) ? text : path;
    }

    // ./beam.inp means the template of that name, wherever that came from.
    private void AddUnlessTaken(Argument word, string name)
    {
        if (!layout.Has(DeckLayout.Plain(name)))
            layout.Add(Placed(word, name, isTemplate: false));
    }

    private void AddOutside(string path)
    {
        if (session.OutsideFiles.GetOrAdd(path, OutsideFile.At) is { } file)
            outside.Add(file);
    }

    private PlacedFile Placed(Argument path, string name, bool isTemplate)
    {
        var read = Read(path);
        var template = isTemplate ? new Template(read.Content!) : null;
        var file = new DeckFile(name, read.Content!, template, ProgramPath.IsExecutable(read.FullPath));
        return new PlacedFile(file, read.FullPath, path.Span);
    }

    private FileRead Read(Argument path)
    {
        var read = session.Files.GetOrAdd(DiskFiles.Locate(path.AsString(), path.Span), _ => call.ReadFile(path, LargestFile));
        call.Expansion.Statement.Files.Add(read);
        call.Expansion.Spend(100 + (read.Content!.Length / 1000), path.Span);
        return read;
    }

    [GeneratedRegex(@"^(?:[\w-]+=)?[A-Za-z]:[\\\t\n]")]
    private static partial Regex DrivePath();
}
