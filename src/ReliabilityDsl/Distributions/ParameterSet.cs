using ReliabilityDsl.Text;

namespace ReliabilityDsl.Distributions;

/// <summary>One way of stating a distribution of a family.</summary>
/// <param name="parameters">Its parameters, in the order that they are listed.</param>
/// <param name="create">Makes the distribution, or throws <see cref="DistributionException"/>. It may be called for every sample.</param>
public sealed class ParameterSet(IReadOnlyList<Parameter> parameters, Func<DistributionArguments, Distribution> create)
{
    /// <summary>Its parameters, in the order that they are listed.</summary>
    public IReadOnlyList<Parameter> Parameters { get; } = parameters;

    /// <summary>Whether a script may give the arguments without their names.</summary>
    internal bool IsPositional { get; init; }

    /// <summary>A quicker way to make one that checks less, where there is any.</summary>
    internal Func<DistributionArguments, Distribution>? WithFewerChecks { get; init; }

    /// <summary>The names, with the defaults of the optional ones: <c>shape, scale, shift = 0</c>.</summary>
    public override string ToString() =>
        string.Join(
            ", ", Parameters.Select(parameter => parameter.Name + (parameter.Default is { } value ? $" = {Words.Number(value)}" : "")));

    /// <summary>
    /// The sets <c>mean, sd</c> and <c>mean, cov</c>. No scatter makes a constant.
    /// </summary>
    internal static ParameterSet[] ByMoments(Func<double, double, DistributionArguments, Distribution> create, params Parameter[] others) =>
    [
        new([new("mean", 1), new("sd", 1), .. others], given => FromMoments(given, given.NotNegative("sd"), create)),
        new(
            [new("mean", 1), new("cov", 0), .. others],
            given => FromMoments(given, given.NotNegative("cov") * Math.Abs(given["mean"]), create)),
    ];

    internal Parameter? Find(string name)
    {
        for (var i = 0; i < Parameters.Count; i++)
        {
            if (Parameters[i].Name == name)
                return Parameters[i];
        }

        return null;
    }

    /// <summary>Whether these names hold all that it needs and nothing else.</summary>
    internal bool Accepts(IReadOnlyCollection<string> names) =>
        names.All(name => Find(name) is not null)
            && Parameters.All(parameter => parameter.Default is not null || names.Contains(parameter.Name));

    /// <summary>The distribution, from arguments whose names this set <see cref="Accepts"/>.</summary>
    /// <exception cref="DistributionException">Their values make none.</exception>
    internal Distribution Create(DistributionArguments arguments) => create(arguments.CheckedFor(this));

    /// <summary>The same, for a distribution that is used once and of which many are made.</summary>
    internal Distribution CreateForSample(DistributionArguments arguments) =>
        (WithFewerChecks ?? create)(arguments.CheckedFor(this));

    private static Distribution FromMoments(
        DistributionArguments given, double sd, Func<double, double, DistributionArguments, Distribution> create)
    {
        if (sd > 0)
            return create(given["mean"], sd, given);

        // A cov leaves no scatter about a mean of 0. A family that cannot have that mean must still refuse it.
        if (given["mean"] == 0 && given.Names.Contains("cov") && given["cov"] > 0)
            create(0, 1e-9, given);
        return new Constant(given["mean"]);
    }
}
