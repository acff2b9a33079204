using ReliabilityDsl.Caching;
using ReliabilityDsl.Distributions.Derived;
using ReliabilityDsl.Distributions.Numerical;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Distributions;

/// <summary>One distribution with all its parameters fixed. Immutable and thread-safe.</summary>
/// <remarks>
/// A new continuous distribution overrides <see cref="Parameters"/>, the ends of its support, and <see cref="Pdf"/> or <see cref="Cdf"/>.
/// Every other member has a numerical default, which a closed form may replace. An override is called with any x, also outside the
/// support, and must not call the member that it overrides.
/// </remarks>
public abstract partial class Distribution
{
    private Distribution? completed;
    private NumericalMoments? moments;
    private Memo? memo;

    /// <summary>The family as a script spells it; by default, the name of the class.</summary>
    public virtual string Name => GetType().Name;

    /// <summary>The native parameters, derived where the script gave moments.</summary>
    public abstract IReadOnlyList<ParameterValue> Parameters { get; }

    /// <summary>The lower end of the support.</summary>
    public virtual double Lower => double.NegativeInfinity;

    /// <summary>The upper end of the support.</summary>
    public virtual double Upper => double.PositiveInfinity;

    /// <summary>The mean; not finite where it does not exist.</summary>
    public virtual double Mean => (moments ??= NumericalMoments.Of(this)).Mean;

    /// <summary>The standard deviation; not finite where it does not exist, and 0 for a constant.</summary>
    public virtual double StandardDeviation => (moments ??= NumericalMoments.Of(this)).StandardDeviation;

    /// <summary>Whether all its probability is on separate values.</summary>
    internal virtual bool IsDiscrete => false;

    /// <summary>Whether all its probability is on one value, <see cref="Mean"/>.</summary>
    internal virtual bool IsConstant => false;

    /// <summary>Whether some single value has a probability: true of a mixture of a constant and a continuous distribution too.</summary>
    internal virtual bool HasAtoms => IsDiscrete;

    /// <summary>How many distributions it is built from, itself included.</summary>
    internal virtual int Size => 1;

    /// <summary>The range of z over which x(z) is computed and not extrapolated.</summary>
    internal virtual (double From, double To) Resolved => completed?.Resolved ?? (-StandardNormal.Reach, StandardNormal.Reach);

    /// <summary>Whether it is a normal distribution, so that x(z) is a straight line.</summary>
    internal virtual bool IsNormal => false;

    /// <summary>Whether budgets of work may count x(z) as a short formula, and not as a root to find.</summary>
    internal virtual bool HasQuickQuantile => false;

    /// <summary>What higher layers have worked out from it. Made on demand, since some distributions last for one sample.</summary>
    internal Memo Memo => LazyInitializer.EnsureInitialized(ref memo, () => new Memo());

    /// <summary>
    /// The accuracy of <see cref="FromNormal"/> within <see cref="Resolved"/>, as an error in z. The built-in families are tested to
    /// 1e-9 in probability; of anyone else's code nothing is assumed.
    /// </summary>
    internal virtual double ScoreError => GetType().Assembly == typeof(Distribution).Assembly ? 1e-8 : double.PositiveInfinity;

    /// <summary>1 if x(z) is convex throughout, as for many right-skewed families; −1 if it is concave; 0 if neither is known.</summary>
    internal virtual int Convexity => 0;

    private Distribution Completed => completed ??= Completion.Of(this, thorough: true);

    /// <summary>The density, or the probability of x for a discrete distribution.</summary>
    public virtual double Pdf(double x) => Completed.Pdf(x);

    /// <summary>P(X ≤ x).</summary>
    public virtual double Cdf(double x) => Completed.Cdf(x);

    /// <summary>P(X &gt; x), with its own digits: not 1 − <see cref="Cdf"/>.</summary>
    public virtual double Sf(double x) => Completed.Sf(x);

    /// <summary>The least x with P(X ≤ x) ≥ p; NaN unless p is from 0 to 1.</summary>
    public virtual double Quantile(double p) => Completed.Quantile(p);

    /// <summary>The least x with P(X &gt; x) ≤ p; NaN unless p is from 0 to 1.</summary>
    public virtual double Isf(double p) => Completed.Isf(p);

    /// <summary>ln f(x), finite also where f underflows if the family has a closed form.</summary>
    internal virtual double LogPdf(double x) => Math.Log(Pdf(x));

    /// <summary>ln P(X ≤ x), finite also where that underflows if the family has a closed form.</summary>
    internal virtual double LogCdf(double x) => Cdf(x) is var p && p <= 0.5 ? Math.Log(p) : Special.Log1p(-Sf(x));

    /// <summary>ln P(X &gt; x), likewise.</summary>
    internal virtual double LogSf(double x) => Sf(x) is var q && q <= 0.5 ? Math.Log(q) : Special.Log1p(-Cdf(x));

    /// <summary>Both at once, so that the work does not double with each level of a nested distribution.</summary>
    internal virtual LogTails TailsAt(double x) => new(LogCdf(x), LogSf(x));

    /// <summary>P(X = x).</summary>
    internal virtual double Mass(double x) => IsDiscrete ? Pdf(x) : 0;

    /// <summary>x(z) = F⁻¹(Φ(z)), through the nearer tail.</summary>
    internal virtual double FromNormal(double z) =>
        z <= 0
            ? Quantile(StandardNormal.Cdf(Math.Max(z, -StandardNormal.Reach)))
            : Isf(StandardNormal.Sf(Math.Min(z, StandardNormal.Reach)));

    /// <summary>An interval that is certain to hold x(z), which rises with z. Where x(z) is not known, it is the support.</summary>
    internal Enclosure Enclose(Enclosure z)
    {
        // The rounding of a quantile's last steps, such as adding a shift. A value that has a probability of its own is exact.
        const double Rounding = 1e-13;
        if (z.IsEmpty)
            return z;
        var (from, to) = Resolved;
        var least = z.Low - ScoreError;
        var greatest = z.High + ScoreError;
        var values = new Enclosure(
            least > from ? FromNormal(Math.Min(least, to)) : Lower,
            greatest < to ? FromNormal(Math.Max(greatest, from)) : Upper);
        values = values.Low <= values.High ? values.Widened(HasAtoms ? 0 : Rounding) : Enclosure.Line;
        return values.Within(Lower, Upper) with { AvoidsZero = !HasAtoms };
    }

    /// <summary>z(x) = Φ⁻¹(F(x)), through the nearer tail.</summary>
    internal virtual double ToNormal(double x) => TailsAt(x).ToNormal();

    /// <summary>x′(z) = φ(z)/f(x), given x = x(z); 0 where x has run into an end of the support.</summary>
    internal virtual double NormalSlope(double z, double x)
    {
        if (IsDiscrete || Mass(x) > 0)
            return 0;
        var logDensity = LogPdf(x);
        return double.IsNegativeInfinity(logDensity) ? 0 : Math.Exp(StandardNormal.LogPdf(z) - logDensity);
    }

    /// <summary>
    /// x″(z) = −x′·(z + x′·f′(x)/f(x)), given x and x′. By default from differences of ln x′, which is nearly a parabola.
    /// </summary>
    internal virtual double NormalCurvature(double z, double x, double slope)
    {
        const double Step = 1e-4;
        if (slope == 0)
            return 0;
        var rise = Math.Log(NormalSlope(z + Step, FromNormal(z + Step)) / NormalSlope(z - Step, FromNormal(z - Step)));
        return double.IsFinite(rise) ? slope * rise / (2 * Step) : 0;
    }

    /// <summary>The same family with other moments; an affine map of X where the family cannot be given by its moments.</summary>
    /// <exception cref="DistributionException">There is no such distribution, or this one has no moments.</exception>
    internal virtual Distribution WithMoments(double mean, double sd) => Affine.WithMoments(this, mean, sd);

    /// <summary>The least value above x that a discrete distribution takes; infinite if there is none.</summary>
    internal virtual double NextValue(double x) => x < Lower ? Lower : double.PositiveInfinity;

    /// <summary>
    /// The values of a discrete distribution with their probabilities, rising; null if there are more than <paramref name="most"/>.
    /// The tails beyond |z| = 12, which hold under 2e-33 each, may be left out.
    /// </summary>
    internal virtual IReadOnlyList<(double Value, double Probability)>? Atoms(int most)
    {
        if (!IsDiscrete)
            return null;
        var atoms = new List<(double, double)>();
        var last = FromNormal(12);
        for (var x = FromNormal(-12); x <= last; x = NextValue(x))
        {
            if (atoms.Count == most)
                return null;
            atoms.Add((x, Pdf(x)));
        }

        return atoms;
    }

    /// <summary>Why an answer that rests on this distribution at x(z) is doubtful, if it is.</summary>
    internal virtual ResultWarning? CautionAt(string variable, double z) => completed?.CautionAt(variable, z);

    /// <summary>How the model could be bettered for use at x(z). Unlike a caution, it has no bearing on a verdict.</summary>
    internal virtual ResultWarning? AdviceAt(string variable, double z) => null;
}
