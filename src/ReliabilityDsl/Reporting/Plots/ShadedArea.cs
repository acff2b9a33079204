using OxyPlot;

namespace ReliabilityDsl.Reporting.Plots;

/// <summary>
/// The part of a square where a function is below zero, by marching squares. Crossings are found by bisection on the sign, so
/// a jump or a kink is drawn as sharply as a smooth surface. OxyPlot's own contours interpolate, and cannot be filled.
/// </summary>
internal sealed class ShadedArea
{
    // To 1/64 of a cell, which is well under a pixel.
    private const int Bisections = 6;

    private readonly Func<DataPoint, bool> inside;

    public ShadedArea(Func<DataPoint, bool> inside, double reach, int cells)
    {
        this.inside = inside;
        var ticks = Enumerable.Range(0, cells + 1).Select(i => reach * (2.0 * i / cells - 1)).ToArray();
        var grid = Array.ConvertAll(ticks, y => Array.ConvertAll(ticks, x => new Corner(new(x, y), inside(new(x, y)))));
        for (var row = 0; row < cells; row++)
            MarchAlong(grid[row], grid[row + 1]);
    }

    /// <summary>Polygons that together cover the region.</summary>
    public List<List<DataPoint>> Patches { get; } = [];

    /// <summary>Its edge, as segments with an undefined point between each and the next.</summary>
    public List<DataPoint> Edge { get; } = [];

    // A run of cells that are wholly inside becomes one rectangle.
    private void MarchAlong(Corner[] below, Corner[] above)
    {
        for (var from = 0; from < below.Length - 1;)
        {
            var to = from;
            while (to + 1 < below.Length && below[to].IsInside && above[to].IsInside && below[to + 1].IsInside && above[to + 1].IsInside)
                to++;
            to = Math.Max(to, from + 1);
            Clip([below[from], below[to], above[to], above[from]]);
            from = to;
        }
    }

    private void Clip(Corner[] cell)
    {
        var patch = new List<Corner>();
        for (var i = 0; i < cell.Length; i++)
        {
            var here = cell[i];
            var next = cell[(i + 1) % cell.Length];
            if (here.IsInside)
                patch.Add(here);
            if (here.IsInside != next.IsInside)
                patch.Add(new(here.IsInside ? Crossing(here.At, next.At) : Crossing(next.At, here.At), IsInside: false));
        }

        if (patch.Count > 0)
            Patches.Add(patch.ConvertAll(corner => corner.At));
        for (var i = 0; i < patch.Count; i++)
        {
            if (!patch[i].IsInside && patch[(i + 1) % patch.Count] is { IsInside: false } next)
                Edge.AddRange([patch[i].At, next.At, DataPoint.Undefined]);
        }
    }

    private DataPoint Crossing(DataPoint within, DataPoint without)
    {
        for (var step = 0; ; step++)
        {
            var middle = new DataPoint((within.X + without.X) / 2, (within.Y + without.Y) / 2);
            if (step == Bisections)
                return middle;
            if (inside(middle))
                within = middle;
            else
                without = middle;
        }
    }

    private readonly record struct Corner(DataPoint At, bool IsInside);
}
