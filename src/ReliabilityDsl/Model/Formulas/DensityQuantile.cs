using ReliabilityDsl.Calculus;
using ReliabilityDsl.Compilation;
using ReliabilityDsl.Distributions;
using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Model;

/// <summary>x of (z, operands) for a conditional density that has no antiderivative at hand: it is integrated for each sample.</summary>
/// <param name="formula">The lower bound, the upper bound and the density.</param>
/// <param name="typical">The distribution at typical operands, which says where to look.</param>
/// <param name="fallback">The same function by a slower and surer way.</param>
internal sealed class DensityQuantile(Formula formula, Distribution typical, GraphFunction fallback) : GraphFunction, IBlockFunction
{
    // One point at a time serves derivatives by differences, which need more digits than a sample does.
    private const double PointTolerance = 1e-13;
    private const double SampleTolerance = 1e-6;

    private readonly SlicedDensity density = new(formula.Bodies[2], formula.Operands.Length);
    private readonly ScalarProgram bounds = new(formula.Bodies[..2], formula.InputCount);
    private readonly double median = typical.FromNormal(0);
    private readonly double spread = (typical.FromNormal(1) - typical.FromNormal(-1)) / 2;

    public override string Name => fallback.Name;

    public override double? Work => 10_000;

    public override string Describe(IReadOnlyList<double> arguments) => fallback.Describe(arguments);

    public override double Evaluate(ReadOnlySpan<double> arguments) => Evaluate(arguments, PointTolerance);

    public void Evaluate(ReadOnlySpan<ReadOnlyMemory<double>> arguments, Span<double> results)
    {
        var point = new double[arguments.Length];
        for (var lane = 0; lane < results.Length; lane++)
        {
            for (var i = 0; i < point.Length; i++)
                point[i] = arguments[i].Span[lane];
            results[lane] = Evaluate(point, SampleTolerance);
        }
    }

    private double Evaluate(ReadOnlySpan<double> arguments, double tolerance)
    {
        var upper = 0.0;
        var lower = bounds.Evaluate(arguments, new Span<double>(ref upper));
        if (!(lower < upper) || double.IsNaN(arguments[0]))
            return double.NaN;
        var x = density.Quantile(arguments[0], arguments[1..], Window.Around(median, spread, lower, upper), tolerance);
        return double.IsFinite(x) ? Math.Clamp(x, lower, upper) : fallback.Evaluate(arguments);
    }
}
