using ReliabilityDsl.Graph;
using ReliabilityDsl.Matrices;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Binding;

/// <summary>An argument read as a matrix: a list of rows of one length, which hold numbers. Rows and columns count from 0 here.</summary>
internal sealed class Matrix
{
    private readonly Argument argument;
    private readonly NumberValue[][] rows;

    private Matrix(Argument argument, NumberValue[][] rows)
    {
        this.argument = argument;
        this.rows = rows;
    }

    public SourceSpan Span => argument.Span;

    /// <summary>For a message.</summary>
    public string Name => $"`{Span.Excerpt}`";

    public int RowCount => rows.Length;

    public int ColumnCount => rows[0].Length;

    /// <summary>For a message: "2 × 3".</summary>
    public string Shape => $"{Words.Count(RowCount)} × {Words.Count(ColumnCount)}";

    public NumberValue this[int row, int column] => rows[row][column];

    public static bool IsOne(Value value) => value is ListValue { IsTuple: false, Items: [ListValue { IsTuple: false }, ..] };

    public static Matrix Of(Expansion expansion, Argument argument) =>
        new(argument, [.. RowsOf(expansion, argument).Select(row => Array.ConvertAll([.. row.AsItems()], item => item.AsNumber()))]);

    public static Matrix SquareOf(Invocation call, Argument argument, int mostRows)
    {
        var matrix = Of(call.Expansion, argument);
        if (matrix.RowCount != matrix.ColumnCount)
            throw MatrixErrors.Shape(argument.Span, $"`{call.Builtin.Name}` needs a square matrix, but {matrix.Name} is {matrix.Shape}.");
        return matrix.RowCount <= mostRows
            ? matrix
            : throw LimitErrors.Past(argument.Span, $"This {matrix.Shape} matrix", mostRows, "rows");
    }

    /// <summary>The rows of a matrix of any values.</summary>
    public static IReadOnlyList<Argument> RowsOf(Expansion expansion, Argument argument)
    {
        if (argument.Value is not ListValue)
            throw ValueErrors.WrongKind(argument, "a matrix");
        var rows = argument.AsItems();
        if (rows.Count == 0 || rows.Any(row => row.Value is not ListValue { Items.Count: > 0 }))
        {
            throw MatrixErrors.Shape(
                argument.Span,
                $"A matrix is needed here, but `{argument.Span.Excerpt}` is not a list of rows with entries.",
                "Write each row as a list: `[[2; 1]; [1; 3]]`. A vector v as one row is `[v]`.");
        }

        int[] lengths = [.. rows.Select(row => ((ListValue)row.Value).Items.Count)];
        if (Array.FindIndex(lengths, length => length != lengths[0]) is > 0 and var odd)
        {
            throw MatrixErrors.Shape(
                rows[odd].Span, $"Row {odd + 1} of this matrix has {Words.Count(lengths[odd], "item")}, but row 1 has {lengths[0]}.");
        }

        expansion.Spend((long)rows.Count * lengths[0], argument.Span);
        return rows;
    }

    /// <summary>The numbers of a list that is no matrix.</summary>
    public static NumberValue[] VectorOf(Expansion expansion, Argument argument)
    {
        if (IsOne(argument.Value))
            throw MatrixErrors.Shape(argument.Span, $"A list of numbers is needed here, but `{argument.Span.Excerpt}` is a matrix.");
        var items = argument.AsItems();
        expansion.Spend(items.Count, argument.Span);
        return [.. items.Select(item => item.AsNumber())];
    }

    public NumberValue[] Row(int row) => rows[row];

    public SourceSpan SpanAt(int row, int column) => argument.AsItems()[row].AsItems()[column].Span;

    /// <summary>The entries of a square matrix that are not constant zeros, and their places.</summary>
    public (SparsePattern Pattern, Node[] Entries) Sparse()
    {
        var places = Places().Where(place => !this[place.Row, place.Column].Node.Is(0)).ToArray();
        var pattern = new SparsePattern(RowCount, [.. places.Select(place => place.Row)], [.. places.Select(place => place.Column)]);
        return (pattern, [.. places.Select(place => this[place.Row, place.Column].Node)]);
    }

    public IEnumerable<(int Row, int Column)> Places() =>
        Enumerable.Range(0, RowCount).SelectMany(row => Enumerable.Range(0, ColumnCount).Select(column => (row, column)));
}
