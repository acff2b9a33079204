using ReliabilityDsl.Binding;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Running;

/// <summary>What to bind again above a statement when some constants take other values.</summary>
/// <param name="Again">The statements that both depend on the constants and matter to that statement.</param>
/// <param name="Dependences">The positions of all the statements of dependence above it.</param>
internal sealed record ReplayPlan(IReadOnlyList<BoundStatement> Again, IReadOnlyList<int> Dependences)
{
    public static ReplayPlan For(Pass pass, BoundStatement target, IReadOnlyList<string> constants)
    {
        var first = constants.Min(name => pass.Globals[name].Statement);
        var above = Enumerable.Range(0, target.Position).Select(pass.StatementAt).ToList();
        var needed = new HashSet<string>(target.Mentions, LookAlikes.Comparer);
        var relevant = new Stack<BoundStatement>();
        for (var position = above.Count - 1; position > first; position--)
        {
            if (!above[position].StatesDependence && !Defined(above[position]).Any(needed.Contains))
                continue;
            needed.UnionWith(above[position].Mentions);
            relevant.Push(above[position]);
        }

        var changed = new HashSet<string>(constants, LookAlikes.Comparer);
        var again = new List<BoundStatement>();
        foreach (var statement in relevant.Where(statement => statement.Mentions.Any(changed.Contains)))
        {
            again.Add(statement);
            changed.UnionWith(Defined(statement));
        }

        return new(again, [.. above.Where(statement => statement.StatesDependence).Select(statement => statement.Position)]);
    }

    private static IEnumerable<string> Defined(BoundStatement statement) =>
        SyntaxNames.Defined(statement.Syntax).Select(defined => defined.Name);
}
