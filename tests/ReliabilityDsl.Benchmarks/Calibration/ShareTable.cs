using System.Globalization;
using ReliabilityDsl.KnownProblems;

namespace ReliabilityDsl.Benchmarks.Calibration;

/// <summary>How often the intervals of <c>sobol</c> and <c>shapley</c> hold the known indices, over seeds.</summary>
internal static class ShareTable
{
    private const int UsualSeeds = 100;

    public static int Run(string[] args)
    {
        var seeds = UsualSeeds;
        if (args.Length > 1 || (args is [var given] && !(int.TryParse(given, CultureInfo.InvariantCulture, out seeds) && seeds > 0)))
        {
            Console.Error.WriteLine("Use: shares [SEEDS]");
            return 2;
        }

        Console.WriteLine("| Analysis | Problem | Coverage | Largest error | Widest interval | Evaluations | Warned |");
        Console.WriteLine("|---|---|---|---|---|---|---|");
        foreach (var known in KnownShares.All)
        {
            var results = Enumerable.Range(1, seeds).Select(seed => known.Run(seed)).ToList();
            var indices = results.SelectMany(result => KnownShares.IndicesOf(result).Zip(known.Expected)).ToList();
            var covered = indices.Count(index => index.First.Ci95.Low <= index.Second && index.Second <= index.First.Ci95.High);
            Console.WriteLine(string.Create(
                CultureInfo.InvariantCulture,
                $"| `{results[0].Method}` | {known.Name} | {100.0 * covered / indices.Count:F0}% " +
                $"| {indices.Max(index => Math.Abs(index.First.Value - index.Second)):F4} " +
                $"| ±{indices.Max(index => index.First.Ci95.High - index.First.Ci95.Low) / 2:F4} " +
                $"| {results.Average(result => result.Evaluations):0.0e0} | {results.Count(result => result.Warnings.Count > 0)} |"));
        }

        return 0;
    }
}
