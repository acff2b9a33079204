namespace ReliabilityDsl.Tests.Docs;

/// <summary>A reader can reach every page, and every link leads where it says.</summary>
internal sealed class LinkTests
{
    [TestCaseSource(typeof(Page), nameof(Page.All))]
    public void StartsWithItsTitle(Page page) => Assert.That(page.Text, Does.Match(@"\A# \S"));

    [TestCaseSource(typeof(Page), nameof(Page.All))]
    public void EveryLinkLeadsToAFileAndItsHeading(Page page)
    {
        using var all = Assert.EnterMultipleScope();
        foreach (var (file, anchor) in page.LinksIn(page.Prose))
        {
            Assert.That(file, Does.Exist);
            if (anchor != "" && File.Exists(file))
                Assert.That(new Page(file).Anchors, Does.Contain(anchor), $"A heading of {Path.GetFileName(file)}");
        }
    }

    [Test]
    public void TheReadmeListsEveryPage()
    {
        var readme = Page.Readme;
        var rows = readme.Prose.Split('\n').Where(line => line.StartsWith('|'));
        var listed = rows.SelectMany(readme.LinksIn).Select(link => new Page(link.File));
        Assert.That(Page.Manual.Except(listed), Is.Empty, "Add these to the table in README.md.");
    }

    [TestCase("`lhs` and `sobol`", "lhs-and-sobol")]
    [TestCase("When it doubts, or has no answer", "when-it-doubts-or-has-no-answer")]
    [TestCase("A built-in family", "a-built-in-family")]
    [TestCase("R − S", "r--s")]
    public void AnchorsFollowGitHub(string heading, string anchor) => Assert.That(Page.Slug(heading), Is.EqualTo(anchor));
}
