using ReliabilityDsl.Compilation.Blocks;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Model;

namespace ReliabilityDsl.Methods.Variance;

/// <summary>One step of a Rosenblatt transformation: a variable, which rises with its own coordinate given the earlier ones.</summary>
/// <param name="Name">The variable's name.</param>
/// <param name="Program">Its value from the cluster's coordinates.</param>
/// <param name="Parents">The earlier coordinates that it depends on.</param>
/// <param name="Law">Its distribution.</param>
/// <param name="IsLinked">Whether it has a correlation or a copula, which act on its score and not on its value.</param>
/// <param name="Work">Of one value.</param>
internal sealed record RosenblattStep(string Name, BlockProgram Program, int[] Parents, Law Law, bool IsLinked, double Work)
{
    public bool HasAtoms => Law.HasAtoms;

    /// <summary>The operands of its law, if it has no link and that law has no quick graph; else null.</summary>
    public BlockProgram? Operands { get; init; }
}

/// <summary>The Rosenblatt transformation of a dependent cluster, over its own coordinates. All threads share it.</summary>
internal sealed class ClusterMaps
{
    public ClusterMaps(Problem problem, int[] cluster)
    {
        Cluster = cluster;
        var graph = new GraphBuilder();
        var linked = problem.Space.Links.SelectMany(link => link.Variables).ToHashSet();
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
            var law = problem.LawOf(variable);
            var isBuiltForEachValue = law is ConditionalLaw { Map: null } && !linked.Contains(variable);
            return new RosenblattStep(
                variable.Name,
                new BlockProgram([value], cluster.Length),
                [.. Inputs.CoordinatesIn(value).Where(parent => parent != position)],
                law,
                linked.Contains(variable),
                Cost.OfGraphs([value]))
            {
                Operands = isBuiltForEachValue ? new([.. problem.Space.Express(law.Operands).Select(Local)], cluster.Length) : null,
            };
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
    public int Capacity =>
        Steps.SelectMany(step => new[] { step.Program, step.Operands }).Append(FirstGivenSecond).Min(program => program?.Capacity)!.Value;
}
