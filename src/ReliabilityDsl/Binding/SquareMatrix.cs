using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Syntax;

namespace ReliabilityDsl.Binding;

/// <summary>A loop of loops that may be a large square matrix, for <c>corr</c> or <c>linsolve</c>. Its entries have free steps.</summary>
internal sealed class SquareMatrix
{
    // A matrix with fewer rows is far from the limit on steps.
    private const int FewestRows = 100;

    private readonly Expansion expansion;
    private readonly int size;
    private readonly Dictionary<Rounded, Value> known = [];
    private readonly Stack<Rounded[]> spare = [];
    private bool mayTrace = true;

    private SquareMatrix(Expansion expansion, int size)
    {
        this.expansion = expansion;
        this.size = size;
    }

    /// <summary>The rows that the outer loop makes of its source; null if it is no such loop.</summary>
    public static ListValue? Of(Expansion expansion, ComprehensionSyntax outer, Scope scope, in Argument source)
    {
        var size = source.AsList().Items.Count;
        var isLarge = expansion.Script.MayNeedLargeMatrix && size is >= FewestRows and <= Limits.CorrelatedGroup;
        if (!isLarge || outer.Body is not ComprehensionSyntax inner)
            return null;
        var matrix = new SquareMatrix(expansion, size);
        var rows = new Value[size];
        for (var i = 0; i < size; i++)
            rows[i] = matrix.Row(inner, Lists.ScopeOfItem(outer, scope, source, i));
        return expansion.List(rows, outer.Span);
    }

    private ListValue Row(ComprehensionSyntax loop, Scope scope)
    {
        var source = expansion.Evaluate(loop.Source, scope);
        if (source.AsList().Items.Count != size)
            return Lists.ItemByItem(expansion, loop, scope, source);
        if (mayTrace && expansion.MatrixRow(loop, scope, source.AsList().Items, spare) is { } row)
            return row;
        mayTrace = false;
        var entries = new Value[size];
        for (var i = 0; i < size; i++)
            entries[i] = expansion.MatrixEntry(loop.Body, Lists.ScopeOfItem(loop, scope, source, i), known);
        return expansion.List(entries, loop.Span);
    }
}
