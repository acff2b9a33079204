using ReliabilityDsl.Fields;
using ReliabilityDsl.Text;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Results;

/// <summary>A method's result at one value of a constant.</summary>
/// <param name="Value">The value, in the constant's own unit.</param>
/// <param name="Result">The result there. If it did not converge, its warnings say why.</param>
public sealed record SweepPoint(double Value, AnalysisResult Result);

/// <summary>What <c>sweep</c> gives. It has no pf of its own, and is converged when every point is.</summary>
public sealed record SweepResult : AnalysisResult
{
    internal SweepResult(string constant, Unit unit, string innerMethod, IReadOnlyList<SweepPoint> points)
        : base("sweep")
    {
        Constant = constant;
        ValueUnit = unit;
        InnerMethod = innerMethod;
        Points = points;
    }

    /// <summary>The name of the constant that was varied.</summary>
    public string Constant { get; }

    /// <summary>The unit of its values; empty for a plain number.</summary>
    public string Unit => ValueUnit.Symbol;

    /// <summary>One for each value, in the script's order.</summary>
    public IReadOnlyList<SweepPoint> Points { get; }

    /// <inheritdoc/>
    public override bool IsTrustworthy => Converged && Points.All(point => point.Result.IsTrustworthy);

    internal Unit ValueUnit { get; }

    /// <summary>The analysis that was run at each value, as a script calls it.</summary>
    internal string InnerMethod { get; }

    internal override Finding Finding => new(
        Question.Study,
        [.. Points.Take(1).Concat(Points.Skip(1).TakeLast(1)).Where(point => point.Result.Pf is not null).Select(FigureOf)],
        $"The first and last of {Words.Count(Points.Count, "value")} of {Constant}, each by `{InnerMethod}`.")
    {
        Standing = $"{Words.Count(Points.Count(point => point.Result.IsTrustworthy))} of {Words.Count(Points.Count)} answered",
    };

    internal override void AddFields(FieldSet fields)
    {
        fields.Add("vary", Constant);
        fields.Add("using", InnerMethod);
        fields.Add("points", Points.Select(FieldsOf));
    }

    private string FigureOf(SweepPoint point) =>
        $"{point.Result.Finding.Figures[0]} at {Constant} = {Digits.Quantity(point.Value, Unit, 6)}";

    private FieldSet FieldsOf(SweepPoint point)
    {
        var fields = new FieldSet { { "value", point.Value, ValueUnit } };
        foreach (var (name, field) in point.Result.Fields())
        {
            if (name is not ("name" or "history"))
                fields.Add(name, field);
        }

        return fields;
    }
}

/// <summary>Stands for a method's result at a value for which the script is wrong, or which an interrupted sweep did not reach.</summary>
internal sealed record InvalidPointResult : AnalysisResult
{
    private readonly IEnumerable<string> fieldNames;

    public InvalidPointResult(string method, IEnumerable<string> fieldNames, ResultWarning reason)
        : base(method)
    {
        this.fieldNames = fieldNames;
        Warnings = [reason];
    }

    internal override Finding Finding => new(Question.Probability, [], "");

    internal override void AddFields(FieldSet fields)
    {
        foreach (var name in fieldNames.Where(name => fields[name] is null && name != "warnings"))
            fields.Add(name, NullField.Instance);
    }
}
