using ReliabilityDsl.Compilation;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Model;

/// <summary>The mean and sd of a conditional variable over all that it is conditional on: Var X = E Var(X | ·) + Var E(X | ·).</summary>
internal static class MarginalMoments
{
    // Moments are given only where two rules of different order agree to this share of the sd.
    private const double Agreement = 1e-6;

    /// <summary>Null where it is conditional on more than two variables, or two Gauss–Hermite rules do not agree.</summary>
    public static (double Mean, double Sd)? Of(Law law, IReadOnlyList<Link> links)
    {
        if (law.Marginal is { } distribution)
            return (distribution.Mean, distribution.StandardDeviation);

        // A rule would give a number even where a fit's heavy tail leaves no moment.
        var ancestors = StandardSpace.AncestorsOf(law);
        if (ancestors.Count > 2 || ancestors.Any(given => given.Process is not null || given.IsHidden))
            return null;
        var space = new StandardSpace(law.Operands, links, variable => variable.Law);
        var operands = space.Express(law.Operands);
        var dimension = space.Variables.Count;
        if (dimension > 2 || Array.Exists(operands, operand => new LimitState(operand, dimension).IsExpensive))
            return null;
        var program = new ScalarProgram(operands, dimension);
        var (coarse, fine) = dimension < 2 ? (Integrate(21), Integrate(32)) : (Integrate(11), Integrate(14));
        return Math.Abs(coarse.Mean - fine.Mean) + Math.Abs(coarse.Sd - fine.Sd) <= Agreement * fine.Sd ? fine : null;

        (double Mean, double Sd) Integrate(int points)
        {
            var axes = space.Variables.Select(variable => Axis(variable, space.Links.Count == 0, points));
            IEnumerable<(double[] U, double Weight)> grid = [([], 1)];
            grid = axes.Aggregate(grid, (done, axis) =>
                done.SelectMany(_ => axis, (point, next) => ((double[])[.. point.U, next.Z], point.Weight * next.Weight)));
            var terms = grid.Where(point => point.Weight > 1e-13)
                .Select(point => (point.Weight, Given: law.Given(program.EvaluateAll(point.U)))).ToList();
            var mean = terms.Sum(term => term.Weight * (term.Given?.Mean ?? double.NaN));
            return (mean, Math.Sqrt(terms.Sum(term =>
                term.Weight * (term.Given is { } given ? Square(given.StandardDeviation) + Square(given.Mean - mean) : 0))));
        }
    }

    // A discrete variable is summed over its values; a quadrature rule would sample its steps at random.
    private static List<(double Z, double Weight)> Axis(RandomVariable variable, bool independent, int points)
    {
        if (!variable.Law.IsDiscrete)
            return [.. GaussRule.Hermite(points).Nodes.Zip(GaussRule.Hermite(points).Weights)];
        if (!independent || variable.Law.Fixed is not { } discrete || discrete.Atoms(100) is not { } atoms)
            return [(double.NaN, 1)];
        return [.. atoms.Select(atom =>
            (StandardNormal.FromTails(discrete.Cdf(atom.Value) - (atom.Probability / 2), discrete.Sf(atom.Value) + (atom.Probability / 2)),
                atom.Probability))];
    }

    private static double Square(double x) => x * x;
}
