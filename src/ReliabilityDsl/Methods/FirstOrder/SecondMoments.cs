using ReliabilityDsl.Compilation;
using ReliabilityDsl.Dependence;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.FirstOrder;

/// <summary>The means, standard deviations and Pearson correlations of a problem's variables. NaN marks one that cannot be had.</summary>
internal sealed class SecondMoments
{
    // The most variables, joined by conditions or copulas, whose moments are found on a grid.
    private const int MostJoined = 4;

    // Gauss–Hermite points along each coordinate. More than two coordinates get fewer, to keep the grid within 10,000 nodes.
    private const int HermitePoints = 32;

    // A node of less weight adds only rounding.
    private const double LeastWeight = 1e-14;

    private readonly Problem problem;
    private readonly Dictionary<RandomVariable, int> positions;

    public SecondMoments(Problem problem)
    {
        this.problem = problem;
        positions = ImportanceVector.Positions(problem);
        Means = [.. problem.Variables.Select(variable => problem.LawOf(variable).Fixed?.Mean ?? double.NaN)];
        Sds = [.. problem.Variables.Select(variable => problem.LawOf(variable).Fixed?.StandardDeviation ?? double.NaN)];

        var done = new HashSet<RandomVariable>();
        var sets = new VariableSets(problem.Space.Links.Concat(Parentage()));
        var copulas = problem.Space.Links.OfType<CopulaLink>().Select(link => link.B);
        foreach (var variable in problem.Variables.Where(each => problem.LawOf(each).Fixed is null).Concat(copulas))
        {
            if (done.Contains(variable))
                continue;
            done.UnionWith(sets.Members(variable));
            Integrate([.. sets.Members(variable).Select(member => positions[member])]);
        }

        var links = problem.Space.Links.OfType<CorrelationLink>().Where(link => !done.Contains(link.Variables[0]));
        foreach (var pair in links.SelectMany(link => link.Pairs))
            Correlations.Add((positions[pair.A], positions[pair.B], Pearson(pair)));
    }

    public double[] Means { get; }

    public double[] Sds { get; }

    public List<(int A, int B, double Value)> Correlations { get; } = [];

    private IEnumerable<Link> Parentage() =>
        from child in problem.Variables
        from parent in StandardSpace.NamedIn(problem.LawOf(child).Operands)
        where positions.ContainsKey(parent)
        select new ConditionLink(parent, child);

    private double Pearson(CorrelatedPair pair)
    {
        var a = problem.LawOf(pair.A).Fixed!;
        var b = problem.LawOf(pair.B).Fixed!;
        if (pair.Kind == CorrelationKind.Pearson || pair.Normal == 0)
            return pair.Stated;
        if (a.IsNormal && b.IsNormal)
            return pair.Normal;
        var rule = GaussRule.Hermite(HermitePoints);
        var rest = Math.Sqrt(1 - (pair.Normal * pair.Normal));
        return Mean(z => (a.FromNormal(z) - a.Mean) * Mean(v => b.FromNormal((pair.Normal * z) + (rest * v)) - b.Mean))
            / (a.StandardDeviation * b.StandardDeviation);

        double Mean(Func<double, double> f) => Enumerable.Range(0, HermitePoints).Sum(i => rule.Weights[i] * f(rule.Nodes[i]));
    }

    // Gauss–Hermite quadrature over the coordinates of variables that are joined by conditions or copulas.
    private void Integrate(int[] members)
    {
        if (members.Length > MostJoined || members.Any(i => problem.LawOf(problem.Variables[i]).IsDiscrete))
        {
            Array.ForEach(members, i => Sds[i] = double.NaN);
            return;
        }

        var grid = Grid(members);
        var means = members.Select((_, k) => grid.Sum(node => node.Weight * node.X[k])).ToArray();
        var sds = members.Select((_, k) => Math.Sqrt(Covariance(k, k))).ToArray();
        for (var k = 0; k < members.Length; k++)
        {
            if (problem.LawOf(problem.Variables[members[k]]).Fixed is null)
            {
                Means[members[k]] = means[k];
                Sds[members[k]] = sds[k];
            }

            for (var j = 0; j < k; j++)
                Correlations.Add((members[j], members[k], Covariance(j, k) / (sds[j] * sds[k])));
        }

        if (members.Any(i => problem.Variables[i].IsHidden))
            TakePredictive(members);

        double Covariance(int j, int k) => grid.Sum(node => node.Weight * (node.X[j] - means[j]) * (node.X[k] - means[k]));
    }

    // A grid gives a number even where a Bayesian fit's heavy tail leaves no moment, and so does for all that follows from that fit.
    private void TakePredictive(int[] members)
    {
        foreach (var i in members.Where(i => problem.LawOf(problem.Variables[i]).Fixed is null))
        {
            var predictive = problem.LawOf(problem.Variables[i]).Predictive;
            Means[i] = predictive?.Mean ?? double.NaN;
            Sds[i] = predictive?.StandardDeviation ?? double.NaN;
        }
    }

    private List<(double Weight, double[] X)> Grid(int[] members)
    {
        var points = members.Length switch
        {
            <= 2 => HermitePoints,
            3 => 16,
            _ => 10,
        };
        var rule = GaussRule.Hermite(points);
        var grid = new List<(double, double[])>();
        var u = new double[problem.Dimension];
        var map = new ScalarProgram(Array.ConvertAll<int, Node>(members, i => problem.Space.Physical[i]), problem.Dimension);
        for (var index = 0; index < Math.Pow(points, members.Length); index++)
        {
            // The digits of the index, in base `points`, pick a node for each coordinate.
            var digits = index;
            var weight = 1.0;
            foreach (var member in members)
            {
                u[member] = rule.Nodes[digits % points];
                weight *= rule.Weights[digits % points];
                digits /= points;
            }

            if (weight > LeastWeight)
                grid.Add((weight, map.EvaluateAll(u)));
        }

        return grid;
    }

    private sealed record ConditionLink(RandomVariable A, RandomVariable B) : PairLink(A, B, default);
}
