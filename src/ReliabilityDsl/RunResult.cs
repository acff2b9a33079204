using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Fields;
using ReliabilityDsl.Files;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl;

/// <summary>All that running a script gave. A wrong script is no exception: it has <see cref="Diagnostics"/> and exit code 2.</summary>
public sealed partial record RunResult
{
    internal RunResult()
    {
    }

    /// <summary>The top-level constants that are single numbers, each in the unit that it is reported in.</summary>
    public NamedValues Values { get; internal init; } = new([], []);

    /// <summary>The random variables, in the order of declaration.</summary>
    public IReadOnlyList<VariableSummary> Variables { get; internal init; } = [];

    /// <summary>Every stated correlation.</summary>
    public IReadOnlyList<CorrelationSummary> Correlations { get; internal init; } = [];

    /// <summary>Every stated copula.</summary>
    public IReadOnlyList<CopulaSummary> Copulas { get; internal init; } = [];

    /// <summary>The result of each analysis, in the order that they ran.</summary>
    public IReadOnlyList<AnalysisResult> Results => [.. Output.OfType<AnalysisResult>()];

    /// <summary>The outcome of each <c>check</c>.</summary>
    public IReadOnlyList<CheckOutcome> Checks => [.. Output.OfType<CheckOutcome>()];

    /// <summary>What each <c>print</c> wrote.</summary>
    public IReadOnlyList<PrintedLine> Printed => [.. Output.OfType<PrintedLine>()];

    /// <summary>Errors and warnings about the script itself.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; internal init; } = [];

    /// <summary>Whether the run was cancelled. The last result may then be an estimate so far.</summary>
    public bool Interrupted { get; internal init; }

    /// <summary>Whether the script is wrong.</summary>
    public bool HasErrors => Diagnostics.Any(diagnostic => diagnostic.Severity == Severity.Error);

    /// <summary>0 done; 1 a check was false or a result is not trustworthy; 2 the script is wrong; 130 interrupted.</summary>
    public int ExitCode =>
        Interrupted ? 130 : HasErrors ? 2 : Results.All(result => result.IsTrustworthy) && Checks.All(check => check.Passed) ? 0 : 1;

    /// <summary>Every top-level constant: numbers, booleans and lists of them.</summary>
    internal FieldSet Constants { get; init; } = [];

    /// <summary>
    /// The <see cref="AnalysisResult"/>s, <see cref="CheckOutcome"/>s and <see cref="PrintedLine"/>s, in the script's order.
    /// </summary>
    internal IReadOnlyList<object> Output { get; init; } = [];

    /// <summary>The script, then each one that it loaded.</summary>
    internal IReadOnlyList<SourceText> Sources { get; init; } = [];

    /// <summary>Every file that the run read or looked for: the script, loaded scripts, data and templates.</summary>
    internal IReadOnlyList<FileRead> Files { get; init; } = [];

    /// <summary>What built-ins have to report beside the results, such as a fit.</summary>
    internal IReadOnlyList<IRunNote> Notes { get; init; } = [];

    internal RunOptions Options { get; init; } = new();

    /// <summary>The result that the script gave this name.</summary>
    /// <exception cref="KeyNotFoundException">There is none.</exception>
    public AnalysisResult this[string name] =>
        Output.OfType<AnalysisResult>().LastOrDefault(result => result.Name == name)
        ?? throw new KeyNotFoundException($"The run has no result named '{name}'. {string.Join(' ', Diagnostics)}".TrimEnd());

    /// <summary>The document that <c>reldsl run --json</c> prints.</summary>
    public string ToJson() => Reporting.JsonReport.Write(this);
}
