using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Editing;
using ReliabilityDsl.Files;

namespace ReliabilityDsl.LanguageServer;

/// <summary>A name in all the scripts that load the file which defines it, whether they are open or not.</summary>
/// <param name="open">The open documents.</param>
/// <param name="folders">Are searched for scripts with their subfolders, as the name's own folder is without.</param>
/// <param name="script">The script in which the name was pointed at.</param>
/// <param name="offset">Where.</param>
/// <param name="file">In which of its files.</param>
internal sealed class SharedName(OpenScripts open, IReadOnlyList<string> folders, EditedScript script, int offset, string? file)
{
    // The folder may be a whole home directory.
    private const int MostEntries = 20_000;

    private readonly TextRange? definition = script.Definitions(offset, file).FirstOrDefault();

    public IEnumerable<Reference> Uses() =>
        script.Uses(offset, file).Union(Elsewhere().SelectMany(other => other.Uses(definition!.Start.Offset, definition.File)));

    /// <summary>It is refused if it is in any of the scripts.</summary>
    public Renaming Rename(string newName)
    {
        var own = script.Rename(offset, newName, file);
        if (own.Refusal is not null)
            return own;
        var edits = own.Edits.ToList();
        foreach (var other in Elsewhere())
        {
            var renaming = other.Rename(definition!.Start.Offset, newName, definition.File);
            if (renaming.Refusal is { } reason)
                return renaming with { Refusal = $"In {Path.GetFileName(other.Path)}: {reason}" };
            edits.AddRange(renaming.Edits);
        }

        return new([.. edits.Distinct()], null);
    }

    private IEnumerable<EditedScript> Elsewhere()
    {
        if (definition?.File is not { } home)
            yield break;
        var files = open.Files;
        var documents = open.Revisions.Select(revision => revision.Document).Where(document => document.Path is not null);
        var saved = folders.SelectMany(folder => ScriptsIn(folder, deep: true))
            .Concat(ScriptsIn(Path.GetDirectoryName(home)!, deep: false));
        foreach (var path in documents.Select(document => document.Path!).Concat(saved).Distinct(OpenBuffers.Paths))
        {
            script.Cancellation.ThrowIfCancellationRequested();
            var text = OpenBuffers.Paths.Equals(path, script.Path) ? null : TextOf(path, files);
            if (text is null || !text.Contains("#load", StringComparison.Ordinal))
                continue;
            var other = EditedScript.Read(text, path, files, script.Cancellation);
            if (other.Holds(home))
                yield return other;
        }
    }

    private static IEnumerable<string> ScriptsIn(string folder, bool deep)
    {
        const FileAttributes HiddenOrLink = FileAttributes.Hidden | FileAttributes.ReparsePoint;
        var options = new EnumerationOptions { RecurseSubdirectories = deep, AttributesToSkip = HiddenOrLink };
        var entries = Directory.Exists(folder) ? Directory.EnumerateFileSystemEntries(folder, "*", options) : [];
        return entries.Take(MostEntries).Where(path => path.EndsWith(".rel", StringComparison.OrdinalIgnoreCase));
    }

    private static string? TextOf(string path, IFileSource files)
    {
        try
        {
            return SourceReader.Read(files.Read(path, default, Limits.ScriptBytes, []).Content!, path, null).Given;
        }
        catch (ScriptException)
        {
            return null;
        }
    }
}
