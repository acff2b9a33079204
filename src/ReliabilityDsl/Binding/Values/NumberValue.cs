using ReliabilityDsl.Graph;
using ReliabilityDsl.Model;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Binding;

/// <summary>A number in SI, constant or random.</summary>
internal sealed record NumberValue : Value
{
    // All but its node. A long list has millions of numbers that are alike in these, and they share one record.
    private Traits traits = Traits.None;

    public NumberValue(Node node) => Node = node;

    public NumberValue(Node node, Dimension dimension)
    {
        Node = node;
        Dimension = dimension;
    }

    public Node Node { get; init; }

    public Dimension Dimension
    {
        get => traits.Dimension;
        init => traits = value == Dimension ? traits : traits with { Dimension = value };
    }

    /// <summary>The unit that it was written in.</summary>
    public Unit? Written
    {
        get => traits.Written;
        init => traits = ReferenceEquals(value, Written) ? traits : traits with { Written = value };
    }

    /// <summary>True of a bare 0 or infinity, which are the same in every unit.</summary>
    public bool FitsAnyDimension
    {
        get => traits.FitsAnyDimension;
        init => traits = value == FitsAnyDimension ? traits : traits with { FitsAnyDimension = value };
    }

    /// <summary>What its dimension does not tell of it.</summary>
    public NumberMark Mark
    {
        get => traits.Mark;
        init => traits = value == Mark ? traits : traits with { Mark = value };
    }

    /// <summary>The variable, where this is one as it stands.</summary>
    public RandomVariable? Variable
    {
        get => traits.Variable;
        init => traits = value == Variable ? traits : traits with { Variable = value };
    }

    /// <summary>Whether this is the margin of a system, which may stand as a number or as a condition.</summary>
    public bool IsSystem
    {
        get => traits.IsSystem;
        init => traits = value == IsSystem ? traits : traits with { IsSystem = value };
    }

    public ExtremeGrounds? Grounds
    {
        get => traits.Grounds;
        init => traits = ReferenceEquals(value, Grounds) ? traits : traits with { Grounds = value };
    }

    /// <summary>Whether it has no unit, nor anything else for arithmetic to check or pass on.</summary>
    public bool IsBare => ReferenceEquals(traits, Traits.None) || traits.IsBare;

    public override string Kind => Variable is not null ? "a random variable" : IsSystem ? "a system" : "a number";

    /// <summary>A new number of the same dimension, shown in the same unit. A ratio such as mm/m is not passed on.</summary>
    public NumberValue Like(Node node) => IsBare ? new(node) : this with
    {
        Node = node,
        Name = null,
        Variable = null,
        IsSystem = false,
        Grounds = null,
        Written = Dimension.IsPlain && Written is not { IsAngle: true } ? null : Written,
        Mark = Mark == NumberMark.Radians ? NumberMark.Radians : NumberMark.None,
    };

    private sealed record Traits(
        Dimension Dimension,
        Unit? Written,
        bool FitsAnyDimension,
        NumberMark Mark,
        RandomVariable? Variable,
        bool IsSystem,
        ExtremeGrounds? Grounds)
    {
        public static readonly Traits None = new(default, null, false, NumberMark.None, null, false, null);

        public bool IsBare => Written is null && !FitsAnyDimension && Mark is NumberMark.None or NumberMark.Percentage && Dimension.IsPlain;
    }
}

/// <summary>How a number came about. It decides only the unit that it is shown in, and warnings.</summary>
internal enum NumberMark : byte
{
    None,

    /// <summary>Written with %.</summary>
    Percentage,

    /// <summary>A plain number made from <c>pi</c> or an inverse trigonometric function, and so no slip for degrees.</summary>
    Radians,

    /// <summary>A stiffness over a mass, or an acceleration over a length: ω².</summary>
    SquaredAngularRate,

    /// <summary>The root of that, or 2π over a time: ω in rad/s, whatever unit the script has for a frequency.</summary>
    AngularRate,
}
