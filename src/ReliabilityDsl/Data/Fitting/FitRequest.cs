using ReliabilityDsl.Distributions;
using ReliabilityDsl.Distributions.Estimation;
using ReliabilityDsl.Text;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Data;

/// <summary>What is to be fitted to what. Values are in SI.</summary>
/// <param name="Family">A continuous family.</param>
/// <param name="Data">The values that were observed.</param>
/// <param name="Method"><see cref="Fit.ByLikelihood"/>, <see cref="Fit.ByMoments"/> or <see cref="Fit.ByBayes"/>.</param>
internal sealed record FitRequest(DistributionFamily Family, IReadOnlyList<double> Data, string Method)
{
    public const string CensoredOption = "censored";

    /// <summary>Further values, which are only known to have been exceeded.</summary>
    public IReadOnlyList<double> Censored { get; init; } = [];

    /// <summary>Native parameters that are not to be estimated.</summary>
    public IReadOnlyDictionary<string, double> Held { get; init; } = new Dictionary<string, double>();

    public bool EstimatesShift { get; init; }

    /// <summary>The unit that the data are shown in.</summary>
    public Unit Unit { get; init; } = Unit.None;

    /// <summary>Why no family at all can be fitted to these values; null if one may be.</summary>
    public static string? FaultIn(IReadOnlyList<double> data, Unit unit)
    {
        if (data.Count < 2)
            return $"A fit needs at least 2 values, but the data have {Words.Count(data.Count)}.";
        var sample = new Sample(data);
        if (!double.IsFinite(sample.Sd))
            return "The data hold a value that is infinite, or too large to square.";
        if (sample.Least == sample.Greatest)
            return $"All {Words.Count(data.Count)} values are {Fit.Show(sample.Least, unit)}, so there is no scatter to fit.";
        return sample.Sd == 0 ? "The values differ by too little to square. Give them in a smaller unit." : null;
    }

    /// <summary>Whether it asks for exactly the same fit.</summary>
    public bool IsSame(FitRequest other) =>
        (Family, Method, EstimatesShift, Unit.Symbol) == (other.Family, other.Method, other.EstimatesShift, other.Unit.Symbol)
        && Held.SequenceEqual(other.Held)
        && Data.SequenceEqual(other.Data)
        && Censored.SequenceEqual(other.Censored);

    /// <exception cref="DistributionException">The fit is not well-posed.</exception>
    public (FitModel Model, Sample Sample) Checked()
    {
        var model = new FitModel(Family, Held, EstimatesShift) { Show = x => Fit.Show(x, Unit) };
        if (Censored.Count > 0)
            CheckCensoring(model);
        else if (Data.Count <= model.Free.Count)
            throw TooFew(model.Free.Count + 1, "value");

        var sample = new Sample(Data, Censored);
        if (sample.Pooled.Count <= model.Free.Count)
            throw TooFew(model.Free.Count + 1, "observed value");
        if (FaultIn(sample.Pooled.Values, Unit) is { } fault)
            throw new DistributionException(null, fault);
        model.RequireSupport(sample);
        return (model, sample);
    }

    private void CheckCensoring(FitModel model)
    {
        if (Method == Fit.ByMoments)
            throw new DistributionException(CensoredOption, "Censored data have no moments to match.", "Use method = \"mle\".");
        if (!Family.Estimator.TakesCensored)
            throw new DistributionException(CensoredOption, $"{Family.Name} cannot be fitted to censored data.", "Try another family.");
        if (!Censored.All(double.IsFinite))
            throw new DistributionException(CensoredOption, "A censored value is not a finite number.");

        // Other tools take a flag for each value, which would be read here as survivors that tell nothing.
        if (Censored.Count == Data.Count && Censored.All(x => x is 0 or 1) && (Censored.Contains(0) || Data.Min() > 1))
            throw new DistributionException(
                CensoredOption,
                "`censored` takes the values that were exceeded, but these look like a flag for each of the data.",
                "Put the failures alone in the data, and the survivors' values in `censored`.");
        if (Data.Count < model.Free.Count)
            throw TooFew(model.Free.Count, "observed value");
    }

    private DistributionException TooFew(int least, string kind) =>
        new(null, $"A fit of {Family.Name} needs at least {Words.Count(least, kind)}, but the data have {Words.Count(Data.Count)}.");
}
