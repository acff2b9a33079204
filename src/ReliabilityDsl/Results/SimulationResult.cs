using ReliabilityDsl.Fields;
using ReliabilityDsl.Text;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Results;

/// <summary>The value that a quantity stays at or below with some probability.</summary>
/// <param name="Probability">From 0 to 1.</param>
/// <param name="Value">In the quantity's unit.</param>
public readonly record struct QuantilePoint(double Probability, double Value);

/// <summary>Counts of samples in bins of equal width. A bin includes its lower edge.</summary>
/// <param name="Edges">One more than there are bins, rising, in the quantity's unit.</param>
/// <param name="Counts">The samples in each bin.</param>
/// <param name="Below">The samples below the first bin.</param>
/// <param name="Above">The samples above the last.</param>
public sealed record Histogram(IReadOnlyList<double> Edges, IReadOnlyList<long> Counts, long Below, long Above);

/// <summary>What the samples of one quantity show, in its own unit. A number that they do not settle is null.</summary>
public sealed record QuantitySummary
{
    internal QuantitySummary(string name, Unit unit)
    {
        Name = name;
        ShownIn = unit;
    }

    /// <summary>Its name in the script, or its text.</summary>
    public string Name { get; }

    /// <summary>Its unit as a script writes it; empty for a plain number.</summary>
    public string Unit => ShownIn.Symbol;

    /// <summary>The sample mean.</summary>
    public double? Mean { get; internal init; }

    /// <summary>The standard error of the mean, sd/√N.</summary>
    public double? MeanError { get; internal init; }

    /// <summary>The sample standard deviation.</summary>
    public double? Sd { get; internal init; }

    /// <summary>The third central moment over the second to the power 3/2.</summary>
    public double? Skewness { get; internal init; }

    /// <summary>The smallest sample.</summary>
    public double? Min { get; internal init; }

    /// <summary>The 50% quantile.</summary>
    public double? Median { get; internal init; }

    /// <summary>The largest sample.</summary>
    public double? Max { get; internal init; }

    /// <summary>The quantiles that were asked for.</summary>
    public IReadOnlyList<QuantilePoint> Quantiles { get; internal init; } = [];

    /// <summary>Bins over all but the farthest tails.</summary>
    public Histogram? Histogram { get; internal init; }

    internal Unit ShownIn { get; }

    /// <summary>The same quantity without the evidence, where there is any.</summary>
    internal QuantitySummary? Prior { get; init; }

    internal FieldSet Fields() => new()
    {
        { "quantity", Name },
        { "mean", Mean, ShownIn },
        { "meanError", MeanError, ShownIn },
        { "sd", Sd, ShownIn },
        { "skewness", Skewness },
        { "min", Min, ShownIn },
        { "median", Median, ShownIn },
        { "max", Max, ShownIn },
        { "quantiles", Quantiles.Select(point => point.Value), ShownIn },
        { "histogram", Histogram is null ? null : HistogramFields(Histogram) },
    };

    private FieldSet HistogramFields(Histogram bins) => new()
    {
        { "edges", bins.Edges, ShownIn },
        { "counts", bins.Counts.Select(count => new IntegerField(count)) },
        { "below", bins.Below },
        { "above", bins.Above },
    };
}

/// <summary>The result of <c>simulate</c>. It has no pf.</summary>
public sealed record SimulationResult : AnalysisResult
{
    internal SimulationResult()
        : base("simulate")
    {
    }

    /// <summary>How many samples were drawn.</summary>
    public long Samples { get; internal init; }

    /// <summary>How many of them were left out because a quantity was not a number.</summary>
    public long Undefined { get; internal init; }

    /// <summary>The seed that repeats this run.</summary>
    public long Seed { get; internal init; }

    /// <summary>The probabilities of the quantiles.</summary>
    public IReadOnlyList<double> Probabilities { get; internal init; } = [];

    /// <summary>Each quantity, in the order of the script's list.</summary>
    public IReadOnlyList<QuantitySummary> Quantities { get; internal init; } = [];

    /// <summary>
    /// Pearson's correlations of several quantities, by rows, with NaN for one that does not vary; null for a single quantity.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double>>? Correlation { get; internal init; }

    /// <summary>The stream that the draws were written to, if any.</summary>
    internal Stream? Draws { get; init; }

    internal override bool IsOfLimitState => false;

    internal override Finding Finding => new(Question.Study, Converged ? [.. Figures()] : [], $"From {Words.Count(Samples, "sample")}.");

    // The fields of one quantity stand as they are; with several, each field is a list over them.
    internal override void AddFields(FieldSet fields)
    {
        fields.Add("samples", Samples);
        fields.Add("undefined", Undefined);
        if (Weight is not null)
            fields.Add("effectiveSamples", Samples - Undefined);
        fields.Add("seed", Seed);
        fields.Add("probabilities", Probabilities);
        var each = Quantities.Select(quantity => quantity.Fields()).ToList();
        foreach (var name in new QuantitySummary("", Unit.None).Fields().Names)
            fields.Add(name, each.Count == 1 ? each[0][name] : new ListField([.. each.Select(quantity => quantity[name]!)]));
        fields.Add("correlation", Correlation?.Select(row => new ListField([.. row.Select(value => new NumberField(value, Unit.None))])));
    }

    private IEnumerable<string> Figures() => Quantities switch
    {
        [{ Sd: not null } only] => [Figure("mean", only.Mean, only), Figure("sd", only.Sd, only)],
        [var only] => [Figure("median", only.Median, only)],
        _ => Quantities.Take(Finding.MostFigures).Select(each =>
            each.Mean is null ? Figure($"median of {each.Name}", each.Median, each) : Figure($"mean of {each.Name}", each.Mean, each)),
    };

    private static string Figure(string name, double? value, QuantitySummary of) => $"{name} = {Digits.Quantity(value, of.Unit, 4)}";
}
