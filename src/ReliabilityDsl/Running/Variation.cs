using System.Collections.Concurrent;
using ReliabilityDsl.Analyses;
using ReliabilityDsl.Binding;
using ReliabilityDsl.External;
using ReliabilityDsl.Model;

namespace ReliabilityDsl.Running;

/// <summary>
/// One call of an analysis at other values of top-level constants. The statements between them and the call that both depend on
/// them and matter to it are bound again, so it has just the effect of <c>--set</c>, wherever a constant enters.
/// </summary>
/// <param name="Parent">The pass that met the analysis. It waits while the analysis runs.</param>
/// <param name="Target">The statement that calls the analysis.</param>
/// <param name="Ordinal">Which of that statement's analyses it is.</param>
/// <param name="Tally">Counts the analysis's runs of external models.</param>
internal sealed record Variation(Pass Parent, BoundStatement Target, int Ordinal, RunTally Tally)
{
    private ConcurrentDictionary<string, ReplayPlan>? plans;

    public RunTally[] Tallies => Parent.Expansion.Script.HasExternalModels ? [.. Parent.Expansion.Tallies, Tally] : [];

    public ReplayPlan PlanFor(IReadOnlyList<string> constants) =>
        LazyInitializer.EnsureInitialized(ref plans).GetOrAdd(string.Join(' ', constants), _ => ReplayPlan.For(Parent, Target, constants));

    /// <summary>The subject's problem. The statement's earlier analyses are solved again only if it turns out to need them.</summary>
    public Problem At(params IReadOnlyList<HeldConstant> held) =>
        new SubjectReplay(this, held, solveNeighbours: false).Capture() ?? Whole(held).Problem;

    /// <summary>The subject's problem over constants that are left open; null if the script cannot be bound so.</summary>
    public Problem? Over(IReadOnlyList<HeldConstant> open)
    {
        try
        {
            var replaysAnalyses = PlanFor([.. open.Select(each => each.Name)]).Again.Any(statement => statement.Analyses.Count > 0);
            return replaysAnalyses || Parent.Expansion.Script.HasExternalModels
                ? null
                : new SubjectReplay(this, open, solveNeighbours: false).Capture();
        }
        catch (Exception failure) when (failure is not (OperationCanceledException or OutOfMemoryException))
        {
            // Whatever needs a number as the script is bound, a plug-in included, may refuse a symbol in its own way.
            return null;
        }
    }

    /// <summary>The problem and also the options, for a method that goes on to vary other constants from there.</summary>
    public (Problem Problem, BoundOptions Options) Whole(IReadOnlyList<HeldConstant> held)
    {
        var replay = new SubjectReplay(this, held, solveNeighbours: true);
        var names = Text.Words.List(held.Select(constant => $"`{constant.Name}`"));
        var problem = replay.Capture()
            ?? throw OptionErrors.Wrong(Target.Syntax.Span, $"At this value of {names}, the subject needs a result that has no answer.");
        var further = new Variation(replay, replay.Expansion.Statement, Ordinal, new RunTally(Tally.Method));
        return (problem, new BoundOptions(replay.Found!, Parent.Options, further, problem.Given is not null));
    }

    private sealed class SubjectReplay(Variation variation, IReadOnlyList<HeldConstant> held, bool solveNeighbours)
        : Replay(variation, variation.Parent, variation.Parent.Options, held)
    {
        private readonly List<string> names = [.. held.Select(constant => constant.Name)];
        private IReadOnlyList<Quantity>? subject;

        public Invocation? Found { get; private set; }

        protected override bool IsDone => subject is not null;

        public Problem? Capture()
        {
            BindAgain(ignoresOptions: !solveNeighbours);
            return subject is null || Expansion.IsPending(subject.Select(quantity => quantity.Node)) ? null : ProblemOf(subject);
        }

        protected override Value Analyse(Analysis analysis, Invocation call)
        {
            if (!IsAtTarget)
                return Call(analysis, call, solve: true);
            var count = Expansion.Statement.Analyses.Count;
            var before = count < Variation.Ordinal ? Variation.Target.Analyses[count] : null;
            if (before is { IsOpen: true })
            {
                Open(analysis, call);
                throw new SkippedException();
            }

            if (before?.Varies(names) == true)
                return Noted(before);
            if (before is not null && solveNeighbours)
                return Call(analysis, call, solve: true);
            if (count == Variation.Ordinal)
            {
                subject = Subject(analysis, call);
                Found = call;
            }

            return Noted(new ResultValue(analysis, null));
        }
    }
}
