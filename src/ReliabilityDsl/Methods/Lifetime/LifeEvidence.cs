using ReliabilityDsl.Execution;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Methods.Conditioning;
using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Model;

namespace ReliabilityDsl.Methods.Lifetime;

/// <summary>
/// Evidence on the fixed variables, as <c>lifetime</c> uses it. Histories are drawn in the space that covers the posterior, and each is
/// weighted by its likelihood over that of the evidence as a whole.
/// </summary>
internal sealed class LifeEvidence
{
    // The likelihood is cheap beside a history, so it gets only this part of the c.o.v.
    private const double ShareOfCov = 0.35;

    /// <param name="problem">One that has evidence.</param>
    /// <param name="settings">Those of the whole analysis.</param>
    /// <param name="context">The run.</param>
    public LifeEvidence(Problem problem, RareSettings settings, RunContext context)
    {
        var posterior = new Posterior(problem, settings.Seed, context);
        Weighed = WeighedEvidence.Of(posterior, ShareOfCov * settings.TargetCov, settings.Seed, context);
        var graph = new GraphBuilder();
        Event = LogWeight = graph.Constant(double.NaN);
        if (Weighed.Probability is not { Problem: var ofEvidence })
            return;
        Map = ofEvidence.Map;
        Event = ofEvidence.Subject.Node;
        var likelihood = Map is null ? posterior.Evidence.LogLikelihood : graph.Add(posterior.Evidence.LogLikelihood, graph.Symbol(Map));
        LogWeight =
            graph.Select(posterior.Evidence.Condition, graph.Add(likelihood, -Weighed.Weight.Log), graph.Constant(double.NegativeInfinity));
    }

    /// <summary>The likelihood. If it has no probability there is no posterior, and nothing else here may be used.</summary>
    public WeighedEvidence Weighed { get; }

    public PosteriorMap? Map { get; }

    /// <summary>The margin of the evidence as an event in the mapped space, for the searches.</summary>
    public Node Event { get; }

    /// <summary>The logarithm of the posterior density over the standard normal one, in the mapped space.</summary>
    public Node LogWeight { get; }
}
