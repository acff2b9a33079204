using ReliabilityDsl.Fields;
using ReliabilityDsl.Model;

namespace ReliabilityDsl.Results;

/// <summary>What every analysis gives. Each method has a subtype with its further fields.</summary>
public abstract record AnalysisResult
{
    private protected AnalysisResult(string method) => Method = method;

    /// <summary>The name that the script gave it; null for a bare analysis.</summary>
    public string? Name { get; internal init; }

    /// <summary>The analysis as a script calls it: <c>form</c>, <c>mcs</c>, …</summary>
    public string Method { get; internal init; }

    /// <summary>Whether the method reached an answer. If not, <see cref="Pf"/> is null and a warning says why.</summary>
    public bool Converged { get; internal init; }

    /// <summary>The probability of failure.</summary>
    public double? Pf { get; internal init; }

    /// <summary>The reliability index, −Φ⁻¹(pf); negative where failure is more likely than not.</summary>
    public double? Beta { get; internal init; }

    /// <summary>How often the limit state was evaluated.</summary>
    public long Evaluations { get; internal init; }

    /// <summary>What to know before trusting the answer.</summary>
    public IReadOnlyList<ResultWarning> Warnings { get; internal init; } = [];

    /// <summary>Whether the answer may be relied on. A run with a result that may not has exit code 1.</summary>
    public virtual bool IsTrustworthy => Converged;

    /// <summary>
    /// The logarithm of the probability of the conditions times the density of the observations; null without evidence.
    /// </summary>
    public double? LogLikelihood => Weight?.Log is { } log && !double.IsNaN(log) ? log : null;

    /// <summary>How likely the evidence is, if the subject has any.</summary>
    internal EvidenceWeight? Weight { get; init; }

    internal static IEnumerable<string> CommonFields => ["name", "method", "converged", "pf", "beta", "evaluations", "warnings"];

    /// <summary>What was analysed; set by the runner on the results that it reports.</summary>
    internal Problem? Problem { get; init; }

    /// <summary>The call in the script; set by the runner on the results that it reports.</summary>
    internal Text.SourceSpan Span { get; init; }

    /// <summary>The statement that it ran for; set by the runner on the results that it reports.</summary>
    internal Text.SourceSpan Statement { get; init; }

    /// <summary>Whether it ran in a function or a loop, on the way to some other value. Reports give such results a row each.</summary>
    internal bool IsInner { get; init; }

    /// <summary>The constants that it found values for, if it is that kind of analysis and found any.</summary>
    internal virtual NamedValues? Decided => null;

    /// <summary>Whether the subject is a limit state, and not just a quantity.</summary>
    internal virtual bool IsOfLimitState => true;

    /// <summary>The answer in the result's own words, with which the report opens.</summary>
    internal abstract Finding Finding { get; }

    /// <summary>The random fields of its problem; set by the runner on the results that it reports.</summary>
    internal IReadOnlyList<FieldSummary> RandomFields { get; init; } = [];

    /// <summary>The fields that JSON, CSV and scripts see. A result that did not converge has the same names, with nulls.</summary>
    internal FieldSet Fields()
    {
        var fields = new FieldSet
        {
            { "name", Name }, { "method", Method }, { "converged", Converged }, { "pf", Pf }, { "beta", Beta },
            { "evaluations", Evaluations },
        };
        Weight?.AddFields(fields);
        AddFields(fields);
        if (RandomFields.Count > 0)
            fields.Add("randomFields", RandomFields.Select(summary => summary.Fields()));
        fields.Add("warnings", Warnings.Select(warning => new FieldSet { { "code", warning.Code }, { "message", warning.Message } }));
        return fields;
    }

    internal AnalysisResult WithWarnings(params IEnumerable<ResultWarning> more) => this with { Warnings = [.. Warnings, .. more] };

    /// <summary>The numbers alone, for keeping by the thousand: what the report would draw from is far larger.</summary>
    internal virtual AnalysisResult WithoutSearch() => this;

    /// <summary>Adds the method's own fields.</summary>
    internal abstract void AddFields(FieldSet fields);
}
