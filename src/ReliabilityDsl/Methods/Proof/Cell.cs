using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.Proof;

/// <summary>The statement that a node of the graph is below a threshold, or else that it is at or above it.</summary>
/// <param name="Slot">The node's position in a <see cref="BoxEvaluator"/>.</param>
/// <param name="Threshold">The number that it is compared with.</param>
/// <param name="IsBelow">Which of the two is stated. Neither holds where the node is undefined.</param>
internal sealed record Inequality(int Slot, double Threshold, bool IsBelow)
{
    public Inequality Opposite => this with { IsBelow = !IsBelow };

    public bool HoldsAt(double value) => IsBelow ? value < Threshold : value >= Threshold;

    /// <summary>True or false if it is so for every value in the enclosure; else null.</summary>
    public bool? HoldsOn(Enclosure values)
    {
        if (values.IsEmpty || !HoldsAt(IsBelow ? values.Low : values.High))
            return false;
        return !values.MayBeUndefined && HoldsAt(IsBelow ? values.High : values.Low) ? true : null;
    }

    /// <summary>The values for which it holds.</summary>
    public Enclosure Restrict(Enclosure values) =>
        IsBelow ? values.Within(values.Low, Math.BitDecrement(Threshold)) : values.Within(Threshold, values.High);
}

/// <summary>
/// A part of standard normal space: the points of a box at which some inequalities hold. Splitting on an inequality parts the modes
/// of a system in one step, where boxes would need thousands.
/// </summary>
/// <param name="Low">The box's least value of each coordinate.</param>
/// <param name="High">Its greatest.</param>
/// <param name="Cuts">The inequalities. Their nodes are defined throughout the cell.</param>
internal sealed record Cell(double[] Low, double[] High, Inequality[] Cuts)
{
    public int Dimension => Low.Length;

    /// <summary>The box from −<paramref name="reach"/> to <paramref name="reach"/> in every coordinate.</summary>
    public static Cell Cube(int dimension, double reach) => new(Vectors.Filled(dimension, -reach), Vectors.Filled(dimension, reach), []);

    /// <summary>The part in which one coordinate is at most <paramref name="at"/>.</summary>
    public Cell Below(int coordinate, double at) => this with { High = Replaced(High, coordinate, at) };

    /// <summary>The part in which it is at least that.</summary>
    public Cell Above(int coordinate, double at) => this with { Low = Replaced(Low, coordinate, at) };

    /// <summary>The part in which an inequality holds.</summary>
    public Cell Where(Inequality cut) => this with { Cuts = [.. Cuts, cut] };

    private static double[] Replaced(double[] ends, int coordinate, double at)
    {
        double[] copy = [.. ends];
        copy[coordinate] = at;
        return copy;
    }
}
