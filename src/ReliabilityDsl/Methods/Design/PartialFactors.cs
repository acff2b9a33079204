using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Execution;
using ReliabilityDsl.Methods.DesignPoints;
using ReliabilityDsl.Methods.FirstOrder;
using ReliabilityDsl.Model;
using ReliabilityDsl.Model.Processes;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Methods.Design;

/// <summary>The design-value method: the partial factors that lead from characteristic values to FORM's design point.</summary>
internal static class PartialFactors
{
    // An influence smaller than this is the error of the search.
    private const double NoInfluence = 1e-9;

    private static readonly Code Missing = new(
        "no-partial-factor",
        "A partial factor is a ratio of a design value and a characteristic value, so both must exist and have the same sign. " +
        "A conditional variable has a mean but no quantile here. Use the design value itself for such a variable.");

    private static readonly Code OneMode = new(
        "factors-of-a-system",
        "Partial factors lead to one design point, and a system has one for each way to fail. A variable that plays no part in the " +
        "likeliest shows as neutral. Run `factors` on each mode, and take each variable's largest factor.");

    /// <param name="problem">The design as it stands.</param>
    /// <param name="fractiles">For some variables, by name, the probability below the characteristic value.</param>
    /// <param name="settings">For FORM.</param>
    /// <param name="context">The run.</param>
    public static FactorsResult Run(
        Problem problem, IReadOnlyDictionary<string, double> fractiles, SearchSettings settings, RunContext context)
    {
        if (problem.Expansions.FirstOrDefault()?.Function is { } function)
        {
            throw ProcessErrors.Misread(
                function.Span,
                $"`{function.Name}` is a random function, so it has no one design value and no partial factor.",
                "`form` gives its values at the design point.");
        }

        var form = Form.WithAllDoubts(problem, settings, context);
        var characteristic = problem.InOwnUnits(Characteristic(problem, fractiles));
        var result = new FactorsResult(form) { CharacteristicValue = characteristic, Fractiles = fractiles };
        if (form is not { Converged: true, DesignPoint: { } design, Point: { Converged: true } point, PointProblem: { } solved })
            return result;

        var influence = solved.Keyed(ImportanceVector.Of(solved, point));
        var roles = problem.Names.ToDictionary(name => name, name =>
        {
            var ofValue = influence.TryGetValue(name, out var gamma) ? gamma : DiscreteInfluence(form, name);

            // More of a negative quantity, such as a hogging moment, is a lower value.
            var isNegative = characteristic[name] < 0 && design.GetValueOrDefault(name, double.NaN) < 0;
            return RoleOf(isNegative ? -ofValue : ofValue);
        });
        string[] named = [.. problem.Variables.Where(variable => !variable.IsHidden).Select(variable => variable.Name)];
        var factors = new NamedValues(named, [.. named.Select(FactorOf)]);
        return result with { Role = roles, PartialFactor = factors, Warnings = [.. form.Warnings, .. Doubts(form, factors)] };

        double FactorOf(string name) => Factor(roles[name], design.GetValueOrDefault(name, double.NaN), characteristic[name]);
    }

    private static IEnumerable<ResultWarning> Doubts(FormResult form, NamedValues factors)
    {
        if (form is SystemFormResult)
            yield return OneMode.Warning("These factors are for the system's likeliest way to fail alone.");
        if (factors.Where(entry => double.IsNaN(entry.Value)).Select(entry => entry.Key).ToList() is [_, ..] lacking)
        {
            yield return Missing.Warning(
                $"No partial factor for {Words.List(lacking, "or")}: the characteristic value is unknown, zero, " +
                "or opposite in sign to the design value.");
        }
    }

    private static double[] Characteristic(Problem problem, IReadOnlyDictionary<string, double> fractiles)
    {
        var moments = new Lazy<SecondMoments>(() => new SecondMoments(problem));
        return [.. problem.Variables.Select((variable, i) => fractiles.TryGetValue(variable.Name, out var p)
            ? problem.LawOf(variable).Marginal?.Quantile(p) ?? double.NaN
            : Finite(problem.LawOf(variable).Marginal?.Mean ?? moments.Value.Means[i]))];

        static double Finite(double mean) => double.IsFinite(mean) ? mean : double.NaN;
    }

    private static VariableRole RoleOf(double influence) => influence switch
    {
        > NoInfluence => VariableRole.Load,
        < -NoInfluence => VariableRole.Resistance,
        _ => VariableRole.Neutral,
    };

    // A discrete variable is a load if its mean given failure is above its mean.
    private static double DiscreteInfluence(FormResult form, string name)
    {
        var mean = form.Cases.Sum(term => term.Probability * term.Values[name]);
        var givenFailure = form.Cases.Sum(term => term.Probability * term.Pf * term.Values[name]) / form.Pf!.Value;
        return (givenFailure - mean) / (Math.Abs(givenFailure) + Math.Abs(mean));
    }

    private static double Factor(VariableRole role, double design, double characteristic)
    {
        var factor = role == VariableRole.Resistance ? characteristic / design : design / characteristic;
        return factor is > 0 and < double.PositiveInfinity ? factor : double.NaN;
    }
}
