using ReliabilityDsl.Analyses;
using ReliabilityDsl.Binding;
using ReliabilityDsl.External;
using ReliabilityDsl.Model;
using ReliabilityDsl.Syntax;

namespace ReliabilityDsl.Running;

/// <summary>
/// The subject of one analysis at other values of a top-level constant. The statements between the two that both depend on the
/// constant and matter to the subject are bound again, so it has just the effect of <c>--set</c>, wherever the constant enters.
/// </summary>
/// <param name="parent">The pass that met the analysis. It waits while the analysis runs.</param>
/// <param name="target">The statement that calls the analysis.</param>
/// <param name="ordinal">Which of that statement's analyses it is.</param>
/// <param name="name">The constant.</param>
/// <param name="tally">Counts the analysis's runs of external models.</param>
internal sealed class Variation(Pass parent, BoundStatement target, int ordinal, string name, RunTally tally)
{
    private Plan? plan;

    public Problem At(NumberValue constant, double value)
    {
        var steps = LazyInitializer.EnsureInitialized(ref plan, MakePlan);
        RunTally[] tallies = parent.Expansion.Script.HasExternalModels ? [.. parent.Expansion.Tallies, tally] : [];

        // Other analyses earlier in the same statement are solved again only if the subject turns out to need them.
        return new Replay(parent, steps, tallies, name, constant, value, solveNeighbours: false).Capture(target, ordinal)
            ?? new Replay(parent, steps, tallies, name, constant, value, solveNeighbours: true).Capture(target, ordinal)
            ?? throw OptionErrors.Wrong(target.Syntax.Span, $"At this value of `{name}`, the subject needs a result that has no answer.");
    }

    private Plan MakePlan()
    {
        var first = parent.Globals[name].Statement;
        var above = Enumerable.Range(0, target.Position).Select(parent.StatementAt).ToList();
        var needed = new HashSet<string>(target.Mentions, Text.LookAlikes.Comparer);
        var relevant = new Stack<BoundStatement>();
        for (var position = above.Count - 1; position > first; position--)
        {
            if (!above[position].StatesDependence && !Defined(above[position]).Any(needed.Contains))
                continue;
            needed.UnionWith(above[position].Mentions);
            relevant.Push(above[position]);
        }

        var changed = new HashSet<string>(Text.LookAlikes.Comparer) { name };
        var again = new List<BoundStatement>();
        foreach (var statement in relevant.Where(statement => statement.Mentions.Any(changed.Contains)))
        {
            again.Add(statement);
            changed.UnionWith(Defined(statement));
        }

        return new(again, [.. above.Where(statement => statement.StatesDependence).Select(statement => statement.Position)]);

        static IEnumerable<string> Defined(BoundStatement statement) =>
            SyntaxNames.Defined(statement.Syntax).Select(defined => defined.Name);
    }

    private sealed record Plan(IReadOnlyList<BoundStatement> Again, IReadOnlyList<int> Dependences);

    private sealed class Replay : Pass
    {
        private readonly Pass parent;
        private readonly Plan plan;
        private readonly bool solveNeighbours;
        private readonly Dictionary<string, Value> replaced;
        private readonly Dictionary<int, BoundStatement> rebound = [];
        private BoundStatement? target;
        private int ordinal;
        private IReadOnlyList<Quantity>? subject;

        public Replay(Pass parent, Plan plan, RunTally[] tallies, string name, NumberValue constant, double value, bool solveNeighbours)
            : base(parent.Expansion.Script, parent.Options, tallies)
        {
            this.parent = parent;
            this.plan = plan;
            this.solveNeighbours = solveNeighbours;
            Varied = [.. parent.Varied, name];
            replaced = parent.Replaced is null ? [] : new(parent.Replaced);
            replaced[name] =
                constant with { Node = Expansion.Graph.Constant(value), FitsAnyDimension = constant.FitsAnyDimension && value == 0 };
        }

        public override IReadOnlyDictionary<string, Definition> Globals => parent.Globals;

        public override IReadOnlyDictionary<string, Value> Replaced => replaced;

        public override IReadOnlyList<string> Varied { get; }

        public override BoundStatement StatementAt(int position) => rebound.GetValueOrDefault(position) ?? parent.StatementAt(position);

        public override IReadOnlyList<Link> Links()
        {
            var links = new List<Link>();
            foreach (var position in plan.Dependences.TakeWhile(position => position < Expansion.Statement.Position))
                links.AddRange(StatementAt(position).Links);
            return Expansion.Script.IsInteractive ? LinkRules.Latest(links) : links;
        }

        public Problem? Capture(BoundStatement statement, int call)
        {
            target = statement;
            ordinal = call;
            try
            {
                foreach (var earlier in plan.Again)
                    Rebind(earlier.Syntax, earlier.Position);
                Expansion.IgnoresOptions = !solveNeighbours;
                Bind(statement.Syntax, statement.Position);
            }
            catch (Exception failure) when (failure is SkippedException || (subject is not null && failure is Diagnostics.ScriptException))
            {
                // What the statement goes on to do with the result does not matter here.
            }

            return subject is null || Expansion.IsPending(subject.Select(quantity => quantity.Node)) ? null : ProblemOf(subject);
        }

        protected override Value Analyse(Analysis analysis, Invocation call)
        {
            var statement = Expansion.Statement;
            var count = statement.Analyses.Count;
            if (statement.Position != target!.Position)
                return Call(analysis, call, solve: true);

            // An analysis that itself varies this constant does not depend on its value.
            var known = count < ordinal && target.Analyses[count].Varied?.Name == Varied[^1] ? target.Analyses[count] : null;
            if (count < ordinal && known is null && solveNeighbours)
                return Call(analysis, call, solve: true);
            if (count == ordinal)
                subject = Subject(analysis, call);
            statement.Analyses.Add(known ?? new ResultValue(analysis, null));
            return statement.Analyses[^1];
        }

        private void Rebind(StatementSyntax syntax, int position)
        {
            foreach (var (defined, value) in (rebound[position] = Bind(syntax, position)).Definitions)
            {
                if (!Varied.Contains(defined.Name))
                    replaced[defined.Name] = value;
            }
        }
    }
}
