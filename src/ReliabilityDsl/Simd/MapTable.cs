using System.Numerics;
using System.Runtime.CompilerServices;
using ReliabilityDsl.Graph;
using static ReliabilityDsl.Simd.JitHints;

namespace ReliabilityDsl.Simd;

/// <summary>
/// A smooth map of a standard normal z, from polynomials that are checked against it. One panel covers |z| &lt; 4. Those further out,
/// and finer ones over pieces that failed their check, are built when a sample first needs them; what none covers is evaluated
/// exactly. The value at a z is the same whichever have been built so far.
/// </summary>
internal sealed unsafe class MapTable<TV>(GraphFunction function) : ColumnOperation
    where TV : unmanaged, ILanes<TV>
{
    private const int Pieces = Panel<TV>.Pieces;
    private const int PanelsEachSide = 2;
    private const double CoarsestScale = 2;
    private const double FinestScale = CoarsestScale * Pieces * Pieces;
    private const double Reach = (PanelsEachSide + 0.5) * Pieces / CoarsestScale;
    private const double RelativeError = 2e-15;

    private readonly Panel<TV>?[] coarsest = new Panel<TV>?[(2 * PanelsEachSide) + 1];

    public override void Run(Columns columns, in ColumnCall call, int count)
    {
        var z = columns.Start(call.A);
        var result = columns.Start(call.Result);
        for (var gaps = Evaluate(Coarsest(PanelsEachSide), z, result, count); gaps != 0; gaps &= gaps - 1)
        {
            var first = BitOperations.TrailingZeroCount(gaps) * 8;
            for (var end = Math.Min(first + 8, count); first < end; first += TV.Count)
                FillGaps(z + first, result + first, Math.Min(TV.Count, count - first));
        }
    }

    /// <summary>Returns a bit for every eight lanes that hold a NaN.</summary>
    [MethodImpl(Hot)]
    private static ulong Evaluate(Panel<TV> panel, double* z, double* result, int count)
    {
        var gaps = 0UL;
        for (nint lane = 0; lane < count; lane += TV.Count)
        {
            var value = panel.At(TV.Load(z + lane));
            TV.Store(result + lane, value);
            gaps |= (TV.UndefinedLanes(value) != 0 ? 1UL : 0) << (int)(lane >> 3);
        }

        return gaps;
    }

    // The panel that serves one lane of a vector often serves the others too.
    private void FillGaps(double* z, double* result, int count)
    {
        var other = stackalloc double[8];
        for (var lane = 0; lane < count; lane++)
        {
            if (!double.IsNaN(result[lane]))
                continue;
            if (Covering(z[lane]) is not { } panel)
            {
                result[lane] = Exact(z[lane]);
                continue;
            }

            Evaluate(panel, z, other, 1);
            for (var later = lane; later < count; later++)
                result[later] = double.IsNaN(result[later]) ? other[later] : result[later];
        }
    }

    private Panel<TV>? Covering(double z)
    {
        if (!(Math.Abs(z) < Reach))
            return null;
        var panel = Coarsest(((int)Math.Floor(z * CoarsestScale) + (int)(Reach * CoarsestScale)) / Pieces);
        while (true)
        {
            var piece = (int)Math.Floor(z * panel.Scale) - panel.First;
            if ((panel.FailedPieces & (1u << piece)) == 0)
                return panel;

            // Where dividing once has not cured most of a piece, the function is noisy or undefined, and more would not help.
            if (panel.Scale == FinestScale || (panel.Scale > CoarsestScale && BitOperations.PopCount(panel.FailedPieces) > Pieces / 2))
                return null;
            panel = panel.Finer[piece] ?? Build(ref panel.Finer[piece], (panel.First + piece) * Pieces, panel.Scale * Pieces);
        }
    }

    private Panel<TV> Coarsest(int index) =>
        coarsest[index] ?? Build(ref coarsest[index], (index * Pieces) - (int)(Reach * CoarsestScale), CoarsestScale);

    private Panel<TV> Build(ref Panel<TV>? place, int first, double scale)
    {
        lock (coarsest)
            return place ??= new Panel<TV>(Exact, first, scale, RelativeError);
    }

    private double Exact(double z) => function.Evaluate(new ReadOnlySpan<double>(in z));
}
