using ReliabilityDsl.Analyses;
using ReliabilityDsl.Binding;
using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Execution;
using ReliabilityDsl.External;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Methods.Optimisation;
using ReliabilityDsl.Model;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Running;

/// <summary>The objective and the requirements of a search at one point. The search says what each analysis in them gives.</summary>
internal sealed class GoalReplay : Replay
{
    private readonly List<HeldConstant> held;
    private readonly ReadingRequest request;
    private readonly GoalReplay? beside;
    private readonly Dictionary<CallPlace, InnerAnalysis> analyses = [];
    private readonly Dictionary<CallPlace, (IReadOnlyList<Link> Links, Problem Problem)> problems = [];
    private bool isOpen;
    private GoalReading? reading;

    private GoalReplay(
        Variation variation, List<HeldConstant> held, List<HeldConstant> changed, ReadingRequest request, GoalReplay? beside)
        : base(variation, beside ?? variation.Parent, OptionsFor(variation.Parent.Options, request.Replicate), changed)
    {
        this.held = held;
        this.request = request;
        this.beside = beside;
        Expansion.KeepsGrounds = true;
    }

    protected override bool IsDone => reading is not null;

    // Of the call that is being solved.
    private CallPlace Place => new(Expansion.Statement.Position, Expansion.Statement.Analyses.Count - 1);

    public static GoalReading Read(Variation variation, List<HeldConstant> held, ReadingRequest request)
    {
        if (request.IsSymbolic)
            held = [.. held.Select((constant, i) => constant with { Symbol = new OpenConstant(i) })];

        // Beside another point, only what depends on the constants that differ is bound again.
        var beside = request.Beside?.Source as GoalReplay;
        var changed = beside is null ? held : [.. held.Where((constant, i) => constant.Value != beside.held[i].Value)];
        var replay = new GoalReplay(variation, held, changed.Count > 0 ? changed : held, request, beside);
        try
        {
            replay.BindAgain(ignoresOptions: false);
            return replay.reading ?? replay.Faulty("It needs a result that has no answer.");
        }
        catch (ScriptException error)
        {
            return replay.Faulty(error.Message);
        }
    }

    protected override Value Analyse(Analysis analysis, Invocation call)
    {
        if (IsDone)
            return Noted(new ResultValue(analysis, null));
        var before = isOpen ? null : Counterpart(analysis);
        if (IsAtTarget && ReferenceEquals(before, Variation.Target.Analyses[Variation.Ordinal]))
            return ReadGoal(analysis, call);
        if (before is { IsOpen: true })
        {
            Open(analysis, call);
            throw new SkippedException();
        }

        if (before is { VariedNames.Count: > 0 } && before.Varies(held.Select(constant => constant.Name).Where(ReachesStatement)))
            return Noted(before);
        var value = Call(analysis, call, solve: true);
        if (request.IsSymbolic)
            return new TracedResultValue(SymbolOf(0), SymbolOf(1));
        var inner = analyses[Place];
        inner.Result = value.Result!;
        return value with { InFull = inner.InFull };
    }

    protected override Solver SolverFor(Analysis analysis, AnalysisCall options, RunTally tally)
    {
        var solver = base.SolverFor(analysis, options, tally);
        return (problem, _) =>
        {
            var place = Place;
            var inner = request.Answer(new InnerCall(place, problem, analysis.IsMethod ? analysis.Kind : null, solver.Invoke));
            analyses[place] = inner;
            return inner.Result;
        };
    }

    // A subject that the changed constant does not reach is the same problem, and the search need not solve it again.
    protected override Problem ProblemOf(IReadOnlyList<Quantity> quantities)
    {
        var links = Links();
        if (beside is not null && beside.problems.TryGetValue(Place, out var known) && known.Links.SequenceEqual(links)
            && quantities is [var subject] && known.Problem.AsWritten is [var other]
            && subject with { Node = other.Node } == other && Likeness.Holds(subject.Node, other.Node))
            return known.Problem;
        var problem = base.ProblemOf(quantities);
        problems[Place] = (links, problem);
        return problem;
    }

    private static RunOptions OptionsFor(RunOptions run, int replicate)
    {
        // Seeds have 53 bits.
        const int SpareBits = 11;
        var other = (long)(SplitMix.At((ulong)(run.Seed ?? RunContext.DefaultSeed), (ulong)replicate) >> SpareBits);
        return run with { OpenDraws = null, Seed = replicate == 0 ? run.Seed : other };
    }

    // The same call as the script's own pass made it. Calls of other analyses may come and go with the constants, and are not counted.
    private ResultValue? Counterpart(Analysis analysis)
    {
        if (analysis.IsMethod)
            return null;
        var statement = Expansion.Statement;
        var earlier = statement.Analyses.Count(value => value.Analysis == analysis);
        var original = IsAtTarget ? Variation.Target : Variation.Parent.StatementAt(statement.Position);
        return original.Analyses.Where(value => value.Analysis == analysis).ElementAtOrDefault(earlier);
    }

    // That of β, or the one after it for pf, of the analysis that was called last.
    private Node SymbolOf(int offset) => Expansion.Graph.Symbol(new OpenConstant(held.Count + (2 * (analyses.Count - 1)) + offset));

    private bool ReachesStatement(string constant) =>
        IsAtTarget || Variation.PlanFor([constant]).Again.Any(statement => statement.Position == Expansion.Statement.Position);

    private ResultValue ReadGoal(Analysis analysis, Invocation call)
    {
        isOpen = true;
        var (objective, requirements) = Open(analysis, call);
        var number = GoalArguments.ObjectiveOf(objective);
        reading = new GoalReading([.. request.Values], GoalArguments.ValueOf(number), Expansion.UnitOf(number), analyses)
        {
            Requirements = GoalArguments.RequirementsIn(Expansion, requirements),
            ObjectiveGraph = number.Node,
            RunsPrograms = Expansion.Script.HasExternalModels,
            Source = this,
        };
        return new ResultValue(analysis, null);
    }

    private GoalReading Faulty(string fault) => new([.. request.Values], double.NaN, Units.Unit.None, analyses) { Fault = fault };
}
