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
/// <param name="function">The map.</param>
/// <param name="mayShorten">Whether the central panel may have a lower degree where that passes the same check.</param>
internal sealed unsafe class MapTable<TV>(GraphFunction function, bool mayShorten) : ColumnOperation
    where TV : unmanaged, ILanes<TV>
{
    private const int Pieces = Panel<TV>.Pieces;

    // With the central panel, these reach to |z| = 20.
    private const int PanelsEachSide = 2;

    // Pieces to a unit of z. A piece that misses the accuracy becomes a panel of its own, twice at most.
    private const double CoarsestScale = 2;
    private const double FinestScale = CoarsestScale * Pieces * Pieces;
    private const double Reach = (PanelsEachSide + 0.5) * Pieces / CoarsestScale;

    // About ten units in the last place.
    private const double RelativeError = 2e-15;

    private readonly Panel<TV>?[] coarsest = new Panel<TV>?[(2 * PanelsEachSide) + 1];

    public override void Run(Columns columns, in ColumnCall call, int count)
    {
        var z = columns.Start(call.A);
        var result = columns.Start(call.Result);
        if (Evaluate(Coarsest(PanelsEachSide), z, result, count))
            FillGaps(z, result, count);
    }

    /// <summary>Says whether some result may be NaN.</summary>
    [MethodImpl(Hot)]
    private static bool Evaluate(Panel<TV> panel, double* z, double* result, int count)
    {
        TV sum = 0.0;
        for (nint lane = 0; lane < count; lane += TV.Count)
        {
            var value = panel.At(TV.Load(z + lane));
            TV.Store(result + lane, value);
            sum += value;
        }

        return TV.UndefinedLanes(sum) != 0;
    }

    // The panel that serves one lane of a vector often serves others too.
    [MethodImpl(Hot)]
    private void FillGaps(double* z, double* result, int count)
    {
        TV other;
        for (var first = 0; first < count; first += TV.Count)
        {
            var value = TV.Load(result + first);
            var gaps = TV.UndefinedLanes(value) & ((1u << Math.Min(TV.Count, count - first)) - 1);
            for (; gaps != 0; gaps &= (gaps - 1) & TV.UndefinedLanes(value))
            {
                var lane = first + BitOperations.TrailingZeroCount(gaps);
                if (Covering(z[lane]) is { } panel)
                {
                    Evaluate(panel, z + first, (double*)&other, 1);
                    TV.Store(result + first, value = TV.IfEqual(value, value, value, other));
                }
                else
                {
                    result[lane] = Exact(z[lane]);
                    value = TV.Load(result + first);
                }
            }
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
        var isCentral = scale == CoarsestScale && first == -Pieces / 2;
        lock (coarsest)
            return place ??= new Panel<TV>(Exact, first, scale, RelativeError, mayShorten && isCentral);
    }

    private double Exact(double z) => function.Evaluate(new ReadOnlySpan<double>(in z));
}
