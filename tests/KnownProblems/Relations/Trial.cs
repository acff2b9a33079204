using System.Globalization;
using ReliabilityDsl.KnownProblems.ClosedForms;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.KnownProblems.Relations;

/// <summary>A relation does not hold. The message ends with the script that shows it.</summary>
internal sealed class BrokenRelationException(string what, string script) : Exception($"{what}\n{script}");

/// <summary>An analysis, with the script that ran it.</summary>
internal sealed record Answer(AnalysisResult Result, string Script)
{
    /// <summary>Whether a user would take it as it stands.</summary>
    public bool IsSilent => Result.IsTrustworthy && Result.Warnings.Count == 0;

    /// <summary>β, or NaN where there is none.</summary>
    public double Beta => Result is { Converged: true, Beta: { } beta } ? beta : double.NaN;

    public void Require(bool holds, FormattableString otherwise)
    {
        if (!holds)
            throw new BrokenRelationException(FormattableString.Invariant(otherwise), Script);
    }
}

/// <summary>A generated problem on which relations are tried. Each script is run once, however many relations ask for it.</summary>
/// <param name="problem">The problem.</param>
/// <param name="exactPf">Its pf, where that has a closed form.</param>
/// <param name="plainSamples">The most samples that the reference may take.</param>
/// <param name="patience">How long one analysis may take.</param>
internal sealed class Trial(GeneratedProblem problem, double? exactPf, double plainSamples, TimeSpan patience)
{
    /// <summary>The call of <c>solve</c> that the relations share.</summary>
    public const string Solve = "solve(g, cov = 5%)";

    // Capacities raised by this factor take pf to where `solve` can no longer just sample.
    private const double Stronger = 1.5;

    private readonly Dictionary<string, Answer> answers = [];

    public GeneratedProblem Problem => problem;

    /// <summary>Where pf lies, by its closed form or else by plain sampling, with random numbers that no method uses.</summary>
    public PfRange Reference => exactPf is { } exact
        ? PfRange.Exactly(exact)
        : PfRange.OfCount((McsResult)Run($"mcs(g, cov = 2%, samples = {Number(plainSamples)}, seed = 1001)").Result);

    /// <summary>Seeds give, in turn, a problem with a closed form, a mixed one, and a mixed one that seldom fails.</summary>
    public static Trial FromSeed(int seed, double plainSamples, TimeSpan patience)
    {
        if (HasClosedForm(seed))
        {
            var (problem, pf) = new ClosedFormGenerator(seed).Generate();
            return new(problem, pf, plainSamples, patience);
        }

        var mixed = new Trial(GeneratedProblem.FromSeed(seed), null, plainSamples, patience);
        return seed % 3 == 1 ? mixed : mixed.With(Stronger * mixed.Problem.K);
    }

    public static bool HasClosedForm(int seed) => seed % 3 == 0;

    public static string Number(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    /// <summary>The same script with <c>k</c> written anew, and so another pf.</summary>
    public Trial With(double k)
    {
        var template = problem.Template.Replace($"let k = {Number(problem.K)}\n", $"let k = {Number(k)}\n", StringComparison.Ordinal);
        return new(problem with { Template = template, K = k }, null, plainSamples, patience);
    }

    /// <summary>Runs one analysis. It has a script to itself, so that it cannot be warned by a comparison with another.</summary>
    /// <param name="call">The analysis.</param>
    /// <param name="text">What stands before it, if not the problem in metric units.</param>
    /// <param name="k">A value for <c>--set k</c>.</param>
    public Answer Run(string call, string? text = null, double? k = null)
    {
        var options = new RunOptions { Threads = 1, Seed = problem.Seed };
        var script = $"{text ?? problem.Text()}\nlet r = {call}\n// Run with --seed {problem.Seed}";
        if (k is { } value)
        {
            options = options with { Overrides = new Dictionary<string, string> { ["k"] = Number(value) } };
            script += $" --set k={Number(value)}";
        }

        if (!answers.TryGetValue(script, out var answer))
            answers[script] = answer = Run(script, options);
        return answer;
    }

    private Answer Run(string script, RunOptions options)
    {
        using var limit = new CancellationTokenSource(patience);
        var run = Script.Run(script, options, limit.Token);
        if (run.Interrupted)
            throw new BrokenRelationException($"It was still running after {patience}.", script);
        if (run.Diagnostics.Count > 0)
            throw new BrokenRelationException($"The script is sound, but got {run.Diagnostics[0]}", script);
        var answer = new Answer(run["r"], script);
        var internalError = answer.Result.Warnings.FirstOrDefault(warning => warning.Code == "internal-error");
        answer.Require(internalError is null, $"{internalError?.Message}");
        answer.Require(answer.Result.IsTrustworthy || answer.Result.Warnings.Count > 0, $"There is no answer, and no reason is given.");
        return answer;
    }
}
