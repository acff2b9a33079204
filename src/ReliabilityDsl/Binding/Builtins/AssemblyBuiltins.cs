using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Binding;

/// <summary><c>assemble</c>: a vector or matrix from the contributions to its entries, as a stiffness matrix is made.</summary>
internal sealed class AssemblyBuiltins : IBuiltinSource
{
    public string Group => "Lists";

    public IEnumerable<Builtin> Builtins =>
    [
        new("assemble", ["size", "entries"], "A list or matrix in which each entry is the sum of the values for it, else 0.", Assemble)
        {
            Signature = "assemble(n, [(i, value); …]) or assemble((rows, columns), [(i, j, value); …])",
        },
    ];

    private static ListValue Assemble(Invocation call)
    {
        var expansion = call.Expansion;
        var sizes = call[0].AsOneOrMore().Select(size => Size(expansion, size)).ToList();
        if (sizes.Count is not (1 or 2))
            throw ValueErrors.WrongKind(call[0], "a length, or a pair of rows and columns,");
        var terms = call[1].AsItems().ToLookup(entry => Place(expansion, entry, sizes), entry => entry.AsItems()[^1]);
        var zero = expansion.Number(0) with { FitsAnyDimension = true };
        var rows = new List<Value[]>();
        for (var row = 0; row < (sizes.Count == 1 ? 1 : sizes[0]); row++)
        {
            expansion.Spend(sizes[^1], call.Span);
            rows.Add([.. Enumerable.Repeat(zero, sizes[^1])]);
        }

        foreach (var sum in terms)
        {
            var model = expansion.SameDimension([.. sum], Expect.Added);
            rows[sum.Key.Row][sum.Key.Column] = model.Like(expansion.Ties.Sum([.. sum.Select(term => term.AsNumber().Node)]));
        }

        var lists = rows.ConvertAll(row => expansion.List(row, call.Span));
        return sizes.Count == 1 ? lists[0] : expansion.List(lists, call.Span);
    }

    private static int Size(Expansion expansion, Argument size)
    {
        var count = size.AsWhole(expansion, "a size");
        if (count > Limits.ListLength)
            throw LimitErrors.ListTooLong(size.Span, count);
        return count >= 0 ? (int)count : throw ValueErrors.OutOfRange(size.Span, "A size cannot be negative.");
    }

    // From 0. A list is one row.
    private static (int Row, int Column) Place(Expansion expansion, Argument entry, List<int> sizes)
    {
        expansion.Spend(1, entry.Span);
        if (entry.Value is not ListValue list || list.Items.Count != sizes.Count + 1)
            throw ValueErrors.WrongKind(entry, sizes.Count == 1 ? "a pair (i, value)" : "a tuple (i, j, value)");
        var parts = entry.AsItems();
        return sizes.Count == 1 ? (0, Index(0)) : (Index(0), Index(1));

        int Index(int axis)
        {
            var index = parts[axis].AsWhole(expansion, "an index");
            return index >= 1 && index <= sizes[axis] ? (int)index - 1 : throw ValueErrors.OutOfRange(
                parts[axis].Span, $"There is no place {Words.Count(index)}: they run from 1 to {Words.Count(sizes[axis])}.");
        }
    }
}
