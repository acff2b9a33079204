using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.Lifetime;

/// <summary>A stretch of time over which the threshold z* goes in a straight line from its first value to its last.</summary>
internal readonly record struct Piece(double From, double To, double First, double Last)
{
    public double Length => To - From;

    public bool Falls => Last <= First;

    public double At(double time) => First + ((Last - First) * (time - From) / Length);

    /// <summary>∫ f(z*(t)) dt over part of it, for an f that changes about as a normal tail does.</summary>
    public double Integral(Func<double, double> f, double from, double to)
    {
        var start = At(from);
        var change = At(to) - start;
        var decades = Math.Abs(change) * (1 + Math.Max(Math.Abs(start), Math.Abs(start + change)));

        // The midpoint is right to 2e-5 where the tail changes by 2%, and three of Gauss's points where it changes by a factor of e².
        if (decades < 0.02)
            return (to - from) * f(start + (change / 2));
        const double Offset = 0.3872983346207417;
        var panels = Math.Ceiling(decades / 2);
        var width = change / panels;
        var sum = 0.0;
        for (var panel = 0; panel < panels; panel++)
        {
            var middle = start + ((panel + 0.5) * width);
            sum += (8 * f(middle)) + (5 * (f(middle - (Offset * width)) + f(middle + (Offset * width))));
        }

        return (to - from) * sum / (18 * panels);
    }
}

/// <summary>
/// The probability S(t) that the leading load stays below its threshold up to t, in closed form, as the cumulative hazard Λ = −ln S.
/// It takes the pieces of one history in order, and reads Λ off at each mark without that changing anything.
/// </summary>
/// <param name="marks">Rising times.</param>
/// <param name="slack">Times that are this near are the same.</param>
internal abstract class Survival(double[] marks, double slack)
{
    // Past this Λ, nothing is left that survives.
    private const double Certain = 25;

    private int next;
    private double total;

    /// <summary>Λ just before each mark.</summary>
    public double[] AtMarks { get; } = new double[marks.Length];

    /// <summary>The end of the last piece.</summary>
    public double Reached { get; private set; }

    public bool IsOver => total > Certain;

    /// <summary>How far Λ may be off, where the formula is an approximation.</summary>
    public double Doubt { get; protected set; }

    public int Pieces { get; private set; }

    protected double Slack => slack;

    /// <summary>Starts a history, with a seed for what it has to draw.</summary>
    public virtual void Start(ulong seed)
    {
        next = 0;
        total = 0;
        Reached = 0;
        Doubt = 0;
        Pieces = 0;
    }

    public void Add(Piece piece)
    {
        for (; next < marks.Length && marks[next] < piece.To - slack; next++)
            AtMarks[next] = marks[next] <= piece.From + slack ? total : UpTo(piece, marks[next], moves: false);
        total = UpTo(piece, piece.To, moves: true);
        Reached = piece.To;
        Pieces++;
    }

    public void Finish() => AtMarks.AsSpan(next).Fill(total);

    /// <summary>Φ(−z).</summary>
    protected static double Exceeding(double score) => score >= Threshold.Highest ? 0 : StandardNormal.Sf(score);

    /// <summary>−ln Φ(z): what one value of the load adds to Λ.</summary>
    protected static double OfOneValue(double score) => score >= Threshold.Highest ? 0 : -StandardNormal.LogCdf(score);

    /// <summary>Λ at a time within a piece.</summary>
    /// <param name="piece">The one that follows those that were passed.</param>
    /// <param name="time">Within it, or its end.</param>
    /// <param name="moves">Whether to go on to that time, or only to look.</param>
    protected abstract double UpTo(Piece piece, double time, bool moves);
}
