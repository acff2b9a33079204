using ReliabilityDsl.Fields;
using ReliabilityDsl.Text;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Results;

/// <summary>A method's result at one value of a constant.</summary>
/// <param name="Value">The value, in the constant's own unit; of two constants, the first's.</param>
/// <param name="Result">The result there. If it did not converge, its warnings say why.</param>
public sealed record SweepPoint(double Value, AnalysisResult Result)
{
    /// <summary>The constants of a sweep over two, and any that its method found; null where there is just <see cref="Value"/>.</summary>
    public NamedValues? Values { get; internal init; }

    /// <summary>The point at values in SI.</summary>
    internal static SweepPoint At(IReadOnlyList<SweepAxis> axes, double[] place, AnalysisResult result)
    {
        var point = new SweepPoint(axes[0].Unit.FromSI(place[0]), result);
        if (axes.Count == 1 && result.Decided is null)
            return point;
        var swept = new NamedValues(
            [.. axes.Select(axis => axis.Name)],
            [.. axes.Select((axis, i) => axis.Unit.FromSI(place[i]))],
            [.. axes.Select(axis => axis.Unit)]);
        return point with { Values = result.Decided is { } decided ? swept.Concat(decided) : swept };
    }

    internal double? ValueOf(string constant) => Values is not null && Values.TryGetValue(constant, out var value) ? value : null;
}

/// <summary>What <c>sweep</c> gives. It has no pf of its own, and is converged when every point is.</summary>
public sealed record SweepResult : AnalysisResult
{
    internal SweepResult(IReadOnlyList<SweepAxis> axes, string innerMethod, IReadOnlyList<SweepPoint> points)
        : base("sweep")
    {
        Axes = axes;
        InnerMethod = innerMethod;
        Points = points;
    }

    /// <summary>The name of the constant that was varied; of two, the first.</summary>
    public string Constant => Axes[0].Name;

    /// <summary>The unit of its values; empty for a plain number.</summary>
    public string Unit => ValueUnit.Symbol;

    /// <summary>One for each value, in the script's order. Of two constants, the first runs fastest.</summary>
    public IReadOnlyList<SweepPoint> Points { get; }

    /// <inheritdoc/>
    public override bool IsTrustworthy => Converged && Points.All(point => point.Result.IsTrustworthy);

    internal IReadOnlyList<SweepAxis> Axes { get; }

    internal Unit ValueUnit => Axes[0].Unit;

    /// <summary>The constants that the method found values for, with their units.</summary>
    internal IReadOnlyList<(string Name, string Unit)> Found =>
        Points.Select(point => point.Result.Decided).FirstOrDefault(decided => decided is not null) is { } first
            ? [.. first.Keys.Select(name => (name, first.UnitOf(name)))]
            : [];

    /// <summary>"5 values of a and 3 values of b".</summary>
    internal string Extent => Words.List(Axes.Select(axis => $"{Words.Count(axis.Values.Count, "value")} of {axis.Name}"));

    internal override bool IsOfLimitState => Points.All(point => point.Result.IsOfLimitState);

    /// <summary>The analysis that was run at each value, as a script calls it.</summary>
    internal string InnerMethod { get; }

    internal override Finding Finding => new(
        Question.Study,
        [.. Points.Take(1).Concat(Points.Skip(1).TakeLast(1)).Where(HasFigures).Select(FigureOf)],
        $"The first and last of {Extent}, each by `{InnerMethod}`.")
    {
        Standing = $"{Words.Count(Points.Count(point => point.Result.IsTrustworthy))} of {Words.Count(Points.Count)} answered",
    };

    internal override void AddFields(FieldSet fields)
    {
        fields.Add("vary", Axes.Count == 1 ? new TextField(Constant) : new ListField([.. Axes.Select(axis => new TextField(axis.Name))]));
        fields.Add("using", InnerMethod);
        var found = Found;
        fields.Add("points", Points.Select(point => FieldsOf(point, found)));
    }

    /// <summary>Which point it is. These fields replace any of the same names that the method has.</summary>
    internal FieldSet PlaceOf(SweepPoint point, IReadOnlyList<(string Name, string Unit)> found)
    {
        var fields = new FieldSet { { "value", point.Value, ValueUnit } };
        if (point.Values is null && found.Count == 0)
            return fields;
        var values = point.Values?.ToFields() ?? new FieldSet { { Constant, point.Value, ValueUnit } };
        foreach (var (name, _) in found.Where(constant => values[constant.Name] is null))
            values.Add(name, NullField.Instance);
        fields.Add("values", (Field)values);
        return fields;
    }

    private static bool HasFigures(SweepPoint point) => point.Result.Pf is not null || point.Result.Decided is not null;

    private string FigureOf(SweepPoint point) =>
        $"{point.Result.Finding.Figures[0]} at " + Words.List(Axes.Select(axis =>
            $"{axis.Name} = {Digits.Quantity(point.ValueOf(axis.Name) ?? point.Value, axis.Unit.Symbol, 6)}"));

    private FieldSet FieldsOf(SweepPoint point, IReadOnlyList<(string Name, string Unit)> found)
    {
        var fields = PlaceOf(point, found);
        foreach (var (name, field) in point.Result.Fields())
        {
            if (name is not ("name" or "history" or "vary") && fields[name] is null)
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
