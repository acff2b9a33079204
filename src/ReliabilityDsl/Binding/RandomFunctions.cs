using ReliabilityDsl.Graph;
using ReliabilityDsl.Model;
using ReliabilityDsl.Model.Processes;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Binding;

/// <summary>A declared random function as a value: a function whose calls are <see cref="FunctionReading"/>s.</summary>
internal static class RandomFunctions
{
    public static BuiltinValue Of(RandomVariable function) =>
        new(new Builtin(function.Name, ["position"], "", call => Read(call, function)) { IsVariadic = true, RandomFunction = function })
        {
            Name = function.Name,
        };

    private static NumberValue Read(Invocation call, RandomVariable function)
    {
        var process = function.Process!;
        var coordinates = call.Arguments is [{ Value: ListValue { IsTuple: true } } tuple] ? tuple.AsItems() : call.Arguments;
        var most = process is RandomField { Lengths.Count: 1 } ? RandomField.MostCoordinates : process.Axes.Count;
        if (coordinates.Count < process.Axes.Count || coordinates.Count > most)
        {
            var wanted = (most > process.Axes.Count ? "at most " : "") + Words.Count(most, "coordinate");
            throw ProcessErrors.Misread(call.Span, $"`{function.Name}` takes {wanted}, not {Words.Count(coordinates.Count)}.");
        }

        Node[] position = [.. coordinates.Select((coordinate, i) => Coordinate(call, function, coordinate, i))];
        call.Graph.Span = call.Span;
        return function.Unit.Measured(call.Graph.Call(FunctionReading.Instance, [call.Graph.Symbol(function), .. position]));
    }

    private static Node Coordinate(Invocation call, RandomVariable function, Argument coordinate, int axis)
    {
        var node = coordinate.AsMeasure(function.Process!.Axis(axis), $"a position of `{function.Name}`").Node;
        if (!node.IsConstant)
        {
            return StandardSpace.NamedIn([node]).FirstOrDefault(variable => variable.Life is null) is { } random
                ? throw ProcessErrors.NotConstant(coordinate.Span, function.Name, $"depends on the random `{random.Name}`")
                : node;
        }

        var value = coordinate.AsConstant(call.Expansion);
        if (!double.IsFinite(value))
            throw ProcessErrors.Misread(coordinate.Span, $"A position of `{function.Name}` must be finite.");
        if (value < 0 && function.Process is not RandomField)
            throw ProcessErrors.Misread(coordinate.Span, $"`{function.Name}` starts at time 0.");
        return node;
    }
}
