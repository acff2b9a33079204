using ReliabilityDsl.Numerics;
using static ReliabilityDsl.Numerics.Vectors;

namespace ReliabilityDsl.Methods.Conditioning;

/// <summary>A local maximum of the posterior's log density ℓ(y) = ln L − |y|²/2, and Laplace's normal density there.</summary>
internal sealed record PosteriorPeak(Particle Top, FittedNormal Normal)
{
    private const int MostSteps = 60;
    private const int MostHalvings = 40;

    // Newton's method ends when its step promises to raise ℓ by less than this. The step is then 1e-6 standard deviations.
    private const double LeastGain = 1e-12;

    // Where ℓ is flat or curves upwards, the normal density is given this precision: three times the prior's width.
    private const double LeastPrecision = 0.1;

    // Two peaks within this many standard deviations are one.
    private const double SameWithin = 0.5;

    /// <summary>ln ∫φ·L over this peak, by Laplace's method.</summary>
    public double LogMass => Top.LogPosterior + Normal.LogDeterminant;

    /// <summary>The distinct peaks that Newton's method reaches from some starts, heaviest first.</summary>
    public static List<PosteriorPeak> Find(InformedSpace space, IEnumerable<double[]> starts, CancellationToken cancellation)
    {
        var peaks = new List<PosteriorPeak>();
        foreach (var start in starts)
        {
            if (Climb(space, start, peaks, cancellation) is { IsPossible: true } top && Tangent(space, top.Y) is { } normal)
                peaks.Add(new(top, normal.At(top.Y)));
        }

        return [.. peaks.OrderByDescending(peak => peak.LogMass)];
    }

    /// <summary>The normal density whose logarithm has the slope and the curvature of ℓ at y; null where ℓ has none.</summary>
    public static FittedNormal? Tangent(InformedSpace space, double[] y)
    {
        if (Derivatives(space, y) is not var (slope, precision))
            return null;
        var normal = FittedNormal.WithPrecision(y, precision, LeastPrecision);
        return normal.At(Plus(y, 1, normal.Scale(normal.Scale(slope))));
    }

    public static Particle At(InformedSpace space, double[] y) => new(y, space.LogLikelihood.Value(y), -1);

    // Null if it comes to a peak that is known.
    private static Particle? Climb(InformedSpace space, double[] start, List<PosteriorPeak> known, CancellationToken cancellation)
    {
        var here = At(space, start);
        for (var step = 0; step < MostSteps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (known.Exists(peak => Norm(peak.Normal.Standardised(here.Y)) < SameWithin))
                return null;
            if (!here.IsPossible || Derivatives(space, here.Y) is not var (slope, precision))
                return null;
            var move = NewtonStep(precision, slope);
            if (Dot(move, slope) < LeastGain || Higher(space, here, move) is not { } next)
                break;
            here = next;
        }

        return here;
    }

    private static Particle? Higher(InformedSpace space, Particle from, double[] move) => Enumerable.Range(0, MostHalvings)
        .Select(halvings => At(space, Plus(from.Y, Math.ScaleB(1, -halvings), move)))
        .FirstOrDefault(trial => trial.LogPosterior > from.LogPosterior);

    // Where −∇²ℓ is not positive definite, ever more is added to its diagonal (Levenberg).
    private static double[] NewtonStep(double[][] precision, double[] slope)
    {
        for (var damping = 0.0; double.IsFinite(damping); damping = Math.Max(1, 4 * damping))
        {
            double[][] lower = [.. precision.Select((row, i) => (double[])[.. row[..i], row[i] + damping])];
            if (Cholesky.OfDefinite(lower) is { } factor)
                return factor.Solve([.. slope]);
        }

        return new double[slope.Length];
    }

    // ∇ℓ and −∇²ℓ.
    private static (double[] Slope, double[][] Precision)? Derivatives(InformedSpace space, double[] y)
    {
        var gradient = new double[y.Length];
        space.LogLikelihood.Gradient(y, gradient);
        var hessian = space.LogLikelihood.Hessian(y);
        if (!hessian.Append(gradient).All(row => Array.TrueForAll(row, double.IsFinite)))
            return null;
        double[][] precision =
            [.. hessian.Select((row, i) => row.Select((entry, j) => (i == j ? 1 : 0) - ((entry + hessian[j][i]) / 2)).ToArray())];
        return (Plus(gradient, -1, y), precision);
    }
}
