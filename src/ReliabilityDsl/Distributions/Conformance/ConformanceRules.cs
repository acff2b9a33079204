using ReliabilityDsl.Distributions.Numerical;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Text;
using static ReliabilityDsl.Distributions.ConformanceSuite;

namespace ReliabilityDsl.Distributions;

/// <summary>The checks of the <see cref="ConformanceSuite"/>. Each yields its faults in words.</summary>
/// <remarks>A quantile is a rounded number, so each check allows for what its last digits do to the functions at it.</remarks>
internal static class ConformanceRules
{
    public static IEnumerable<(string Name, Func<ConformanceSuite, IEnumerable<string>> Faults)> For(Distribution distribution)
    {
        yield return ("No probability lies outside the support", Support);
        yield return ("Quantiles rise, within the support", Order);
        yield return ("cdf and sf invert the quantiles to 1e-9", Inversion);
        yield return ("cdf and sf add up to 1", Complement);
        if (distribution.IsDiscrete)
            yield return ("The probabilities are the steps of the cdf", Steps);
        else if (!distribution.HasAtoms)
            yield return ("The density integrates to the cdf", Density);
        yield return ("Mean and sd agree with the quantiles", MomentsAgree);
        yield return ("The map from standard normal space agrees with the quantiles", NormalMap);
        if (!distribution.HasAtoms)
            yield return ("Its derivatives agree with differences", Derivatives);
    }

    private static IEnumerable<string> Support(ConformanceSuite suite)
    {
        var d = suite.Distribution;
        var width = suite.Probes[^1].X - suite.Probes[0].X + Math.Abs(suite.Probes[0].X) + 1e-300;
        (double, double)[] outside = [(d.Lower - width - Math.Abs(d.Lower), 0), (d.Upper + width + Math.Abs(d.Upper), 1)];
        foreach (var (x, cdf) in outside)
        {
            if (d.Pdf(x) != 0 || d.Cdf(x) != cdf || d.Sf(x) != 1 - cdf)
                yield return $"At {Text(x)}, pdf is {Text(d.Pdf(x))}, cdf {Text(d.Cdf(x))} and sf {Text(d.Sf(x))}.";
        }

        if (d.Quantile(0) != d.Lower || d.Quantile(1) != d.Upper || !double.IsNaN(d.Quantile(1.5)))
            yield return $"The quantiles of 0, 1 and 1.5 are {Text(d.Quantile(0))}, {Text(d.Quantile(1))} and {Text(d.Quantile(1.5))}.";
    }

    private static IEnumerable<string> Order(ConformanceSuite suite) =>
        from entry in suite.Probes.Index()
        let least = entry.Index == 0 ? suite.Distribution.Lower : suite.Probes[entry.Index - 1].X
        let x = entry.Item.X
        where !(double.IsFinite(x) && x >= least && x <= suite.Distribution.Upper)
        select $"{entry.Item.Call} is {Text(x)}.";

    private static IEnumerable<string> Inversion(ConformanceSuite suite)
    {
        foreach (var probe in suite.Probes.OrderByDescending(probe => probe.Level))
        {
            var slack = probe.Side * Slack(suite, probe.X);
            var least = Tail(suite, probe, probe.X + slack);
            var most = Tail(suite, probe, probe.X - slack);
            if (!(least <= probe.Level * (1 + 1e-9) && most >= probe.Level * (1 - 1e-9)))
                yield return $"{probe.Call} is {Text(probe.X)}, but {(probe.Side < 0 ? "cdf" : "sf")} there is {Text(most)}.";
        }
    }

    private static IEnumerable<string> Complement(ConformanceSuite suite) =>
        from probe in suite.Probes
        let sum = suite.Distribution.Cdf(probe.X) + suite.Distribution.Sf(probe.X)
        where !(Math.Abs(sum - 1) < 1e-10)
        select $"At {Text(probe.X)} they add up to {Text(sum)}.";

    private static IEnumerable<string> Steps(ConformanceSuite suite) =>
        from probe in suite.Probes
        let before = Tail(suite, probe, Math.BitDecrement(probe.X))
        let after = Tail(suite, probe, probe.X)
        let mass = suite.Distribution.Pdf(probe.X)
        where !(mass > 0 && Math.Abs(Math.Abs(after - before) - mass) <= 1e-9 * Math.Max(before, after))
        select $"{Text(probe.X)} has the probability {Text(mass)}, but the step there is {Text(Math.Abs(after - before))}.";

    private static IEnumerable<string> Density(ConformanceSuite suite)
    {
        var d = suite.Distribution;
        foreach (var (a, b) in suite.Probes.Zip(suite.Probes.Skip(1)).OrderByDescending(pair => pair.First.Level))
        {
            if (Slack(suite, a.X) + Slack(suite, b.X) > 1e-4 * Math.Min(b.X - a.X, Math.Min(a.X - d.Lower, d.Upper - b.X)))
                continue;
            var expected = Math.Abs(Tail(suite, a, b.X) - Tail(suite, a, a.X));
            var allowed = 1e-7 * expected + d.Pdf(a.X) * Slack(suite, a.X) + d.Pdf(b.X) * Slack(suite, b.X);

            // A few panels may step over a narrow peak, so a mismatch is looked at again.
            var (area, error) = Area(d, a, b, 4);
            if (!(Math.Abs(area - expected) <= allowed + 10 * error))
                (area, error) = Area(d, a, b, 128);
            if (!(Math.Abs(area - expected) <= allowed + 10 * error))
                yield return $"From {Text(a.X)} to {Text(b.X)} the pdf has an area of {Text(area)}, but the cdf rises by {Text(expected)}.";
        }
    }

    private static (double Value, double Error) Area(Distribution d, Probe a, Probe b, int panels)
    {
        var breaks = Enumerable.Range(1, panels - 1).Select(k => Math.Clamp(d.FromNormal(a.Z + (b.Z - a.Z) * k / panels), a.X, b.X));
        return Quadrature.Integrate(d.Pdf, [a.X, .. breaks.Order(), b.X], 1e-8, 40);
    }

    private static IEnumerable<string> MomentsAgree(ConformanceSuite suite)
    {
        var d = suite.Distribution;
        var found = NumericalMoments.Of(suite.Distribution);
        var size = (double.IsFinite(found.StandardDeviation) ? found.StandardDeviation : d.Quantile(0.9) - d.Quantile(0.1))
            + 1e-6 * Math.Abs(found.Mean);
        (string, double, double)[] moments = [("mean", d.Mean, found.Mean), ("sd", d.StandardDeviation, found.StandardDeviation)];
        foreach (var (name, stated, integrated) in moments)
        {
            if (double.IsFinite(stated) != double.IsFinite(integrated)
                || (double.IsFinite(stated) && Math.Abs(stated - integrated) > 1e-6 * size))
                yield return $"The {name} is given as {Text(stated)}, but the quantiles give {Text(integrated)}.";
        }
    }

    private static IEnumerable<string> NormalMap(ConformanceSuite suite) =>
        from probe in suite.Probes
        let slack = Slack(suite, probe.X)
        let map = (Func<double, double>)suite.Distribution.FromNormal
        where !(map(probe.Z - 1e-9) <= probe.X + slack && map(probe.Z + 1e-9) >= probe.X - slack)
        select $"z = {Text(probe.Z)} maps to {Text(map(probe.Z))}, but {probe.Call} is {Text(probe.X)}.";

    private static IEnumerable<string> Derivatives(ConformanceSuite suite)
    {
        const double Step = 1.0 / 128;
        var d = suite.Distribution;
        foreach (var probe in suite.Probes.OrderByDescending(probe => probe.Level))
        {
            var z = probe.Z;
            var slope = Slope(probe.Z);
            var differenced = Derivative.Of(d.FromNormal, z, Step, Slack(suite, probe.X) + 1e-12 * slope);

            // Where x(z) has all but stopped against a bound, differences of it say nothing.
            if (!(Slack(suite, probe.X) < 1e-9 * differenced))
                continue;
            if (!(Math.Abs(slope - differenced) <= 1e-5 * differenced))
                yield return $"At z = {Text(z)}, x′ is {Text(slope)}, but differences give {Text(differenced)}.";
            var curvature = d.NormalCurvature(z, d.FromNormal(z), slope);
            var expected = Derivative.Of(Slope, z, Step, 1e-9 * slope);
            if (!(Math.Abs(curvature - expected) <= 1e-3 * (Math.Abs(expected) + slope)))
                yield return $"At z = {Text(z)}, x″ is {Text(curvature)}, but differences give {Text(expected)}.";
        }

        double Slope(double z) => d.NormalSlope(z, d.FromNormal(z));
    }

    private static double Tail(ConformanceSuite suite, Probe probe, double x) =>
        probe.Side < 0 ? suite.Distribution.Cdf(x) : suite.Distribution.Sf(x);

    private static double Slack(ConformanceSuite suite, double x) => (suite.Distribution.IsDiscrete ? 1 : 64) * Special.Ulp(x) + 1e-300;

    private static string Text(double value) => Words.Number(value, 12);
}
