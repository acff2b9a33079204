using ReliabilityDsl.Compilation.Blocks;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Methods.Logic;
using ReliabilityDsl.Model;

namespace ReliabilityDsl.Methods.Kriging;

/// <summary>
/// A limit state as far as its evaluations show it. Where the script joins several margins (min, max, if, a system), one evaluation
/// gives them all, and each has a process of its own: they are smooth where the whole is not, and may differ in scale.
/// </summary>
internal sealed class Surrogate
{
    // Each process costs a fit after every batch. With more margins than this, one process stands for the whole.
    private const int MostMargins = 40;

    private readonly Node root;
    private readonly IReadOnlyList<Node> margins;
    private readonly IReadOnlyList<Node> gates;
    private readonly MarginModel[] models;
    private readonly Regressors regressors;
    private readonly BlockProgram program;
    private readonly List<double[]> points = [];
    private readonly List<double> values = [];

    public Surrogate(Problem problem)
    {
        var limitState = problem.LimitState;
        regressors = new Regressors(problem);
        var logic = FailureLogic.Of(limitState);
        var isWhole = logic.Margins.Count > MostMargins;
        root = isWhole ? limitState.Root : logic.Root;
        margins = isWhole ? [limitState.Root] : logic.Margins;
        gates = isWhole ? [] : logic.Gates;
        Dimension = limitState.Dimension;
        models = [.. margins.Select(margin => new MarginModel(CoordinatesOf(margin), regressors))];
        program = new BlockProgram([limitState.Root, .. margins], Dimension);

        int[] CoordinatesOf(Node margin) => isWhole ? [.. Enumerable.Range(0, Dimension)] : logic.ModeOf(margin).Coordinates;
    }

    public int Dimension { get; }

    /// <summary>Where the limit state has been evaluated.</summary>
    public IReadOnlyList<double[]> Points => points;

    /// <summary>G at each of the <see cref="Points"/>.</summary>
    public IReadOnlyList<double> Values => values;

    /// <summary>The number of margins that have a process of their own.</summary>
    public int Margins => margins.Count;

    /// <summary>z = μ/σ at each point, so that the process gives failure there a probability of Φ(−z).</summary>
    public double[] Scores(double[][] at) => Combine(ScoresOfEach(regressors.Of(at)));

    /// <summary>Evaluates the limit state at the points, as one batch, and returns G at each.</summary>
    public double[] Learn(double[][] at)
    {
        var outputs = Evaluate(at);
        var described = regressors.Of(at);
        points.AddRange(at);
        values.AddRange(outputs[0]);
        foreach (var (i, model) in models.Index())
            model.Learn(described, outputs[i + 1]);
        return outputs[0];
    }

    /// <summary>
    /// How much an evaluation at one point would say of another: the correlation of their errors, where one margin decides both.
    /// </summary>
    public double[][] Correlations(double[][] at)
    {
        var each = ScoresOfEach(regressors.Of(at));
        var whole = Combine(each);
        var correlations = Array.ConvertAll(at, _ => new double[at.Length]);
        foreach (var group in Enumerable.Range(0, at.Length).GroupBy(DecidingMargin))
        {
            double[][] members = [.. group.Select(i => at[i])];
            var within = group.Key is { } margin ? models[margin].Correlations(regressors.Of(members)) : ByDistance(members);
            foreach (var (row, i) in group.Index())
            {
                foreach (var (column, j) in group.Index())
                    correlations[i][j] = within[row][column];
            }
        }

        return correlations;

        // Null where no process speaks for the point.
        int? DecidingMargin(int point)
        {
            var margin = Array.FindIndex(each, scores => scores[point] == whole[point]);
            return whole[point] == 0 || margin < 0 ? null : margin;
        }
    }

    // exp(−|u − v|²/2), for want of a fitted covariance.
    private static double[][] ByDistance(double[][] at) =>
        Array.ConvertAll(at, u => Array.ConvertAll(at, v => Math.Exp(-SpaceFillingDesign.SquaredDistance(u, v) / 2)));

    private double[][] ScoresOfEach(double[][] described) => Array.ConvertAll(models, model => model.Scores(described));

    // The smaller of two scores has the sign of the smaller margin, and the doubt of the one that matters.
    private double[] Combine(double[][] each)
    {
        var scores = margins.Zip(each).ToDictionary();
        foreach (var gate in gates)
        {
            Func<double, double, double> join = gate.Op.IsUnion() ? Math.Min : Math.Max;
            scores[gate] = [.. scores[gate[0]].Zip(scores[gate[1]], join)];
        }

        return scores[root];
    }

    /// <summary>G, then each margin, at every point, as one batch. Nothing is learnt from them.</summary>
    public double[][] Evaluate(double[][] at) => Regressors.Columns(program, Dimension, at, margins.Count + 1);
}
