using ReliabilityDsl.Compilation;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.RareEvents.Lines;

/// <summary>
/// Finds where each of a block of lines u = origin + t·direction is in the event: G on a grid of t with a random offset, then every change
/// of sign refined by the Illinois method. One thread uses it.
/// </summary>
internal sealed class LineScan(LimitState limitState, int lines, double from, double to)
{
    /// <summary>Values of G along each line. They lie about half a unit apart at the usual probabilities.</summary>
    public const int GridPoints = 24;

    /// <summary>What a block may spend on refining, for each of its lines.</summary>
    public const int RefinementsPerLine = 72;

    private readonly PointBlock points = new(limitState.Dimension, lines);
    private readonly double spacing = (to - from) / (GridPoints - 1);
    private readonly List<LineCrossing> crossings = [];
    private readonly bool[] startsInside = new bool[lines];

    public PointBlock Origins { get; } = new(limitState.Dimension, lines);

    public PointBlock Directions { get; } = new(limitState.Dimension, lines);

    /// <summary>Scans the lines as they now stand, and adds each one's probability. Returns the evaluations that it took.</summary>
    /// <param name="mass">Of (line, a, b): what the part of that line from a to b contributes.</param>
    /// <param name="sums">Takes the contributions.</param>
    /// <param name="random">For the grid's offset.</param>
    public long Integrate(Func<int, double, double, double> mass, WeightSums sums, RandomStream random)
    {
        var undefined = new double[lines];
        ScanGrid(mass, undefined, sums, random);
        var evaluations = ((long)lines * GridPoints) + Refine();
        var roots = crossings.ToLookup(crossing => crossing.Line, crossing => crossing.Root);
        for (var line = 0; line < lines; line++)
            sums.Add(MassInside(line, roots[line], mass) - undefined[line]);
        return evaluations;
    }

    // A stretch shorter than the spacing is noticed with probability length/spacing, so it counts that much more (Horvitz and Thompson).
    private double MassInside(int line, IEnumerable<double> roots, Func<int, double, double, double> mass)
    {
        var total = 0.0;
        var inside = startsInside[line];
        var start = double.NegativeInfinity;
        foreach (var end in roots.Append(double.PositiveInfinity))
        {
            var missed = Math.Max(0, (spacing / Math.Max(end - start, LineCrossing.Tolerance)) - 1);
            if (inside || missed > 0)
                total += mass(line, start, end) * (inside ? 1 + missed : -missed);
            inside = !inside;
            start = end;
        }

        return total;
    }

    private void ScanGrid(Func<int, double, double, double> mass, double[] undefined, WeightSums sums, RandomStream random)
    {
        var positions = points.NewColumn();
        var previous = points.NewColumn();
        var ones = points.NewColumn();
        random.FillUniforms(positions);
        ColumnMath.ScaleAndShift(positions, spacing, from - spacing);
        Array.Fill(ones, 1);
        crossings.Clear();
        points.Count = lines;
        for (var step = 0; step < GridPoints; step++, ColumnMath.ScaleAndShift(positions, 1, spacing))
        {
            for (var i = 0; i < points.Dimension; i++)
            {
                Origins[i].CopyTo(points[i]);
                ColumnMath.Mix(ones, points[i], positions, Directions[i]);
            }

            points.Evaluate(limitState);
            for (var line = 0; line < lines; line++)
            {
                var t = positions[line];
                var value = points.Values[line];
                if (step == 0)
                    startsInside[line] = SamplingRun.IsEvent(value);
                else if (SamplingRun.IsEvent(value) != SamplingRun.IsEvent(previous[line]))
                    crossings.Add(new LineCrossing(line, t - spacing, previous[line], t, value));
                previous[line] = value;
                if (!double.IsNaN(value))
                    continue;
                var cell = mass(line, t - (spacing / 2), t + (spacing / 2));
                undefined[line] += cell;
                sums.NoteUndefined(cell, 1, sums.UndefinedAt ?? points.Point(line));
            }
        }
    }

    private long Refine()
    {
        var evaluations = 0L;
        var allowed = (long)lines * RefinementsPerLine;
        for (var open = crossings; open.Count > 0 && evaluations + open.Count <= allowed; open = open.FindAll(each => each.IsOpen))
        {
            evaluations += open.Count;
            foreach (var chunk in open.Chunk(lines))
            {
                var owners = Array.ConvertAll(chunk, crossing => crossing.Line);
                var positions = Array.ConvertAll(chunk, crossing => crossing.Root);
                for (var i = 0; i < points.Dimension; i++)
                    Place(points[i], Origins[i], Directions[i], owners, positions);
                points.Count = chunk.Length;
                points.Evaluate(limitState);
                for (var k = 0; k < chunk.Length; k++)
                    chunk[k].Narrow(points.Values[k]);
            }
        }

        return evaluations;
    }

    private static void Place(Span<double> column, Span<double> origins, Span<double> directions, int[] owners, double[] positions)
    {
        for (var k = 0; k < owners.Length; k++)
            column[k] = origins[owners[k]] + (positions[k] * directions[owners[k]]);
    }
}
