using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using ReliabilityDsl.Calculus;
using ReliabilityDsl.Compilation;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Model.Processes;

/// <summary>
/// Finds where a graph takes differences of a field's near values. What a factor leaves out is tiny beside a value, but need not be
/// beside such a difference.
/// </summary>
internal static class Cancelling
{
    // The median over so many draws of the field is not misled by a kink that one of them happens to lie on.
    private const int Draws = 5;

    // The size of the noise that stands for what was left out: far above rounding, and small enough to act linearly.
    private const double Noise = 1e-3;

    /// <summary>The sum that independent noise in the scores moves most, beside how much the field itself moves it.</summary>
    /// <param name="roots">Graphs whose only inputs are the scores at the sites.</param>
    /// <param name="factor">The field.</param>
    /// <returns>The ratio of the two, which is about 1 for a single value; and the place of that sum.</returns>
    public static (double Ratio, SourceSpan Span) Worst(IReadOnlyList<Node> roots, FieldFactor factor)
    {
        var nodes = GraphWalk.InOrder(roots);
        var costly = Formula.Dependents(roots, nodes.Where(node => node.Op == Op.Call && node.Function.IsExpensive));
        var sums = nodes.FindAll(node =>
            node.Op is Op.Add or Op.Subtract or Op.Dot && node.Operands.Count(term => !term.IsConstant) > 1 && !costly.Contains(node));
        if (sums.Count == 0)
            return (1, default);

        var program = new ScalarProgram(sums, factor.Rows.Count);
        var normal = new Normal(new Random(1));
        var atMedian = program.EvaluateAll(new double[factor.Rows.Count]);
        var byField = new List<double[]>();
        var byNoise = new List<double[]>();
        for (var draw = 0; draw < Draws; draw++)
        {
            var scores = factor.Scores([.. normal.Samples().Take(factor.ModeSites.Count)]);
            var values = program.EvaluateAll(scores);
            byField.Add(Vectors.Plus(values, -1, atMedian));
            var noisy = Vectors.Plus(scores, Noise, [.. normal.Samples().Take(scores.Length)]);
            byNoise.Add(Vectors.Plus(program.EvaluateAll(noisy), -1, values));
        }

        return sums.Select((sum, i) => (Ratio: RatioOf(i), sum.Span)).MaxBy(entry => entry.Ratio);

        double RatioOf(int i)
        {
            var ratio = byNoise.Select(moves => Math.Abs(moves[i])).Median() / Noise / byField.Max(moves => Math.Abs(moves[i]));
            return double.IsNaN(ratio) ? 0 : ratio;
        }
    }
}
