using ReliabilityDsl.Analyses;
using ReliabilityDsl.Dependence;
using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Distributions;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;
using ReliabilityDsl.Running;
using ReliabilityDsl.Units;

namespace ReliabilityDsl;

/// <summary>A model built in code, with g as a delegate. The methods are those of scripts, but see g only as a black box.</summary>
/// <remarks>
/// g is given the variables' values in the order that they were added, and fails where it is below 0; NaN means undefined.
/// It is called from several threads at once unless <see cref="RunOptions.Threads"/> is 1. What it throws reaches the caller.
/// </remarks>
/// <example><code>
/// var model = new ReliabilityModel();
/// var r = model.Add("R", Distribution.Create("LogNormal", ("mean", 300), ("cov", 0.1)));
/// var s = model.Add("S", Distribution.Create("Gumbel", ("mean", 100), ("sd", 15)));
/// Console.WriteLine(model.Form(x => x[r] - x[s]).Beta);
/// </code></example>
public sealed class ReliabilityModel
{
    private readonly List<RandomVariable> variables = [];
    private readonly HashSet<string> names = [];
    private readonly List<Link> links = [];

    /// <summary>Seed, threads and progress.</summary>
    public RunOptions Options { get; init; } = new();

    /// <summary>Adds a variable, and returns its position in the array that g is given.</summary>
    /// <exception cref="ArgumentException">The name is taken.</exception>
    public int Add(string name, Distribution distribution)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(distribution);
        if (!names.Add(name))
            throw new ArgumentException($"There is already a variable named '{name}'.", nameof(name));
        variables.Add(new RandomVariable(name, variables.Count, new FixedLaw(distribution), Unit.None));
        return variables.Count - 1;
    }

    /// <summary>States the correlation of two variables, by the positions that <see cref="Add"/> returned.</summary>
    /// <exception cref="ArgumentException">The two cannot have it.</exception>
    public void Correlate(int first, int second, double correlation, CorrelationKind kind = CorrelationKind.Pearson)
    {
        ArgumentOutOfRangeException.ThrowIfEqual(first, second);
        if (!(Math.Abs(correlation) <= 1))
            throw new ArgumentOutOfRangeException(nameof(correlation), "A correlation is from -1 to 1.");
        var a = variables[Math.Min(first, second)];
        var b = variables[Math.Max(first, second)];
        links.Add(Guarded(() => CorrelationLink.Of([a, b], kind, PairTable.Uniform(2, correlation), default)));
    }

    /// <summary>First-order reliability, with derivatives of g by differences.</summary>
    /// <inheritdoc cref="Analyse"/>
    public FormResult Form(Func<double[], double> g, CancellationToken cancellation = default) =>
        (FormResult)Analyse("form", g, null, cancellation);

    /// <summary>Monte Carlo simulation with so many samples.</summary>
    /// <inheritdoc cref="Analyse"/>
    public McsResult MonteCarlo(Func<double[], double> g, long samples = 1_000_000, CancellationToken cancellation = default) =>
        (McsResult)Analyse("mcs", g, new Dictionary<string, object> { ["samples"] = samples }, cancellation);

    /// <summary>Chooses methods and checks them against each other, to a coefficient of variation of the estimate.</summary>
    /// <inheritdoc cref="Analyse"/>
    public SolveResult Solve(Func<double[], double> g, double cov = 0.01, CancellationToken cancellation = default) =>
        (SolveResult)Analyse("solve", g, new Dictionary<string, object> { ["cov"] = cov }, cancellation);

    /// <summary>
    /// Any method that finds a pf, by the name and with the options (numbers, strings or booleans) that a script would give.
    /// </summary>
    /// <exception cref="ArgumentException">The method or an option is wrong, or the correlations cannot hold together.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled before there was an estimate.</exception>
    public AnalysisResult Analyse(
        string method, Func<double[], double> g, IReadOnlyDictionary<string, object>? options = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(g);
        var methods = Analysis.All.Where(candidate => candidate.IsMethod).ToList();
        var analysis = methods.Find(candidate => candidate.Name == method)
            ?? throw new ArgumentException(
                $"The methods are {Text.Words.List(methods.Select(known => known.Name), most: 20)}.", nameof(method));
        var solver = Guarded(() =>
            analysis.Configure(BoundOptions.FromCode(analysis, options ?? new Dictionary<string, object>(), Options)));
        var problem = Guarded(() => ProblemOf(g));
        var context = Options.NewContext(cancellation) with { Progress = Options.Progress };
        return ResultReview.WithCautions(solver(problem, context) with { Problem = problem });
    }

    private static T Guarded<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (ScriptException error)
        {
            throw new ArgumentException($"{error.Diagnostic.Message} {error.Diagnostic.Hint}".TrimEnd(), error);
        }
    }

    private Problem ProblemOf(Func<double[], double> g)
    {
        LinkRules.Check(links);
        var graph = new GraphBuilder();
        return new Problem(new Quantity(graph.Call(new BlackBox(g), [.. variables.Select(graph.Symbol)]), "g", Unit.None), [.. links]);
    }

    private sealed class BlackBox(Func<double[], double> g) : GraphFunction
    {
        public override string Name => "g";

        public override double Evaluate(ReadOnlySpan<double> arguments) => g(arguments.ToArray());
    }
}
