using ReliabilityDsl.Reporting.Html;
using ReliabilityDsl.Reporting.Plots;

namespace ReliabilityDsl;

public sealed partial record RunResult
{
    /// <summary>The page that <c>reldsl run --report</c> writes.</summary>
    /// <param name="explain">Whether to add the working, as <c>--explain</c> does.</param>
    public string ToHtml(bool explain = false) => HtmlReport.Write(this, new RunFigures(this), explain);
}
