using ReliabilityDsl.Distributions;
using ReliabilityDsl.Distributions.Families;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Model;
using ReliabilityDsl.Model.Processes;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Lifetime;

/// <summary>
/// A time-invariant limit state that fails in about the ways that the life does, as Turkstra's rule would have it: g at a few times,
/// with one load at its extreme. The usual searches find its failure regions, which tell the sampling where to start. It has no part
/// in the estimate.
/// </summary>
internal sealed class StandIn
{
    private readonly Load? extreme;
    private readonly Distribution? scoreOfExtreme;

    /// <param name="model">The limit state over time.</param>
    /// <param name="times">It fails if g does at any of them. NaN stands for a random time.</param>
    /// <param name="pulses">And with any of these sets of pulses acting.</param>
    /// <param name="extreme">A load that is the largest of so many values, or for a negative number the least.</param>
    public StandIn(LifeModel model, IEnumerable<double> times, IEnumerable<Load[]> pulses, (Load Load, double Count)? extreme)
    {
        var problem = model.Problem;
        var graph = new GraphBuilder();
        var time = problem.Subject.Time!;
        var margins = from at in times
                      from acting in pulses
                      select graph.Substitute(problem.Subject.Node, node => node.Symbol switch
                      {
                          RandomVariable variable when variable == time => double.IsNaN(at) ? null : graph.Constant(at),
                          RandomVariable { Motion.Process: PulseTrain } pulse when acting.All(load => load.Variable != pulse) =>
                              graph.Constant(0),
                          _ => null,
                      });
        var margin = margins.Distinct().Aggregate((first, second) => graph.Apply(Op.Any, first, second));
        var laws = problem.Space.Named.ToDictionary(variable => variable, problem.LawOf);
        if (extreme is var (load, count) && Math.Abs(count) > 1)
        {
            this.extreme = load;
            scoreOfExtreme = count > 0 ? Distribution.Maximum(new Normal(0, 1), count) : Distribution.Minimum(new Normal(0, 1), -count);
            laws[load.Variable] = new OfOtherScore(load.Law, new FixedLaw(scoreOfExtreme));
        }

        var failure = model.Evidence is { } evidence ? graph.Apply(Op.All, margin, evidence.Event) : margin;
        var subject = problem.Subject with { Node = failure, Time = null, Given = null };
        Problem = new Problem([subject], problem.Space.Links, laws, model.Fixed.Map, beside: model.Fixed.Variables);
    }

    public Problem Problem { get; }

    /// <summary>A load's normal score at a point of this problem; null if it has no part in it.</summary>
    public double? ScoreOf(Load load, IReadOnlyDictionary<string, double> u) =>
        !u.TryGetValue(load.Name, out var own) ? null : load == extreme ? scoreOfExtreme!.FromNormal(own) : own;

    /// <summary>A region of this problem, over the script's own variables, where a load's coordinate is its score.</summary>
    public FailureRegion Restated(FailureRegion region, Problem own)
    {
        var prior = Problem.PriorCoordinates([.. region.U.Values]);
        if (extreme is not null && ScoreOf(extreme, region.U) is { } score)
            prior[extreme.Variable] = score;
        double[] u = [.. own.Variables.Select(variable => prior.GetValueOrDefault(variable))];
        return new(region.Share, region.Distance, region.IsDesignPoint, own, u);
    }

    private sealed class OfOtherScore(Law law, Law score) : Law
    {
        public override string Name => law.Name;

        public override Node[] Operands => law.Operands;

        public override Distribution? Fixed => law.Fixed is { IsConstant: true } constant ? constant : null;

        public override Distribution? Given(ReadOnlySpan<double> operands) => null;

        public override Node FromNormal(GraphBuilder graph, Node z, Node[] operands) =>
            law.FromNormal(graph, score.FromNormal(graph, z, []), operands);
    }
}
