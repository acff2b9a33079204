using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Fields;
using ReliabilityDsl.Files;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Running;

/// <summary>All that running a script gave, as data. Reports are written from it.</summary>
internal sealed record RunRecord
{
    /// <summary>The top-level constants that are single numbers, each in the unit that it is reported in.</summary>
    public NamedValues Values { get; init; } = new([], []);

    public IReadOnlyList<VariableSummary> Variables { get; init; } = [];

    public IReadOnlyList<CorrelationSummary> Correlations { get; init; } = [];

    public IReadOnlyList<CopulaSummary> Copulas { get; init; } = [];

    /// <summary>The result of each analysis, in the order that they ran.</summary>
    public IReadOnlyList<AnalysisResult> Results => [.. Output.OfType<AnalysisResult>()];

    public IReadOnlyList<CheckOutcome> Checks => [.. Output.OfType<CheckOutcome>()];

    public IReadOnlyList<PrintedLine> Printed => [.. Printouts.Select(printout => printout.Bare)];

    public IReadOnlyList<Printout> Printouts => [.. Output.OfType<Printout>()];

    /// <summary>Errors and warnings about the script itself.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; init; } = [];

    /// <summary>Whether the run was cancelled. The last result may then be an estimate so far.</summary>
    public bool Interrupted { get; init; }

    public bool HasErrors => Diagnostics.Any(diagnostic => diagnostic.Severity == Severity.Error);

    /// <summary>0 done; 1 a check was false or a result is not trustworthy; 2 the script is wrong; 130 interrupted.</summary>
    public int ExitCode => this switch
    {
        { Interrupted: true } => 130,
        { HasErrors: true } => 2,
        _ => Results.All(result => result.IsTrustworthy) && Checks.All(check => check.Passed) ? 0 : 1,
    };

    /// <summary>Every top-level constant: numbers, booleans, and lists and records of them.</summary>
    public FieldSet Constants { get; init; } = [];

    /// <summary>
    /// The <see cref="AnalysisResult"/>s, <see cref="CheckOutcome"/>s and <see cref="Printout"/>s, in the script's order.
    /// </summary>
    public IReadOnlyList<object> Output { get; init; } = [];

    /// <summary>The script, then each one that it loaded.</summary>
    public IReadOnlyList<SourceText> Sources { get; init; } = [];

    /// <summary>Every file that the run read or looked for: the script, loaded scripts, data and templates.</summary>
    public IReadOnlyList<FileRead> Files { get; init; } = [];

    /// <summary>What built-ins have to report beside the results, such as a fit.</summary>
    public IReadOnlyList<IRunNote> Notes { get; init; } = [];

    /// <summary>The constants that took their values from the file of <c>--set-file</c>.</summary>
    public IReadOnlyList<string> SetFromFile { get; init; } = [];

    public RunOptions Options { get; init; } = new();
}
