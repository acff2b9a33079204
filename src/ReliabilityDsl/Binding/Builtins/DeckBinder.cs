using System.Text;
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
internal sealed class DeckBinder(Invocation call, ExternalSession session, string? output)
{
    private const long LargestFile = 256 << 20;

    private static readonly string[] SourceEndings =
        [".py", ".sh", ".m", ".r", ".jl", ".tcl", ".pl", ".awk", ".js", ".rb", ".lua", ".fsx", ".jar", ".dll"];

    private readonly Dictionary<string, (DeckFile File, string Source, SourceSpan Span)> files = [];
    private readonly List<string> dependencies = [];

    public static bool StaysInside(string path) =>
        path.Length > 0 && !path.Contains('\0', StringComparison.Ordinal) && !Path.IsPathRooted(path)
            && !path.Split('/', '\\').Contains("..");

    /// <summary>The deck, and the program as <see cref="ExternalModel"/> takes it.</summary>
    public (Deck Deck, string Program) Bind(Dictionary<string, SourceSpan> inputs)
    {
        var words = CommandWords();
        foreach (var (option, isTemplate) in new[] { ("templates", true), ("files", false) })
        {
            foreach (var path in call.Option(option)?.AsOneOrMore() ?? [])
                Add(path, Path.GetFileName(DiskFiles.Locate(path.AsString(), path.Span)), isTemplate);
        }

        var program = Program(words[0]);
        string[] command = [words[0].AsString(), .. words.Skip(1).Select(ArgumentText)];
        foreach (var word in words.Skip(1))
            CheckPlaceholders(new Template(Encoding.UTF8.GetBytes(word.AsString())), null, word.Span, inputs);
        foreach (var (file, _, span) in files.Values.Where(entry => entry.File.Template is not null))
            CheckPlaceholders(file.Template!, file.Name, span, inputs);

        var deck = new Deck(command, files.Values.Select(entry => entry.File), dependencies);
        return inputs.Keys.Except(deck.Inputs).FirstOrDefault() is not { } unused ? (deck, program) : throw ExternalErrors.Wrong(
            inputs[unused], $"The input '{unused}' would never reach the program.",
            $"Write {{{{{unused}}}}} in one of the `templates`, or in an argument.");
    }

    private static void CheckPlaceholders(Template template, string? file, SourceSpan span, Dictionary<string, SourceSpan> inputs)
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
        return words[0].AsString() is var first && first.Contains(' ', StringComparison.Ordinal) && !ProgramPath.IsPath(first.Split(' ')[0])
            ? throw ExternalErrors.Wrong(words[0].Span, $"'{first}' would be taken for the name of one program.", Hint)
            : words;
    }

    // A program that is given by its path is part of the model; one on the PATH is not, so that a journal can move between machines.
    private string Program(Argument word)
    {
        if (!ProgramPath.IsPath(word.AsString()))
            return word.AsString();
        var path = DiskFiles.Locate(word.AsString(), word.Span);
        if (NameOfCopy(path) is { } copy)
        {
            files[copy] = files[copy] with { File = files[copy].File with { IsExecutable = true } };
            return "./" + copy;
        }

        if (new FileInfo(path) is not { Exists: true, Length: > LargestFile })
            dependencies.Add(Digest.Of(Read(word).Content));
        return ProgramPath.IsExecutable(path) ? path
            : throw ExternalErrors.Wrong(
                word.Span, $"`{word.AsString()}` is not executable.", "Make it so with chmod +x, or put its interpreter before it.");
    }

    // An argument that names a file beside the script brings that file along. A full path to source code is part of the model too.
    private string ArgumentText(Argument word)
    {
        var text = word.AsString();
        if (string.IsNullOrWhiteSpace(text) || files.ContainsKey(text) || text == output
            || DiskFiles.Locate(text, word.Span) is var path && !File.Exists(path))
            return text;
        if (NameOfCopy(path) is { } copy)
            return copy;
        if (StaysInside(text))
            Add(word, text, isTemplate: false);
        else if (SourceEndings.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase))
            dependencies.Add(Digest.Of(Read(word).Content));
        return StaysInside(text) || Path.IsPathRooted(text) ? text : path;
    }

    private string? NameOfCopy(string path) => files.FirstOrDefault(entry => entry.Value.Source == path).Key;

    private void Add(Argument path, string name, bool isTemplate)
    {
        var read = Read(path);
        if (name.StartsWith("reldsl.", StringComparison.Ordinal))
            throw ExternalErrors.Wrong(path.Span, "Names that start with 'reldsl.' are kept for the files that record a run.");
        if (name == output)
            throw ExternalErrors.Wrong(path.Span, $"`{name}` is the output too, so a run that wrote nothing would seem to have a result.");
        var file = new DeckFile(
            name, read.Content!, isTemplate ? new Template(read.Content!) : null, ProgramPath.IsExecutable(read.FullPath));
        if (!files.TryAdd(name, (file, read.FullPath, path.Span)))
            throw ExternalErrors.Wrong(path.Span, $"Two files would be named `{name}` in the folder of a run.");
    }

    private FileRead Read(Argument path)
    {
        var read = session.Files.GetOrAdd(DiskFiles.Locate(path.AsString(), path.Span), _ => call.ReadFile(path, LargestFile));
        call.Expansion.Statement.Files.Add(read);
        call.Expansion.Spend(100 + (read.Content!.Length / 1000), path.Span);
        return read;
    }
}
