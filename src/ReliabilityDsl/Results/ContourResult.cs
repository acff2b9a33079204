using ReliabilityDsl.Fields;

namespace ReliabilityDsl.Results;

/// <summary>What <c>contour</c> gives. It has no pf; its β is the radius in standard normal space.</summary>
public sealed record ContourResult : AnalysisResult
{
    internal ContourResult()
        : base("contour")
    {
    }

    /// <summary>The probability beyond a plane that touches the sphere of radius β.</summary>
    public double Probability { get; internal init; }

    /// <summary>The variables in the order of the Rosenblatt transformation: each is taken given those before it.</summary>
    public IReadOnlyList<string> Order { get; internal init; } = [];

    /// <summary>In the variables' own units. Those of three variables come in rings, on each of which the first is constant.</summary>
    public IReadOnlyList<NamedValues> Points { get; internal init; } = [];

    /// <summary>The largest value of each variable on the contour.</summary>
    public NamedValues? Max { get; internal init; }

    /// <summary>The smallest value of each variable on the contour.</summary>
    public NamedValues? Min { get; internal init; }

    /// <summary>For each variable, the point at which it is largest.</summary>
    public IReadOnlyDictionary<string, NamedValues>? AtMax { get; internal init; }

    /// <summary>For each variable, the point at which it is smallest.</summary>
    public IReadOnlyDictionary<string, NamedValues>? AtMin { get; internal init; }

    /// <summary>How many points make a closed curve.</summary>
    internal int PointsPerRing { get; init; }

    internal override bool IsOfLimitState => false;

    internal override Finding Finding => new(
        Question.Study,
        [.. Max?.Select(entry => $"max {entry.Key} = {Digits.Quantity(entry.Value, Max.UnitOf(entry.Key))}") ?? []],
        $"On the inverse-FORM contour for a probability of {Digits.Probability(Probability)}.")
    {
        Standing = "approximation",
    };

    internal override void AddFields(FieldSet fields)
    {
        fields.Add("probability", Probability);
        fields.Add("order", Order.Select(name => new TextField(name)));
        fields.Add("max", Max);
        fields.Add("min", Min);
        fields.Add("atMax", FieldsOf(AtMax));
        fields.Add("atMin", FieldsOf(AtMin));
        fields.Add("points", Points.Select(point => point.ToFields()));
    }

    private static FieldSet? FieldsOf(IReadOnlyDictionary<string, NamedValues>? points)
    {
        if (points is null)
            return null;
        var fields = new FieldSet();
        foreach (var (name, point) in points)
            fields.Add(name, point);
        return fields;
    }
}
