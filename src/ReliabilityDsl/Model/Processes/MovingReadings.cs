using ReliabilityDsl.Graph;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Model.Processes;

/// <summary>Readings at positions that move with the time of <c>lifetime</c>.</summary>
internal static class MovingReadings
{
    /// <summary>A function may be read along one track: a load at the time itself, a field at x₀ + v·t.</summary>
    public static Motion MotionOf(RandomVariable function, List<Node> readings)
    {
        var name = function.Name;
        var (start, velocity) = Track(name, readings[0]);
        foreach (var reading in readings)
        {
            var other = Track(name, reading);
            if (other.Start.SequenceEqual(start) && other.Velocity.SequenceEqual(velocity))
                continue;
            throw ProcessErrors.Misread(
                reading.Span,
                $"`{name}` is read at more than one position, and one of them moves with time. `lifetime` follows one value of it.",
                "For survival up to an age, write `lifetime(g, survived = 40<yr>, …)`. For a second, independent load, declare another.");
        }

        if (function.Process is RandomField field)
            return new(field, Vectors.Norm(field.Scaled(velocity)));
        return start is [0] && velocity is [1]
            ? new(function.Process!, Speed: 1)
            : throw ProcessErrors.Misread(readings[0].Span, $"Within `lifetime`, `{name}` is read at the time itself, as in `{name} t`.");
    }

    private static (double[] Start, double[] Velocity) Track(string name, Node reading)
    {
        var graph = new GraphBuilder();
        var time = graph.Input(0);
        var position = graph.Substitute(FunctionReading.PositionOf(reading), node =>
            node.Symbol is RandomVariable { Life: not null } ? time : null);
        var velocity = Array.ConvertAll(position, x => graph.Gradient(x, [time])[0]);
        var start = graph.Substitute(position, node => node == time ? graph.Constant(0) : null);
        var isLinear = GraphWalk.InOrder(position).TrueForAll(node =>
            node.Op is Op.Constant or Op.Input or Op.Negate or Op.Add or Op.Subtract or Op.Multiply or Op.Divide or Op.Dot);
        if (!isLinear || !Array.TrueForAll(velocity, v => v.IsConstant && double.IsFinite(v.Value)))
            throw ProcessErrors.NotConstant(reading.Span, name, "does not move at a constant speed");
        return (Array.ConvertAll(start, x => x.Value), Array.ConvertAll(velocity, v => v.Value));
    }
}
