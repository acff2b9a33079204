using ReliabilityDsl.Compilation;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Model;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Binding;

/// <summary>Typical values of the operands of a law or a function, at which it can be tried while the script is checked.</summary>
internal static class OperandSamples
{
    /// <summary>The operands with every ancestor at its median, then with all of them one and two sds to either side.</summary>
    /// <remarks>
    /// There are none past so many ancestors: in a long chain, looking through all of them at each link takes quadratic time.
    /// </remarks>
    public static IEnumerable<double[]> Of(Node[] quantities, Expansion expansion, SourceSpan span, int mostAncestors = 20)
    {
        if (!HasFewAncestors(quantities, expansion, span, mostAncestors))
            yield break;
        var space = new StandardSpace(quantities, [], variable => variable.Law);
        var operands = space.Express(quantities);
        if (GraphWalk.InOrder(operands).Exists(node => node.Op == Op.Call && node.Function.IsExpensive))
            yield break;
        var program = new ScalarProgram(operands, space.Variables.Count);
        foreach (var z in (double[])[0, 1, -1, 2, -2])
            yield return program.EvaluateAll([.. Enumerable.Repeat(z, space.Variables.Count)]);
    }

    private static bool HasFewAncestors(Node[] quantities, Expansion expansion, SourceSpan span, int most)
    {
        var seen = new HashSet<RandomVariable>();
        for (var roots = quantities; roots.Length > 0;)
        {
            var nodes = GraphWalk.InOrder(roots);
            expansion.Spend(nodes.Count, span);
            if (nodes.Exists(node => node.Symbol is not (null or RandomVariable)))
                return false;
            roots = [.. nodes.Select(node => node.Symbol).OfType<RandomVariable>().Where(seen.Add)
                .SelectMany(variable => variable.Law.Operands)];
            if (seen.Count > most)
                return false;
        }

        return true;
    }
}
