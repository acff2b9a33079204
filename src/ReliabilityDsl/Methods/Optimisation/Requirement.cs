using ReliabilityDsl.Graph;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Methods.Optimisation;

/// <summary>How a value must stand to its limit.</summary>
internal enum Relation { AtLeast, AtMost, Exactly }

/// <summary>One comparison that must hold, as it stands at one point. Numbers are in SI.</summary>
/// <param name="Text">As the script wrote it.</param>
/// <param name="Value">The left side.</param>
/// <param name="Relation">How the two must compare.</param>
/// <param name="Limit">The right side.</param>
/// <param name="Unit">The unit to show both in.</param>
/// <param name="Holds">Whether the script's own comparison is true, with no tolerance.</param>
internal sealed record Requirement(string Text, double Value, Relation Relation, double Limit, Unit Unit, bool Holds)
{
    /// <summary>Whether it compares no numbers, so that nothing tells how near it is to holding.</summary>
    public bool IsYesOrNo { get; private init; }

    /// <summary>Whether it stands for several under <c>||</c>, so that at another point it may be another comparison.</summary>
    public bool IsAlternative { get; init; }

    /// <summary>The graphs of the value and the limit, where the constants were symbols.</summary>
    public Node[]? Graphs { get; init; }

    /// <summary>1 if the slack rises with the value, else −1.</summary>
    public int Sense => Relation == Relation.AtMost ? -1 : 1;

    /// <summary>Above zero where an inequality holds; zero where an equality does.</summary>
    public double Slack => Value == Limit ? 0 : Sense * (Value - Limit);

    /// <summary>The slack as a share of the limit, and negative for an equality on either side. Unlike ones may be compared.</summary>
    public double RelativeSlack
    {
        get
        {
            var share = double.IsInfinity(Slack) ? Slack : Slack / (Limit != 0 ? Math.Abs(Limit) : Unit.Factor);
            return Relation == Relation.Exactly ? -Math.Abs(share) : share;
        }
    }

    /// <summary>The same comparison between other numbers.</summary>
    public Requirement Between(double value, double limit) =>
        new(Text, value, Relation, limit, Unit, value == limit || (Relation != Relation.Exactly && Sense * (value - limit) > 0));

    public static Requirement YesOrNo(string text, bool holds) =>
        new(text, holds ? 2 : 0, Relation.AtLeast, 1, Unit.None, holds) { IsYesOrNo = true };
}
