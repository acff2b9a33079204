using ReliabilityDsl.Analyses;
using ReliabilityDsl.Execution;
using ReliabilityDsl.Files;
using ReliabilityDsl.Methods.MonteCarlo;
using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Running.Sharding;

/// <summary>
/// A run of a script in which each call of <c>mcs</c> is shared among machines. Random streams are addressed by block and counts are
/// whole numbers, so the shards add up to exactly what one machine would have counted.
/// </summary>
internal abstract class ShardedRun
{
    /// <summary>What stands in for a call of <c>mcs</c>.</summary>
    public Solver SolverFor(AnalysisCall call)
    {
        if (call.Has("cov"))
            throw ShardErrors.CannotShard(
                call.SpanOf("cov"), "A shard cannot know when the whole simulation has reached a c.o.v.", "Give `samples` alone.");
        if (call.Choice("sampler", "random", "lhs", "sobol") is { } sampler and not "random")
            throw ShardErrors.CannotShard(
                call.SpanOf("sampler"), $"Only the \"random\" sampler can be cut into shards, not \"{sampler}\".");
        var settings = new McsSettings(call.Count("samples"), null, call.Seed);
        return (problem, context) => Simulate(problem, settings, call.Span, context);
    }

    /// <summary>What the run comes to, once the script has ended.</summary>
    public abstract RunRecord Finish(RunRecord run);

    /// <summary>
    /// G at two fixed points, or where G is expensive the variables there. It shows a difference that the script's text does not,
    /// such as another plug-in.
    /// </summary>
    public static double?[] Probe(Problem problem)
    {
        double[][] points = problem.Dimension == 0 ? [[]] : [Vectors.Generic(problem.Dimension, 0), Vectors.Generic(problem.Dimension, 1)];
        var values = problem.LimitState.IsExpensive
            ? problem.ToPhysical(points[0])
            : Array.ConvertAll(points, u => problem.LimitState.Value(u));
        return Array.ConvertAll(values, value => double.IsFinite(value) ? value : (double?)null);
    }

    protected static string[] DigestsOfOtherFiles(RunRecord run)
    {
        var script = run.Sources[0];
        var own = script.Directory is null ? null : Path.Combine(script.Directory, Path.GetFileName(script.Name));
        return [.. run.Files.Where(file => file.FullPath != own).Select(Digest.Of)];
    }

    protected abstract McsResult Simulate(Problem problem, McsSettings settings, SourceSpan span, RunContext context);
}
