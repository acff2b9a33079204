using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Reporting;
using ReliabilityDsl.Reporting.Html;
using ReliabilityDsl.Reporting.Plots;
using ReliabilityDsl.Results;
using ReliabilityDsl.Running;

namespace ReliabilityDsl;

/// <summary>All that running a script gave. A wrong script is no exception: it has <see cref="Diagnostics"/> and exit code 2.</summary>
public sealed record RunResult
{
    internal RunResult(RunRecord record) => Record = record;

    /// <summary>The top-level constants that are single numbers, each in the unit that it is reported in.</summary>
    public NamedValues Values => Record.Values;

    /// <summary>The random variables, in the order of declaration.</summary>
    public IReadOnlyList<VariableSummary> Variables => Record.Variables;

    /// <summary>Every stated correlation.</summary>
    public IReadOnlyList<CorrelationSummary> Correlations => Record.Correlations;

    /// <summary>Every stated copula.</summary>
    public IReadOnlyList<CopulaSummary> Copulas => Record.Copulas;

    /// <summary>The result of each analysis, in the order that they ran.</summary>
    public IReadOnlyList<AnalysisResult> Results => Record.Results;

    /// <summary>The outcome of each <c>check</c>.</summary>
    public IReadOnlyList<CheckOutcome> Checks => Record.Checks;

    /// <summary>What each <c>print</c> wrote.</summary>
    public IReadOnlyList<PrintedLine> Printed => Record.Printed;

    /// <summary>Errors and warnings about the script itself.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics => Record.Diagnostics;

    /// <summary>Whether the run was cancelled. The last result may then be an estimate so far.</summary>
    public bool Interrupted => Record.Interrupted;

    /// <summary>Whether the script is wrong.</summary>
    public bool HasErrors => Record.HasErrors;

    /// <summary>0 done; 1 a check was false or a result is not trustworthy; 2 the script is wrong; 130 interrupted.</summary>
    public int ExitCode => Record.ExitCode;

    internal RunRecord Record { get; }

    /// <summary>The result that the script gave this name.</summary>
    /// <exception cref="KeyNotFoundException">There is none.</exception>
    public AnalysisResult this[string name] =>
        Results.LastOrDefault(result => result.Name == name)
        ?? throw new KeyNotFoundException($"The run has no result named '{name}'. {string.Join(' ', Diagnostics)}".TrimEnd());

    /// <summary>The document that <c>reldsl run --json</c> prints.</summary>
    public string ToJson() => JsonReport.Write(Record);

    /// <summary>The page that <c>reldsl run --report</c> writes.</summary>
    /// <param name="explain">Whether to add the working, as <c>--explain</c> does.</param>
    public string ToHtml(bool explain = false) => HtmlReport.Write(Record, new RunFigures(Record), explain);
}
