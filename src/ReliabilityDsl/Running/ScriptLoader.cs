using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Files;
using ReliabilityDsl.Syntax;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Running;

/// <summary>
/// Parses a script and puts the statements of each file that it loads in place of the <c>#load</c>. A file is loaded once.
/// </summary>
internal sealed class ScriptLoader(IFileSource files, CancellationToken cancellation = default)
{
    private static readonly Code Cycle = new(
        "load-cycle", "A script loads itself, directly or through others. Move what they share into a file that loads neither.");

    private readonly HashSet<string> loaded = [];
    private readonly List<FileRead> open = [];
    private long bytes;

    public List<StatementSyntax> Statements { get; } = [];

    public List<SourceText> Sources { get; } = [];

    public List<FileRead> Files { get; } = [];

    /// <summary>What the file of <c>--set-file</c> holds.</summary>
    public IReadOnlyList<EntrySyntax> Values { get; private set; } = [];

    public List<Diagnostic> Diagnostics { get; } = [];

    /// <summary>Whether a file could not be loaded, so that any name may be one that it would have defined.</summary>
    public bool LacksAFile { get; private set; }

    /// <summary>Whether a wait for a file was cancelled.</summary>
    public bool Interrupted { get; private set; }

    /// <param name="path">As it was written.</param>
    /// <param name="span">The string after <c>#load</c>; no place for the script that the user named.</param>
    public void AddFile(string path, SourceSpan span = default) => Try(() =>
    {
        var full = DiskFiles.Locate(path, span);
        if (open.FindIndex(file => file.FullPath == full) is >= 0 and var start)
            throw Cycle.Error(span,
                $"These files load each other in a cycle: {string.Join(" → ", open[start..].Select(file => file.Name).Append(path))}.");
        if (!loaded.Add(full))
            return;
        if (loaded.Count > Limits.LoadedFiles + 1)
            throw Binding.LimitErrors.Past(span, "The script", Limits.LoadedFiles, "loaded files");
        var file = files.Read(path, span, Limits.ScriptBytes, Files, cancellation);
        if ((bytes += file.Content!.Length) > 2L * Limits.ScriptBytes)
            throw Binding.LimitErrors.Past(span, "The script with its loaded files", 2L * Limits.ScriptBytes, "bytes");
        var name = span.Source is { Directory: not null } parent ? Path.Combine(Path.GetDirectoryName(parent.Name) ?? "", path) : path;
        open.Add(file);
        Try(() => Add(SourceReader.Read(file.Content, name, Path.GetDirectoryName(full))));
        open.RemoveAt(open.Count - 1);
    });

    public void AddBytes(byte[] content, string name) => Try(() => Add(SourceReader.Read(content, name, null)));

    public void AddText(string text, string name, string? directory = null) => Try(() => Add(
        text.Length <= Limits.ScriptBytes ? new SourceText(text, name, directory)
        : throw Binding.LimitErrors.Past(default, "The script", Limits.ScriptBytes, "bytes")));

    /// <summary>Reads the file of <c>--set-file</c>. It counts among the files of the run.</summary>
    public void AddValues(string path) => Try(() =>
    {
        var file = files.Read(path, default, Limits.SetFileBytes, Files, cancellation);
        Values = JsonValues.Parse(file.Content!, path);
    });

    private void Add(SourceText source)
    {
        Sources.Add(source);
        var script = ScriptParser.Parse(source);
        Diagnostics.AddRange(script.Diagnostics);
        foreach (var statement in script.Statements)
        {
            if (statement is LoadSyntax load)
                AddFile(load.Path.Value, load.Path.Span);
            else
                Statements.Add(statement);
        }
    }

    private void Try(Action load)
    {
        try
        {
            load();
        }
        catch (ScriptException error)
        {
            Diagnostics.Add(error.Diagnostic);
            LacksAFile = true;
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            Interrupted = true;
        }
    }
}
