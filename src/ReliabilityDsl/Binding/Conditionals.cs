using ReliabilityDsl.Graph;
using ReliabilityDsl.Syntax;

namespace ReliabilityDsl.Binding;

/// <summary><c>if</c>. A known condition expands only its branch; a random one expands both and leaves the choice in the graph.</summary>
internal static class Conditionals
{
    public static Value If(Expansion expansion, IfSyntax syntax, Scope scope)
    {
        Stack<OpenBranch>? open = null;
        var last = syntax.Else;
        for (var i = 0; i < syntax.Branches.Count; i++)
        {
            var branch = syntax.Branches[i];
            var margin = expansion.Evaluate(branch.Condition, scope).AsCondition().Margin;
            expansion.RequireSettled(margin);
            if (margin is { IsConstant: true, Value: < 0 })
            {
                last = branch.Value;
                break;
            }

            if (margin is not { IsConstant: true, Value: >= 0 })
                (open ??= new()).Push(new(margin, expansion.Evaluate(branch.Value, scope)));
        }

        var result = expansion.Evaluate(last, scope);
        while (open is not null && open.TryPop(out var branch))
            result = new(new RandomChoice(expansion, syntax.Span).Between(branch.Margin, branch.Value, result), branch.Value.Span);
        return result.Value;
    }

    private sealed record OpenBranch(Node Margin, Argument Value);
}
