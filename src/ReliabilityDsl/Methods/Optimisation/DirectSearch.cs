using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.Optimisation;

/// <summary>Nelder and Mead's simplex on the penalty function, for an optimum at a corner, where slopes mislead.</summary>
internal static class DirectSearch
{
    /// <summary>With more constants than this, the simplex crawls.</summary>
    public const int MostConstants = 10;

    // A simplex may collapse short of the optimum, so it starts afresh until so many in a row gain nothing.
    private const int MostRestarts = 12;
    private const int IdleRestarts = 2;
    private const int PointsPerConstant = 200;

    // The sizes that the restarts take in turn.
    private static readonly double[] Sizes = [0.1, -0.01, -0.1, 0.01];

    // A simplex ends when its values agree to this share.
    private const double Agreement = 1e-13;

    // Stands for a point without numbers.
    private const double Worst = 1e100;

    // Over a step this many times longer, a corner's effect is as much larger, while that of a jump or a pole is about the same.
    private const double Longer = 30;
    private const double JumpShare = 0.3;

    /// <summary>The best point, and whether fresh starts had stopped improving on it.</summary>
    public static (TrialPoint Best, bool HasConverged) Run(Frame frame, LocalModel model)
    {
        var best = model.Point;
        var idle = 0;
        for (var restart = 0; restart < MostRestarts && idle < IdleRestarts; restart++)
        {
            var from = best;
            var origin = Vector<double>.Build.Dense(frame.Dimension);
            try
            {
                NelderMeadSimplex.Minimum(
                    ObjectiveFunction.Value(move => MeritAfter(from, [.. move])),
                    origin, origin + Sizes[restart % Sizes.Length], Agreement, PointsPerConstant * frame.Dimension);
            }
            catch (MaximumIterationsException)
            {
                // The best point is kept, and the next start goes on from it.
            }

            idle = Merit(from) - Merit(best) > frame.Precision.Resolution / 10 ? 0 : idle + 1;
        }

        return (best, idle == IdleRestarts);

        double Merit(TrialPoint point) => model.Merit(point, Settling.Penalty);

        // Outside the bounds it rises with the distance, so that the simplex does not flatten itself against them.
        double MeritAfter(TrialPoint from, double[] move)
        {
            if (frame.After(from, move) is not { } point)
                return Worst;
            best = Merit(point) < Merit(best) ? point : best;
            return 1 + Merit(point) + Vectors.Distance(move, frame.Between(from.Values, point.Values));
        }
    }

    /// <summary>The coordinate along which the objective jumps or has no value just beside the point, if there is one.</summary>
    public static int? EdgeAt(Frame frame, TrialPoint point)
    {
        for (var i = 0; i < frame.Dimension; i++)
        {
            if (IsEdge(i, frame.Precision.CentralStep) || IsEdge(i, -frame.Precision.CentralStep))
                return i;
        }

        return null;

        bool IsEdge(int i, double step)
        {
            if (frame.Room(point, i, Math.Sign(step)) < Longer * Math.Abs(step))
                return false;
            var near = frame.After(point, Vectors.Axis(frame.Dimension, i, step))?.Measures[0] - point.Measures[0];
            var far = frame.After(point, Vectors.Axis(frame.Dimension, i, Longer * step))?.Measures[0] - point.Measures[0];
            var noise = frame.Precision.Noise * Math.Abs(point.Measures[0]);
            return near is not { } change || Math.Abs(change) > Math.Max(JumpShare * Math.Abs(far ?? double.PositiveInfinity), noise);
        }
    }
}
