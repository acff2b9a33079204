using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Methods.MonteCarlo;

/// <summary>What to make of samples where g is not a number. They are neither safe nor failed.</summary>
internal static class UndefinedSamples
{
    private static readonly Code Undefined = new(
        "undefined-samples",
        "The subject was not a number in some samples: the root or logarithm of a negative value, say. Such a sample is neither safe " +
        "nor failed, and where there are enough of them to move pf, there is no answer. Give the variable a distribution that stays " +
        "in range (LogNormal, Truncated), or say what happens there with `if` or `max`.");

    /// <summary>Whether pf would move by over half its standard error, and over 0.1%, if the undefined samples were failures.</summary>
    /// <param name="undefinedProbability">The estimated probability that g is undefined.</param>
    /// <param name="pf">The estimated probability of failure.</param>
    /// <param name="standardError">That of <paramref name="pf"/>.</param>
    public static bool CouldMove(double undefinedProbability, double pf, double standardError) =>
        undefinedProbability > Math.Max(standardError / 2, pf / 1000);

    /// <summary>The warning for a probability, with <paramref name="example"/> a point u where g is undefined.</summary>
    public static ResultWarning Warning(Problem problem, long undefined, long samples, double[] example, bool couldMove) => Warning(
        problem, problem.Subject.Name, problem.LimitState, undefined, samples, example, Consequence(couldMove));

    /// <summary>The same from weighted samples, whose share says nothing of how likely it is that g is undefined.</summary>
    public static ResultWarning Weighted(Problem problem, double probability, double[] example, bool couldMove) =>
        Weighted(problem, probability, Example(problem, problem.LimitState, example), couldMove);

    /// <summary>The same with the example in words.</summary>
    public static ResultWarning Weighted(Problem problem, double probability, string example, bool couldMove) => Undefined.Warning(
        $"`{problem.Subject.Name}` is undefined with a probability of about {Words.Number(Math.Min(probability, 1), 2)}{example}. " +
        (couldMove ? Consequence(couldMove) : "That is too little to move pf."));

    /// <summary>The warning for any quantity of the problem, ending in what follows from it.</summary>
    public static ResultWarning Warning(
        Problem problem, string name, Compilation.LimitState quantity, long undefined, long samples, double[] example,
            string consequence) =>
        Undefined.Warning(
            $"`{name}` is undefined in {Words.Count(undefined)} of {Words.Count(samples, "sample")}" +
            $"{Example(problem, quantity, example)}. {consequence}");

    private static string Consequence(bool couldMove) =>
        couldMove ? "That is enough to move pf, so there is no answer." : "That is too few to move pf.";

    private static string Example(Problem problem, Compilation.LimitState quantity, double[] example)
    {
        var cause = quantity.FindUndefined(example) is { } operation ? $": {operation}" : "";
        var place = problem.Dimension > 0 ? $", at {problem.DescribePoint(example)}" : "";
        return cause + place;
    }
}
