using ReliabilityDsl.Distributions.Bayes;
using ReliabilityDsl.Model.Processes;
using ReliabilityDsl.Text;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Model;

/// <summary>
/// A declared variable. In a graph it is a symbol, which a <see cref="Problem"/> replaces by its map from standard normal space.
/// </summary>
/// <param name="name">As it is reported: <c>Y</c>, <c>X[3]</c>.</param>
/// <param name="order">Rises with the order of declaration.</param>
/// <param name="law">Its distribution, in SI.</param>
/// <param name="unit">The unit that it is reported in.</param>
/// <param name="span">Its declaration.</param>
internal sealed class RandomVariable(string name, long order, Law law, Unit unit, SourceSpan span = default)
{
    public string Name { get; } = name;

    public long Order { get; } = order;

    public Law Law { get; } = law;

    public Unit Unit { get; } = unit;

    public SourceSpan Span { get; } = span;

    /// <summary>Where this stands for a whole random function, how its values depend on each other. Only readings name it.</summary>
    public RandomProcess? Process { get; init; }

    /// <summary>The function that this is one standard normal mode of.</summary>
    public ExpandedField? ModeOf { get; init; }

    /// <summary>Where this is the time of <c>lifetime</c>, the life that it runs over.</summary>
    public ServiceLife? Life { get; init; }

    /// <summary>Where this is the value of a random function at that time, how it goes on.</summary>
    public Motion? Motion { get; init; }

    /// <summary>For a hidden variable, the posterior of which it is a score.</summary>
    public ParameterPosterior? Posterior { get; init; }

    /// <summary>Whether it stands for a fit's statistical uncertainty, and has no name in the script.</summary>
    public bool IsHidden => Posterior is not null;

    /// <summary>
    /// The correlations that last began with this variable, grouped and factored, for the next problem that has the same ones.
    /// Only the last is kept, because a factor can take many megabytes.
    /// </summary>
    public CorrelatedGroup.Grouping? LastGrouping { get; set; }

    /// <summary>The declared name in that of a coordinate: <c>E</c> for the mode <c>E#3</c>.</summary>
    public static string WholeOf(string name) =>
        name.IndexOf('#', StringComparison.Ordinal) is >= 0 and var mark ? name[..mark] : name;
}
