using ReliabilityDsl.Compilation;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Calculus;

/// <summary>A place where a range is cut, and the number of the landmark that lies there; −1 at an end of the range.</summary>
internal readonly record struct Cut(double X, int Landmark);

/// <summary>Finds the places of a function's landmarks, for one sample.</summary>
internal sealed class Breaks
{
    public const int Most = 20_000;

    /// <summary>Stands for infinity. It is beyond any quantity in SI, and its tenth power is still a number.</summary>
    public const double Far = 1e30;

    // Places that differ by less than this part of their size are one.
    private const double Coincident = 1e-13;

    // A winding reading is scanned at this many points of each piece, and then at more until it has many for each crossing.
    private const int FewestPoints = 32;
    private const int MostPoints = 32_768;
    private const int PointsOfCrossing = 8;

    // Shifts the points of a scan irregularly, so that they keep step with no wave.
    private const double GoldenShift = 0.6180339887498949;

    private readonly IReadOnlyList<Landmark> landmarks;
    private readonly ScalarProgram[] programs;
    private readonly int[] order;

    public Breaks(IReadOnlyList<Landmark> landmarks, int inputCount)
    {
        this.landmarks = landmarks;
        programs = [.. landmarks.Select(mark => new ScalarProgram(
            mark.Course == Course.Straight ? [mark.Reading, new GraphBuilder().Slope(mark.Reading, 0)] : [mark.Reading], inputCount))];

        // Of landmarks in one place the first is kept. One that moves with an operand matters more than one that does not.
        order = [.. Enumerable.Range(0, landmarks.Count).OrderBy(i => landmarks[i].Course == Course.Straight ? Rank(landmarks[i]) : 2)];

        static int Rank(Landmark mark) => GraphWalk.InOrder([mark.Reading]).Exists(node => node is { Op: Op.Input, Index: > 0 }) ? 0 : 1;
    }

    /// <summary>x, with ±<see cref="Far"/> for an infinity.</summary>
    public static double Finite(double x) => double.IsInfinity(x) ? Math.CopySign(Far, x) : x;

    /// <summary>The ends and the places between them, rising; null if there are more than <see cref="Most"/>.</summary>
    /// <param name="point">The inputs. The first, x, is overwritten.</param>
    /// <param name="lower">The lower end, which may be infinite.</param>
    /// <param name="upper">The upper end, likewise.</param>
    public List<Cut>? Between(double[] point, double lower, double upper)
    {
        List<Cut> cuts = [new(lower, -1), new(upper, -1)];
        var places = new List<double>();
        foreach (var index in order)
        {
            places.Clear();
            if (landmarks[index].Course == Course.Straight)
                FindOnLine(index, point, lower, upper, places);
            else
                FindOnCurve(index, point, cuts, places);
            if (cuts.Count + places.Count > Most)
                return null;
            places.Sort();
            foreach (var x in places)
                Insert(cuts, new(x, index));
        }

        return cuts;
    }

    private static void Insert(List<Cut> cuts, Cut cut)
    {
        if (!(cut.X > cuts[0].X && cut.X < cuts[^1].X))
            return;
        var next = cuts.Count - 1;
        while (cuts[next - 1].X > cut.X)
            next--;
        var gap = Math.Min(cuts[next].X - cut.X, cut.X - cuts[next - 1].X);
        if (gap > Coincident * Math.Abs(cut.X))
            cuts.Insert(next, cut);
    }

    // Evenly spread where the piece is finite; by orders of magnitude from its finite end, or from 0, where it is not.
    private static double ScanPoint(double from, double to, double share)
    {
        if (double.IsFinite(from) && double.IsFinite(to))
            return (from * (1 - share)) + (to * share);
        if (double.IsFinite(from))
            return from + Math.Pow(Far, (2 * share) - 1);
        if (double.IsFinite(to))
            return to - Math.Pow(Far, 1 - (2 * share));
        return share < 0.5 ? ScanPoint(from, 0, 2 * share) : ScanPoint(0, to, (2 * share) - 1);
    }

    private void FindOnLine(int index, double[] point, double lower, double upper, List<double> places)
    {
        point[0] = 0;
        Span<double> slope = stackalloc double[1];
        var intercept = programs[index].Evaluate(point, slope);
        if (slope[0] == 0)
            return;
        foreach (var level in landmarks[index].LevelsBetween(intercept + (slope[0] * lower), intercept + (slope[0] * upper)).Take(Most))
            places.Add((level - intercept) / slope[0]);
    }

    private void FindOnCurve(int index, double[] point, List<Cut> cuts, List<double> places)
    {
        var mark = landmarks[index];
        for (var i = 1; i < cuts.Count && places.Count < Most; i++)
        {
            var from = cuts[i - 1].X;
            var to = cuts[i].X;
            var before = places.Count;
            var isMonotone = mark.Course == Course.Monotone && double.IsFinite(to - from);
            if (isMonotone && Scan(mark, Read, from, to, points: 1, places))
                continue;
            for (var points = double.IsFinite(to - from) ? FewestPoints : 4 * FewestPoints; points <= MostPoints; points *= 4)
            {
                places.RemoveRange(before, places.Count - before);
                Scan(mark, Read, from, to, points, places);
                if (mark.Course == Course.Monotone || (places.Count - before) * PointsOfCrossing <= points)
                    break;
            }
        }

        double Read(double x)
        {
            point[0] = x;
            return programs[index].Evaluate(point);
        }
    }

    // Adds the crossings between neighbouring points, and tells whether every reading was a number.
    private static bool Scan(Landmark mark, Func<double, double> read, double from, double to, int points, List<double> places)
    {
        // The ends are read from just inside, since the reading may jump there.
        var least = Math.Min(to - from, 1) / Far;
        var first = Finite(from) + Math.Max(Coincident * Math.Abs(Finite(from)), least);
        var last = Finite(to) - Math.Max(Coincident * Math.Abs(Finite(to)), least);
        var x = first;
        var reading = read(x);
        var isDefined = !double.IsNaN(reading);
        for (var k = 1; k <= points && first < last; k++)
        {
            var share = (k - 0.5 + (k * GoldenShift % 1)) / points;
            var next = k == points ? last : Math.Clamp(ScanPoint(from, to, share), first, last);
            var nextReading = read(next);
            foreach (var level in mark.LevelsBetween(reading, nextReading).Take(Math.Max(0, Most - places.Count)))
                places.Add(Roots.Find(at => Above(read(at), level), x, Above(reading, level), next, Above(nextReading, level)));
            isDefined &= !double.IsNaN(nextReading);
            x = next;
            reading = nextReading;
        }

        return isDefined;

        // A reading may rest on the level for a whole stretch, of which the end is wanted.
        static double Above(double reading, double level) => reading == level ? GraphBuilder.Tie : reading - level;
    }
}
