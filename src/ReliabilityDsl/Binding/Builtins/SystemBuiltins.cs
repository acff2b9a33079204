using ReliabilityDsl.Graph;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Binding;

/// <summary>Systems of limit states or conditions. Only a member's sign counts, so members may differ in dimension.</summary>
internal sealed class SystemBuiltins : IBuiltinSource
{
    public string Group => "Systems";

    public IEnumerable<Builtin> Builtins =>
    [
        new("series", ["members"], "A system that fails when any member fails.", call =>
            AtLeast(call, 1, Members(call, 0))) { IsVariadic = true },
        new("parallel", ["members"], "A system that fails when all its members fail.", Parallel) { IsVariadic = true },
        new("kOutOfN", ["k", "members"], "A system that fails when at least k of its members fail.", KOutOfN) { IsVariadic = true },
    ];

    private static List<Node> Members(Invocation call, int first)
    {
        var members = ListBuiltins.Operands(call, first);
        return members.Count > 0 ? [.. members.Select(member => member.AsMargin())]
            : throw ValueErrors.OutOfRange(call[first].Span, "A system needs at least one member.");
    }

    private static NumberValue Parallel(Invocation call)
    {
        var members = Members(call, 0);
        return AtLeast(call, members.Count, members);
    }

    private static NumberValue KOutOfN(Invocation call)
    {
        var k = call[0].AsWhole(call.Expansion, "k");
        var members = Members(call, 1);
        return k >= 1 && k <= members.Count ? AtLeast(call, (int)k, members)
            : throw ValueErrors.OutOfRange(call[0].Span, $"k must be from 1 to the number of members, {Words.Count(members.Count)}.");
    }

    // The k-th smallest margin. After each member, failed[j] is "at least j of the members so far fail":
    // failed[j] = failed[j] or (failed[j − 1] and this member). Counts that can no longer reach k are left out.
    private static NumberValue AtLeast(Invocation call, int k, List<Node> members)
    {
        var graph = call.Graph;
        var failed = new Node?[k + 1];
        for (var i = 1; i <= members.Count; i++)
        {
            for (var j = Math.Min(i, k); j >= Math.Max(1, k - (members.Count - i)); j--)
            {
                call.Expansion.Spend(1, call.Span);
                var withThis = j == 1 ? members[i - 1] : graph.Apply(Op.All, failed[j - 1]!, members[i - 1]);
                failed[j] = failed[j] is { } without ? graph.Apply(Op.Any, without, withThis) : withThis;
            }
        }

        return new(failed[k]!) { IsSystem = true };
    }
}
