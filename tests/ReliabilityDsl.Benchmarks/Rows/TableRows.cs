using ReliabilityDsl.Compilation.Blocks;
using ReliabilityDsl.Distributions;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Sampling;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Benchmarks.Rows;

/// <summary>The table of every kind of marginal against its exact map, at points other than those that the table checks itself.</summary>
internal static class TableRows
{
    private const int Points = 51_200;
    private const double Reach = 10;

    public static void Tables()
    {
        var marginals = Contestants.Run("families").Variables.Select(variable => variable.Variable.Law.Fixed!).ToList();
        var (smooth, discrete) = (marginals.FindAll(marginal => !marginal.IsDiscrete), marginals.FindAll(marginal => marginal.IsDiscrete));
        var (error, name) = smooth.Max(marginal => (WorstError(marginal), marginal.Name));
        Output.Test(
            $"Tables of {smooth.Count} continuous marginals, z from −10 to 10", $"worst error {Words.Number(error, 2)} ({name})", "",
            "< 1e-10", error < 1e-10);
        error = discrete.Max(WorstError);
        Output.Test($"Tables of {discrete.Count} discrete marginals", $"worst error {Words.Number(error, 2)}", "", "0", error == 0);
    }

    /// <summary>
    /// Relative to x where the support ends at 0, and elsewhere to |x| plus the central spread, since x may pass through 0.
    /// </summary>
    private static double WorstError(Distribution marginal)
    {
        var graph = new GraphBuilder();
        using var evaluator = new BlockProgram([graph.Call(new MarginalMap(marginal), graph.Input(0))], 1).Rent();
        var (random, worst) = (new RandomStream(1), 0.0);
        var spread = marginal.Lower == 0 ? 0 : marginal.FromNormal(1) - marginal.FromNormal(-1);
        for (var done = 0; done < Points; done += evaluator.Capacity)
        {
            foreach (ref var z in evaluator.Input(0))
                z = Reach * ((2 * random.NextUniform()) - 1);
            evaluator.Run(evaluator.Capacity);
            for (var lane = 0; lane < evaluator.Capacity; lane++)
            {
                var (value, exact) = (evaluator.Output()[lane], marginal.FromNormal(evaluator.Input(0)[lane]));
                var inSupport = value >= marginal.Lower && value <= marginal.Upper;
                worst = Math.Max(worst, value == exact ? 0 : inSupport ? Math.Abs(value - exact) / (Math.Abs(exact) + spread) : 1);
            }
        }

        return worst;
    }
}
