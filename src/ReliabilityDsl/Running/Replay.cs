using ReliabilityDsl.Analyses;
using ReliabilityDsl.Binding;
using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Model;

namespace ReliabilityDsl.Running;

/// <summary>A top-level constant, and the value in SI to hold it at.</summary>
internal sealed record HeldConstant(NumberValue Constant, double Value)
{
    public string Name => Constant.Name!;

    /// <summary>The symbol to stand in place of the value, if the constant is to be left open.</summary>
    public OpenConstant? Symbol { get; init; }
}

/// <summary>A pass that holds some constants at other values, and binds again as far as the call that varies them.</summary>
internal abstract class Replay : Pass
{
    private readonly Pass parent;
    private readonly ReplayPlan plan;
    private readonly Dictionary<string, Value> replaced;
    private readonly Dictionary<int, BoundStatement> rebound = [];

    /// <param name="variation">The call.</param>
    /// <param name="parent">Has all that is not bound again: the pass that met the call, or another replay of it.</param>
    /// <param name="options">Those of the run, or with another seed.</param>
    /// <param name="held">The constants that differ from the parent's.</param>
    protected Replay(Variation variation, Pass parent, RunOptions options, IReadOnlyList<HeldConstant> held)
        : base(parent.Expansion.Script, options, variation.Tallies)
    {
        this.parent = parent;
        Variation = variation;
        List<string> names = [.. held.Select(constant => constant.Name)];
        plan = variation.PlanFor(names);
        Varied = [.. parent.Varied, .. names];
        Expansion.KeepsGrounds = parent.Expansion.KeepsGrounds;
        replaced = parent.Replaced is null ? [] : new(parent.Replaced);
        foreach (var each in held)
        {
            var node = each.Symbol is { } symbol ? Expansion.Graph.Symbol(symbol) : Expansion.Graph.Constant(each.Value);
            replaced[each.Name] = each.Constant with { Node = node, FitsAnyDimension = each.Constant.FitsAnyDimension && node.Is(0) };
        }
    }

    public override IReadOnlyDictionary<string, Definition> Globals => parent.Globals;

    public override IReadOnlyDictionary<string, Value> Replaced => replaced;

    public override IReadOnlyList<string> Varied { get; }

    protected Variation Variation { get; }

    protected bool IsAtTarget => Expansion.Statement.Position == Variation.Target.Position;

    /// <summary>Whether the call has been reached, and all that was wanted of it is had.</summary>
    protected abstract bool IsDone { get; }

    public override BoundStatement StatementAt(int position) => rebound.GetValueOrDefault(position) ?? parent.StatementAt(position);

    public override IReadOnlyList<Link> Links()
    {
        var links = new List<Link>();
        foreach (var position in plan.Dependences.TakeWhile(position => position < Expansion.Statement.Position))
            links.AddRange(StatementAt(position).Links);
        return Expansion.Script.IsInteractive ? LinkRules.Latest(links) : links;
    }

    /// <summary>Binds the statements of the plan, and then that of the call.</summary>
    /// <param name="ignoresOptions">Whether only the subjects of that statement's analyses are wanted.</param>
    protected void BindAgain(bool ignoresOptions)
    {
        try
        {
            foreach (var earlier in plan.Again)
                Rebind(earlier);
            Expansion.IgnoresOptions = ignoresOptions;
            Bind(Variation.Target.Syntax, Variation.Target.Position);
        }
        catch (Exception failure) when (failure is SkippedException || (IsDone && failure is ScriptException))
        {
            // What the statement goes on to do with the result does not matter here.
        }
    }

    /// <summary>Counts a call as made, with this for its value.</summary>
    protected ResultValue Noted(ResultValue value)
    {
        Expansion.Statement.Analyses.Add(value);
        return value;
    }

    /// <summary>Expands the objective and the requirements of a search. The call that is sought may be in them.</summary>
    protected (Argument Objective, Argument? Requirements) Open(Analysis analysis, Invocation call)
    {
        Noted(new ResultValue(analysis, null) { IsOpen = true });
        var objective = DeferredValue.Expand(Expansion, call[0]);
        var method = call.Option("method")?.Value as BuiltinValue;
        var deferred = call.Option(DeferredValue.Requirements)
            ?? method?.Given.Where(given => given.Name?.Name == DeferredValue.Requirements).Cast<Argument?>().FirstOrDefault();
        return (objective, deferred is { } requirements ? DeferredValue.Expand(Expansion, requirements) : null);
    }

    private void Rebind(BoundStatement earlier)
    {
        foreach (var (defined, value) in (rebound[earlier.Position] = Bind(earlier.Syntax, earlier.Position)).Definitions)
        {
            if (!Varied.Contains(defined.Name))
                replaced[defined.Name] = value;
        }
    }
}
