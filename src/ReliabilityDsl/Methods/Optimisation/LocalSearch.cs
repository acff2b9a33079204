using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.Optimisation;

/// <summary>The search from one start: descents, each with fresh scales and norms, until one settles.</summary>
internal static class LocalSearch
{
    // Enough for a constant to cross twelve orders of magnitude both ways.
    private const int MostDescents = 40;
    private const int MostRefinements = 4;

    // So many descents may fail to settle, and so many saddles are left, before it gives up.
    private const int MostStalls = 4;
    private const int MostSaddles = 3;
    private const double StepOffSaddle = 0.1;

    // Up to so many constants, a direct search that has stopped improving is believed.
    private const int MostSureConstants = 5;

    /// <summary>Null if it came to a point for which <paramref name="isKnown"/> is true.</summary>
    public static SearchEnd? Run(Trials trials, IReadOnlyList<int> free, GoalReading start, Func<TrialPoint, bool> isKnown)
    {
        var frame = new Frame(trials, free, start);
        var end = From(frame, frame.PointOf(start)!, isKnown);

        // The last steps may have taken a constant to a size of which its scale shows nothing.
        for (var again = 0; again < MostRefinements && end is { IsAnswer: true }; again++)
        {
            var point = frame.PointOf(end.Reading)!;
            if (!frame.IsTooCoarseFor(point))
                break;
            frame.Rescale(point);
            end = From(frame, point, isKnown);
        }

        return end;
    }

    private static SearchEnd? From(Frame frame, TrialPoint point, Func<TrialPoint, bool> isKnown)
    {
        var stalls = 0;
        var saddles = 0;
        for (var descent = 0; descent < MostDescents && stalls < MostStalls && frame.RunsOff is null; descent++)
        {
            var from = point;
            point = Descent.Run(frame, point, isFine: stalls > 0, isKnown);
            if (isKnown(point))
                return null;
            if (frame.Rescale(point))
                continue;
            if (ModelAt(frame, point) is { } model && Settling.IsNearlyFeasible(frame, model) && Settling.From(frame, model) is { } settled)
            {
                if (settled.Hessian.Downhill is not { } way)
                    return EndAt(frame, settled);
                var side = ++saddles % 2 == 1 ? 1 : -1;
                if (saddles > MostSaddles || frame.After(point, Vectors.Scaled(side * StepOffSaddle, way)) is not { } off)
                    break;
                point = off;
                continue;
            }

            var hasMoved = frame.Distance(from.Values, point.Values) > frame.Precision.Nearness;
            stalls += hasMoved ? 1 : MostStalls / 2;
        }

        return Stuck(frame, point);
    }

    private static LocalModel? ModelAt(Frame frame, TrialPoint point) =>
        frame.Differences.At(point, isFine: true) is { } slopes ? new LocalModel(frame, point, slopes) : null;

    private static SearchEnd EndAt(Frame frame, StationaryPoint settled) =>
        new(settled.Point.Reading, SearchEnding.Settled, [.. settled.Point.Reading.Requirements.Select(_ => true)])
        {
            Frame = frame,
            Stationary = settled,
        };

    private static SearchEnd Stuck(Frame frame, TrialPoint point)
    {
        var model = ModelAt(frame, point);
        if (frame.RunsOff is { } coordinate)
        {
            var isFeasible = model is null ? point.Reading.Miss == 0 : Settling.IsNearlyFeasible(frame, model);
            var ending = isFeasible ? SearchEnding.Unbounded : SearchEnding.Infeasible;
            return Judged(frame, point, ending, model) with { Ending = ending, Culprit = frame.Free[coordinate] };
        }

        // A simplex takes hundreds of points, and noise would stop it anywhere.
        var suitsSimplex = frame.Dimension <= DirectSearch.MostConstants && !frame.Precision.IsSampled && !point.Reading.RunsPrograms;
        if (model is null || !suitsSimplex || !Settling.IsNearlyFeasible(frame, model))
            return Judged(frame, point, SearchEnding.Unsettled, model);
        var (best, hasConverged) = DirectSearch.Run(frame, model);
        if (DirectSearch.EdgeAt(frame, best) is { } edge)
            return Judged(frame, best, SearchEnding.Edge) with { Culprit = frame.Free[edge] };
        var last = ModelAt(frame, best);
        if (last is not null && Settling.From(frame, last) is { Hessian.Downhill: null } settled
            && model.Merit(settled.Point, 0) <= model.Merit(best, 0) + frame.Precision.Feasibility)
            return EndAt(frame, settled);
        var isSure = hasConverged && frame.Dimension <= MostSureConstants;
        return Judged(frame, best, isSure ? SearchEnding.Corner : SearchEnding.Unsettled, last);
    }

    // The ending stands if the requirements are met. Without Newton's steps, they are met only as nearly as a search resolves.
    private static SearchEnd Judged(Frame frame, TrialPoint point, SearchEnding ending, LocalModel? model = null)
    {
        var met = (model ?? ModelAt(frame, point))?.Met(frame.Precision.Resolution) ?? SearchEnd.Fixed(point.Reading).Met;
        return new(point.Reading, Array.TrueForAll(met, each => each) ? ending : SearchEnding.Infeasible, met) { Frame = frame };
    }
}
