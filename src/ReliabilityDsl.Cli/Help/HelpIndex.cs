using ReliabilityDsl.Analyses;
using ReliabilityDsl.Binding;
using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Editing;
using ReliabilityDsl.Reporting.Outline;

namespace ReliabilityDsl.Cli.Help;

/// <summary>All that can be asked about, worded from the built-ins' and the diagnostics' own metadata.</summary>
internal sealed class HelpIndex(RunOptions options)
{
    public const string CodesTopic = "codes";

    private readonly List<Builtin> builtins = [.. Analysis.CatalogWith(options.Catalogue).Builtins];

    public static IEnumerable<Code> Codes =>
        Code.All.Concat(Code.DeclaredIn(typeof(HelpIndex).Assembly)).Distinct().OrderBy(code => code.Id, StringComparer.Ordinal);

    public IEnumerable<string> BuiltinNames => builtins.Select(builtin => builtin.Name);

    private IEnumerable<string> Names =>
        [.. BuiltinNames, .. LanguageTopic.All.SelectMany(topic => topic.Names), .. Codes.Select(code => code.Id), CodesTopic];

    public IEnumerable<Block> Overview() =>
    [
        Listing("Language", LanguageTopic.All.Select(topic => topic.Names[0])),
        .. builtins.GroupBy(builtin => builtin.Group).Select(group => Listing(group.Key, group.Select(builtin => builtin.Name))),
        new Prose("`reldsl help NAME` explains any of these, a command, or the code of an error or warning.", Tone.Quiet),
        new Prose($"`reldsl help {CodesTopic}` lists the codes.", Tone.Quiet),
    ];

    /// <summary>Everything of this name; failing that, of this name in another case.</summary>
    public List<Block> Find(string name) =>
        [.. (Names.Contains(name) ? [name] : Names.Where(known => known.Equals(name, StringComparison.OrdinalIgnoreCase)).Distinct())
            .SelectMany(Describe)];

    public ScriptException Unknown(string name) => UsageErrors.Unknown("help on", name, Names, "`reldsl help` lists the topics.");

    private IEnumerable<Block> Describe(string name) =>
    [
        .. builtins.Where(builtin => builtin.Name == name).Select(builtin => new Section(name, [.. Describe(builtin)])),
        .. LanguageTopic.All.Where(topic => topic.Names.Contains(name))
            .Select(topic => new Section(topic.Names[0], [new Verbatim(topic.Forms, Tone.Strong), new Prose(topic.Summary)])),
        .. Codes.Where(code => code.Id == name).Select(code => new Section($"{name} (a diagnostic)", [new Prose(code.Explanation)])),
        .. name == CodesTopic ? [Listing("Codes of errors and warnings", Codes.Select(code => code.Id))] : Array.Empty<Block>(),
    ];

    private static IEnumerable<Block> Describe(Builtin builtin)
    {
        var help = HelpText.Of(builtin);
        yield return new Verbatim(help.Code, Tone.Strong);
        foreach (var paragraph in help.Paragraphs)
            yield return new Prose(paragraph);
        if (help.Options.Count > 0)
            yield return new Section("Options", [new Glossary([.. help.Options.Select(option => (option.Name, option.Meaning))])]);
        if (help.Fields.Count > 0)
            yield return Listing("Fields of its result", help.Fields);
    }

    private static Section Listing(string title, IEnumerable<string> names) => new(title, [new Prose(string.Join("  ", names))]);
}

/// <summary>Terms, each with a meaning that wraps beside it.</summary>
internal sealed record Glossary(IReadOnlyList<(string Term, string Meaning)> Entries) : Block;
