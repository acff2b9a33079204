using ReliabilityDsl.Graph;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Model;

/// <summary>Values that were observed, independently, from a distribution that may depend on the variables.</summary>
/// <param name="Values">In SI.</param>
/// <param name="Law">Their distribution.</param>
/// <param name="Unit">The unit that they are shown in, and that their density is per.</param>
internal sealed record Observation(double[] Values, Law Law, Unit Unit);

/// <summary>All that a subject is conditional on. The posterior density is the prior's times L, where the condition holds.</summary>
/// <param name="Name">Its name in the script, or its text.</param>
/// <param name="Condition">The margin of all the conditions together, over the variables.</param>
/// <param name="LogLikelihood">ln L, over the variables: the density of the observations, each per its own unit.</param>
/// <param name="Observations">What L is made of.</param>
internal sealed record Evidence(string Name, Node Condition, Node LogLikelihood, IReadOnlyList<Observation> Observations)
{
    public IEnumerable<Node> Roots => [Condition, LogLikelihood];

    /// <summary>The unit of L, such as <c>MPa^-3</c>; empty for a probability.</summary>
    public string DensityUnit => string.Join(' ', Observations
        .Where(observation => !observation.Law.IsDiscrete && !observation.Unit.IsNone)
        .GroupBy(observation => observation.Unit.Symbol, observation => observation.Values.Length)
        .Select(unit => FormattableString.Invariant($"{(unit.Key.All(char.IsLetter) ? unit.Key : $"({unit.Key})")}^-{unit.Sum()}")));

    /// <summary>This evidence with each of its graphs replaced by an image.</summary>
    public Evidence On(Func<Node[], Node[]> images)
    {
        var roots = images([.. Roots, .. Observations.SelectMany(observation => observation.Law.Operands)]);
        var operands = new Queue<Node>(roots[2..]);
        return new(Name, roots[0], roots[1], [.. Observations.Select(Moved)]);

        Observation Moved(Observation observation) => observation.Law.Operands.Length == 0 ? observation
            : observation with { Law = observation.Law.On(Array.ConvertAll(observation.Law.Operands, _ => operands.Dequeue())) };
    }

    /// <summary>This evidence and more.</summary>
    public Evidence And(Evidence more, GraphBuilder graph) => new(
        $"{Name} and {more.Name}",
        graph.Apply(Op.All, Condition, more.Condition),
        graph.Add(LogLikelihood, more.LogLikelihood),
        [.. Observations, .. more.Observations]);
}
