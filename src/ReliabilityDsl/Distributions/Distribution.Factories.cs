namespace ReliabilityDsl.Distributions;

public abstract partial class Distribution
{
    /// <summary>A built-in distribution, as a script states it: <c>Create("Weibull", ("mean", 38), ("cov", 0.15))</c>.</summary>
    /// <exception cref="DistributionException">There is no such family, or the arguments make no distribution.</exception>
    public static Distribution Create(string family, params ReadOnlySpan<(string Name, double Value)> arguments)
    {
        var given = new DistributionArguments();
        foreach (var (name, value) in arguments)
            given[name] = value;
        return Create(family, given);
    }

    /// <summary>A built-in distribution, from arguments that may hold lists.</summary>
    /// <exception cref="DistributionException">There is no such family, or the arguments make no distribution.</exception>
    public static Distribution Create(string family, DistributionArguments arguments) =>
        Catalogue.BuiltIn.Find(family)?.Create(arguments) ?? throw new DistributionException(
            null, $"There is no distribution named '{family}'.", $"The families are {Text.Words.List(Catalogue.BuiltIn.Names, most: 100)}.");
}
