using System.Text.RegularExpressions;

namespace ReliabilityDsl.Tests.Docs;

/// <summary>The README, or a page of the manual.</summary>
internal sealed partial record Page(string File)
{
    public static Page Readme => new(Path.Combine(Scripts.Root, "README.md"));

    public static IEnumerable<Page> Manual =>
        Directory.GetFiles(Path.Combine(Scripts.Root, "docs"), "*.md").Order(StringComparer.Ordinal).Select(file => new Page(file));

    public static IEnumerable<Page> All => Manual.Prepend(Readme);

    public string Text => System.IO.File.ReadAllText(File);

    /// <summary>The text outside the fenced blocks, in which a # starts no heading.</summary>
    public string Prose => FencedBlock().Replace(Text, "");

    /// <summary>The anchors that GitHub gives the headings. A repeated one is numbered from its second use: limits, limits-1.</summary>
    public IEnumerable<string> Anchors =>
        Heading().Matches(Prose).Select(heading => Slug(heading.Groups["words"].Value))
            .GroupBy(slug => slug)
            .SelectMany(same => same.Select((slug, earlier) => earlier == 0 ? slug : $"{slug}-{earlier}"));

    /// <summary>GitHub's rule: lower case, no punctuation but - and _, and a hyphen for each space.</summary>
    public static string Slug(string heading) => Punctuation().Replace(heading.ToLowerInvariant(), "").Replace(' ', '-');

    /// <summary>The links within the repository that a part of this page holds: the full path, and the anchor or "".</summary>
    public IEnumerable<(string File, string Anchor)> LinksIn(string part) =>
        from link in RelativeLink().Matches(part)
        let path = link.Groups["path"].Value
        let target = path == "" ? File : Path.GetFullPath(path, Path.GetDirectoryName(File)!)
        select (target, link.Groups["anchor"].Value);

    public override string ToString() => Path.GetFileName(File);

    [GeneratedRegex(@"^```.*?^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex FencedBlock();

    [GeneratedRegex(@"^#{1,6} +(?<words>.*\S)", RegexOptions.Multiline)]
    private static partial Regex Heading();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex Punctuation();

    // A colon would make it a URL.
    [GeneratedRegex(@"\]\((?<path>[^\s:#()]*)(?:#(?<anchor>[^\s)]*))?\)")]
    private static partial Regex RelativeLink();
}
