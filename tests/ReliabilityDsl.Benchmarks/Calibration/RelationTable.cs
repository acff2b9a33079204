using System.Diagnostics;
using System.Globalization;
using ReliabilityDsl.KnownProblems.Relations;

namespace ReliabilityDsl.Benchmarks.Calibration;

/// <summary>Tries the relations on many generated problems, and prints each script on which one is broken.</summary>
internal static class RelationTable
{
    private const double PlainSamples = 1e6;

    // The word that keeps only the problems whose pf is known exactly.
    private const string ClosedForms = "closed-forms";

    // A method's own cap on work is at most this on a slow core, and these problems are small.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    public static int Run(string[] args)
    {
        if (args is ["show", var shown] && int.TryParse(shown, CultureInfo.InvariantCulture, out var one))
        {
            Console.WriteLine(Trial.FromSeed(one, PlainSamples, Patience).Problem.Text());
            return 0;
        }

        if (args is not [var from, var many, .. var names]
            || !int.TryParse(from, CultureInfo.InvariantCulture, out var first)
            || !int.TryParse(many, CultureInfo.InvariantCulture, out var count)
            || names.Except(Relation.All.Select(relation => relation.Name).Append(ClosedForms)).Any())
        {
            Console.Error.WriteLine($"Use: relations FIRST_SEED COUNT [{ClosedForms}] [RELATION]…, or relations show SEED");
            Console.Error.WriteLine($"The relations are: {string.Join(' ', Relation.All)}");
            return 2;
        }

        var named = Relation.All.Where(relation => names.Contains(relation.Name)).ToList();
        var relations = named.Count > 0 ? named : [.. Relation.All];
        var seeds = Enumerable.Range(first, count).Where(seed => !names.Contains(ClosedForms) || Trial.HasClosedForm(seed));
        var outcomes = seeds.AsParallel().SelectMany(seed => Try(seed, relations)).ToList();
        Console.WriteLine("| Relation | Tried | Compared | Broken | Seconds | Slowest |\n|---|---|---|---|---|---|");
        foreach (var relation in relations)
        {
            var own = outcomes.FindAll(outcome => outcome.Relation == relation);
            var slowest = own.MaxBy(outcome => outcome.Seconds);
            Console.WriteLine(string.Create(
                CultureInfo.InvariantCulture,
                $"| `{relation}` | {own.Count} | {own.Count(each => each.IsCompared)} | {own.Count(each => each.IsBroken)} " +
                $"| {own.Sum(each => each.Seconds):F0} | {slowest?.Seconds:F1}, seed {slowest?.Seed} |"));
        }

        return outcomes.Exists(outcome => outcome.IsBroken) ? 1 : 0;
    }

    private static List<Outcome> Try(int seed, List<Relation> relations)
    {
        var trial = Trial.FromSeed(seed, PlainSamples, Patience);
        return [.. relations.Where(relation => relation.IsTriedOn(seed)).Select(relation => Try(trial, relation))];
    }

    private static Outcome Try(Trial trial, Relation relation)
    {
        var seed = trial.Problem.Seed;
        var clock = Stopwatch.StartNew();
        try
        {
            var isCompared = relation.Check(trial);
            return new(relation, seed, isCompared, IsBroken: false, clock.Elapsed.TotalSeconds);
        }
        catch (BrokenRelationException broken)
        {
            Console.WriteLine($"Broken: {relation}, seed {seed}. {broken.Message}\n");
            return new(relation, seed, IsCompared: true, IsBroken: true, clock.Elapsed.TotalSeconds);
        }
    }

    private sealed record Outcome(Relation Relation, int Seed, bool IsCompared, bool IsBroken, double Seconds);
}
