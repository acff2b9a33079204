using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Model;

/// <summary>The ways in which variables and their dependence can fail to make a model.</summary>
internal static class ModelErrors
{
    private static readonly Code Matrix = new(
        "correlation-matrix",
        "The correlations, each possible alone, cannot hold together: their matrix is not positive semi-definite. Three variables " +
        "cannot all be strongly opposed, and if A follows B and B follows C closely, A must follow C. A pair that is not stated is 0.");

    public static ScriptException NotPositiveSemidefinite(CorrelatedGroup group)
    {
        var culprits = group.AtFault().ToHashSet();
        var links = group.Links.Where(link => culprits.Contains(link.A) && culprits.Contains(link.B)).ToList();
        var unstated = links.Count < (long)culprits.Count * (culprits.Count - 1) / 2;
        var adjusted = links.Exists(link => Math.Abs(link.Normal - link.Stated) > 1e-9);
        return Matrix.Error(
            links[^1].Span,
            $"The correlations of {Words.List(group.Variables.Where(culprits.Contains).Select(variable => variable.Name))} cannot hold together: " +
            $"{(adjusted ? "the matrix of their underlying normals" : "their matrix")} is not positive semi-definite.",
            unstated ? "A pair that is not stated has correlation 0. State it, or weaken the others." : "Weaken one of them, or check its sign.");
    }

    public static ScriptException OutOfReach(CorrelationLink link) => Matrix.Error(link.Span, "The correlation is out of reach.");
}
