using ReliabilityDsl.Text;

namespace ReliabilityDsl.Distributions.Estimation;

/// <summary>
/// A family's native parameters, parted into those to estimate and those that are held at a given value or their default.
/// </summary>
internal sealed class FitModel
{
    public const string Shift = "shift";

    private readonly ParameterSet set;

    /// <exception cref="DistributionException">The family cannot be fitted, or has no such parameter to hold.</exception>
    public FitModel(DistributionFamily family, IReadOnlyDictionary<string, double> held, bool estimatesShift = false)
    {
        Family = family;
        set = family.ParameterSets[0];
        Given = held;
        EstimatesShift = estimatesShift;
        if (family.IsDiscrete || set.Parameters.Any(parameter => parameter.IsList))
            throw new DistributionException(null, $"Only continuous distributions can be fitted, and {family.Name} is not one.");
        if (held.Keys.FirstOrDefault(name => set.Find(name) is null) is { } unknown)
            throw new DistributionException(unknown, $"A fit of {family.Name} cannot hold '{unknown}'.", $"Its parameters are {set}.");
        if (estimatesShift && set.Find(Shift) is null)
            throw new DistributionException(Shift, $"{family.Name} has no shift to estimate.", $"Its parameters are {set}.");

        // Shifts and bounds have no regular estimate, so they stay at their defaults unless that is asked for.
        Free = [.. set.Parameters.Where(p => !held.ContainsKey(p.Name)
            && (p.Default is null || p.Name is "location" or "scale" || (estimatesShift && p.Name == Shift)))];
        if (Free.Count == 0)
            throw new DistributionException(null, $"Every parameter of {family.Name} is given, so there is nothing to fit.");
    }

    public DistributionFamily Family { get; }

    public IReadOnlyList<Parameter> Free { get; }

    public IReadOnlyDictionary<string, double> Given { get; }

    public bool EstimatesShift { get; }

    /// <summary>Words a value of the variable, which is in SI, for a message.</summary>
    public Func<double, string> Show { get; init; } = x => Words.Number(x);

    /// <summary>The same model with one more parameter held.</summary>
    public FitModel Holding(string name, double value) =>
        new(Family, new Dictionary<string, double>(Given) { [name] = value }) { Show = Show };

    /// <summary>The place of a parameter among the free ones, or −1.</summary>
    public int IndexOf(string name) => Free.Select(parameter => parameter.Name).ToList().IndexOf(name);

    /// <summary>A free parameter's value; NaN for one that is not free.</summary>
    public double ValueOf(string name, double[] free) => IndexOf(name) is >= 0 and var index ? free[index] : double.NaN;

    /// <summary>The value of a parameter that is not estimated; null for one that is, or that the family lacks.</summary>
    public double? Held(string name) =>
        Given.TryGetValue(name, out var value) ? value : Free.Any(parameter => parameter.Name == name) ? null : set.Find(name)?.Default;

    /// <summary>The free parameters' values among named ones.</summary>
    public double[] Pick(params (string Name, double Value)[] values) =>
        [.. Free.Select(free => values.First(value => value.Name == free.Name).Value)];

    /// <summary>The free parameters' values among a distribution's, which lists no shift of 0.</summary>
    public double[] Pick(IReadOnlyList<ParameterValue> values) => Pick([.. values.Select(value => (value.Name, value.Value)), (Shift, 0)]);

    /// <exception cref="DistributionException">These values of the free parameters make no distribution.</exception>
    public Distribution Create(double[] free) => set.Create(Arguments(free));

    /// <summary>The same with fewer checks, for one of very many.</summary>
    public Distribution CreateForSample(double[] free) => set.CreateForSample(Arguments(free));

    /// <summary>ln L = Σ ln f(observed) + Σ ln(1 − F(censored)); minus infinity where the values make no distribution.</summary>
    public double LogLikelihood(double[] free, Sample sample)
    {
        try
        {
            var distribution = CreateForSample(free);
            var sum = 0.0;
            var lost = 0.0;
            foreach (var (x, count) in sample.Tallies)
                Add(count * distribution.LogPdf(x));
            foreach (var (x, count) in sample.CensoredTallies)
                Add(count * distribution.LogSf(x));
            return double.IsFinite(sum) ? sum : double.NegativeInfinity;

            // Kahan's sum: differences of ln L give its derivatives, so its last digits count.
            void Add(double logarithm)
            {
                var term = logarithm - lost;
                var next = sum + term;
                lost = next - sum - term;
                sum = next;
            }
        }
        catch (DistributionException)
        {
            return double.NegativeInfinity;
        }
    }

    /// <summary>Refuses data that no member of the family could have given.</summary>
    public void RequireSupport(Sample sample)
    {
        var lower = Family.Estimator.LowerBound(this);
        var mayTouch = Family.Estimator.AllowsValuesOnBounds;
        if (sample.Least < lower || (sample.Least == lower && !mayTouch))
            throw Outside("above", lower!.Value, sample.Least, sample.Values.Count(x => x < lower || (x == lower && !mayTouch)));
        if (Held("upper") is { } upper && (sample.Greatest > upper || (sample.Greatest == upper && !mayTouch)))
            throw Outside("below", upper, sample.Greatest, sample.Values.Count(x => x > upper || (x == upper && !mayTouch)));
        if (Held("upper") is { } end && sample.IsCensored && sample.Censored[^1] >= end)
            throw Outside("below", end, sample.Censored[^1], sample.Censored.Count(x => x >= end));

        DistributionException Outside(string side, double bound, double value, int count) => new(
            null,
            $"{Family.Name} has only values {side} {Show(bound)}, but the data have " +
            $"{(count == 1 ? "" : $"{Words.Count(count)} that are not, such as ")}{Show(value)}.",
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
