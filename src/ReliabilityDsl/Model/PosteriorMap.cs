using ReliabilityDsl.Graph;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Model;

/// <summary>
/// A change of coordinates ahead of a problem's own map, so that standard normal v fall where evidence puts the variables.
/// It moves and scales the few directions B that the evidence informs, and leaves all others as they are:
/// <code>
/// t = B·v,   y = m + S·t,   u = v + Bᵀ·(y − t)
/// </code>
/// As a symbol in a graph it stands for the weight that makes the change exact, ln[φ(u)·|S|/φ(v)].
/// </summary>
/// <param name="variables">Those whose coordinates it changes.</param>
/// <param name="basis">B: orthonormal rows over those coordinates; null for the identity.</param>
/// <param name="mean">m.</param>
/// <param name="root">S, which is symmetric, so that each v stays as near to its own variable as it can.</param>
/// <param name="logDeterminant">ln |S|.</param>
internal sealed class PosteriorMap(
    IReadOnlyList<RandomVariable> variables, double[][]? basis, double[] mean, double[][] root, double logDeterminant)
{
    /// <summary>Replaces each v by its u, and returns the logarithm of the weight.</summary>
    public Node Apply(GraphBuilder graph, Dictionary<RandomVariable, Node> coordinates)
    {
        Node[] v = [.. variables.Select(variable => coordinates[variable])];
        var t = basis is null ? v : Array.ConvertAll(basis, row => graph.Dot(row, v));
        Node[] y = [.. root.Select((row, j) => graph.Add(graph.Dot(row, t), mean[j]))];
        Node[] moves = [.. y.Zip(t, graph.Subtract)];
        foreach (var (i, variable) in variables.Index())
            coordinates[variable] = basis is null ? y[i] : graph.Add(v[i], graph.Dot(Array.ConvertAll(basis, row => row[i]), moves));
        return graph.Add(graph.Multiply(0.5, graph.Subtract(Squares(t), Squares(y))), logDeterminant);

        Node Squares(Node[] terms) => graph.Sum(Array.ConvertAll(terms, term => graph.Multiply(term, term)));
    }

    /// <summary>The same for one point.</summary>
    public void Apply(Dictionary<RandomVariable, double> coordinates)
    {
        double[] v = [.. variables.Select(variable => coordinates[variable])];
        var t = basis is null ? v : Array.ConvertAll(basis, row => Vectors.Dot(row, v));
        var u = (double[])v.Clone();
        for (var j = 0; j < t.Length; j++)
        {
            var move = mean[j] + Vectors.Dot(root[j], t) - t[j];
            if (basis is null)
                u[j] += move;
            else
                Vectors.Accumulate(u, move, basis[j]);
        }

        foreach (var (i, variable) in variables.Index())
            coordinates[variable] = u[i];
    }
}
