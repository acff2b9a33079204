using ReliabilityDsl.Text;

namespace ReliabilityDsl.Distributions.Estimation;

/// <summary>
/// A family's native parameters, parted into those to estimate and those that are held at a given value or their default.
/// </summary>
internal sealed class FitModel
{
    private readonly ParameterSet set;

    /// <exception cref="DistributionException">The family cannot be fitted, or has no such parameter to hold.</exception>
    public FitModel(DistributionFamily family, IReadOnlyDictionary<string, double> held)
    {
        Family = family;
        set = family.ParameterSets[0];
        Given = held;
        if (family.IsDiscrete || set.Parameters.Any(parameter => parameter.IsList))
            throw new DistributionException(null, $"Only continuous distributions can be fitted, and {family.Name} is not one.");
        if (held.Keys.FirstOrDefault(name => set.Find(name) is null) is { } unknown)
            throw new DistributionException(unknown, $"A fit of {family.Name} cannot hold '{unknown}'.", $"Its parameters are {set}.");

        // Shifts and bounds have no regular estimate, so they stay at their defaults.
        Free = [.. set.Parameters.Where(p => !held.ContainsKey(p.Name) && (p.Default is null || p.Name is "location" or "scale"))];
        if (Free.Count == 0)
            throw new DistributionException(null, $"Every parameter of {family.Name} is given, so there is nothing to fit.");
    }

    public DistributionFamily Family { get; }

    public IReadOnlyList<Parameter> Free { get; }

    public IReadOnlyDictionary<string, double> Given { get; }

    /// <summary>The value of a parameter that is not estimated; null for one that is, or that the family lacks.</summary>
    public double? Held(string name) =>
        Given.TryGetValue(name, out var value) ? value : Free.Any(parameter => parameter.Name == name) ? null : set.Find(name)?.Default;

    /// <summary>The free parameters' values among named ones.</summary>
    public double[] Pick(params (string Name, double Value)[] values) =>
        [.. Free.Select(free => values.First(value => value.Name == free.Name).Value)];

    /// <summary>The free parameters' values among a distribution's.</summary>
    public double[] Pick(IReadOnlyList<ParameterValue> values) => Pick([.. values.Select(value => (value.Name, value.Value))]);

    /// <exception cref="DistributionException">These values of the free parameters make no distribution.</exception>
    public Distribution Create(double[] free) => set.Create(Arguments(free));

    /// <summary>ln L; minus infinity where the values make no distribution.</summary>
    public double LogLikelihood(double[] free, Sample sample)
    {
        try
        {
            var distribution = set.CreateForSample(Arguments(free));
            var sum = 0.0;
            var lost = 0.0;
            foreach (var x in sample.Values)
            {
                // Kahan's sum: differences of ln L give its derivatives, so its last digits count.
                var term = distribution.LogPdf(x) - lost;
                var next = sum + term;
                lost = next - sum - term;
                sum = next;
            }

            return double.IsFinite(sum) ? sum : double.NegativeInfinity;
        }
        catch (DistributionException)
        {
            return double.NegativeInfinity;
        }
    }

    /// <summary>Refuses data that no member of the family could have given.</summary>
    public void RequireSupport(Sample sample, Func<double, string> show)
    {
        var lower = Family.Estimator.LowerBound(this);
        var mayTouch = Family.Estimator.AllowsValuesOnBounds;
        if (sample.Least < lower || (sample.Least == lower && !mayTouch))
            throw Outside("above", lower!.Value, sample.Least, sample.Values.Count(x => x < lower || (x == lower && !mayTouch)));
        if (Held("upper") is { } upper && (sample.Greatest > upper || (sample.Greatest == upper && !mayTouch)))
            throw Outside("below", upper, sample.Greatest, sample.Values.Count(x => x > upper || (x == upper && !mayTouch)));

        DistributionException Outside(string side, double bound, double value, int count) => new(
            null,
            $"{Family.Name} has only values {side} {show(bound)}, but the data have " +
            $"{(count == 1 ? "" : $"{Words.Count(count)} that are not, such as ")}{show(value)}.",
            set.Find("upper") is not null ? "Give lower and upper."
                : set.Find("shift") is not null ? "Give a shift below the least value."
                : null);
    }

    private DistributionArguments Arguments(double[] free)
    {
        var arguments = new DistributionArguments();
        foreach (var (name, value) in Given)
            arguments[name] = value;
        for (var i = 0; i < free.Length; i++)
            arguments[Free[i].Name] = free[i];
        return arguments;
    }
}
