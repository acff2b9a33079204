using ReliabilityDsl.Fields;
using ReliabilityDsl.Text;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Results;

/// <summary>How the variance of a quantity, or of a condition's indicator, is shared among the inputs. It has no pf of its own.</summary>
public abstract record VarianceResult : AnalysisResult
{
    private protected VarianceResult(string method)
        : base(method)
    {
    }

    /// <summary>The quantity's mean, in its own unit; for a condition, its probability.</summary>
    public double? Mean { get; internal init; }

    /// <summary>The root of the variance that is shared.</summary>
    public double? Sd { get; internal init; }

    /// <summary>How many pairs of points were drawn. Each takes several evaluations.</summary>
    public long Samples { get; internal init; }

    /// <summary>The seed of the random numbers.</summary>
    public long Seed { get; internal init; }

    internal bool IsOfEvent { get; init; }

    internal Unit ValueUnit { get; init; } = Unit.None;

    internal override bool IsOfLimitState => false;

    internal override void AddFields(FieldSet fields)
    {
        fields.Add("mean", Mean, ValueUnit);
        fields.Add("sd", Sd, ValueUnit);
        fields.Add("samples", Samples);
        fields.Add("seed", Seed);
    }

    /// <summary>The largest few shares, with what they are.</summary>
    private protected Finding Largest(NamedValues? shares, string meaning) => new(
        Question.Study,
        [
            .. shares?.OrderByDescending(entry => entry.Value).Take(Finding.MostFigures)
                .Select(entry => $"{entry.Key}: {Digits.Share(entry.Value)}") ?? [],
        ],
        $"{meaning}, from {Words.Count(Evaluations, "evaluation")}.");

    private protected static FieldSet? FieldsOf(IReadOnlyDictionary<string, Interval>? intervals)
    {
        if (intervals is null)
            return null;
        var fields = new FieldSet();
        foreach (var (name, interval) in intervals)
            fields.Add(name, [interval.Low, interval.High]);
        return fields;
    }
}

/// <summary>What <c>sobol</c> gives.</summary>
public sealed record SobolResult : VarianceResult
{
    internal SobolResult()
        : base("sobol")
    {
    }

    /// <summary>The share of the variance that each input causes alone.</summary>
    public NamedValues? FirstOrder { get; internal init; }

    /// <summary>The share that each input has a part in, alone or with others.</summary>
    public NamedValues? Total { get; internal init; }

    /// <summary>A 95% interval for each first-order index.</summary>
    public IReadOnlyDictionary<string, Interval>? FirstOrderCi95 { get; internal init; }

    /// <summary>A 95% interval for each total index.</summary>
    public IReadOnlyDictionary<string, Interval>? TotalCi95 { get; internal init; }

    internal override Finding Finding => Largest(Total, "The share of the variance that each input has a part in");

    internal override void AddFields(FieldSet fields)
    {
        fields.Add("firstOrder", FirstOrder);
        fields.Add("total", Total);
        fields.Add("firstOrderCi95", FieldsOf(FirstOrderCi95));
        fields.Add("totalCi95", FieldsOf(TotalCi95));
        base.AddFields(fields);
    }
}

/// <summary>What <c>shapley</c> gives.</summary>
public sealed record ShapleyResult : VarianceResult
{
    internal ShapleyResult()
        : base("shapley")
    {
    }

    /// <summary>Each input's share of the variance. They sum to 1, so one that is nearly 0 may come out just below it.</summary>
    public NamedValues? Shares { get; internal init; }

    /// <summary>A 95% interval for each share.</summary>
    public IReadOnlyDictionary<string, Interval>? SharesCi95 { get; internal init; }

    internal override Finding Finding => Largest(Shares, "Each input's share of the variance");

    internal override void AddFields(FieldSet fields)
    {
        fields.Add("shares", Shares);
        fields.Add("sharesCi95", FieldsOf(SharesCi95));
        base.AddFields(fields);
    }
}
