using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Binding;

/// <summary>What <c>structures.rel</c> needs of the tool: to look at a model before it is sampled, and to refuse it.</summary>
internal static class StructurePrimitives
{
    private static readonly Code Invalid = new(
        "invalid-structure",
        "A member, support or load of a `structure` cannot be as it is written. Nodes and members are numbered from 1 in the order " +
        "of their lists. Give units to all of the coordinates, sections and loads, or to none.");

    private static readonly Code Loose = new(
        "mechanism",
        "The structure can move without straining any member, so it has no displacements to solve for. It is tested with each " +
        "random variable at its median. One whose stiffnesses differ so much that rounding would spoil the answer is refused too.");

    public static IEnumerable<Builtin> All =>
    [
        new("refuse", [], "An error at the script's call, whose message is the arguments.", Refuse) { IsVariadic = true },
        new("mechanism", ["node", "motion"], "The error for a node that nothing holds.", Mechanism),
        new("typically", ["condition"], "Whether it is known to hold with every variable at its median.", call =>
            Truth(call, MedianValues.Of(call, [call[0].AsCondition().Margin])[0] < 0)),
        new("isZero", ["x"], "Whether x is the constant 0.", call => Truth(call, call[0].AsNumber().Node.Is(0))),
        new("alike", ["a", "b"], "Whether two numbers may be added.", call =>
            Truth(call, AreAlike(call[0].AsNumber(), call[1].AsNumber()))),
        new("loosest", ["K"], "The unknown that moves most in a mechanism of K at the medians; 0 if it has none.", Loosest),
        new("sketch", ["nodes", "members", "supports", "loads", "unknowns"], "Notes the structure for the report.", Sketching.Note),
    ];

    private static ConditionValue Truth(Invocation call, bool value) => new(call.Graph.Truth(value));

    private static bool AreAlike(NumberValue a, NumberValue b) => a.FitsAnyDimension || b.FitsAnyDimension || a.Dimension == b.Dimension;

    // The graph keeps the place of the script's own call while the library runs.
    private static Value Refuse(Invocation call) =>
        throw Invalid.Error(call.Graph.Span, string.Concat(call.Arguments.Select(part => call.Expansion.Show(part.Value))));

    private static Value Mechanism(Invocation call) => throw Loose.Error(
        call.Graph.Span,
        $"This structure is a mechanism, or within rounding of one: node {Words.Number(call[0].AsNumber().Node.Value)} can " +
        $"{call[1].AsString()} without straining any member.",
        "Add a support or a member, or join members rigidly with `beam`.");

    private static NumberValue Loosest(Invocation call)
    {
        var rows = ((ListValue)call[0].Value).Items.Cast<ListValue>().ToList();
        var entries = rows.SelectMany((row, i) => row.Items.Take(i + 1)).Select(entry => ((NumberValue)entry).Node).ToList();
        var values = MedianValues.Of(call, entries);
        if (!Array.TrueForAll(values, double.IsFinite))
            return call.Expansion.Number(0);
        double[][] lower = [.. rows.Select((_, i) => values.AsSpan(i * (i + 1) / 2, i + 1).ToArray())];
        return call.Expansion.Number(NullDirection.LargestPart(lower) + 1 ?? 0);
    }
}
