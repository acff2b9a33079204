using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Distributions;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Methods.FirstOrder;

/// <summary>A value for each discrete variable, in SI, and the probability of them all.</summary>
internal sealed record Combination(double[] Values, double Probability);

/// <summary>Lists the values that a problem's discrete variables can take together.</summary>
internal static class DiscreteCombinations
{
    public const int Most = 10_000;

    private static readonly Code Refused = new(
        "form-discrete",
        "FORM and SORM solve the continuous variables once for each combination of the discrete variables' values, and add the results. " +
        "They do so for up to 10,000 combinations, of discrete variables that are not correlated and depend on no continuous one. " +
        "`solve` and the sampling methods have no such limits.");

    /// <summary>The combinations, likeliest first, or why they cannot be listed.</summary>
    public static (List<Combination> All, ResultWarning? Refusal) Of(Problem problem, IReadOnlyList<RandomVariable> discrete)
    {
        var pairs = problem.Space.Links.Where(link => link.Variables.Any(IsDiscrete)).SelectMany(link => link.Pairs);
        if (pairs.FirstOrDefault(pair => !pair.IsIdle && (IsDiscrete(pair.A) || IsDiscrete(pair.B))) is { } tie)
            return Refuse(
                $"FORM cannot sum over the values of a discrete variable that is tied to another, as {tie.A.Name} is to {tie.B.Name}.");

        List<Combination> all = [new([], 1)];
        foreach (var variable in discrete)
        {
            var longer = new List<Combination>();
            foreach (var known in all)
            {
                if (Given(problem, variable, discrete, known.Values) is not { } distribution)
                    return Refuse(
                        $"FORM cannot sum over the values of {variable.Name}, whose distribution depends on a continuous variable.");
                if (distribution.Atoms(Most - longer.Count) is not { } atoms || longer.Count + atoms.Count > Most)
                    return Refuse($"The values of {Words.List(discrete.Select(each => each.Name))} make more than " +
                        $"{Words.Count(Most)} cases for FORM.");
                longer.AddRange(atoms.Select(atom => new Combination([.. known.Values, atom.Value], known.Probability * atom.Probability)));
            }

            all = longer.FindAll(combination => combination.Probability > 0);
        }

        return ([.. all.OrderByDescending(combination => combination.Probability)], null);

        bool IsDiscrete(RandomVariable variable) => problem.LawOf(variable).IsDiscrete;

        static (List<Combination>, ResultWarning?) Refuse(string reason) => ([], Refused.Warning($"{reason} Use `solve`."));
    }

    // The distribution of a variable once the earlier discrete ones have their values; null if those do not settle it.
    private static Distribution? Given(Problem problem, RandomVariable variable, IReadOnlyList<RandomVariable> discrete, double[] values)
    {
        var law = problem.LawOf(variable);
        if (law.Fixed is { } distribution)
            return distribution;
        var graph = new GraphBuilder();
        var known = discrete.Zip(values).ToDictionary();
        var operands = graph.Substitute(law.Operands, node => node.Symbol is RandomVariable parent ? ValueOf(parent) : null);
        return Array.TrueForAll(operands, operand => operand.IsConstant)
            ? law.Given(Array.ConvertAll(operands, operand => operand.Value))
            : null;

        Node? ValueOf(RandomVariable parent)
        {
            if (known.TryGetValue(parent, out var value))
                return graph.Constant(value);
            return problem.LawOf(parent).Fixed is { IsConstant: true } constant ? graph.Constant(constant.Mean) : null;
        }
    }
}
