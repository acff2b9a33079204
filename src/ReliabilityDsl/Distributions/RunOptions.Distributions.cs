using ReliabilityDsl.Distributions;

namespace ReliabilityDsl;

public sealed partial record RunOptions
{
    /// <summary>Families that the script may use beside the built-in ones.</summary>
    /// <exception cref="ArgumentException">A name is taken, or is none that a script could write.</exception>
    public IReadOnlyList<DistributionFamily> Distributions
    {
        get;
        init
        {
            field = [.. value];
            Catalogue = Catalogue.BuiltIn.With(field);
        }
    } = [];

    /// <summary>The built-in families and <see cref="Distributions"/>.</summary>
    internal Catalogue Catalogue { get => field ?? Catalogue.BuiltIn; private init; }
}
