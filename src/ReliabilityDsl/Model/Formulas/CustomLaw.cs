using ReliabilityDsl.Calculus;
using ReliabilityDsl.Compilation;
using ReliabilityDsl.Distributions;
using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Model;

/// <summary>Which functions state a custom distribution.</summary>
internal enum FormulaKind { Pdf, Cdf, Sf, CdfAndSf, Quantile }

/// <summary>A distribution from a script's formula, which may use earlier variables.</summary>
/// <param name="name">What to report it as.</param>
/// <param name="kind">What the functions are.</param>
/// <param name="formula">The lower bound, the upper bound, then the function or functions.</param>
internal sealed class CustomLaw(string name, FormulaKind kind, Formula formula)
{
    // Landmarks are the formula's constants, near which it may change quickly. Each adds to the scan.
    private const int MostLandmarks = 100;

    // Past this normal score, 1 − cdf has too few digits to solve for.
    private const double CoarseReach = 7;

    private readonly ScalarProgram bounds = new(formula.Bodies[..2], formula.InputCount);
    private readonly ScalarProgram[] functions = Array.ConvertAll(formula.Bodies[2..], body =>
        new ScalarProgram([body], formula.InputCount));
    private readonly Lazy<ScalarProgram> derivative = new(() => Derivative(formula));
    private readonly double[] landmarks = [.. GraphWalk.InOrder(formula.Bodies[2..]).Where(node => node.IsConstant)
        .Select(node => node.Value).Take(MostLandmarks)];

    /// <summary>The law that builds its distribution anew for each sample.</summary>
    public ConditionalLaw PerSample => field ??= new(name, formula.Operands, values => Distribution.CustomUnchecked(Formulas(values)));

    /// <summary>The distribution at given operands, checked over its whole support.</summary>
    /// <exception cref="DistributionException">It is none.</exception>
    public Distribution Checked(double[] operands) => Distribution.Custom(Formulas(operands));

    /// <summary>The law with the fastest map that its formula allows.</summary>
    /// <param name="typical">The distribution at typical operands.</param>
    public ConditionalLaw Fast(Distribution typical)
    {
        var function = new Lazy<GraphFunction>(() => Solver(typical));
        return new(name, formula.Operands, PerSample.Create)
        {
            Map = kind == FormulaKind.Quantile ? Quantile : (graph, z, operands) => graph.Call(function.Value, [z, .. operands]),
        };
    }

    private static ScalarProgram Derivative(Formula formula)
    {
        var graph = new GraphBuilder();
        return new(graph.Gradient(graph.Substitute(formula.Bodies[2], _ => null), [graph.Input(0)]), formula.InputCount);
    }

    private CustomFormulas Formulas(double[] operands)
    {
        var ends = bounds.EvaluateAll([0, .. operands]);
        var first = Of(functions[0]);
        return new CustomFormulas
        {
            Lower = ends[0],
            Upper = ends[1],
            Pdf = kind == FormulaKind.Pdf ? first : null,
            Cdf = kind is FormulaKind.Cdf or FormulaKind.CdfAndSf ? first : null,
            Sf = kind is FormulaKind.Sf or FormulaKind.CdfAndSf ? Of(functions[^1]) : null,
            Quantile = kind == FormulaKind.Quantile ? first : null,
            Derivative = kind == FormulaKind.Pdf ? null : Of(derivative.Value),
            Landmarks = [.. landmarks.Concat(operands).Where(double.IsFinite)],
        };

        Func<double, double> Of(ScalarProgram program) => operands.Length == 0 ? x => program.Evaluate([x]) : x =>
            program.Evaluate([x, .. operands]);
    }

    // Φ(z) rounds to 1 soon past z = 8, and the sample is then undefined rather than wrong.
    private Node Quantile(GraphBuilder graph, Node z, Node[] operands) =>
        graph.Select(graph.Add(z, -8), formula.At(graph, graph.Apply(Op.Phi, z), operands)[2], graph.Constant(double.NaN));

    private GraphFunction Solver(Distribution typical)
    {
        var graph = new GraphBuilder();
        var equation = new CustomEquation(graph, formula, typical);
        var stated = kind == FormulaKind.Pdf ? equation.FromPolynomialDensity() : equation.FromTails(kind, CoarseReach);
        return stated is null
            ? new DensityQuantile(formula, typical, PerSample.Function)
            : new ImplicitQuantile(graph, stated, formula.InputCount, PerSample.Function);
    }
}
