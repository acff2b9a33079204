using MathNet.Numerics.LinearAlgebra;
using static ReliabilityDsl.Numerics.Vectors;

namespace ReliabilityDsl.Methods.Optimisation;

/// <summary>
/// The measured curvature of the Lagrangian in the directions that the binding requirements and bounds leave free. At a strict
/// optimum it is positive in all of them; zero is a flat valley, and below zero a saddle.
/// </summary>
internal sealed class ReducedHessian
{
    // A requirement binds if it is within this many resolutions, and has a multiplier above the second.
    private const double BindingReach = 30;
    private const double LeastMultiplier = 1e-5;

    // The slack that the others are given, so that no step reaches them.
    private const double Far = 1e200;

    // A unit vector that keeps less than this outside the span of others adds no direction.
    private const double LeastNovelty = 1e-4;

    // Up to so many directions times constants, the differences are central.
    private const int MostFine = 100;

    // Slopes and curvatures below this share of F itself are lost in its rounding.
    private const double LeastSize = 1e-3;

    // A curvature this many times below what is flat is surely negative.
    private const double ClearlyNegative = 100;

    // A constant takes part in a direction if it has this share of the largest part.
    private const double Part = 0.05;

    private readonly Precision precision;
    private readonly List<(double Curvature, double[] Direction)> axes;

    private ReducedHessian(Precision precision, LocalModel model, List<(double Curvature, double[] Direction)> axes)
    {
        this.precision = precision;
        this.axes = axes;
        var size = axes.Select(axis => Math.Abs(axis.Curvature)).Append(LocalModel.Largest(model.RawSlopes[0])).Max();
        size = Math.Max(size, LeastSize * Math.Abs(model.Point.Measures[0]));
        Size = double.IsNormal(size) ? size : 1;

        // Directions that are not free, or are flat, are given the curvature 1, so that a step has no cause to follow them.
        Matrix = LocalModel.Identity(model.RawSlopes[0].Length);
        foreach (var (curvature, direction) in axes.Where(axis => !IsFlat(axis.Curvature)))
        {
            for (var i = 0; i < direction.Length; i++)
                Accumulate(Matrix[i], ((curvature / Size) - 1) * direction[i], direction);
        }
    }

    /// <summary>The largest slope or curvature of F: how much it changes over a step of 1.</summary>
    public double Size { get; }

    /// <summary>The B of Newton's step, for F divided by <see cref="Size"/>.</summary>
    public double[][] Matrix { get; }

    public int FreeDirections => axes.Count;

    /// <summary>Whether some of what binds is implied by the rest, so that the multipliers could be shared out in other ways.</summary>
    public bool IsOverdetermined { get; private init; }

    /// <summary>A direction in which the objective falls away, if this is a saddle.</summary>
    public double[]? Downhill => axes.Find(axis => axis.Curvature < -ClearlyNegative * precision.Flatness * Size).Direction;

    /// <summary>The coordinates that can move with no effect on the objective.</summary>
    public IEnumerable<int> FlatCoordinates => axes.Where(axis => IsFlat(axis.Curvature)).SelectMany(axis =>
        Enumerable.Range(0, axis.Direction.Length).Where(i => Math.Abs(axis.Direction[i]) > Part * LocalModel.Largest(axis.Direction)));

    /// <summary>Null if the script has no numbers beside the point.</summary>
    public static ReducedHessian? At(Frame frame, LocalModel model)
    {
        var (multipliers, free, binding) = FreeDirectionsAt(frame, model);
        var isOverdetermined = binding > frame.Dimension - free.Count;
        if (free.Count == 0)
            return new(frame.Precision, model, []) { IsOverdetermined = isOverdetermined };
        var isFine = free.Count * frame.Dimension <= MostFine;
        var here = isFine ? model.LagrangianSlope(multipliers) : SlopeAt(model.Point);
        var reduced = Matrix<double>.Build.Dense(free.Count, free.Count);
        foreach (var (k, direction) in free.Index())
        {
            var step = StepAlong(frame, direction);
            var ahead = SlopeAfter(Scaled(step, direction));
            var behind = isFine || ahead is null ? SlopeAfter(Scaled(-step, direction)) : null;
            if (here is null || (ahead ?? behind) is null)
                return null;
            var change = Divided(Plus(ahead ?? here, -1, behind ?? here), ahead is null || behind is null ? step : 2 * step);
            reduced.SetColumn(k, [.. free.Select(other => Dot(other, change) * model.Norms[0])]);
        }

        if (!reduced.ForAll(double.IsFinite))
            return null;
        var eigen = ((reduced + reduced.Transpose()) / 2).Evd(Symmetricity.Symmetric);
        var axes = free.Select((_, k) => (eigen.D[k, k], Combined(free, eigen.EigenVectors.Column(k))));
        return new(frame.Precision, model, [.. axes]) { IsOverdetermined = isOverdetermined };

        double[]? SlopeAt(TrialPoint? point) => point is not null && frame.Differences.At(point, isFine) is { } slopes
            ? new LocalModel(frame, point, slopes, model.Norms).LagrangianSlope(multipliers)
            : null;

        double[]? SlopeAfter(double[] move) =>
            move.Where((part, i) => Math.Abs(part) > frame.Room(model.Point, i, Math.Sign(part)) + frame.Precision.Resolution).Any()
                ? null
                : SlopeAt(frame.After(model.Point, move));
    }

    private bool IsFlat(double curvature) => curvature < precision.Flatness * Size;

    // Between samples the step is a few of those that were fitted to the noise.
    private static double StepAlong(Frame frame, double[] direction) => frame.Precision.CurvatureStep / frame.Precision.CentralStep
        * direction.Select((part, i) => part * part * frame.Differences.Steps[i]).Sum();

    private static double[] Combined(List<double[]> basis, Vector<double> weights) =>
        basis.Select((vector, k) => Scaled(weights[k], vector)).Aggregate((sum, term) => Plus(sum, 1, term));

    // The multipliers that best balance the objective's slope, and an orthonormal basis of what is at right angles to all that binds.
    private static (double[] Multipliers, List<double[]> Free, int Binding) FreeDirectionsAt(Frame frame, LocalModel model)
    {
        var n = frame.Dimension;
        var reach = BindingReach * frame.Precision.Resolution;
        var slacks = model.Point.Measures.Select((slack, j) => j > 0 && (model.IsEquality(j) || slack < reach * model.Norms[j]) ? 0 : Far);
        var multipliers = model.Step(LocalModel.Identity(n), radius: n, Settling.Penalty, [.. slacks]).Multipliers;
        var basis = new List<double[]>();
        for (var i = 0; i < n; i++)
        {
            if (Math.Min(frame.Room(model.Point, i, -1), frame.Room(model.Point, i, 1)) < reach && model.RawSlopes.Any(row => row[i] != 0))
                basis.Add(Axis(n, i));
        }

        var tight = Enumerable.Range(1, model.Count - 1).Where(j => model.IsEquality(j) || multipliers[j] > LeastMultiplier).ToList();
        var binding = basis.Count + tight.Count(j => Norm(model.Slopes[j]) > 0);
        foreach (var j in tight)
            Extend(basis, model.Slopes[j]);
        var held = basis.Count;
        for (var i = 0; i < n; i++)
            Extend(basis, Axis(n, i));
        return (multipliers, basis[held..], binding);
    }

    // Gram–Schmidt.
    private static void Extend(List<double[]> basis, double[] vector)
    {
        var rest = basis.Aggregate(vector, Across);
        if (Norm(rest) > LeastNovelty * Norm(vector))
            basis.Add(Normalised(basis.Aggregate(rest, Across)));
    }
}
