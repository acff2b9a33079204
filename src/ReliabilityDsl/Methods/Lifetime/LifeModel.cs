using ReliabilityDsl.Calculus;
using ReliabilityDsl.Compilation;
using ReliabilityDsl.Compilation.Blocks;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Model;
using ReliabilityDsl.Model.Processes;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.Lifetime;

/// <summary>
/// A limit state over time, in two parts. What depends on the fixed variables alone is computed once for a history. The rest is the
/// <see cref="Body"/>, whose inputs are the time, the value of each load, and then those fixed parts.
/// </summary>
internal sealed class LifeModel
{
    /// <summary>An instant lasts this part of the life: far more than rounding, and too little for two to meet.</summary>
    public const double Instant = 1e-11;

    /// <summary>A jump at a random time is narrowed down to this part of the life: a second and a half in 50 years.</summary>
    public const double Finest = 1.0 / (1 << 30);

    // Past this many jumps at fixed times, each history finds them for itself.
    private const int MostSwitches = 20_000;

    private readonly ScalarProgram fixedPartsAt;

    /// <param name="problem">The limit state at one time.</param>
    /// <param name="loads">Its random functions of time.</param>
    /// <param name="evidence">What it is conditional on.</param>
    public LifeModel(Problem problem, IReadOnlyList<Load> loads, LifeEvidence? evidence)
    {
        Evidence = evidence;
        Problem = problem;
        Loads = loads;
        var graph = new GraphBuilder();
        Node[] arguments = [graph.Symbol(problem.Subject.Time!), .. loads.Select(load => graph.Symbol(load.Variable))];
        var formula = Formula.Hoisted([graph.Own(problem.Subject.Node)], arguments);
        Body = GraphWalk.InOrder(formula.Bodies);
        InputCount = formula.InputCount;
        Program = new ScalarProgram(formula.Bodies, InputCount);
        HasTime = Body.Exists(node => node.Op == Op.Input && node.Index == 0);
        WorkOfValue = 15 + (4 * Cost.OfGraphs(formula.Bodies));

        Node[] parts = [.. formula.Operands, .. loads.SelectMany(load => load.Law.Operands), evidence?.LogWeight ?? graph.Constant(0)];
        Fixed = problem.Asking([.. parts.Select(part => new Quantity(part, "", Units.Unit.None))], evidence?.Map, []);
        var overU = Fixed.Space.Express(parts);
        FixedParts = new BlockProgram(overU, Fixed.Dimension);
        fixedPartsAt = new ScalarProgram(overU, Fixed.Dimension);
        FixedPartCount = parts.Length;
        WorkOfFixedParts = Cost.OfGraphs(overU) + (5 * Fixed.Dimension);
        Switches = FindSwitches();
    }

    public Problem Problem { get; }

    public LifeEvidence? Evidence { get; }

    public ServiceLife Life => Problem.Subject.Time!.Life!;

    public double Until => Life.Until;

    /// <summary>Times that are this near are the same.</summary>
    public double Slack => ServiceLife.Rounding * Until;

    public IReadOnlyList<Load> Loads { get; }

    /// <summary>Each node after its operands; the last is g.</summary>
    public List<Node> Body { get; }

    public int InputCount { get; }

    public ScalarProgram Program { get; }

    /// <summary>Whether g changes with time by itself, apart from the loads.</summary>
    public bool HasTime { get; }

    /// <summary>The space of the fixed variables.</summary>
    public Problem Fixed { get; }

    /// <summary>From that space, the body's further inputs, the parameters of each load's law, and the evidence's log weight.</summary>
    public BlockProgram FixedParts { get; }

    public int FixedPartCount { get; }

    /// <summary>The times at which g jumps whatever the variables are, such as repairs; rising.</summary>
    public double[] Switches { get; }

    public double WorkOfValue { get; }

    public double WorkOfFixedParts { get; }

    public static List<Load> LoadsOf(Problem problem) =>
    [
        .. problem.Space.Named.Where(variable => variable.Motion is not null)
            .Select(variable => new Load(variable, problem.LawOf(variable), variable.Motion!)),
    ];

    /// <summary>The <see cref="FixedParts"/> at one point.</summary>
    public double[] FixedPartsAt(double[] u) => fixedPartsAt.EvaluateAll(u);

    // Each step function of the time alone is bisected, by its enclosure, down to where it changes.
    private double[] FindSwitches()
    {
        var graph = new GraphBuilder();
        var random = Formula.Dependents([Body[^1]], Body.Where(node => node.Op == Op.Input && node.Index > 0));
        var steps = Body.Select(node => node.Op switch
        {
            Op.Select => graph.Select(node[0], graph.Constant(0), graph.Constant(1)) is var step && !random.Contains(node[0]) ? step : null,
            Op.Floor or Op.Ceiling or Op.Sign when !random.Contains(node) => node,
            _ => null,
        });
        var switches = new List<double>();
        var looks = 0;
        foreach (var step in steps.OfType<Node>())
            Bisect(new IntervalProgram(step).Given([]), 0, Until);
        return [.. switches.Order()];

        void Bisect(Func<Enclosure, Enclosure> step, double from, double to)
        {
            const int LooksForOne = 80;
            if (++looks > LooksForOne * Math.Min(MostSwitches, switches.Count + 100) || step(new Enclosure(from, to)).IsPoint)
                return;
            var middle = (from + to) / 2;
            if (to - from < Slack / 4)
            {
                switches.Add(middle);
                return;
            }

            Bisect(step, from, middle);
            Bisect(step, middle, to);
        }
    }
}
