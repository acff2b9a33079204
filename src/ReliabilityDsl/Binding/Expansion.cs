using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.External;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Syntax;
using ReliabilityDsl.Text;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Binding;

/// <summary>
/// The state of one pass of the binder, on one thread: the graph so far, the statement at hand, and how much work is left.
/// </summary>
internal sealed class Expansion(ScriptContext script, Func<IAnalysis, Invocation, Value> analyse)
{
    private const long MostNestedItems = 5 * Limits.ListLength;

    // A correlation matrix of the largest group takes more steps than a script may. So each entry of a square matrix has some free,
    // enough for a formula of distances in space, until the script has had as many entries as that matrix.
    private const int FreeStepsOfEntry = 80;

    // Those that are spent outside its formula: in the range that it runs over, and in its row.
    private const int StepsAroundEntry = 3;

    // Ctrl-C is looked for after so many steps. It is one less than a power of two.
    private const int StepsBetweenLooks = 4095;

    private static readonly object Pending = new();

    private long steps;
    private long freeEntries = MostNestedItems;
    private bool hasPending;

    public ScriptContext Script { get; } = script;

    public GraphBuilder Graph { get; init; } = new();

    /// <summary>Makes the script's own operations in <see cref="Graph"/>.</summary>
    public TieKeeper Ties => field ??= new(Graph);

    public RecentValues Recent { get; } = new();

    /// <summary>What a call of an analysis does in this pass: check it, solve it, or only note its subject.</summary>
    public Func<IAnalysis, Invocation, Value> Analyse { get; } = analyse;

    /// <summary>The statement being bound, which collects what built-ins have to report.</summary>
    public BoundStatement Statement { get; set; } = null!;

    /// <summary>
    /// Whether only the subjects of analyses are wanted, so that a sweep's list is not written out again at each of its points.
    /// </summary>
    public bool IgnoresOptions { get; set; }

    /// <summary>Whether conditions keep their <see cref="Grounds"/>, for a search to read its requirements from.</summary>
    public bool KeepsGrounds { get; set; }

    /// <summary>The tallies of the analyses that this pass works for, outermost first. They count any program that it runs.</summary>
    public IReadOnlyList<RunTally> Tallies { get; init; } = [];

    /// <summary>The row of a matrix that this pass binds the formula of, if that is all it is for.</summary>
    public RowTrace? Trace { get; init; }

    public int CallDepth { get; set; }

    /// <summary>How many <c>for</c> lists are being expanded.</summary>
    public int LoopDepth { get; set; }

    public int VariableCount { get; set; }

    /// <summary>Whether a limit for the whole script has been passed, so that nothing more should be tried.</summary>
    public bool IsExhausted { get; private set; }

    /// <summary>Whether the script has read a number from an analysis that gave none.</summary>
    public bool HasReadMissingAnswer { get; set; }

    /// <summary>Whether the script's own unit of 1/time is Hz or rad/s.</summary>
    public bool HasFrequencies =>
        Script.OwnUnits.GetValueOrDefault(ShownUnits.RadiansPerSecond.Dimension.InSI().Symbol)
            is { CountsCycles: true } or { IsAngularRate: true };

    public NumberValue Number(double value) => new(Graph.Constant(value));

    /// <summary>A number that an analysis will give. It lets dimensions be checked before anything runs.</summary>
    public NumberValue PendingNumber(Unit unit)
    {
        hasPending = true;
        return unit.Measured(Graph.Symbol(Pending));
    }

    public bool IsPending(params IEnumerable<Node> nodes) => hasPending && GraphWalk.InOrder(nodes).Exists(node => node.Symbol == Pending);

    /// <inheritdoc cref="RequireSettled(IEnumerable{Node})"/>
    public void RequireSettled(Node node)
    {
        if (!node.IsConstant)
            RequireSettled([node]);
    }

    /// <summary>Gives up the statement for now if it needs a number that an analysis has yet to give.</summary>
    public void RequireSettled(params IEnumerable<Node> nodes)
    {
        if (IsPending(nodes))
            throw new SkippedException();
    }

    public ListValue List(IReadOnlyList<Value> items, SourceSpan span)
    {
        Spend(items.Count, span);
        var total = (long)items.Count;
        var depth = 1;
        foreach (var item in items as Value[] ?? [.. items])
        {
            if ((item as ListValue ?? (item as RecordValue)?.Values) is { } inner)
            {
                total = total + inner.TotalItems;
                depth = Math.Max(depth, inner.Depth + 1);
            }
        }

        return items.Count > Limits.ListLength ? throw LimitErrors.ListTooLong(span, items.Count)
            : total > MostNestedItems ? throw LimitErrors.Past(span, "These nested lists", MostNestedItems, "items in all")
            : depth > Limits.Nesting ? throw LimitErrors.Past(span, "These nested lists", Limits.Nesting, "levels")
            : new ListValue(items, total, depth);
    }

    /// <summary>A whole row of a square matrix by <see cref="RowTrace"/>, at the price of its entries; null if there is none.</summary>
    public ListValue? MatrixRow(ComprehensionSyntax loop, Scope scope, IReadOnlyList<Value> items, Stack<Rounded[]> spare)
    {
        if (freeEntries < items.Count || Graph.ForgetsConstants || KeepsGrounds)
            return null;
        if (RowTrace.Row(this, loop, scope, items, FreeStepsOfEntry - StepsAroundEntry, spare) is not { } row)
            return null;
        Script.Cancellation.ThrowIfCancellationRequested();
        freeEntries -= items.Count;
        steps -= (StepsAroundEntry - 1) * items.Count;
        return row;
    }

    /// <summary>An entry of a square matrix. Equal numbers become one value, so that a matrix of millions takes little memory.</summary>
    public Value MatrixEntry(ExpressionSyntax formula, Scope scope, Dictionary<Rounded, Value> known)
    {
        if (freeEntries == 0 || Graph.ForgetsConstants)
            return this.ValueOf(formula, scope);
        freeEntries--;
        var before = steps;
        Graph.ForgetsConstants = true;
        try
        {
            var entry = this.ValueOf(formula, scope);
            if (entry is not NumberValue { Node.IsConstant: true } number)
                return entry;
            steps = Math.Max(before - StepsAroundEntry, steps - FreeStepsOfEntry);
            Script.Cancellation.ThrowIfCancellationRequested();
            var isBare = number is { Dimension.IsPlain: true, Written: null, Name: null, FitsAnyDimension: false, Mark: NumberMark.None };
            return !isBare || known.TryAdd(Rounded.Of(number.Node), entry) ? entry : known[Rounded.Of(number.Node)];
        }
        finally
        {
            Graph.ForgetsConstants = false;
        }
    }

    public Unit UnitOf(NumberValue number) =>
        number.Written
        ?? (number.Mark == NumberMark.AngularRate && HasFrequencies ? ShownUnits.RadiansPerSecond : UnitOf(number.Dimension));

    /// <summary>The script's own unit of a dimension, else SI. Neither Hz nor rad/s is lent to what may be the other.</summary>
    public Unit UnitOf(Dimension dimension)
    {
        var si = dimension.IsPlain ? Unit.None : dimension.InSI();
        var own = si.IsNone ? null : Script.OwnUnits.GetValueOrDefault(si.Symbol);
        return own is null || own.CountsCycles || own.IsAngularRate ? si : own;
    }

    /// <summary>Reports a doubt, once for each place.</summary>
    public void Warn(Diagnostic warning)
    {
        if (warning.Span.IsBuiltIn)
            warning = StructureLibrary.AtCall(warning, Graph.Span);
        if (Statement.Diagnostics.Count < Limits.Errors
            && !Statement.Diagnostics.Exists(known => known.Span == warning.Span && known.Code == warning.Code))
            Statement.Diagnostics.Add(warning);
    }

    /// <summary>Counts the step of evaluating one expression.</summary>
    public void Step(ExpressionSyntax syntax)
    {
        if ((steps & StepsBetweenLooks) != StepsBetweenLooks && steps < Limits.ExpansionSteps && Graph.Size <= Limits.GraphSize)
            steps++;
        else
            Spend(1, syntax.Span);
    }

    /// <summary>Counts work, so that every script ends soon or is refused.</summary>
    public void Spend(long work, SourceSpan span)
    {
        var before = steps;
        steps += work;
        if ((before | StepsBetweenLooks) != (steps | StepsBetweenLooks))
            Script.Cancellation.ThrowIfCancellationRequested();
        if (steps <= Limits.ExpansionSteps && Graph.Size <= Limits.GraphSize)
            return;
        IsExhausted = true;
        throw steps > Limits.ExpansionSteps
            ? LimitErrors.Past(span, "Expanding the script's functions and lists", Limits.ExpansionSteps, "steps")
            : LimitErrors.Past(span, "The expanded script", Limits.GraphSize, "operations and distinct numbers");
    }
}

/// <summary>Gives up a statement without a message: what it needs has failed already, or will be known only once analyses run.</summary>
internal sealed class SkippedException : Exception;
