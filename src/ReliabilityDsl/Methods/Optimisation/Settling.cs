using static ReliabilityDsl.Numerics.Vectors;

namespace ReliabilityDsl.Methods.Optimisation;

/// <summary>A point that meets the Karush–Kuhn–Tucker conditions, with what shows that it does.</summary>
/// <param name="Point">The point.</param>
/// <param name="Model">The planes there, or within the search's resolution of it.</param>
/// <param name="Hessian">The curvature there.</param>
/// <param name="Multipliers">λⱼ in the model's norms.</param>
internal sealed record StationaryPoint(TrialPoint Point, LocalModel Model, ReducedHessian Hessian, double[] Multipliers);

/// <summary>
/// Finishes a descent with Newton's method, on central differences and measured curvature. If its steps die away, the point is an
/// optimum; if not, the descent stuck. It needs only slopes, so it also gets nearer than comparing noisy values can.
/// </summary>
internal static class Settling
{
    /// <summary>Far above any multiplier that the norms leave.</summary>
    public const double Penalty = 1e4;

    private const int MostSteps = 6;

    // Between samples the steps never die away. After so many, what is left of them is noise.
    private const int SampledSteps = 2;

    // A step may be this many of those over which the curvature was measured; between samples, the second.
    private const double Reach = 10;
    private const double SampledReach = 1;

    // A slope below this share of a resolution's worth of curvature is rounding, however far a weak curvature would carry it.
    private const double NoSlope = 0.1;

    // A sampled requirement is met to within so many standard errors.
    private const double Errors = 2;

    /// <summary>Whether the requirements are all but met, so that it is worth going on.</summary>
    public static bool IsNearlyFeasible(Frame frame, LocalModel model) =>
        Array.TrueForAll(model.Met(frame.Precision.CurvatureStep), met => met);

    public static StationaryPoint? From(Frame frame, LocalModel model)
    {
        if (ReducedHessian.At(frame, model) is not { } hessian)
            return null;
        var precision = frame.Precision;
        var radius = precision.CurvatureStep * (precision.IsSampled ? SampledReach : Reach);
        var noise = precision.IsSampled ? Scaled(Errors, SamplingNoise.OfMeasures(frame, model.Point)) : null;
        double[] norms = [hessian.Size, .. model.Norms[1..]];
        model = new LocalModel(frame, model.Point, model.RawSlopes, norms);
        for (var count = 0; count < MostSteps; count++)
        {
            var step = model.Step(hessian.Matrix, radius, Penalty);
            var unbalanced = hessian.Matrix.Max(row => Math.Abs(Dot(row, step.Move)));
            var isStill = precision.IsSampled
                ? step.Length <= precision.Feasibility || (count >= SampledSteps && step.Length < radius / 2)
                : step.Length <= precision.Resolution || unbalanced <= NoSlope * precision.Resolution;
            if (isStill && Array.TrueForAll(model.Met(precision.Feasibility, noise), met => met))
                return new(precision.IsSampled ? model.Point : Polished(frame, model, step), model, hessian, step.Multipliers);
            if (frame.After(model.Point, step.Move) is not { } next || frame.Differences.At(next, isFine: true) is not { } slopes)
                return null;
            model = new LocalModel(frame, next, slopes, norms);
        }

        return null;
    }

    // The last short step needs no new slopes.
    private static TrialPoint Polished(Frame frame, LocalModel model, ModelStep step) =>
        step.Length > frame.Precision.Feasibility && frame.After(model.Point, step.Move) is { } last
        && last.Reading.Miss <= model.Point.Reading.Miss + frame.Precision.Feasibility
        && model.Merit(last, 0) <= frame.Precision.Feasibility
            ? last
            : model.Point;
}
