using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.RareEvents.Lines;

/// <summary>Two places on a line, one in the event and one not, closing in on the boundary between them.</summary>
internal sealed class LineCrossing
{
    /// <summary>How exactly the boundary is found. A line's probability is then right to about β times this.</summary>
    public const double Tolerance = 1e-6;

    // A guess is kept this far inside the bracket, so that one beside the root lands across it and closes the bracket.
    private const double Inset = 0.9 * Tolerance;

    // A smooth G needs no more secant steps than this. After them G is taken to jump, and the bracket is halved.
    private const int SecantSteps = 8;

    private readonly bool isHighInEvent;
    private IllinoisBracket bracket;
    private int steps;

    public LineCrossing(int line, double low, double valueAtLow, double high, double valueAtHigh)
    {
        Line = line;
        isHighInEvent = SamplingRun.IsEvent(valueAtHigh);
        bracket = new IllinoisBracket(low, valueAtLow, high, valueAtHigh);

        // The scan came to the high end last, which counts as its first move.
        bracket.MoveHigh(high, valueAtHigh);
        Root = NextGuess();
    }

    public int Line { get; }

    /// <summary>The best guess at the boundary, and the place to evaluate next.</summary>
    public double Root { get; private set; }

    public bool IsOpen => bracket.Width > 2 * Tolerance;

    /// <summary>Takes G at <see cref="Root"/>.</summary>
    public void Narrow(double value)
    {
        if (SamplingRun.IsEvent(value) == isHighInEvent)
            bracket.MoveHigh(Root, value);
        else
            bracket.MoveLow(Root, value);
        steps++;
        Root = NextGuess();
    }

    private double NextGuess()
    {
        var secant = bracket.Low + (bracket.SecantShare * bracket.Width);
        if (IsOpen && steps < SecantSteps && bracket.HasFiniteValues && double.IsFinite(secant))
            return Math.Clamp(secant, bracket.Low + Inset, bracket.High - Inset);
        return (bracket.Low + bracket.High) / 2;
    }
}
