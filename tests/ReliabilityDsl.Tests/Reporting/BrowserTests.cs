using System.Diagnostics;
using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;
using ReliabilityDsl.Reporting.Plots;
using ReliabilityDsl.Tests.Cli;

namespace ReliabilityDsl.Tests.Reporting;

/// <summary>Opens a report in headless Chromium, at the width of an A4 page, and measures what the browser made of it.</summary>
[Category("Browser")]
public class BrowserTests
{
    private const string Probe =
        """
        <iframe src="report.html" style="width: 712px; height: 900px; border: 0" onload="measure(this.contentDocument)"></iframe>
        <pre id="found"></pre>
        <script>
        function measure(page) {
          const all = (selector, within = page) => [...within.querySelectorAll(selector)];
          const box = element => element.getBoundingClientRect();
          const overlap = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1
            && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 4;
          const outside = (a, b) => a.left < b.left - 2 || a.right > b.right + 2 || a.top < b.top - 2 || a.bottom > b.bottom + 2;
          const labels = all('figure svg').flatMap(svg => all('text', svg).map(text => ({ svg, text })));
          document.getElementById('found').textContent = JSON.stringify({
            figures: all('figure svg').filter(svg => box(svg).width > 150 && box(svg).height > 80).length,
            injected: all('script, img').length,
            fetched: page.defaultView.performance.getEntriesByType('resource').length,
            tooWide: all('table, pre, figure, math').filter(element => box(element).right > box(page.body).right + 1)
              .map(element => element.textContent),
            cutOff: labels.filter(({ svg, text }) => outside(box(text), box(svg))).map(({ text }) => text.textContent),
            overlapping: labels.filter(({ svg, text }) => all('text', svg).some(other => other !== text && overlap(box(text), box(other))))
              .map(({ text }) => text.textContent),
            raised: all('msup').length > 0 && all('msup').every(power => box(power.children[1]).top < box(power.children[0]).top),
          });
        }
        </script>
        """;

    private static readonly string[] Browsers = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];

    [Test]
    public void TheReportFitsThePageWithEveryFigureLegible()
    {
        var browser = FindBrowser();
        using var scratch = new Scratch();
        scratch.Write("report.html", EveryKind.Run.ToHtml(explain: true));
        var found = Measure(browser, scratch.Write("probe.html", Probe), scratch["profile"]);
        using (Assert.EnterMultipleScope())
        {
            Assert.That(found.GetProperty("figures").GetInt32(), Is.EqualTo(new RunFigures(EveryKind.Run.Record).All.Count));
            Assert.That((found.GetProperty("injected").GetInt32(), found.GetProperty("fetched").GetInt32()), Is.EqualTo((0, 0)));
            Assert.That(found.GetProperty("raised").GetBoolean(), "MathML exponents are set above their bases");
            foreach (var fault in new[] { "tooWide", "cutOff", "overlapping" })
                Assert.That(found.GetProperty(fault).EnumerateArray().Select(text => text.GetString()), Is.Empty, fault);
        }
    }

    private static string FindBrowser()
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        if (Browsers.SelectMany(name => folders.Select(folder => Path.Join(folder, name))).FirstOrDefault(File.Exists) is { } found)
            return found;
        const string Missing = "Neither Chromium nor Chrome is on the PATH, so the report cannot be opened in a browser.";
        throw Environment.GetEnvironmentVariable("CI") is { Length: > 0 } ? new AssertionException(Missing) : new IgnoreException(Missing);
    }

    // Chromium will not start as root with its sandbox. No host name resolves, so the browser cannot reach any network.
    private static JsonElement Measure(string browser, string page, string profile)
    {
        string[] arguments =
        [
            "--headless", .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
            "--disable-gpu", "--hide-scrollbars",
            "--no-first-run", "--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND", "--allow-file-access-from-files",
            $"--user-data-dir={profile}", "--dump-dom", new Uri(page).AbsoluteUri,
        ];
        using var process =
            Process.Start(new ProcessStartInfo(browser, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        var (dom, log) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        if (!process.WaitForExit(TimeSpan.FromMinutes(3)))
            process.Kill(entireProcessTree: true);
        var found = Regex.Match(dom.Result, "<pre id=\"found\">(.+?)</pre>", RegexOptions.Singleline);
        Assert.That(found.Success, () => $"The browser measured nothing: {log.Result}");
        return JsonDocument.Parse(WebUtility.HtmlDecode(found.Groups[1].Value)).RootElement;
    }
}
