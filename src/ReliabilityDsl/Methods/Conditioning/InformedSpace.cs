using ReliabilityDsl.Compilation;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Methods.Logic;
using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.Conditioning;

/// <summary>A point of the informed space, with ln L and the margin of the conditions there.</summary>
internal sealed record Particle(double[] Y, double LogLikelihood, double Margin)
{
    /// <summary>−|y|²/2: the prior's log density, up to a constant.</summary>
    public double LogPrior { get; } = -0.5 * Vectors.Dot(Y, Y);

    /// <summary>The posterior's log density, up to a constant, where the conditions hold.</summary>
    public double LogPosterior => LogPrior + LogLikelihood;

    /// <summary>Whether the evidence could have come about here.</summary>
    public bool IsPossible => Margin < 0 && LogLikelihood > ObservedDensity.RuledOut / 2 && double.IsFinite(LogLikelihood);
}

/// <summary>
/// The directions of standard normal space that evidence depends on, y = B·u, and the evidence as a function of them. Across them the
/// posterior is the prior. Ten measurements of a field inform ten directions, however many coordinates it has.
/// </summary>
internal sealed class InformedSpace
{
    /// <summary>The work of fitting a density goes with the cube of this.</summary>
    public const int MostDirections = 400;

    // A unit vector that is this near to the span of others adds no direction.
    private const double LeastNewPart = 1e-10;

    private readonly double[][]? basis;

    private InformedSpace(Problem problem, Node[] roots, List<Node> inputs, List<double[]> directions)
    {
        Variables = inputs.ConvertAll(input => problem.Variables[input.Index]);
        Dimension = directions.Count;
        basis = Dimension < inputs.Count ? [.. directions] : null;
        var graph = new GraphBuilder();
        Node[] y = [.. Enumerable.Range(0, Dimension).Select(graph.Input)];
        var images = inputs.Index().ToDictionary(
            input => input.Item.Index,
            input => basis is null ? y[input.Index] : graph.Dot(Array.ConvertAll(basis, row => row[input.Index]), y));
        var overY = graph.Substitute(roots, node => node.Op == Op.Input ? images[node.Index] : null);
        LogLikelihood = new LimitState(overY[0], Dimension);
        Condition = overY[1].IsConstant ? null : FailureLogic.Of(new LimitState(overY[1], Dimension)).Sloped;
        IsLinearGaussian = Condition is null && Degrees(roots)[roots[0]] <= 2;
    }

    /// <summary>Those whose coordinates the evidence depends on.</summary>
    public IReadOnlyList<RandomVariable> Variables { get; }

    public int Dimension { get; }

    public LimitState LogLikelihood { get; }

    /// <summary>Null where conditions are left out, or there are none.</summary>
    public LimitState? Condition { get; }

    /// <summary>Whether ln L is a quadratic in y, so that the posterior is exactly normal.</summary>
    public bool IsLinearGaussian { get; }

    /// <summary>Null if there are too many directions.</summary>
    public static InformedSpace? Of(Problem problem, bool withConditions)
    {
        var evidence = problem.Given!;
        var roots = problem.Space.Express([evidence.LogLikelihood, withConditions ? evidence.Condition : new GraphBuilder().Truth(true)]);
        var degrees = Degrees(roots);
        var inputs = degrees.Keys.Where(node => node.Op == Op.Input).OrderBy(node => node.Index).ToList();
        var positions = inputs.Index().ToDictionary(input => input.Item, input => input.Index);

        // The evidence sees u only through the linear forms that enter something that is not linear.
        var forms = degrees.Where(entry => entry.Value > 1).SelectMany(entry => entry.Key.Operands).Concat(roots);
        var directions = new List<double[]>();
        foreach (var form in forms.Where(node => degrees[node] == 1).Distinct().TakeWhile(_ => directions.Count < inputs.Count))
        {
            AddDirection(directions, Coefficients(form, positions));
            if (directions.Count > MostDirections)
                return null;
        }

        return new(problem, roots, inputs, directions);
    }

    public PosteriorMap MapTo(FittedNormal normal) => new(Variables, basis, normal.Mean, normal.Root, normal.LogDeterminant);

    /// <summary>y = B·u.</summary>
    public double[] Project(IReadOnlyDictionary<RandomVariable, double> coordinates)
    {
        double[] u = [.. Variables.Select(variable => coordinates.GetValueOrDefault(variable))];
        return basis is null ? u : Array.ConvertAll(basis, row => Vectors.Dot(row, u));
    }

    public Particle[] Evaluate(IReadOnlyList<double[]> points)
    {
        if (points.Count == 0)
            return [];
        var block = PointBlock.Of(points);
        block.Evaluate(LogLikelihood);
        var logs = (double[])block.Values.Clone();
        if (Condition is not null)
            block.Evaluate(Condition);
        return [.. points.Select((y, i) => new Particle(y, logs[i], Condition is null ? -1 : block.Values[i]))];
    }

    // Each node's degree as a polynomial in u, where 3 stands for anything above 2 and for what is no polynomial.
    private static OrderedDictionary<Node, int> Degrees(Node[] roots)
    {
        var degrees = new OrderedDictionary<Node, int>();
        foreach (var node in GraphWalk.InOrder(roots))
        {
            degrees[node] = node.Op switch
            {
                Op.Constant => 0,
                Op.Input => 1,
                Op.Add or Op.Subtract or Op.Negate or Op.Dot => node.Operands.Max(operand => degrees[operand]),
                Op.Multiply => Math.Min(3, degrees[node[0]] + degrees[node[1]]),
                Op.Divide when node[1].IsConstant => degrees[node[0]],
                _ => 3,
            };
        }

        return degrees;
    }

    // The coefficients of a linear form, by passing its factor down from each node to its operands.
    private static double[] Coefficients(Node form, Dictionary<Node, int> positions)
    {
        var coefficients = new double[positions.Count];
        var factors = new Dictionary<Node, double> { [form] = 1 };
        foreach (var node in Enumerable.Reverse(GraphWalk.InOrder([form])).Where(node => !node.IsConstant))
        {
            if (node.Op == Op.Input)
                coefficients[positions[node]] = factors[node];
            foreach (var (i, operand) in node.Operands.Index())
                factors[operand] = factors.GetValueOrDefault(operand) + (factors[node] * Slope(node, i));
        }

        return coefficients;

        static double Slope(Node node, int operand) => node.Op switch
        {
            Op.Dot => node.Weights[operand],
            Op.Multiply => node[1 - operand].Value,
            Op.Divide => 1 / node[1].Value,
            Op.Negate => -1,
            Op.Subtract when operand == 1 => -1,
            _ => 1,
        };
    }

    // Gram and Schmidt, twice over to remove the rounding of the first pass.
    private static void AddDirection(List<double[]> directions, double[] coefficients)
    {
        var rest = Vectors.Normalised(coefficients);
        foreach (var direction in directions.Concat(directions))
            Vectors.Accumulate(rest, -Vectors.Dot(rest, direction), direction);
        if (Vectors.Norm(rest) > LeastNewPart)
            directions.Add(Vectors.Normalised(rest));
    }
}
