using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.Proof;

/// <summary>What a weight w(u) = exp(t·u) comes to over one side of a box.</summary>
/// <param name="Log">The logarithm of its total.</param>
/// <param name="Centre">The derivative of that by t: where the weight is centred.</param>
/// <param name="Spread">Its second derivative.</param>
internal readonly record struct SideTotal(double Log, double Centre, double Spread);

/// <summary>How the size of a set is measured, given the ends of one side of a box and a tilt t.</summary>
internal delegate SideTotal Measure(double low, double high, double tilt);

/// <summary>
/// The function exp(Tilt·u − Offset), which is at least 1 wherever a cell fails. Its total over the box is therefore a bound on the size
/// of the failing part (Chernoff's), and that total is a product over the coordinates.
/// </summary>
/// <param name="Offset">Σ λ·offset over the half-spaces that failure lies in, for multipliers λ ≥ 0.</param>
/// <param name="Tilt">−Σ λ·normal.</param>
/// <param name="LogTotal">The logarithm of the bound.</param>
/// <param name="Centre">The point at which the bound's weight is centred.</param>
internal sealed record Envelope(double Offset, double[] Tilt, double LogTotal, double[] Centre)
{
    // Any multipliers give a true bound, so the search for the best may stop early.
    private const int MostSteps = 12;
    private const int MostCuts = 6;
    private const double StepCut = 0.25;

    // In LogTotal: 2% of a probability, and well within the tolerance of a distance.
    private const double SmallGainInProbability = 0.02;
    private const double SmallGainInNearness = 1e-5;

    // A side is tilted no farther than this beyond its ends, so that its normal probability keeps all its digits.
    private const double FarthestTilt = 30;

    /// <summary>Probability: ∫ exp(t·u) φ(u) du = exp(t²/2)·(Φ(high − t) − Φ(low − t)), a truncated normal with mean t.</summary>
    public static SideTotal Probability(double low, double high, double tilt)
    {
        var a = low - tilt;
        var b = high - tilt;
        var mass = StandardNormal.Between(a, b);
        var atA = StandardNormal.Pdf(a) / mass;
        var atB = StandardNormal.Pdf(b) / mass;
        var shift = atA - atB;
        var variance = 1 + (a * atA) - (b * atB) - (shift * shift);

        // On a narrow side the variance is lost to rounding, and is that of a uniform variable.
        var uniform = (high - low) * (high - low) / 12;
        var spread = uniform < 1e-4 ? uniform : Math.Clamp(variance, 1e-6, 1);
        return new SideTotal((tilt * tilt / 2) + Math.Log(mass), Math.Clamp(tilt + shift, low, high), spread);
    }

    /// <summary>Nearness: the largest t·u − u²/2. The bound is then on −|u|²/2, and is the Lagrangian dual of the least distance.</summary>
    public static SideTotal Nearness(double low, double high, double tilt)
    {
        // While t is beyond an end the curvature is 0. Its mean from t to the far end serves Newton's method better.
        var u = Math.Clamp(tilt, low, high);
        var width = high - low;
        return new SideTotal((tilt * u) - (u * u / 2), u, width / (width + Math.Abs(tilt - u)));
    }

    /// <summary>This envelope over a part of the box that it was made for; null if its total there cannot be computed.</summary>
    public Envelope? Over(Cell box, Measure measure) =>
        IsWithinReach(Tilt, box) ? Of(Offset, Tilt, box, measure, new double[box.Dimension]) : null;

    /// <summary>The envelope that is 1 everywhere, and bounds the failing part by the whole box.</summary>
    public static Envelope Flat(Cell box, Measure measure) => Of(0, new double[box.Dimension], box, measure, new double[box.Dimension]);

    /// <summary>
    /// The least envelope of the part of a box that is in all the half-spaces, by Newton's method on the convex LogTotal(λ).
    /// </summary>
    /// <param name="box">The box.</param>
    /// <param name="sides">The half-spaces.</param>
    /// <param name="measure">What is bounded.</param>
    /// <param name="guess">A tilt to start near, such as that of the cell that this one was split from.</param>
    /// <returns>The envelope, the multipliers, and how many totals were taken.</returns>
    public static (Envelope Envelope, double[] Multipliers, int Totals) Least(
        Cell box, List<HalfSpace> sides, Measure measure, double[] guess)
    {
        var spreads = Vectors.Filled(box.Dimension, 1);
        var along = new double[sides.Count];
        for (var j = 0; j < sides.Count; j++)
            along[j] = -Vectors.Dot(sides[j].Normal, guess);
        var multipliers = Minimiser(Hessian(sides, spreads), along);
        if (multipliers is null || Combined(box, sides, multipliers, measure, spreads) is not { } best)
        {
            multipliers = new double[sides.Count];
            best = Of(0, new double[box.Dimension], box, measure, spreads);
        }

        var totals = 1;
        var smallGain = measure == Probability ? SmallGainInProbability : SmallGainInNearness;
        for (var step = 0; step < MostSteps && NewtonStep(sides, multipliers, best.Centre, spreads, smallGain) is { } change; step++)
        {
            var before = best.LogTotal;
            for (var cuts = 0; cuts < MostCuts && best.LogTotal == before; cuts++, totals++)
            {
                var trial = Vectors.Plus(multipliers, Math.Pow(StepCut, cuts), change);
                if (Combined(box, sides, trial, measure, spreads) is { } envelope && envelope.LogTotal < before)
                {
                    best = envelope;
                    multipliers = trial;
                }
            }

            if (before - best.LogTotal < smallGain)
                break;
        }

        return (best, multipliers, totals);
    }

    // The gradient of LogTotal is −side(centre). Null if the step would gain little.
    private static double[]? NewtonStep(List<HalfSpace> sides, double[] multipliers, double[] centre, double[] spreads, double smallGain)
    {
        var hessian = Hessian(sides, spreads);
        var excess = new double[sides.Count];
        var linear = new double[sides.Count];
        for (var j = 0; j < sides.Count; j++)
        {
            excess[j] = sides[j].At(centre);
            linear[j] = excess[j] + Vectors.Dot(hessian[j], multipliers);
        }

        if (Minimiser(hessian, linear) is not { } target)
            return null;
        var step = Vectors.Plus(target, -1, multipliers);
        return Vectors.Dot(step, excess) > smallGain ? step : null;
    }

    // Σ normalⱼ·spread·normalₖ.
    private static double[][] Hessian(List<HalfSpace> sides, double[] spreads)
    {
        var hessian = new double[sides.Count][];
        for (var j = 0; j < sides.Count; j++)
        {
            hessian[j] = new double[sides.Count];
            for (var k = 0; k < sides.Count; k++)
            {
                for (var i = 0; i < spreads.Length; i++)
                    hessian[j][k] += sides[j].Normal[i] * spreads[i] * sides[k].Normal[i];
            }
        }

        return hessian;
    }

    private static double[]? Minimiser(double[][] hessian, double[] linear) => linear switch
    {
        [] => [],
        [var only] => [Math.Max(0, only / hessian[0][0])],
        _ => NonNegativeQuadratic.Solve(hessian, linear),
    };

    private static Envelope? Combined(Cell box, List<HalfSpace> sides, double[] multipliers, Measure measure, double[] spreads)
    {
        var offset = 0.0;
        var tilt = new double[box.Dimension];
        for (var j = 0; j < sides.Count; j++)
        {
            var multiplier = Math.Max(0, multipliers[j]);
            offset += multiplier * sides[j].Offset;
            Vectors.Accumulate(tilt, -multiplier, sides[j].Normal);
        }

        return IsWithinReach(tilt, box) ? Of(offset, tilt, box, measure, spreads) : null;
    }

    private static bool IsWithinReach(double[] tilt, Cell box)
    {
        for (var i = 0; i < tilt.Length; i++)
        {
            if (!(tilt[i] > box.Low[i] - FarthestTilt && tilt[i] < box.High[i] + FarthestTilt))
                return false;
        }

        return true;
    }

    private static Envelope Of(double offset, double[] tilt, Cell box, Measure measure, double[] spreads)
    {
        var logTotal = -offset;
        var centre = new double[box.Dimension];
        for (var i = 0; i < centre.Length; i++)
        {
            var side = measure(box.Low[i], box.High[i], tilt[i]);
            logTotal += side.Log;
            centre[i] = side.Centre;
            spreads[i] = side.Spread;
        }

        return new Envelope(offset, tilt, logTotal, centre);
    }
}
