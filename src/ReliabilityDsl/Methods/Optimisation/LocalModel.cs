using ReliabilityDsl.Numerics;
using static ReliabilityDsl.Numerics.Vectors;

namespace ReliabilityDsl.Methods.Optimisation;

/// <summary>A step that the quadratic model proposes.</summary>
/// <param name="Move">The step d.</param>
/// <param name="Multipliers">λⱼ for each measure, in the model's norms; entry 0 is unused.</param>
/// <param name="Violation">The sum of the misses that the linearised requirements would still have.</param>
internal sealed record ModelStep(double[] Move, double[] Multipliers, double Violation)
{
    public double Length => LocalModel.Largest(Move);
}

/// <summary>The objective and the requirements as planes at a point, each divided by a norm that makes its slope about 1.</summary>
internal sealed class LocalModel
{
    // A requirement that is nearly level is divided by this share of its slack instead, so that none is out of all proportion.
    private const double LeastSlope = 0.1;

    private readonly Frame frame;

    /// <param name="frame">The coordinates.</param>
    /// <param name="point">Where.</param>
    /// <param name="slopes">Of each measure there.</param>
    /// <param name="norms">Those of an earlier model, so that the two can be compared; when null, they suit this one.</param>
    public LocalModel(Frame frame, TrialPoint point, double[][] slopes, double[]? norms = null)
    {
        this.frame = frame;
        Point = point;
        RawSlopes = slopes;
        Norms = norms ?? [.. slopes.Select(NormOf)];
        Slopes = [.. slopes.Select((row, j) => Divided(row, Norms[j]))];

        double NormOf(double[] row, int j)
        {
            var size = Math.Max(Largest(row), j == 0 ? 0 : LeastSlope * Math.Abs(point.Measures[j]));
            return double.IsNormal(size) ? size : 1;
        }
    }

    public TrialPoint Point { get; }

    public double[] Norms { get; }

    public double[][] RawSlopes { get; }

    public double[][] Slopes { get; }

    public int Count => Norms.Length;

    public static double Largest(double[] vector)
    {
        var largest = 0.0;
        foreach (var entry in vector)
            largest = Math.Max(largest, Math.Abs(entry));
        return largest;
    }

    public static double[][] Identity(int dimension, double diagonal = 1) =>
        [.. Enumerable.Range(0, dimension).Select(i => Axis(dimension, i, diagonal))];

    public bool IsEquality(int j) => Point.Reading.Requirements[j - 1] is { Relation: Relation.Exactly, IsAlternative: false };

    /// <summary>How far a slack is from meeting requirement j.</summary>
    public double Miss(int j, double slack) => IsEquality(j) ? Math.Abs(slack) : Math.Max(0, -slack);

    /// <summary>Σ of the misses at any point, in this model's norms.</summary>
    public double Violation(TrialPoint point)
    {
        var sum = 0.0;
        for (var j = 1; j < Count; j++)
            sum += Miss(j, point.Measures[j]) / Norms[j];
        return sum;
    }

    /// <summary>The exact penalty function F + ρ·Σ misses, whose minima are the optima once ρ is above every multiplier.</summary>
    public double Merit(TrialPoint point, double penalty) =>
        ((point.Measures[0] - Point.Measures[0]) / Norms[0]) + (penalty * Violation(point));

    /// <summary>Whether each requirement holds, or would after a step of this length, or misses by no more than its noise.</summary>
    public bool[] Met(double length, double[]? noise = null) =>
    [
        .. Point.Reading.Requirements.Select((requirement, k) => requirement.Holds || (Largest(RawSlopes[k + 1]) is > 0 and var slope
            && Miss(k + 1, Point.Measures[k + 1]) <= (length * slope) + (noise?[k + 1] ?? 0))),
    ];

    /// <summary>∇F − Σ λⱼ·∇cⱼ, which at an optimum is zero but where a bound holds.</summary>
    public double[] LagrangianSlope(double[] multipliers)
    {
        double[] slope = [.. Slopes[0]];
        for (var j = 1; j < Count; j++)
            Accumulate(slope, -multipliers[j], Slopes[j]);
        return slope;
    }

    /// <summary>The step d, within the bounds and the radius, that minimises ∇F·d + ½d·Bd + ρ·Σ misses of the planes.</summary>
    /// <param name="curvature">B.</param>
    /// <param name="radius">The most that any coordinate may move.</param>
    /// <param name="penalty">ρ.</param>
    /// <param name="slacks">The planes' values at d = 0, where they are not to be those of the point.</param>
    /// <param name="weight">That of the objective; 0 to seek only what is feasible.</param>
    public ModelStep Step(double[][] curvature, double radius, double penalty, double[]? slacks = null, double weight = 1)
    {
        slacks ??= Point.Measures;
        var rows = new List<ElasticRow>();
        var owners = new List<(int Gauge, int Sign)>();
        for (var j = 1; j < Count; j++)
        {
            // A level plane cannot be helped, and one that is out of reach does not matter.
            var reach = radius * Slopes[j].Sum(Math.Abs);
            var slack = slacks[j] / Norms[j];
            for (var sign = 1; sign >= (IsEquality(j) ? -1 : 1); sign -= 2)
            {
                if (reach == 0 || sign * slack > reach)
                    continue;
                rows.Add(new ElasticRow(Scaled(sign, Slopes[j]), sign * slack, penalty));
                owners.Add((j, sign));
            }
        }

        for (var i = 0; i < frame.Dimension; i++)
        {
            rows.Add(new ElasticRow(Axis(frame.Dimension, i), Math.Min(radius, frame.Room(Point, i, -1)), double.PositiveInfinity));
            rows.Add(new ElasticRow(Axis(frame.Dimension, i, -1), Math.Min(radius, frame.Room(Point, i, 1)), double.PositiveInfinity));
        }

        var (move, byRow) = ElasticQuadratic.Solve(curvature, Scaled(weight, Slopes[0]), rows);
        if (!Array.TrueForAll(move, double.IsFinite))
            return new(new double[frame.Dimension], new double[Count], Violation(Point));
        var multipliers = new double[Count];
        foreach (var (row, (j, sign)) in owners.Index())
            multipliers[j] += sign * byRow[row];
        var violation = Enumerable.Range(1, Count - 1).Sum(j => Miss(j, (slacks[j] / Norms[j]) + Dot(Slopes[j], move)));
        return new(move, multipliers, violation);
    }
}
