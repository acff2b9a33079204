using ReliabilityDsl.Dependence;
using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Distributions;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Model;

/// <summary>The ways in which variables and their dependence can fail to make a model.</summary>
internal static class ModelErrors
{
    private static readonly Code Matrix = new(
        "correlation-matrix",
        "The correlations, each possible alone, cannot hold together: their matrix is not positive semi-definite. Three variables " +
        "cannot all be strongly opposed, and if A follows B and B follows C closely, A must follow C. A pair that is not stated is 0.");

    private static readonly Code Reach = new(
        "correlation-out-of-reach",
        "Two variables reach a Pearson correlation of 1 or -1 only if one is a straight-line function of the other. " +
        "Skewed or unlike distributions have a narrower range, whatever joins them (the Fréchet–Hoeffding bounds).");

    private static readonly Code Undefined = new(
        "correlation-undefined",
        "A Pearson correlation needs finite standard deviations, a rank correlation needs variables without ties, and both need " +
        "a distribution that is not conditional. The correlation of the underlying normals always exists.");

    private static readonly Code Conflicting = new(
        "dependence-conflict",
        "A pair of variables has one dependence: a correlation, a copula or a conditional distribution. The later variable of a copula " +
        "is drawn given the earlier one, so it can have no correlation, and no second copula with an earlier variable.");

    private static readonly Code Late = new(
        "dependence-after-analysis", "Statements take effect in order: an analysis knows only the correlations and copulas above it.");

    public static ScriptException NotPositiveSemidefinite(CorrelatedGroup group)
    {
        var culprits = group.AtFault().ToHashSet();
        var pairs = group.Pairs.Where(pair => culprits.Contains(pair.A) && culprits.Contains(pair.B));
        var unstated = pairs.Count() < (long)culprits.Count * (culprits.Count - 1) / 2;
        var adjusted = pairs.Any(pair => Math.Abs(pair.Normal - pair.Stated) > 1e-9);
        return Matrix.Error(
            pairs.Last().Span,
            $"The correlations of {Words.List(group.Variables.Where(culprits.Contains).Select(variable => variable.Name))} cannot " +
            "hold together: " +
            $"{(adjusted ? "the matrix of their underlying normals" : "their matrix")} is not positive semi-definite.",
            adjusted && group.IsValidAsStated()
                ? "The stated matrix is valid, but these distributions cannot take it exactly. State it with `kind = \"normal\"`."
                : unstated ? "A pair that is not stated has correlation 0. State it, or weaken the others."
                : "Weaken one of them, or check its sign.");
    }

    public static ScriptException OutOfReach(CorrelatedPair pair, Distribution a, Distribution b)
    {
        var (least, most) = Nataf.Reach(a, b);
        return Reach.Error(
            pair.Span,
            $"With their distributions, {pair.A.Name} and {pair.B.Name} cannot have a correlation of {Words.Number(pair.Stated, 12)}: " +
            $"it can only be from {Inward(least, Math.Ceiling)} to {Inward(most, Math.Floor)}.",
            "A correlation of `kind = \"normal\"` or `\"spearman\"` can be anything from -1 to 1.");

        // Rounded towards zero, so that the number shown can itself be reached.
        static string Inward(double bound, Func<double, double> round) => Words.Number(round(Math.Round(bound * 1e6, 3)) / 1e6);
    }

    public static ScriptException NoSuchCorrelation(CorrelatedPair pair, RandomVariable variable, string because, string instead) =>
        Undefined.Error(
            pair.Span,
            $"A {pair.Kind} correlation of {pair.A.Name} and {pair.B.Name} cannot be set, because {variable.Name} {because}.",
            $"Use {instead}.");

    public static ScriptException Conflict(SourceSpan span, string message, string? hint = null) => Conflicting.Error(span, message, hint);

    public static Diagnostic StatedTooLate(LinkedPair pair, SourceSpan analysis) => Late.Caution(
        pair.Span,
        $"The analysis on line {Words.Count(analysis.Line)} comes before this, so it takes {pair.A.Name} and {pair.B.Name} without " +
        "this dependence.",
        "Move this line above the analysis if it should count there.");
}
