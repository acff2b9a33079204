using static ReliabilityDsl.Numerics.Vectors;

namespace ReliabilityDsl.Methods.Optimisation;

/// <summary>
/// Sequential quadratic programming in a trust region. Each step minimises a quadratic model of the penalty function
/// F + ρ·Σ misses, and is taken if the function itself falls. The model's curvature B is that of the Lagrangian, learnt by damped
/// BFGS updates. Where nothing is feasible the same steps lead to the least miss.
/// </summary>
internal sealed class Descent
{
    private const int MostSteps = 300;

    // The radius of the trust region at first, and at most.
    private const double FirstRadius = 0.4;
    private const double LargestRadius = 8;

    // The actual fall over the predicted one. Below the first a step is refused; the others shrink and widen the region.
    private const double Acceptable = 1e-3;
    private const double Poor = 0.25;
    private const double Good = 0.7;

    // ρ starts above the usual multipliers, which the norms make about 1, and is raised tenfold as needed.
    private const double FirstPenalty = 10;
    private const double LargestPenalty = 1e6;

    // ρ is high enough when a step removes this share of the violation that any step could remove.
    private const double ShareOfRepair = 0.5;

    // A violation of the planes below this is the rounding of the step.
    private const double NoViolation = 1e-9;

    // Powell's damping keeps at least this share of the curvature along a step, so that B stays positive definite.
    private const double LeastCurvature = 0.2;

    // The norms are out of date when a slope has become this many times its norm.
    private const double StaleNorm = 1e3;

    // Newton's method takes over from a step that is this many times the resolution.
    private const double Handover = 10;

    private readonly Frame frame;
    private readonly bool isFine;
    private double[][] curvature;
    private double radius = FirstRadius;
    private double penalty = FirstPenalty;
    private bool hasLearnt;

    private Descent(Frame frame, bool isFine)
    {
        this.frame = frame;
        this.isFine = isFine;
        curvature = LocalModel.Identity(frame.Dimension);
    }

    /// <summary>Goes down from a point until the steps are short, the scales need fitting, or it is told that the way is known.</summary>
    public static TrialPoint Run(Frame frame, TrialPoint start, bool isFine, Func<TrialPoint, bool> isKnown) =>
        frame.Differences.At(start, isFine, fitsSteps: true) is { } slopes
            ? new Descent(frame, isFine).From(new LocalModel(frame, start, slopes), isKnown)
            : start;

    private TrialPoint From(LocalModel model, Func<TrialPoint, bool> isKnown)
    {
        for (var count = 0; count < MostSteps; count++)
        {
            var step = SteeredStep(model);
            var predicted = PredictedFall(model, step);
            if (step.Length <= frame.Precision.Feasibility || !(predicted > 0))
                break;
            var (next, gain) = Try(model, step, predicted);
            var isLast = step.Length <= Handover * frame.Precision.Resolution;
            if (next is null || gain < Acceptable)
            {
                radius = Poor * step.Length;
                if (isLast)
                    break;
                continue;
            }

            if (isLast || frame.IsOutOfScale(next) || isKnown(next))
                return next;
            if (frame.Differences.At(next, isFine, fitsSteps: true) is not { } slopes)
                return next;
            radius = gain < Poor ? step.Length / 2 : gain > Good ? Math.Clamp(2.5 * step.Length, radius, LargestRadius) : radius;
            var nextModel = new LocalModel(frame, next, slopes, model.Norms);
            if (Array.Exists(nextModel.Slopes, row => LocalModel.Largest(row) > StaleNorm))
                return next;
            Learn(model, nextModel, step.Multipliers);
            model = nextModel;
        }

        return model.Point;
    }

    // Raises ρ until the step does its part towards meeting the requirements, and the objective does not outweigh that.
    private ModelStep SteeredStep(LocalModel model)
    {
        var step = model.Step(curvature, radius, penalty);
        var now = model.Violation(model.Point);
        var wanted = NoViolation;
        if (step.Violation > NoViolation)
        {
            var least = model.Step(LocalModel.Identity(frame.Dimension, NoViolation), radius, penalty: 1, weight: 0).Violation;
            wanted += least <= NoViolation ? 0 : now - (ShareOfRepair * (now - least));
        }

        while (penalty < LargestPenalty && (step.Violation > wanted || IsOutweighed(step)))
        {
            penalty *= 10;
            step = model.Step(curvature, radius, penalty);
        }

        return step;

        bool IsOutweighed(ModelStep candidate) => now - candidate.Violation is > NoViolation and var repair
            && PredictedFall(model, candidate) < Poor * penalty * repair;
    }

    private double PredictedFall(LocalModel model, ModelStep step)
    {
        var repair = model.Violation(model.Point) - step.Violation;
        var riseOfF = Dot(model.Slopes[0], step.Move) + (Dot(step.Move, Curved(step.Move)) / 2);
        return (penalty * repair) - riseOfF;
    }

    // The point at the end of a step, and the share of the predicted fall that came true.
    private (TrialPoint? Next, double Gain) Try(LocalModel model, ModelStep step, double predicted)
    {
        var next = frame.After(model.Point, step.Move);
        var gain = GainAt(next);
        if (next is null || gain >= Good || model.Violation(next) <= step.Violation + NoViolation)
            return (next, gain);

        // A curved requirement spoils a good step along it. The second-order correction moves each plane by the error that it showed.
        double[] slacks = [.. next.Measures.Select((measure, j) => measure - Dot(model.RawSlopes[j], step.Move))];
        var corrected = frame.After(model.Point, model.Step(curvature, radius, penalty, slacks).Move);
        return GainAt(corrected) > gain ? (corrected, GainAt(corrected)) : (next, gain);

        double GainAt(TrialPoint? point) =>
            point is null ? double.NegativeInfinity : (model.Merit(model.Point, penalty) - model.Merit(point, penalty)) / predicted;
    }

    // BFGS: B ← B + y·yᵀ/(s·y) − Bs·(Bs)ᵀ/(s·Bs), for the step s and the change y in the slope of the Lagrangian.
    private void Learn(LocalModel from, LocalModel to, double[] multipliers)
    {
        var s = frame.Between(from.Point.Values, to.Point.Values);
        var y = Plus(to.LagrangianSlope(multipliers), -1, from.LagrangianSlope(multipliers));
        if (!hasLearnt && Dot(s, y) > LeastCurvature * Norm(s) * Norm(y))
            curvature = LocalModel.Identity(frame.Dimension, Dot(s, y) / Dot(s, s));
        hasLearnt = true;
        var bs = Curved(s);
        var known = Dot(s, bs);
        if (!(known > 0))
            return;
        if (Dot(s, y) < LeastCurvature * known)
            y = Plus(bs, (1 - LeastCurvature) * known / (known - Dot(s, y)), Plus(y, -1, bs));
        var seen = Dot(s, y);
        for (var i = 0; i < s.Length; i++)
        {
            Accumulate(curvature[i], y[i] / seen, y);
            Accumulate(curvature[i], -bs[i] / known, bs);
        }
    }

    private double[] Curved(double[] move) => Array.ConvertAll(curvature, row => Dot(row, move));
}
