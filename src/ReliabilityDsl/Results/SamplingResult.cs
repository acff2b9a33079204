using ReliabilityDsl.Fields;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Results;

/// <summary>A range of numbers, ends included.</summary>
/// <param name="Low">The lower end.</param>
/// <param name="High">The upper end.</param>
public readonly record struct Interval(double Low, double High)
{
    internal bool Contains(double x) => x >= Low && x <= High;

    /// <summary>This interval, with each end moved into another.</summary>
    internal Interval Within(Interval other) => new(Math.Clamp(Low, other.Low, other.High), Math.Clamp(High, other.Low, other.High));
}

/// <summary>The estimate after part of a run.</summary>
/// <param name="Samples">How many evaluations it rests on.</param>
/// <param name="Pf">The probability of failure so far.</param>
/// <param name="Cov">Its coefficient of variation; null while no failure has been seen.</param>
/// <param name="Ci95">Its 95% interval.</param>
public readonly record struct ConvergencePoint(long Samples, double Pf, double? Cov, Interval Ci95);

/// <summary>What every sampling method gives.</summary>
public record SamplingResult : AnalysisResult
{
    // An estimate less precise than this says less than FORM does.
    private const double RoughCov = 0.2;

    internal SamplingResult(string method)
        : base(method)
    {
    }

    /// <summary>The coefficient of variation of the estimate of pf.</summary>
    public double? Cov { get; internal init; }

    /// <summary>A 95% interval for pf.</summary>
    public Interval? Ci95 { get; internal init; }

    /// <summary>The seed that repeats this run.</summary>
    public long Seed { get; internal init; }

    /// <summary>How the estimate settled.</summary>
    public IReadOnlyList<ConvergencePoint> History { get; internal init; } = [];

    internal override Finding Finding => new(
        Question.Probability,
        Figures(),
        $"An estimate by `{Method}`, from {Words.Count(Evaluations, "evaluation")} of the limit state.")
    {
        Qualifiers = [.. Precision()],
        Topic = Problem?.Title,
        Rigour = Cov < RoughCov ? Rigour.Estimate : Rigour.RoughEstimate,
    };

    // With no failure seen, the estimate is 0 but the finding is the bound.
    private bool SawNoFailure => this is { Pf: 0, Ci95.High: > 0 };

    internal override void AddFields(FieldSet fields)
    {
        fields.Add("cov", Cov);
        fields.Add("ci95", Ends(Ci95));
        fields.Add("seed", Seed);
        fields.Add("history", History.Select(point => new FieldSet
        {
            { "samples", point.Samples }, { "pf", point.Pf }, { "cov", point.Cov }, { "ci95", Ends(point.Ci95) },
        }));
    }

    internal static double[]? Ends(Interval? interval) => interval is { } known ? [known.Low, known.High] : null;

    private string[] Figures()
    {
        if (Pf is null)
            return [];
        if (SawNoFailure)
            return [$"pf {Digits.Pf(this)}", "no failure seen"];
        var pf = $"pf = {Digits.Pf(this)}";
        return Beta is { } beta && double.IsFinite(beta) ? [$"β = {Digits.Beta(this)}", pf] : [pf];
    }

    private IEnumerable<string> Precision()
    {
        if (SawNoFailure)
            yield break;
        if (Cov is not null)
            yield return $"c.o.v. {Digits.Percent(Cov)}";
        if (Ci95 is not null)
            yield return $"95% interval {Digits.Ci95(this)}";
    }
}
