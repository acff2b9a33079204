using ReliabilityDsl.Binding;
using ReliabilityDsl.Editing.Names;
using ReliabilityDsl.Files;
using ReliabilityDsl.Running;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Editing;

/// <summary>
/// One state of a script that is being typed, with the files that it loads, and all that an editor may ask about it. The text need
/// not parse. An offset counts UTF-16 code units of the text as it was given; <c>file</c> is the full path of a loaded file, or null
/// for the script itself. Nothing here starts a thread or a program, and any thread may ask.
/// </summary>
internal sealed class EditedScript
{
    private const string Untitled = "untitled";

    private readonly Dictionary<SourceText, GivenText> texts;
    private readonly Lazy<NameIndex> names;
    private readonly Lazy<ScriptCheck> check;

    private EditedScript(string text, string? path, IFileSource files, CancellationToken cancellation)
    {
        Text = text;
        Path = path is null ? null : System.IO.Path.GetFullPath(path);
        Files = Path is null ? files : new OpenBuffers(new Dictionary<string, string>(OpenBuffers.Paths) { [Path] = text }, files);
        Cancellation = cancellation;
        Loader = Load(cancellation);

        // A text that is too large, or no script, has an error and no source.
        Sources = Loader.Sources.Count > 0 ? Loader.Sources : [new SourceText("", Untitled)];
        texts = Sources.ToDictionary(source => source, source => new GivenText(source.Given));
        names = new(() => NameIndex.Of(Sources, Builtins, cancellation));
        check = new(() => new ScriptCheck(this));
    }

    public string Text { get; }

    /// <summary>The full path; null for a script that is no file.</summary>
    public string? Path { get; }

    public IFileSource Files { get; }

    /// <summary>Ends any work on this state of the script, with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; }

    public ScriptLoader Loader { get; }

    /// <summary>The script, then each file that it loads.</summary>
    public IReadOnlyList<SourceText> Sources { get; }

    /// <summary>The full paths of those files.</summary>
    public IReadOnlyList<string> LoadedFiles => field ??= [.. Sources.Skip(1).Select(FileOf).OfType<string>()];

    public BuiltinCatalog Builtins { get; } = new RunOptions().NewScript().Builtins;

    public NameIndex Names => names.Value;

    /// <summary>Null until <see cref="Check"/> has ended. Till then the answers hold no values.</summary>
    public ScriptCheck? Checked => check.IsValueCreated ? check.Value : null;

    /// <summary>Parses the script and what it loads. That is quick whatever it says, as <see cref="Check"/> need not be.</summary>
    public static EditedScript Read(string text, string? path, IFileSource files, CancellationToken cancellation = default) =>
        new(text, path, files, cancellation);

    /// <summary>Binds the script as <c>reldsl check</c> does, for its problems and its constants.</summary>
    public ScriptCheck Check() => check.Value;

    public CompletionList Complete(int offset, string? file = null) => Completions.At(CaretAt(offset, file));

    public SignatureHelp? Signature(int offset, string? file = null) => Signatures.At(CaretAt(offset, file));

    public Hover? Hover(int offset, string? file = null) => Hovers.At(this, Locate(offset, file));

    public List<TextRange> Definitions(int offset, string? file = null) => References.DefinitionsOf(this, Locate(offset, file));

    public List<Reference> Uses(int offset, string? file = null) => References.To(this, Locate(offset, file));

    /// <summary>The name at an offset, if it is one that can be renamed.</summary>
    public TextRange? Renamable(int offset, string? file = null) =>
        Renaming.Subject(this, Locate(offset, file)) is { } name ? RangeOf(name.Span) : null;

    public Renaming Rename(int offset, string newName, string? file = null) => Renaming.Of(this, Locate(offset, file), newName);

    public List<OutlineEntry> Outline(string? file = null) => DocumentOutline.Of(this, SourceOf(file));

    /// <summary>Whether this is the script's own file or one that it loads.</summary>
    public bool Holds(string? file) => Sources.Any(source => OpenBuffers.Paths.Equals(FileOf(source), file));

    public SourceText SourceOf(string? file) =>
        Sources.FirstOrDefault(source => OpenBuffers.Paths.Equals(FileOf(source), file)) ?? Sources[0];

    /// <summary>The empty span at an offset.</summary>
    public SourceSpan Locate(int offset, string? file)
    {
        var source = SourceOf(file);
        return new(source, texts[source].ToSource(offset), 0);
    }

    /// <summary>Whether the span lies in the script or a file that it loads.</summary>
    public bool Owns(SourceSpan span) => span.Source is { } source && texts.ContainsKey(source);

    /// <summary>What has no place in these files stands at the start of the script.</summary>
    public TextRange RangeOf(SourceSpan span)
    {
        if (!Owns(span))
            return new(Path, default, default);
        var source = span.Source!;
        return new(FileOf(source), texts[source].FromSource(source, span.Start), texts[source].FromSource(source, span.End));
    }

    /// <summary>The statements afresh, for a pass of their own.</summary>
    public ScriptLoader Load(CancellationToken cancellation)
    {
        var loader = new ScriptLoader(Files, cancellation);
        if (Path is null)
            loader.AddText(Text, Untitled);
        else
            loader.AddFile(Path);
        cancellation.ThrowIfCancellationRequested();
        return loader;
    }

    private string? FileOf(SourceText source) => source == Sources[0] ? Path : NameIndex.PathOf(source);

    private Caret CaretAt(int offset, string? file) => new(this, Locate(offset, file));
}
