using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Syntax;

namespace ReliabilityDsl.Binding;

/// <summary>
/// Works out a row of a large matrix of plain numbers at once. Its formula is bound a single time, over inputs that stand for the items
/// of the row's loop, and the graph that comes out is folded for all of them together.
/// </summary>
/// <remarks>It reports nothing. Where anything is amiss it gives no row, and binding entry by entry then says what.</remarks>
internal sealed class RowTrace
{
    private readonly Expansion scratch;
    private readonly int length;
    private readonly NodeMap<Rounded[]> columns = new();
    private readonly Stack<Rounded[]> spare;
    private readonly List<Rounded[]> taken = [];
    private int inputs;

    private RowTrace(Expansion expansion, int length, Stack<Rounded[]> spare)
    {
        this.length = length;
        this.spare = spare;
        var statement = new BoundStatement(expansion.Statement.Syntax, expansion.Statement.Position);
        scratch = new Expansion(expansion.Script, (_, _) => throw new SkippedException())
        {
            Statement = statement,
            Trace = this,
            CallDepth = expansion.CallDepth,
        };
    }

    /// <summary>The list that the loop makes of these items; null if it is no such row, or its formula takes more steps.</summary>
    /// <param name="expansion">The pass.</param>
    /// <param name="loop">The row's <c>for</c>.</param>
    /// <param name="scope">Around it.</param>
    /// <param name="items">What it runs over.</param>
    /// <param name="mostSteps">For the formula.</param>
    /// <param name="spare">Columns of this length that earlier rows have done with.</param>
    public static ListValue? Row(
        Expansion expansion, ComprehensionSyntax loop, Scope scope, IReadOnlyList<Value> items, int mostSteps, Stack<Rounded[]> spare)
    {
        var trace = new RowTrace(expansion, items.Count, spare);
        try
        {
            trace.scratch.Spend(Limits.ExpansionSteps - mostSteps, loop.Span);
            var item = new Argument(trace.StandIn(items as Value[] ?? [.. items]), loop.Source.Span);
            var entry = trace.scratch.ValueOf(loop.Body, scope.With(loop.Names, item));
            var isQuiet = trace.scratch.Statement.Diagnostics.Count == 0;
            return isQuiet && entry is NumberValue { Dimension.IsPlain: true, Written: null, Mark: NumberMark.None, IsSystem: false } number
                ? NumberColumn.Of(trace.ColumnOf(number.Node))
                : null;
        }
        catch (Exception failure) when (failure is ScriptException or SkippedException)
        {
            return null;
        }
        finally
        {
            trace.taken.ForEach(spare.Push);
        }
    }

    /// <summary>Whether a built-in does the same to a stand-in as to a constant. Others might take it for a random variable.</summary>
    public static bool MayCall(Builtin builtin) => builtin.Group is MathBuiltins.Heading or ListBuiltins.Heading;

    /// <summary>What stands for the items of a list that an index picks along the row.</summary>
    public Value Item(ListValue list, Argument index)
    {
        var positions = ColumnOf(index.AsPlainNumber(scratch, "an index").Node);
        var items = list.Items;
        var picked = new Value[length];
        for (var i = 0; i < length; i++)
        {
            var place = positions[i].Value - list.FirstIndex;
            picked[i] = double.IsInteger(place) && place >= 0 && place < items.Count ? items[(int)place] : throw new SkippedException();
        }

        return StandIn(picked);
    }

    /// <summary>As <see cref="TieKeeper.Whole"/> of a constant, along the row.</summary>
    public Node Whole(Node x) => scratch.Graph.Call(WholeIfTied.Instance, x, scratch.Graph.Constant(0));

    // One value for many that differ only in their numbers: constants in one unit, or short lists of such.
    private Value StandIn(Value[] values) => values[0] is ListValue first ? ListStandIn(first, values) : NumberStandIn(values);

    private ListValue ListStandIn(ListValue first, Value[] values)
    {
        if (!Array.TrueForAll(values, IsAlike))
            throw new SkippedException();
        scratch.Spend(first.Items.Count, default);
        var parts = new Value[first.Items.Count];
        for (var k = 0; k < parts.Length; k++)
            parts[k] = StandIn(Array.ConvertAll(values, value => ((ListValue)value).Items[k]));
        return first with { Items = parts };

        bool IsAlike(Value value) =>
            value is ListValue list && list.Items.Count == first.Items.Count
            && list.IsTuple == first.IsTuple && list.FirstIndex == first.FirstIndex;
    }

    private NumberValue NumberStandIn(Value[] values)
    {
        var model = values[0] as NumberValue ?? throw new SkippedException();
        var column = NewColumn();
        for (var i = 0; i < length; i++)
        {
            column[i] = values[i] is NumberValue { Node.IsConstant: true } number && number.Dimension == model.Dimension
                ? Rounded.Of(number.Node)
                : throw new SkippedException();
        }

        var input = scratch.Graph.Input(inputs++);
        columns[input] = column;
        return new NumberValue(input, model.Dimension) { Written = model.Written, Mark = model.Mark };
    }

    private Rounded[] NewColumn()
    {
        taken.Add(spare.TryPop(out var column) ? column : new Rounded[length]);
        return taken[^1];
    }

    private Rounded[] ColumnOf(Node root)
    {
        foreach (var node in GraphWalk.InOrder([root], columns.ContainsKey))
        {
            if (!columns.ContainsKey(node))
                columns[node] = Folded(node);
        }

        return columns[root];
    }

    // As the binder folds constants, which keeps their ties by itself.
    private Rounded[] Folded(Node node)
    {
        if (node.Op == Op.Call && node.Function is WholeIfTied)
            return Wholes(columns[node[0]]);
        var isDifference = node.Op == Op.Call && node.Function is TiedDifference;
        if (!isDifference && node.Op is Op.Symbol or Op.Input or Op.Call or Op.Dot)
            throw new SkippedException();
        var result = NewColumn();
        if (node.IsConstant)
            Array.Fill(result, Rounded.Of(node));
        else if (node.Op == Op.Select)
            Choose(columns[node[0]], columns[node[1]], columns[node[2]], result);
        else
            Rounded.Apply(isDifference ? Op.Subtract : node.Op, columns[node[0]], columns[node[Math.Min(1, node.Arity - 1)]], result);
        return result;
    }

    private Rounded[] Wholes(Rounded[] column)
    {
        var result = NewColumn();
        for (var i = 0; i < length; i++)
            result[i] = column[i].WholeIfTied();
        return result;
    }

    private static void Choose(Rounded[] margins, Rounded[] whenTrue, Rounded[] whenFalse, Rounded[] result)
    {
        for (var i = 0; i < result.Length; i++)
            result[i] = margins[i].Value < 0 ? whenTrue[i] : margins[i].Value >= 0 ? whenFalse[i] : margins[i];
    }
}
