using static ReliabilityDsl.Numerics.Vectors;

namespace ReliabilityDsl.Results;

/// <summary>How a search came to a point.</summary>
internal enum StepKind
{
    Start,

    /// <summary>The full Hasofer–Lind–Rackwitz–Fiessler step, u = β·α.</summary>
    Full,

    /// <summary>That step, cut short by the line search.</summary>
    Shortened,

    /// <summary>That step, corrected for the curvature that earlier steps showed.</summary>
    Accelerated,

    /// <summary>A fresh start.</summary>
    Restart,

    /// <summary>A step along the surface.</summary>
    AlongSurface,

    /// <summary>The nearest point of one smooth piece of G.</summary>
    Piecewise,
}

/// <summary>A point with the linearisation of G there: numbers alone, fixed once made.</summary>
internal sealed class Iterate
{
    public Iterate(double[] u, double value, double[] gradient, StepKind kind)
    {
        U = u;
        Value = value;
        Gradient = gradient;
        Kind = kind;
        Slope = Norm(gradient);
        Alpha = Divided(gradient, -Slope);
        Offset = value / Slope;
        Tangent = Across(u, Alpha);
        Radius = Norm(u);
        Misalignment = Norm(Tangent);
    }

    public double[] U { get; }

    public double Value { get; }

    public double[] Gradient { get; }

    public StepKind Kind { get; }

    /// <summary>|∇G|.</summary>
    public double Slope { get; }

    /// <summary>−∇G/|∇G|.</summary>
    public double[] Alpha { get; }

    /// <summary>G/|∇G|: how far along α the linearised surface lies.</summary>
    public double Offset { get; }

    /// <summary>u − (α·u)α, which is zero where u is a stationary point of distance.</summary>
    public double[] Tangent { get; }

    /// <summary>|u|.</summary>
    public double Radius { get; }

    /// <summary>|<see cref="Tangent"/>|.</summary>
    public double Misalignment { get; }

    /// <summary>The signed distance from the origin to the linearised surface.</summary>
    public double Beta => Dot(Alpha, U) + Offset;

    /// <summary>The length of the full step from here. It does not change when G is scaled.</summary>
    public double Residual => double.Hypot(Offset, Misalignment);

    /// <summary>Whether G and its gradient give a direction.</summary>
    public bool IsUsable => double.IsFinite(Offset) && double.IsFinite(Slope);
}
