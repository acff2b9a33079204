using ReliabilityDsl.Graph;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.Systems;

/// <summary>
/// Planes whose correlations are ρᵢⱼ = λᵢ·λⱼ for short vectors λ, as they are for members under a few loads, or with one correlation
/// between all their strengths. Given the common causes t the modes are independent, so one integral gives any system's probability:
/// <code>
/// pᵢ(t) = Φ((λᵢ·t − βᵢ)/√(1 − |λᵢ|²)),   pf = ∫ φ(t)·P(the system fails | pᵢ(t)) dt
/// </code>
/// </summary>
/// <remarks>
/// The integrand is smooth and dies away, so the error of a plain sum over an even grid falls faster than any power of its step. Several
/// grids are shifted at random, with a fixed seed, and their spread is that error.
/// </remarks>
internal sealed class CommonCauses
{
    // A grid in more dimensions has too many points.
    private const int MostCauses = 4;

    // With a larger |λ|², pᵢ(t) is nearly a step, and a narrow range of failure could lie between the points of the grid.
    private const double MostShared = 0.99;

    // One cause is cheap, and is integrated to this whatever is asked for.
    private const double ToleranceOfOne = 1e-9;

    // The share of the tolerance that may lie outside the grid; and the pf that the first grid is laid out for.
    private const double OutsideShare = 0.1;
    private const double UsualPf = 1e-2;

    private const int Shifts = 6;

    // The step along a cause that no mode feels much, at first; and how each refinement shrinks it.
    private const double FirstStep = 1.4;
    private const double Refinement = 0.7;

    // A system of many modes turns from safe to failed about so many times faster than one of them does.
    private const double Sharpening = 4;

    // Φ takes as long as so many decisions of the diagram.
    private const int WorkOfPhi = 25;

    // Outside these the integral keeps too few digits of pf, or of 1 − pf.
    private const double LeastPf = 1e-280;
    private const double MostPf = 1 - 1e-4;

    private readonly DecisionDiagram diagram;
    private readonly CancellationToken cancellation;

    // pᵢ = Φ(scoreᵢ). These are the scores at t = 0, and then with each further cause added; and their slopes along each cause.
    private readonly double[][] scores;
    private readonly List<double[]> slopes;

    // The points that wait for the diagram, a lane for each: their weights, and each mode's probability there.
    private readonly double[] weights = new double[DecisionDiagram.Lanes];
    private readonly double[] ofMode;
    private int waiting;
    private double sum;
    private double work;

    private CommonCauses(DecisionDiagram diagram, double[] atOrigin, List<double[]> slopes, CancellationToken cancellation)
    {
        this.diagram = diagram;
        this.slopes = slopes;
        this.cancellation = cancellation;
        scores = [atOrigin, .. slopes.ConvertAll(slope => new double[slope.Length])];
        ofMode = new double[atOrigin.Length * DecisionDiagram.Lanes];
    }

    /// <summary>The probability of failure and its relative error; null if the modes have no such causes, or it is not precise.</summary>
    /// <param name="gates">The system, with input i standing for mode i.</param>
    /// <param name="betas">Of the modes.</param>
    /// <param name="correlations">Of the modes: the lower triangle, by rows.</param>
    /// <param name="tolerance">The relative error that is sought.</param>
    /// <param name="mostWork">In decisions of the diagram, which take about a nanosecond each.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static (double Pf, double Cov)? Probability(
        Node gates, double[] betas, double[][] correlations, double tolerance, double mostWork, CancellationToken cancellation)
    {
        if (Loadings.Of(correlations, MostCauses, cancellation) is not { } causes)
            return null;
        var atOrigin = new double[betas.Length];
        for (var i = 0; i < betas.Length; i++)
        {
            var shared = 0.0;
            foreach (var cause in causes)
                shared += cause[i] * cause[i];
            if (!(shared <= MostShared))
                return null;
            var ownSd = Math.Sqrt(1 - shared);
            atOrigin[i] = -betas[i] / ownSd;
            foreach (var cause in causes)
                cause[i] /= ownSd;
        }

        return DecisionDiagram.Of(gates) is { } diagram
            ? new CommonCauses(diagram, atOrigin, causes, cancellation).Integrate(causes.Count > 1 ? tolerance : ToleranceOfOne, mostWork)
            : null;
    }

    private (double Pf, double Cov)? Integrate(double tolerance, double mostWork)
    {
        var radius = RadiusFor(OutsideShare * tolerance * UsualPf);
        var step = FirstStep;
        (double Pf, double Cov)? best = null;
        for (var level = 0UL; work + WorkOf(step, radius) <= mostWork; level++)
        {
            var (pf, cov) = OnGrids(step, radius, level);
            if (slopes.Count == 0)
                return pf is > LeastPf and < MostPf ? (pf, 0) : null;

            // The next grids are laid out for a tenth of this pf, so that they need not be widened again.
            var isWide = radius >= RadiusFor(OutsideShare * tolerance * Math.Max(pf, LeastPf));
            if (!isWide)
                radius = Math.Min(2 * radius, RadiusFor(OutsideShare * tolerance * Math.Max(pf, LeastPf) / 10));
            if (isWide && pf is not (> LeastPf and < MostPf))
                return null;
            best = isWide ? (pf, Math.Max(cov, tolerance)) : null;
            if (isWide && cov <= tolerance)
                break;
            if (cov > tolerance)
                step *= Refinement;
        }

        return best;
    }

    // In up to four dimensions, P(|t| > R) is at most (1 + R²/2)·exp(−R²/2).
    private static double RadiusFor(double outside)
    {
        var half = -Math.Log(outside);
        return Math.Sqrt(2 * (half + Math.Log(2 * half)));
    }

    private double[] StepsOf(double step)
    {
        var steps = new double[slopes.Count];
        for (var k = 0; k < steps.Length; k++)
            steps[k] = step / Math.Sqrt(1 + (Sharpening * Sharpening * Vectors.Dot(slopes[k], slopes[k]) / slopes[k].Length));
        return steps;
    }

    // A grid has as many points as its cells fill the ball.
    private double WorkOf(double step, double radius)
    {
        ReadOnlySpan<double> unitBall = [1, 2, Math.PI, 4 * Math.PI / 3, Math.PI * Math.PI / 2];
        var points = unitBall[slopes.Count];
        foreach (var each in StepsOf(step))
            points *= radius / each;
        return Shifts * points * (diagram.Size + (WorkOfPhi * scores[0].Length));
    }

    private (double Pf, double Cov) OnGrids(double step, double radius, ulong level)
    {
        work += WorkOf(step, radius);
        var steps = StepsOf(step);
        var sums = new double[Shifts];
        var offsets = new double[steps.Length];
        for (var shift = 0; shift < Shifts; shift++)
        {
            for (var k = 0; k < offsets.Length; k++)
                offsets[k] = SplitMix.ToUniform(SplitMix.At(SplitMix.At(level, (ulong)shift), (ulong)k));
            sum = 0;
            AddAlong(0, weight: 1, radius * radius, steps, offsets);
            AddWaiting();
            sums[shift] = sum;
        }

        var pf = Vectors.Sum(sums) / Shifts;
        var spread = Vectors.Distance(sums, Vectors.Filled(Shifts, pf)) / Math.Sqrt(Shifts * (Shifts - 1));
        return (pf, pf > 0 ? spread / pf : 0);
    }

    // The integral over this cause and the later ones, within what the earlier ones leave of the ball.
    private void AddAlong(int cause, double weight, double squaredReach, double[] steps, double[] offsets)
    {
        if (cause == slopes.Count)
        {
            AddPoint(scores[cause], weight);
            return;
        }

        cancellation.ThrowIfCancellationRequested();
        var before = scores[cause];
        var after = scores[cause + 1];
        var slope = slopes[cause];
        var step = steps[cause];
        var reach = Math.Sqrt(Math.Max(0, squaredReach)) / step;
        for (var place = Math.Ceiling(-reach - offsets[cause]) + offsets[cause]; place <= reach; place++)
        {
            var t = place * step;
            for (var i = 0; i < after.Length; i++)
                after[i] = before[i] + (slope[i] * t);
            AddAlong(cause + 1, weight * step * StandardNormal.Pdf(t), squaredReach - (t * t), steps, offsets);
        }
    }

    // Like members mostly stand next to each other, and then share one Φ.
    private void AddPoint(double[] own, double weight)
    {
        var p = 0.0;
        for (var i = 0; i < own.Length; i++)
        {
            p = i > 0 && own[i] == own[i - 1] ? p : StandardNormal.Cdf(own[i]);
            ofMode[(i * DecisionDiagram.Lanes) + waiting] = p;
        }

        weights[waiting++] = weight;
        if (waiting == DecisionDiagram.Lanes)
            AddWaiting();
    }

    private void AddWaiting()
    {
        sum += Vectors.Dot(weights.AsSpan(0, waiting), diagram.Probabilities(ofMode));
        waiting = 0;
    }
}
