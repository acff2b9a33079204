using System.Runtime.CompilerServices;
using ReliabilityDsl.Graph;
using static ReliabilityDsl.Simd.JitHints;

namespace ReliabilityDsl.Simd;

/// <summary>
/// A rising step function of a standard normal z, the map of a discrete variable, with exactly its own values. Each step is
/// bracketed by bisection; a z inside a bracket, or beyond the table, is evaluated exactly.
/// </summary>
internal sealed unsafe class StepTable<TV>(GraphFunction function) : ColumnOperation
    where TV : unmanaged, ILanes<TV>
{
    // The table covers |z| below this, which is all but 1e-15 of the samples.
    private const double Reach = 8;

    // A cell is a slice of z, with an index to the first interval in it.
    private const int CellsPerUnit = 64;
    private const int Cells = (int)(2 * Reach * CellsPerUnit);

    // A step is bracketed to this many halvings, so that few samples fall inside a bracket.
    private const int HalvingsOfACell = 10;

    // Denser steps are left to the function itself.
    private const int MostStepsInACell = 8;

    // Up to this many steps, every lane is compared with each; beyond it, each lane is looked up.
    private const int MostStepsCompared = 48;

    private readonly Lazy<Intervals> table = new(() => new Intervals(function));

    public override void Run(Columns columns, in ColumnCall call, int count)
    {
        var intervals = table.Value;
        var z = columns.Start(call.A);
        var result = columns.Start(call.Result);
        if (intervals.Values.Length > MostStepsCompared)
            Search(intervals, z, result, count);
        else if (!Compare(intervals, z, result, count))
            return;
        for (var lane = 0; lane < count; lane++)
        {
            if (double.IsNaN(result[lane]))
                result[lane] = function.Evaluate(new ReadOnlySpan<double>(z + lane, 1));
        }
    }

    /// <summary>Tries every interval on every lane, and says whether any lane was on none.</summary>
    [MethodImpl(Hot)]
    private static bool Compare(Intervals intervals, double* z, double* result, int count)
    {
        var starts = intervals.Starts;
        var ends = intervals.Ends;
        var values = intervals.Values;
        var gaps = 0u;
        for (var lane = 0; lane < count; lane += TV.Count)
        {
            TV x = TV.Load(z + lane), value = double.NaN;
            for (var i = 0; i < values.Length; i++)
                value = TV.IfAtMost(starts[i], x, TV.IfAtMost(x, ends[i], values[i], double.NaN), value);
            TV.Store(result + lane, value);
            gaps |= TV.UndefinedLanes(value);
        }

        return gaps != 0;
    }

    [MethodImpl(Hot)]
    private static void Search(Intervals intervals, double* z, double* result, int count)
    {
        var starts = intervals.Starts;
        var ends = intervals.Ends;
        var values = intervals.Values;
        var guide = intervals.FirstInCell;
        for (var lane = 0; lane < count; lane++)
        {
            var x = z[lane];
            var cell = double.ConvertToIntegerNative<int>(Math.Floor(x * CellsPerUnit)) + (Cells / 2);
            var i = Math.Abs(x) < Reach ? guide[cell] : ends.Length;
            while (i < ends.Length && ends[i] < x)
                i++;
            result[lane] = i < ends.Length && starts[i] <= x ? values[i] : double.NaN;
        }
    }

    /// <summary>The intervals on which the function is known to be constant, rising.</summary>
    private sealed class Intervals
    {
        private readonly GraphFunction function;
        private readonly List<double> starts = [], ends = [], values = [];

        public Intervals(GraphFunction function)
        {
            this.function = function;
            Divide(-Reach, Reach, At(-Reach), At(Reach), int.MaxValue);
            Starts = [.. starts];
            Ends = [.. ends];
            Values = [.. values];
            for (int cell = 0, i = 0; cell < Cells; FirstInCell[cell++] = i)
            {
                while (i < Ends.Length && Ends[i] < ((double)cell / CellsPerUnit) - Reach)
                    i++;
            }
        }

        public double[] Starts { get; }

        public double[] Ends { get; }

        public double[] Values { get; }

        /// <summary>For each cell, the first interval that does not end before it.</summary>
        public int[] FirstInCell { get; } = new int[Cells];

        /// <summary>Returns what is left of the budget of evaluations, which each cell has so that a dense staircase is given up.</summary>
        private int Divide(double low, double high, double atLow, double atHigh, int budget)
        {
            if (atLow == atHigh)
            {
                Add(low, high, atLow);
                return budget;
            }

            var cells = (high - low) * CellsPerUnit;
            if (cells >= 1)
                budget = MostStepsInACell * HalvingsOfACell;
            if (budget == 0 || cells <= 1.0 / (1 << HalvingsOfACell))
                return budget;
            var middle = (low + high) / 2;
            var atMiddle = At(middle);
            return Divide(middle, high, atMiddle, atHigh, Divide(low, middle, atLow, atMiddle, budget - 1));
        }

        private void Add(double low, double high, double value)
        {
            if (values.Count > 0 && values[^1] == value)
            {
                ends[^1] = high;
                return;
            }

            starts.Add(low);
            ends.Add(high);
            values.Add(value);
        }

        private double At(double z) => function.Evaluate([z]);
    }
}
