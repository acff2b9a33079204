using ReliabilityDsl.Distributions.Numerical;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;
using static ReliabilityDsl.Distributions.Numerical.Completion;

namespace ReliabilityDsl.Distributions;

/// <summary>
/// A distribution from a plug-in or a caller, as scripts use it. Its own formulas are asked only inside its support, and only for the
/// tail in which they have their digits; what it leaves out is completed numerically.
/// </summary>
internal sealed class Added : ClosedForm
{
    private readonly Distribution own;
    private readonly Overridden given;
    private readonly Lazy<Distribution> completed;

    private Added(string name, Distribution own, bool thorough)
    {
        Name = name;
        this.own = own;
        given = OverriddenBy(own);
        Parameters = own.Parameters;
        Lower = own.Lower;
        Upper = own.Upper;
        completed = new(() => Guarded(name, () => Completion.Of(own, thorough)));
    }

    public override string Name { get; }

    public override IReadOnlyList<ParameterValue> Parameters { get; }

    public override double Lower { get; }

    public override double Upper { get; }

    public override double Mean => Has(Overridden.Mean) ? own.Mean : base.Mean;

    public override double StandardDeviation => Has(Overridden.StandardDeviation) ? own.StandardDeviation : base.StandardDeviation;

    internal override double ScoreError => double.PositiveInfinity;

    internal override (double From, double To) Resolved => (
        Has(Overridden.Quantile) ? -StandardNormal.Reach : completed.Value.Resolved.From,
        Has(Overridden.Isf) ? StandardNormal.Reach : completed.Value.Resolved.To);

    /// <summary>The same family, with every distribution that it makes wrapped so.</summary>
    public static DistributionFamily Family(DistributionFamily family) =>
        new(family.Name, family.Summary, [.. family.ParameterSets.Select(set => Wrapped(family.Name, set))])
        {
            CdfFormula = family.CdfFormula,
            SciPy = family.SciPy,
            Examples = family.Examples,
        };

    /// <summary>Runs code from outside the library, and makes whatever it throws a fault of the distribution.</summary>
    public static T Guarded<T>(string name, Func<T> foreign)
    {
        try
        {
            return foreign();
        }
        catch (Exception fault) when (fault is not (DistributionException or OperationCanceledException))
        {
            throw new DistributionException(null, $"The code of {name} failed with {fault.GetType().Name}: {fault.Message}");
        }
    }

    internal override ResultWarning? CautionAt(string variable, double z) =>
        Has(z < 0 ? Overridden.Quantile : Overridden.Isf) ? null : completed.Value.CautionAt(variable, z);

    protected override double LogDensity(double x) => Math.Log(From(Overridden.Pdf).Pdf(x));

    protected override double CdfInSupport(double x) => From(Overridden.Cdf).Cdf(x);

    protected override double SfInSupport(double x) => From(Overridden.Sf).Sf(x);

    protected override double QuantileInSupport(double p, double q) =>
        p <= q || (q > 1e-3 && Has(Overridden.Quantile)) ? From(Overridden.Quantile).Quantile(p) : From(Overridden.Isf).Isf(q);

    private static ParameterSet Wrapped(string name, ParameterSet set) =>
        new(set.Parameters, arguments => Of(name, set, arguments, thorough: true))
        {
            WithFewerChecks = arguments => Of(name, set, arguments, thorough: false),
        };

    private static Distribution Of(string name, ParameterSet set, DistributionArguments arguments, bool thorough) => Guarded(name, () =>
    {
        var own = set.Create(arguments);
        if (own.GetType().Assembly == typeof(Added).Assembly)
            return own;
        var added = new Added(name, own, thorough);
        if (thorough)
            added.TryOut();
        return added;
    });

    // Asks each member once, so that a fault in one is reported at the declaration and not in the middle of an analysis.
    private void TryOut()
    {
        var median = completed.Value.Quantile(0.5);
        _ = Pdf(median) + Cdf(median) + Sf(median) + Quantile(1e-4) + Isf(1e-4);
        _ = (Has(Overridden.Mean) ? own.Mean : 0) + (Has(Overridden.StandardDeviation) ? own.StandardDeviation : 0);
    }

    private bool Has(Overridden member) => given.HasFlag(member);

    private Distribution From(Overridden member) => Has(member) ? own : completed.Value;
}
