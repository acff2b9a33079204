using ReliabilityDsl.Distributions;
using ReliabilityDsl.Execution;
using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Methods.FirstOrder;

/// <summary>A combination of discrete values with the result for the continuous variables.</summary>
internal sealed record DiscreteTerm(Combination Combination, FormResult Result)
{
    /// <summary>Infinite where the values settle the matter; NaN where the method failed.</summary>
    public double Beta { get; } = Form.ExtendedBeta(Result);

    /// <summary>P(these values and failure).</summary>
    public double Share => Combination.Probability * StandardNormal.Sf(Beta);
}

/// <summary>Total probability over the discrete variables: pf = Σ P(values)·pf(given those values).</summary>
internal sealed class DiscreteSum
{
    // Combinations are dropped only while all of them together could not change pf by more than this fraction.
    private const double Negligible = 1e-9;

    // The sum stands if the combinations on which the method failed could not change pf by more than this fraction.
    private const double TolerableLoss = 1e-6;

    // A term's warnings are passed on if it has this share of pf.
    private const double WorthSaying = 0.01;

    private readonly Problem problem;
    private readonly List<RandomVariable> discrete;

    private DiscreteSum(Problem problem)
    {
        this.problem = problem;
        discrete = [.. problem.Variables.Where(variable => problem.LawOf(variable).IsDiscrete)];
    }

    public static bool IsNeeded(Problem problem) => problem.Variables.Any(variable => problem.LawOf(variable).IsDiscrete);

    public static (FormResult Total, IReadOnlyList<DiscreteTerm> Terms) Run(
        Problem problem, RunContext context, Func<Problem, RunContext, FormResult> solve)
    {
        var sum = new DiscreteSum(problem);
        var (combinations, refusal) = DiscreteCombinations.Of(problem, sum.discrete);
        if (refusal is not null)
            return (new FormResult { Warnings = [refusal] }, []);
        var terms = sum.Solve(combinations, context, solve);
        var solved = terms.FindAll(term => !double.IsNaN(term.Beta));
        return (sum.Total(terms, solved) with { Evaluations = terms.Sum(term => term.Result.Evaluations) }, solved);
    }

    private List<DiscreteTerm> Solve(List<Combination> combinations, RunContext context, Func<Problem, RunContext, FormResult> solve)
    {
        var remaining = new double[combinations.Count + 1];
        for (var i = combinations.Count - 1; i >= 0; i--)
            remaining[i] = remaining[i + 1] + combinations[i].Probability;

        var terms = new List<DiscreteTerm>();
        var pf = 0.0;
        var largest = 0.0;
        var inner = context with { Threads = 1, WarmStart = null, Progress = null };
        BlockRunner.Run(context, combinations.Count, () => inner, (_, i) => Term(combinations[(int)i]), term =>
        {
            var mayLead = terms.Count == 0 || (term.Result.Converged && term.Share >= largest);
            if (mayLead && term.Result.Converged)
                largest = term.Share;
            terms.Add(mayLead ? term : term with { Result = term.Result.WithoutSearch() });
            pf += double.IsNaN(term.Beta) ? 0 : term.Share;
            return remaining[terms.Count] > Negligible * pf;
        });
        context.Cancellation.ThrowIfCancellationRequested();
        return terms;

        DiscreteTerm Term(Combination combination)
        {
            var constants = discrete.Zip(combination.Values, (variable, value) => (variable, (Distribution)new Constant(value)));
            return new(combination, solve(problem.With(constants), inner));
        }
    }

    private FormResult Total(List<DiscreteTerm> terms, List<DiscreteTerm> solved)
    {
        var pf = solved.Sum(term => term.Share);
        var failed = terms.FindAll(term => double.IsNaN(term.Beta));
        if (failed.Sum(term => term.Combination.Probability) > TolerableLoss * pf)
            return new FormResult { Warnings = [.. WarningsOf(failed[0])], Iterations = failed[0].Result.Iterations };

        var survival = solved.Sum(term => term.Combination.Probability * StandardNormal.Cdf(term.Beta));
        var ranked = solved.OrderByDescending(term => term.Share).ThenBy(term => term.Beta).ToList();
        var leader = ranked.Find(term => term.Result.Converged);

        // With no design point anywhere, a pf of 0 or 1 rests only on the searches having found nothing.
        if (leader is null && (pf == 0 || survival == 0))
            return ranked[0].Result with { Warnings = [.. WarningsOf(ranked[0])] };

        var result = leader?.Result ?? new FormResult();
        return result with
        {
            Converged = true,
            RestsOnOnePoint = false,
            IsNearest = null,
            Pf = pf / (pf + survival),
            Sampled = SumOfSamples(solved),
            Beta = (pf, survival) switch
            {
                (0, _) => ranked[0].Beta,
                (_, 0) => ranked[^1].Beta,
                _ => -StandardNormal.FromTails(pf, survival),
            },
            DesignPoint = leader is null ? null : WithDiscreteValues(leader),
            Cases = ranked.ConvertAll(term => new DiscreteCase(Named(term), term.Combination.Probability, StandardNormal.Sf(term.Beta))),
            Warnings = [.. ranked.Where(term => term.Result.Converged && term.Share >= WorthSaying * pf)
                .SelectMany(WarningsOf).DistinctBy(each => each.Code)],
        };
    }

    // A term without a sample counts as it stands. The samples share a seed, so their errors add up.
    private static SampledProbability? SumOfSamples(List<DiscreteTerm> terms)
    {
        if (terms.TrueForAll(term => term.Result.Sampled is null))
            return null;
        var pf = terms.Sum(term => (term.Combination.Probability * term.Result.Sampled?.Pf) ?? term.Share);
        var error = terms.Sum(term => (term.Combination.Probability * term.Result.Sampled?.Error) ?? 0);
        return new SampledProbability(pf / terms.Sum(term => term.Combination.Probability), error);
    }

    private NamedValues Named(DiscreteTerm term) => new(
        discrete.ConvertAll(variable => variable.Name),
        [.. discrete.Zip(term.Combination.Values, (variable, value) => variable.Unit.FromSI(value))],
        discrete.ConvertAll(variable => variable.Unit));

    private NamedValues WithDiscreteValues(DiscreteTerm term)
    {
        var values = Named(term).Concat(term.Result.DesignPoint ?? Enumerable.Empty<KeyValuePair<string, double>>()).ToDictionary();
        return problem.InOwnUnits(
            [.. problem.Variables.Select(variable => variable.Unit.ToSI(values.GetValueOrDefault(variable.Name, double.NaN)))]);
    }

    private IEnumerable<ResultWarning> WarningsOf(DiscreteTerm term)
    {
        var named = Named(term);
        var values = Words.List(named.Select(entry => $"{entry.Key} = {Words.Number(entry.Value)} {named.UnitOf(entry.Key)}".TrimEnd()));
        return term.Result.Warnings.Select(warning => warning with { Message = $"With {values}: {warning.Message}" });
    }
}
