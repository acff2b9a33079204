namespace ReliabilityDsl.Methods.RareEvents.Lines;

/// <summary>Two places on a line, one in the event and one not, closing in on the boundary between them.</summary>
internal sealed class Bracket
{
    private const double Tolerance = 1e-6;
    private const int SecantSteps = 8;

    private double kept;
    private double keptValue;
    private double last;
    private double lastValue;
    private bool isLastInside;
    private int steps;

    public Bracket(int line, double a, double valueAtA, double b, double valueAtB)
    {
        Line = line;
        (kept, keptValue, last, lastValue, isLastInside) = (a, valueAtA, b, valueAtB, SamplingRun.IsEvent(valueAtB));
        Root = Next();
    }

    public int Line { get; }

    /// <summary>The best guess at the boundary, and the place to evaluate next.</summary>
    public double Root { get; private set; }

    public bool IsOpen => Math.Abs(last - kept) > 2 * Tolerance;

    /// <summary>Takes G at <see cref="Root"/>.</summary>
    public void Narrow(double value)
    {
        var isInside = SamplingRun.IsEvent(value);
        (kept, keptValue) = isInside == isLastInside ? (kept, keptValue / 2) : (last, lastValue);
        (last, lastValue, isLastInside) = (Root, value, isInside);
        steps++;
        Root = Next();
    }

    // The secant, kept a little inside so that the far end closes in too; halving where G jumps or is not a number.
    private double Next()
    {
        var secant = last - (lastValue * (last - kept) / (lastValue - keptValue));
        return IsOpen && steps < SecantSteps && double.IsFinite(secant) && double.IsFinite(keptValue)
            ? Math.Clamp(secant, Math.Min(kept, last) + (0.9 * Tolerance), Math.Max(kept, last) - (0.9 * Tolerance))
            : (kept + last) / 2;
    }
}
