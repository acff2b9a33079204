using ReliabilityDsl.Graph;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Calculus;

/// <summary>Encloses an integral by the sum, over cells of its range, of each cell's width times the enclosure of f on it.</summary>
/// <remarks>The graphs are over input 0 (x) and the operands.</remarks>
internal sealed class IntervalSum(Node f, Node lower, Node upper)
{
    // The slack is about the variation of f times the width of a cell. A proof makes many such sums, so they are kept short.
    private const int Cells = 32;

    private static readonly Enclosure Unbounded = Enclosure.Line with { MayBeUndefined = true };

    private readonly IntervalProgram integrand = new(f);
    private readonly IntervalProgram lowerBound = new(lower);
    private readonly IntervalProgram upperBound = new(upper);
    private readonly bool isEndless = double.IsInfinity(lower.Value) || double.IsInfinity(upper.Value);

    public Enclosure Enclose(Enclosure[] operands)
    {
        if (isEndless)
            return Enclosure.Unknown;
        var a = lowerBound.Given(operands)(default);
        var b = upperBound.Given(operands)(default);
        if (a.IsEmpty || b.IsEmpty)
            return Enclosure.Undefined;
        if (!a.IsBounded || !b.IsBounded)
            return Unbounded;

        // From a to its own upper end, from there to the lower end of b, and on to b. This holds whichever way each part runs.
        var values = integrand.Given(operands);
        List<(Enclosure Width, Enclosure X)> parts = [(Enclosure.Point(a.High) - a, a), (b - Enclosure.Point(b.Low), b)];
        var from = a.High;
        for (var cell = 1; cell <= Cells; cell++)
        {
            var to = cell == Cells ? b.Low : Edge(a.High, b.Low, (double)cell / Cells);
            parts.Add((Enclosure.Point(to) - Enclosure.Point(from), Enclosure.Between(from, to)));
            from = to;
        }

        var total = Enclosure.Point(0);
        var size = 0.0;
        foreach (var (width, x) in parts.Where(part => part.Width.Magnitude.High > 0))
        {
            var heights = values(new Enclosure(x.Low, x.High));
            if (heights == Enclosure.Unknown)
                return Enclosure.Unknown;
            if (heights.MayBeUndefined || !heights.IsBounded)
                return Unbounded;
            var area = width * heights;
            total += area;
            size += area.Magnitude.High;
        }

        // The computed value must lie within it too.
        var allowance = AdaptiveSum.LargestError * size;
        return new Enclosure(total.Low - allowance, total.High + allowance) { MayBeUndefined = a.MayBeUndefined || b.MayBeUndefined };
    }

    private static double Edge(double from, double to, double share)
    {
        var x = from > 0 && to > 0 ? from * Math.Pow(to / from, share) : (from * (1 - share)) + (to * share);
        return Math.Clamp(x, Math.Min(from, to), Math.Max(from, to));
    }
}
