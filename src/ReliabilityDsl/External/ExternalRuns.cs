using ReliabilityDsl.Compilation;
using ReliabilityDsl.Graph;

namespace ReliabilityDsl.External;

/// <summary>What an analysis costs in runs of programs.</summary>
internal static class ExternalRuns
{
    /// <summary>One for each model at each set of inputs, however many outputs are read; at least 1.</summary>
    public static int ForOneEvaluation(LimitState limitState)
    {
        var runs = new List<(ExternalModel Model, Node[] Inputs)>();
        foreach (var node in limitState.Nodes)
        {
            if (node is { Op: Op.Call, Function: ExternalOutput { Model: var model } }
                && !runs.Exists(run => run.Model == model && run.Inputs.SequenceEqual(node.Operands)))
                runs.Add((model, node.Operands));
        }

        return Math.Max(1, runs.Count);
    }
}
