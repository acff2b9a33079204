using ReliabilityDsl.Compilation;
using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Execution;
using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Contours;

/// <summary>
/// The inverse-FORM contour: the sphere of radius β = −Φ⁻¹(p) in standard normal space, taken to the variables by the Rosenblatt
/// transformation. The largest response on it is, to first order, the one that is exceeded with probability p.
/// </summary>
internal sealed class Contour
{
    // The points of a curve, and of each ring of a surface, when the script does not say. They are also the grid of the searches.
    private const int UsualPoints = 360;
    private const int UsualPointsPerRing = 48;

    private static readonly Code Undefined = new(
        "undefined-contour",
        "A variable has no value on part of the contour, usually because a parameter of its conditional distribution leaves its " +
        "range out there, as an sd that a fitted line takes below zero. Give the parameter a form that holds that far.");

    private readonly Problem problem;
    private readonly double beta;
    private readonly CancellationToken cancellation;
    private readonly int[] listed;
    private long evaluations;
    private double[]? undefinedAt;

    private Contour(Problem problem, double beta, CancellationToken cancellation)
    {
        this.problem = problem;
        this.beta = beta;
        this.cancellation = cancellation;
        listed = [.. problem.Quantities.Select(quantity => problem.Variables.ToList().FindIndex(each => each == quantity.Node.Symbol))];
    }

    /// <param name="problem">Its quantities are two or three variables, which depend on no others.</param>
    /// <param name="beta">The radius.</param>
    /// <param name="points">About how many points to give.</param>
    /// <param name="context">The run.</param>
    public static ContourResult Run(Problem problem, double beta, int? points, RunContext context) =>
        new Contour(problem, beta, context.Cancellation).Result(points);

    private ContourResult Result(int? points)
    {
        var usual = problem.Dimension == 2 ? UsualPoints : UsualPointsPerRing;
        var perRing = points is not { } wanted ? usual : problem.Dimension == 2 ? wanted : (int)Math.Ceiling(Math.Sqrt(2.0 * wanted));
        var grid = Directions(usual).ConvertAll(direction => (Direction: direction, X: At(direction)));
        var shown = perRing == usual ? grid.ConvertAll(entry => entry.X) : Directions(perRing).ConvertAll(At);
        var highest = undefinedAt is null ? Array.ConvertAll(listed, k => Extreme(k, sign: 1)) : [];
        var lowest = undefinedAt is null ? Array.ConvertAll(listed, k => Extreme(k, sign: -1)) : [];
        var result = new ContourResult { Probability = StandardNormal.Sf(beta), Order = problem.Names, Evaluations = evaluations };
        if (undefinedAt is not null)
            return result with { Warnings = [WhyUndefined(undefinedAt)] };
        return result with
        {
            Converged = true,
            Beta = beta,
            Points = shown.ConvertAll(Named),
            PointsPerRing = perRing,
            Max = OwnValues(highest),
            Min = OwnValues(lowest),
            AtMax = Keyed(highest),
            AtMin = Keyed(lowest),
        };

        double[] Extreme(int k, int sign) =>
            At(Sphere.Peak(direction => sign * At(direction)[k], grid.Select(entry => (entry.Direction, sign * entry.X[k]))));
    }

    private List<double[]> Directions(int perRing) => problem.Dimension == 2 ? Sphere.Circle(perRing) : Sphere.Rings(perRing / 2, perRing);

    private double[] At(double[] direction)
    {
        cancellation.ThrowIfCancellationRequested();
        evaluations++;
        var u = Vectors.Scaled(beta, direction);
        var x = problem.ToPhysical(u);
        if (!Array.TrueForAll(x, double.IsFinite))
            undefinedAt ??= u;
        return x;
    }

    // In the order of the script's list.
    private NamedValues Named(double[] x) => new(
        Array.ConvertAll(listed, k => problem.Names[k]),
        Array.ConvertAll(listed, k => problem.Variables[k].Unit.FromSI(x[k])),
        Array.ConvertAll(listed, k => problem.Variables[k].Unit));

    // Each variable's value at its own point.
    private NamedValues OwnValues(double[][] points) =>
        Named([.. Enumerable.Range(0, problem.Dimension).Select(k => points[Array.IndexOf(listed, k)][k])]);

    private OrderedDictionary<string, NamedValues> Keyed(double[][] points) =>
        new(listed.Zip(points, (k, x) => KeyValuePair.Create(problem.Names[k], Named(x))));

    private ResultWarning WhyUndefined(double[] u)
    {
        var k = Array.FindIndex(problem.ToPhysical(u), value => !double.IsFinite(value));
        var cause = new LimitState(problem.Space.Physical[k], problem.Dimension).FindUndefined(u);
        return Undefined.Warning(
            $"{problem.Names[k]} has no finite value on part of the contour{(cause is null ? "" : $": {cause}")}, " +
            $"at {problem.DescribePoint(u)}.");
    }
}
