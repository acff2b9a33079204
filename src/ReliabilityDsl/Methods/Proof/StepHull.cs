using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.Proof;

/// <summary>
/// The convex hull of any function of one number, from its enclosures over equal steps. It needs no derivative, so it serves for the
/// quantile of every distribution, for staircases, and for functions that are neither convex nor concave.
/// </summary>
internal sealed class StepHull
{
    // An interval is widened to a multiple of between a sixteenth and an eighth of its width, so that similar ones share a hull.
    private const int SnapBits = 3;

    private readonly List<(double X, double Y)> floor = [];
    private readonly List<(double X, double Y)> ceiling = [];

    private StepHull()
    {
    }

    /// <summary>The hull over an interval; null where the function is unbounded or undefined in it.</summary>
    public static StepHull? Of(Func<Enclosure, Enclosure> f, Enclosure x, int steps)
    {
        var hull = new StepHull();
        var before = Enclosure.Undefined;
        for (var i = 0; i <= steps; i++)
        {
            var at = Edge(i);
            var after = i < steps ? f(new Enclosure(at, Edge(i + 1))) : before;
            if (!after.IsBounded || after.MayBeUndefined)
                return null;
            Extend(hull.floor, at, Math.Min(before.Low, after.Low), turn: 1);
            Extend(hull.ceiling, at, Math.Max(before.High, after.High), turn: -1);
            before = after;
        }

        return hull;

        double Edge(int i) => i == steps ? x.High : x.Low + (x.Width * i / steps);
    }

    /// <summary>A slightly wider interval with round ends.</summary>
    public static Enclosure Snapped(Enclosure x)
    {
        var unit = Math.ScaleB(1, Math.ILogB(x.Width) - SnapBits);
        return new Enclosure(Math.Floor(x.Low / unit) * unit, Math.Ceiling(x.High / unit) * unit);
    }

    /// <summary>The edges of the hull that lie below and above a reference value.</summary>
    public BoundingLines At(double reference) => new(EdgeAt(floor, reference), EdgeAt(ceiling, reference));

    // Andrew's monotone chain: a corner that does not turn the right way is inside the hull.
    private static void Extend(List<(double X, double Y)> chain, double x, double y, int turn)
    {
        while (chain is [.., var a, var b] && turn * (((b.X - a.X) * (y - a.Y)) - ((b.Y - a.Y) * (x - a.X))) <= 0)
            chain.RemoveAt(chain.Count - 1);
        chain.Add((x, y));
    }

    private static StraightLine EdgeAt(List<(double X, double Y)> chain, double x)
    {
        var start = 0;
        var end = chain.Count - 1;
        while (end - start > 1)
        {
            var middle = (start + end) / 2;
            if (chain[middle].X <= x)
                start = middle;
            else
                end = middle;
        }

        return StraightLine.Through(chain[start].X, chain[start].Y, chain[end].X, chain[end].Y);
    }
}
