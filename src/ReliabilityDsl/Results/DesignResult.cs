using System.Globalization;
using ReliabilityDsl.Fields;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Results;

/// <summary>What <c>design</c> gives: the value of a constant at which the target is met.</summary>
public sealed record DesignResult : AnalysisResult
{
    internal DesignResult(string constant, Unit unit, double targetBeta)
        : base("design")
    {
        Constant = constant;
        ValueUnit = unit;
        TargetBeta = targetBeta;
    }

    /// <summary>The name of the constant that was varied.</summary>
    public string Constant { get; }

    /// <summary>The unit of its values; empty for a plain number.</summary>
    public string Unit => ValueUnit.Symbol;

    /// <summary>The target, as a reliability index.</summary>
    public double TargetBeta { get; }

    /// <summary>The value that meets the target; null if none was found.</summary>
    public double? Value { get; internal init; }

    /// <summary>A 95% interval for the value, where the method samples.</summary>
    public Interval? ValueCi95 { get; internal init; }

    /// <summary>The method's result at that value.</summary>
    public AnalysisResult? At { get; internal init; }

    /// <summary>Every value that was tried, rising.</summary>
    public IReadOnlyList<SweepPoint> Trials { get; internal init; } = [];

    /// <inheritdoc/>
    public override bool IsTrustworthy => Converged && At?.IsTrustworthy == true;

    internal Unit ValueUnit { get; }

    /// <summary>The analysis that was run at each value, as a script calls it.</summary>
    internal string InnerMethod { get; init; } = "form";

    /// <summary>The fields of that analysis, which are null while there is no value.</summary>
    internal IEnumerable<string> InnerFieldNames { get; init; } = [];

    internal override NamedValues? Decided => Value is { } value ? new([Constant], [value], [ValueUnit]) : null;

    internal override Finding Finding => new(
        Question.Decision,
        Value is { } value ? [$"{Constant} = {Digits.Quantity(value, Unit, DigitsThatMatter(value))}"] : [],
        $"The value of {Constant} that meets the target β = {Digits.Value(TargetBeta)}, by `{InnerMethod}`.")
    {
        Qualifiers = ValueCi95 is { } range ? [$"95% interval {Digits.Value(range.Low, 4)} to {Digits.Quantity(range.High, Unit, 4)}"] : [],
        Standing = At?.Finding.Standing ?? "no answer",
    };

    internal override DesignResult WithoutSearch() => this with { Trials = [], At = At?.WithoutSearch() };

    internal override void AddFields(FieldSet fields)
    {
        fields.Add("vary", Constant);
        fields.Add("value", Value, ValueUnit);
        fields.Add("valueCi95", SamplingResult.Ends(ValueCi95), ValueUnit);
        fields.Add("targetBeta", TargetBeta);
        fields.Add("using", InnerMethod);
        At?.AddFields(fields);
        foreach (var name in At is null ? InnerFieldNames.Where(name => fields[name] is null) : [])
            fields.Add(name, NullField.Instance);
    }

    // The fewest digits, from three, whose rounding leaves β as it is to two decimals, by the steepest slope among the trials.
    private int DigitsThatMatter(double value)
    {
        const double UnseenInBeta = 0.005;
        const int MostDigits = 6;
        var steepest = Trials.Zip(Trials.Skip(1), (a, b) => Math.Abs((b.Result.Beta - a.Result.Beta) / (b.Value - a.Value) ?? double.NaN))
            .Where(double.IsFinite)
            .DefaultIfEmpty(double.PositiveInfinity)
            .Max();
        for (var digits = 3; digits < MostDigits; digits++)
        {
            var rounded = double.Parse(Digits.Value(value, digits), CultureInfo.InvariantCulture);
            if (Math.Abs(rounded - value) * steepest < UnseenInBeta)
                return digits;
        }

        return MostDigits;
    }
}
