using ReliabilityDsl.Compilation.Blocks;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Model;

namespace ReliabilityDsl.Methods.Kriging;

/// <summary>
/// Describes a point by its coordinates u and then the variables' own values x, scaled to move about as u does. Many limit states are
/// nearly linear in x (a sum of loads) and far from it in u, so the surrogate's plane is over both.
/// </summary>
internal sealed class Regressors
{
    // Each x is scaled to move as far as u does over this many standard deviations.
    private const double Reach = 3;

    // Keeps a heavy tail from swamping the covariance matrix.
    private const double Largest = 100;

    private readonly int dimension;
    private readonly BlockProgram program;
    private readonly double[] centres;
    private readonly double[] scales;

    public Regressors(Problem problem)
    {
        dimension = problem.Dimension;
        var isCheap = !GraphWalk.InOrder(problem.Space.Physical).Exists(node => node.Op == Op.Call && node.Function.IsExpensive);
        program = new BlockProgram(isCheap ? problem.Space.Physical : problem.Space.Scores, dimension);
        double[][] originAndAxes = [new double[dimension], .. SpaceFillingDesign.Axes(dimension, Reach)];
        var probes = Columns(program, dimension, originAndAxes, dimension);
        centres = Array.ConvertAll(probes, values => values[0]);
        scales = Array.ConvertAll(probes, values => Reach / values.Max(value => Math.Abs(value - values[0])));
    }

    /// <summary>Each output of a program at every point. An expensive function gets them as one batch.</summary>
    public static double[][] Columns(BlockProgram program, int inputs, double[][] at, int outputs)
    {
        double[][] columns = [.. Enumerable.Range(0, outputs).Select(_ => new double[at.Length])];
        using var evaluator = program.Rent();
        for (var first = 0; first < at.Length; first += evaluator.Capacity)
        {
            var count = Math.Min(evaluator.Capacity, at.Length - first);
            for (var i = 0; i < inputs; i++)
            {
                var input = evaluator.Input(i);
                for (var row = 0; row < count; row++)
                    input[row] = at[first + row][i];
            }

            evaluator.Run(count);
            foreach (var (j, column) in columns.Index())
                evaluator.Output(j)[..count].CopyTo(column.AsSpan(first));
        }

        return columns;
    }

    /// <summary>(u, x) at each point u.</summary>
    public double[][] Of(double[][] at)
    {
        var physical = Columns(program, dimension, at, dimension);
        var regressors = new double[at.Length][];
        for (var k = 0; k < at.Length; k++)
        {
            regressors[k] = new double[2 * dimension];
            at[k].CopyTo(regressors[k], 0);
            for (var i = 0; i < dimension; i++)
            {
                var x = (physical[i][k] - centres[i]) * scales[i];
                regressors[k][dimension + i] = double.IsFinite(x) ? Math.Clamp(x, -Largest, Largest) : 0;
            }
        }

        return regressors;
    }
}
