using ReliabilityDsl.Compilation.Blocks;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Model;

namespace ReliabilityDsl.Methods.Variance;

/// <summary>One step of a Rosenblatt transformation: a variable, which rises with its own coordinate given the earlier ones.</summary>
/// <param name="Name">The variable's name.</param>
/// <param name="Program">Its value from the cluster's coordinates.</param>
/// <param name="Parents">The earlier coordinates that it depends on.</param>
/// <param name="HasAtoms">Whether single values may have a probability of their own.</param>
/// <param name="IsLinked">Whether it has a correlation or a copula, which act on its score and not on its value.</param>
/// <param name="Work">Of one value.</param>
internal sealed record RosenblattStep(string Name, BlockProgram Program, int[] Parents, bool HasAtoms, bool IsLinked, double Work);

/// <summary>The Rosenblatt transformation of a dependent cluster, over its own coordinates. All threads share it.</summary>
internal sealed class ClusterMaps
{
    public ClusterMaps(Problem problem, int[] cluster)
    {
        Cluster = cluster;
        var graph = new GraphBuilder();
        var linked = problem.Space.Links.SelectMany(link => new[] { link.A, link.B }).ToHashSet();
        Steps = [.. cluster.Select(StepOf)];
        var variables = Array.ConvertAll(cluster, k => problem.Variables[k]);
        if (variables is [var first, var second]
            && problem.LawOf(second).Fixed is { HasAtoms: false }
            && problem.Space.Links.OfType<CopulaLink>().FirstOrDefault(link => link.A == first && link.B == second) is { } pair)
        {
            var score = Local(problem.Space.Scores[cluster[1]]);
            FirstGivenSecond = new BlockProgram([pair.Copula.Conditional(graph, score, graph.Input(2))], 3);
        }

        RosenblattStep StepOf(int coordinate, int position)
        {
            var variable = problem.Variables[coordinate];
            var value = Local(problem.Space.Physical[coordinate]);
            return new RosenblattStep(
                variable.Name,
                new BlockProgram([value], cluster.Length),
                [.. Inputs.CoordinatesIn(value).Where(parent => parent != position)],
                problem.LawOf(variable).HasAtoms,
                linked.Contains(variable),
                Cost.OfGraphs([value]));
        }

        Node Local(Node root) =>
            graph.Substitute(root, node => node.Op == Op.Input ? graph.Input(Array.BinarySearch(cluster, node.Index)) : null);
    }

    public int[] Cluster { get; }

    public RosenblattStep[] Steps { get; }

    /// <summary>
    /// For two variables with a copula, which is symmetric: a new first coordinate given the second variable, from the two
    /// coordinates and a fresh normal. Null for any other cluster.
    /// </summary>
    public BlockProgram? FirstGivenSecond { get; }

    /// <summary>The most points that all its programs take at once.</summary>
    public int Capacity => Math.Min(Steps.Min(step => step.Program.Capacity), FirstGivenSecond?.Capacity ?? int.MaxValue);
}
