using ReliabilityDsl.Compilation.Blocks;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Model;

namespace ReliabilityDsl.Methods.Variance;

/// <summary>
/// The subject as a function of columns that can be taken from either of two points. A variable that depends on no other input has
/// its value as its column, so that its map is worked out once for each point. One in a cluster has its standard normal coordinate.
/// </summary>
internal sealed class PairModel
{
    // The work of drawing a quasi-random normal and of copying a number, and that of the sums over one value of the subject.
    private const double WorkOfCoordinate = 12;
    private const double WorkOfSums = 5;

    private readonly List<(double[][]? Forms, ClusterMaps? Maps)> clusters = [];

    /// <param name="problem">The subject.</param>
    /// <param name="inputs">Its inputs.</param>
    /// <param name="mostLanes">The most points in a block.</param>
    public PairModel(Problem problem, Inputs inputs, int mostLanes)
    {
        Inputs = inputs;
        Dimension = problem.Dimension;
        ClusterOf = [.. Enumerable.Repeat(-1, Dimension)];
        foreach (var cluster in inputs.Clusters)
        {
            Array.ForEach(cluster, k => ClusterOf[k] = clusters.Count);
            var forms = GaussianRedraw.FormsOf(problem, cluster);
            clusters.Add((forms, forms is null ? new ClusterMaps(problem, cluster) : null));
        }

        var graph = new GraphBuilder();
        var alone = Enumerable.Range(0, Dimension).Where(k => ClusterOf[k] < 0).ToDictionary(k => problem.Variables[k]);
        var columns = graph.Substitute(
            [.. problem.Space.Physical.Select((value, k) => ClusterOf[k] < 0 ? value : graph.Input(k))], _ => null);
        var subject = graph.Substitute(problem.Subject.Node, node => node.Symbol is not RandomVariable variable ? null
            : alone.TryGetValue(variable, out var k) ? graph.Input(k)
            : problem.Space.Express([node])[0]);
        Columns = new BlockProgram(columns, Dimension);
        Subject = new BlockProgram([subject], Dimension);
        WorkOfPair = 2 * ((WorkOfCoordinate * Dimension) + Cost.OfGraphs(columns));
        WorkOfValue = WorkOfSums + Cost.OfGraphs([subject]);
        Lanes = clusters.Select(cluster => cluster.Maps?.Capacity ?? mostLanes)
            .Concat([mostLanes, Columns.Capacity, Subject.Capacity])
            .Min();
    }

    public Inputs Inputs { get; }

    public int Dimension { get; }

    /// <summary>The cluster of each coordinate; −1 if it is in none.</summary>
    public int[] ClusterOf { get; }

    /// <summary>The columns from the standard normal coordinates.</summary>
    public BlockProgram Columns { get; }

    /// <summary>The subject from the columns.</summary>
    public BlockProgram Subject { get; }

    /// <summary>The points in a block.</summary>
    public int Lanes { get; }

    /// <summary>The work of drawing two points and finding their columns.</summary>
    public double WorkOfPair { get; }

    /// <summary>The work of one value of the subject.</summary>
    public double WorkOfValue { get; }

    /// <summary>Whether a redraw has work that is known only once it is done.</summary>
    public bool HasWeightedRedraws => clusters.Exists(cluster => cluster.Maps is not null);

    /// <summary>A redraw of each cluster, for one thread.</summary>
    public Redraw[] NewRedraws(CancellationToken cancellation) =>
    [
        .. clusters.Select((cluster, i) => cluster.Forms is { } forms
            ? (Redraw)new GaussianRedraw(Inputs.Clusters[i], forms, Lanes)
            : new WeightedRedraw(cluster.Maps!, Lanes, cancellation)),
    ];
}
