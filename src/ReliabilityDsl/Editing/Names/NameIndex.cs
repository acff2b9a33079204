using ReliabilityDsl.Binding;
using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Files;
using ReliabilityDsl.Syntax;
using ReliabilityDsl.Syntax.Tokens;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Editing.Names;

/// <summary>Every name in a script and the files that it loads, in the order in which the binder meets them, and what each means.</summary>
internal sealed class NameIndex
{
    private static readonly Comparer<Occurrence> ByStart = Comparer<Occurrence>.Create((a, b) => a.Span.Start.CompareTo(b.Span.Start));

    private readonly IReadOnlyList<SourceText> sources;
    private readonly BuiltinCatalog builtins;
    private readonly Dictionary<SourceText, List<Token>> tokens = [];
    private readonly Dictionary<SourceText, List<Occurrence>> bySource = [];
    private readonly Dictionary<string, Declaration> globals = [];
    private readonly Dictionary<string, Declaration> lookAlikes = new(LookAlikes.Comparer);

    private NameIndex(IReadOnlyList<SourceText> sources, BuiltinCatalog builtins, CancellationToken cancellation)
    {
        this.sources = sources;
        this.builtins = builtins;
        Cancellation = cancellation;
    }

    public CancellationToken Cancellation { get; }

    public List<Occurrence> Occurrences { get; } = [];

    /// <summary>The top-level names, each with the number of occurrences that come before it is seen.</summary>
    public List<(Declaration Declaration, int SeenFrom)> TopLevel { get; } = [];

    public List<(SourceSpan Span, List<Declaration> Defines)> Statements { get; } = [];

    /// <summary>The file that the string of each <c>#load</c> names.</summary>
    public Dictionary<Occurrence, SourceText> Loads { get; } = [];

    /// <param name="sources">The script, then the files that it loads.</param>
    /// <param name="builtins">What a name means that the script does not define.</param>
    /// <param name="cancellation">Ends the reading.</param>
    public static NameIndex Of(IReadOnlyList<SourceText> sources, BuiltinCatalog builtins, CancellationToken cancellation)
    {
        var index = new NameIndex(sources, builtins, cancellation);
        index.Read(sources[0]);
        index.ResolveEarlyUses();
        MemberResolver.Resolve(index);
        return index;
    }

    public static string? PathOf(SourceText source) =>
        source.Directory is null ? null : Path.Combine(source.Directory, Path.GetFileName(source.Name.Replace('\\', '/')));

    /// <summary>The name that the span starts in or just after.</summary>
    public Occurrence? At(SourceSpan place) =>
        In(place.Source).FindLast(each => each.Span.Start <= place.Start && place.Start <= each.Span.End);

    public IEnumerable<Occurrence> Within(SourceSpan span)
    {
        var all = In(span.Source);
        var found = all.BinarySearch(new(span, "", NameRole.Use), ByStart);
        return all.Skip(found >= 0 ? found : ~found).TakeWhile(each => each.Span.End <= span.End);
    }

    /// <summary>The first name of an analysis in a span.</summary>
    public Occurrence? AnalysisIn(SourceSpan span) => Within(span).FirstOrDefault(each => each.Builtin?.Analysis is not null);

    /// <summary>The token that holds the character at a place; null in white space and comments.</summary>
    public Token? TokenAt(SourceSpan place) =>
        tokens.GetValueOrDefault(place.Source!)?.Find(token => token.Span.Start <= place.Start && place.Start < token.Span.End);

    public Declaration? Global(string name) => globals.GetValueOrDefault(name) ?? lookAlikes.GetValueOrDefault(name);

    /// <summary>The script's names that may be used at a place, the nearest first, without those that are hidden.</summary>
    public IEnumerable<Declaration> SeenFrom(Occurrence place)
    {
        var position = Occurrences.IndexOf(place);
        var above = TopLevel.Where(entry => entry.SeenFrom <= position).Select(entry => entry.Declaration).Reverse();
        return (place.Locals?.Outwards ?? []).Concat(above).Where(each => each.Name != "_").DistinctBy(each => each.Name);
    }

    public Occurrence Add(Occurrence occurrence)
    {
        Occurrences.Add(occurrence);
        bySource[occurrence.Span.Source!].Add(occurrence);
        if (occurrence.Role == NameRole.Use)
            Resolve(occurrence);
        return occurrence;
    }

    private List<Occurrence> In(SourceText? source) => source is null ? [] : bySource.GetValueOrDefault(source) ?? [];

    private void Read(SourceText source)
    {
        if (!bySource.TryAdd(source, []))
            return;
        tokens[source] = Scanner.Scan(source, isForgiving: true);
        foreach (var statement in StatementSplitter.Split(tokens[source]))
        {
            var defined = new NameReader(Layout.Apply(statement, isForgiving: true), this).Read();
            Statements.Add((statement[0].Span.To(statement[^1].Span), defined));
            foreach (var declaration in defined)
            {
                TopLevel.Add((declaration, Occurrences.Count));
                globals.TryAdd(declaration.Name, declaration);
                lookAlikes.TryAdd(declaration.Name, declaration);
            }

            if (statement is [{ Kind: TokenKind.Load }, { Atom: StringSyntax path }, ..] && Loaded(path) is { } loaded)
            {
                Loads[At(path.Span)!] = loaded;
                Read(loaded);
            }
        }
    }

    private SourceText? Loaded(StringSyntax path)
    {
        try
        {
            var full = DiskFiles.Locate(path.Value, path.Span);
            return sources.FirstOrDefault(source => PathOf(source) == full);
        }
        catch (ScriptException)
        {
            return null;
        }
    }

    // In the binder's order: the exact spelling among locals, top-level names and built-ins, and only then what looks like it.
    private void Resolve(Occurrence use)
    {
        var locals = use.Locals?.Outwards ?? [];
        use.Declaration = locals.FirstOrDefault(local => local.Name == use.Name) ?? globals.GetValueOrDefault(use.Name);
        use.Builtin = use.Declaration is null ? builtins.Find(use.Name) : null;
        if (use.Declaration is not null || use.Builtin is not null)
            return;
        use.Declaration = Declaration.Among(locals, use.Name) ?? lookAlikes.GetValueOrDefault(use.Name);
        use.Builtin = use.Declaration is null ? builtins.Find(LookAlikes.Plain(use.Name)) : null;
    }

    // A name that is used above its definition is an error, but there is no doubt what it means.
    private void ResolveEarlyUses()
    {
        foreach (var use in Occurrences.Where(each => each is { Role: NameRole.Use, Declaration: null, Builtin: null }))
            use.Declaration = globals.GetValueOrDefault(use.Name);
    }
}
