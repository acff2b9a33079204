using System.Globalization;
using ReliabilityDsl.KnownProblems;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Benchmarks.Calibration;

/// <summary>
/// How well the warnings of <c>form</c> and <c>sorm</c> tell their bad answers from their good ones, on generated problems.
/// The reference is <c>mcs</c> where failure is common enough, and otherwise <c>solve</c>, if it confirms its answer.
/// </summary>
internal static class ApproximationTable
{
    private const double FarOff = 3;
    private const double Close = 1.25;

    private static readonly string[] Methods = ["form", "sorm"];
    private static readonly RunOptions OneThread = new() { Threads = 1, Seed = 2 };

    public static int Run(string[] args)
    {
        if (args is ["show", var shown] && int.TryParse(shown, CultureInfo.InvariantCulture, out var seed))
        {
            Console.WriteLine(GeneratedProblem.FromSeed(seed).Text());
            return 0;
        }

        if (args is not [var from, var many]
            || !int.TryParse(from, CultureInfo.InvariantCulture, out var first)
            || !int.TryParse(many, CultureInfo.InvariantCulture, out var count))
        {
            Console.Error.WriteLine("Use: approximations FIRST_SEED COUNT, or approximations show SEED");
            return 2;
        }

        var trials = Enumerable.Range(first, count).AsParallel().AsOrdered().Select(Try).OfType<Trial>().ToList();
        var usual = trials.Count(trial => trial.Reference is >= 1e-6 and <= 1e-1);
        Console.WriteLine($"{trials.Count} of {count} problems have a reference, {usual} of them between 1e-6 and 1e-1.");
        var silent = Methods.Sum(method => Report(method, trials));
        return silent == 0 ? 0 : 1;
    }

    // The reference has a run of its own: in the same script it would give `form` the warning `methods-disagree`.
    private static Trial? Try(int seed)
    {
        var problem = GeneratedProblem.FromSeed(seed);
        if (Reference(problem) is not { } pf)
            return null;
        var run = problem.Run("let first = form g\nlet second = sorm g", options: OneThread);
        return new Trial(seed, pf, [Answer.Of(run["first"], pf), Answer.Of(run["second"], pf)]);
    }

    private static double? Reference(GeneratedProblem problem)
    {
        if (problem.Run("let r = mcs(g, cov = 5%, samples = 1e5)", options: OneThread)["r"] is SamplingResult { Cov: <= 0.05 } plain)
            return plain.Pf;
        var solved = problem.Run("let r = solve(g, cov = 5%)", options: OneThread)["r"];
        return solved is SolveResult { Verdict: Verdict.Confirmed, Pf: > 0 } ? solved.Pf : null;
    }

    // Returns how many answers are far off with no warning.
    private static int Report(string method, List<Trial> trials)
    {
        var index = Array.IndexOf(Methods, method);
        var answered = trials.Select(trial => (trial.Seed, Answer: trial.Answers[index])).Where(each => each.Answer.Exists).ToList();
        var far = answered.FindAll(each => each.Answer.Factor > FarOff);
        var silent = far.FindAll(each => each.Answer.Codes.Length == 0);
        var close = answered.FindAll(each => each.Answer.Factor <= Close);
        var needless = close.FindAll(each => each.Answer.Codes.Length > 0);
        Console.WriteLine($"{method}: {answered.Count} answers");
        Console.WriteLine($"  off by over a factor of 3: {far.Count}, of which with no warning: {silent.Count}");
        foreach (var (seed, answer) in silent)
            Console.WriteLine(string.Create(CultureInfo.InvariantCulture, $"    seed {seed}: a factor of {answer.Factor:G3}"));
        Console.WriteLine($"  within 25%: {close.Count}, of which with a warning: {needless.Count}");
        ListCodes(needless);
        Console.WriteLine($"  no answer: {trials.Count - answered.Count}");
        ListCodes(trials.Select(trial => (trial.Seed, Answer: trial.Answers[index])).Where(each => !each.Answer.Exists));
        return silent.Count;
    }

    private static void ListCodes(IEnumerable<(int Seed, Answer Answer)> answers)
    {
        var byCode = answers.SelectMany(each => each.Answer.Codes, (each, code) => (each.Seed, Code: code)).GroupBy(each => each.Code);
        foreach (var code in byCode)
            Console.WriteLine($"    {code.Key}: {code.Count()}, as with seeds {string.Join(", ", code.Take(4).Select(each => each.Seed))}");
    }

    private sealed record Trial(int Seed, double Reference, Answer[] Answers);

    /// <summary>The factor, 1 or more, between a method's pf and the reference, and the codes of its warnings.</summary>
    private sealed record Answer(bool Exists, double Factor, string[] Codes)
    {
        public static Answer Of(AnalysisResult result, double reference)
        {
            var pf = result.Pf ?? double.NaN;
            var factor = Math.Max(pf / reference, reference / pf);
            return new(result.Converged, factor, [.. result.Warnings.Select(warning => warning.Code).Distinct()]);
        }
    }
}
