using ReliabilityDsl.Distributions;
using ReliabilityDsl.Distributions.Families;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Data;

/// <summary>
/// The parameters that give the data's own moments, one moment for each parameter, with standard errors by the delta method.
/// </summary>
internal static class MethodOfMoments
{
    /// <exception cref="DistributionException">No member of the family has these moments.</exception>
    public static Estimate Of(FitModel model, Sample sample)
    {
        if (model.Given.Keys.FirstOrDefault(name => !MayHold(model.Family, name)) is { } held)
            throw new DistributionException(held, $"A fit by moments cannot hold {held}.", "Use method = \"mle\".");

        // Everything is a function of the means of y, y², y³ and y⁴, for the standardised values y.
        var reduced = Array.ConvertAll(sample.Values, x => (x - sample.Mean) / sample.Sd);
        var powers = Enumerable.Range(1, 4).Select(k => reduced.Average(y => Math.Pow(y, k))).ToArray();
        var values = Solve(powers);
        var slopes = Enumerable.Range(0, 4).Select(Slopes).ToArray();
        return new(values, [.. values.Select((_, j) => Math.Sqrt(reduced.Sum(y => Math.Pow(Influence(j, y), 2))) / sample.Count)]);

        double[] Solve(double[] means) => model.Pick([.. Match(model, Central(means, sample)).Select(p => (p.Name, p.Value))]);

        double Influence(int j, double y) =>
            slopes[0][j] * (y - powers[0]) + slopes[1][j] * (y * y - powers[1]) + slopes[2][j] * (y * y * y - powers[2])
                + slopes[3][j] * (y * y * y * y - powers[3]);

        double[] Slopes(int k)
        {
            const double Step = 1e-5;
            try
            {
                return [.. Moved(Step).Zip(Moved(-Step), (up, down) => (up - down) / (2 * Step))];
            }
            catch (DistributionException)
            {
                return Array.ConvertAll(values, _ => double.NaN);
            }

            double[] Moved(double by) => Solve([.. powers.Select((mean, i) => i == k ? mean + by : mean)]);
        }
    }

    /// <summary>The native parameters of the distribution with these moments.</summary>
    public static IReadOnlyList<ParameterValue> Match(FitModel model, Shape shape)
    {
        var (mean, sd) = (shape.Mean, shape.Sd);
        switch (model.Family.Name)
        {
            case "Exponential":
                return new Exponential(mean - model.Held("shift")!.Value, 0).Parameters;
            case "Rayleigh":
                return new Rayleigh(mean / Math.Sqrt(Math.PI / 2)).Parameters;
            case "GeneralizedPareto" when model.Held("location") is { } threshold:
                var ratio = Math.Pow((mean - threshold) / sd, 2);
                return new GeneralizedPareto(threshold, (mean - threshold) * (1 + ratio) / 2, (1 - ratio) / 2).Parameters;
            case "GeneralizedPareto":
                var xi = BySkewness(model, shape, x => 2 * (1 + x) * Math.Sqrt(1 - 2 * x) / (1 - 3 * x), -20, 0.333333);
                return Placed(new GeneralizedPareto(0, 1, xi), shape);
            case "GEV":
                return Placed(new GEV(0, 1, BySkewness(model, shape, SkewnessOfGev, -10, 0.333333)), shape);
            case "Triangular":
                var mode = BySkewness(
                    model, shape, c => Math.Sqrt(2) * (1 - 2 * c) * (1 + c) * (2 - c) / (5 * Math.Pow(1 - c + c * c, 1.5)), 0, 1);
                return Placed(new Triangular(0, mode, 1), shape);
            case "StudentT":
                return shape.ExcessKurtosis > 0
                    ? Placed(new StudentT(4 + 6 / shape.ExcessKurtosis, 0, 1), shape)
                    : throw new DistributionException(
                        null, "No StudentT has the data's kurtosis: their tails are no heavier than a normal's.", "Fit Normal.");
            default:
                var arguments = new DistributionArguments { ["mean"] = mean, ["sd"] = sd };
                foreach (var name in model.Given.Keys.Where(name => MayHold(model.Family, name)))
                    arguments[name] = model.Given[name];
                return model.Family.ParameterSets.Any(set => set.Accepts(arguments.Names))
                    ? model.Family.Create(arguments).Parameters
                    : throw new DistributionException(
                        null, $"{model.Family.Name} cannot be stated by its moments.", "Use method = \"mle\".");
        }
    }

    private static bool MayHold(DistributionFamily family, string name) =>
        family.Name == "GeneralizedPareto"
            ? name == "location"
            : name is "shift" or "lower" or "upper" && family.ParameterSets[0].Find(name)?.Default is not null;

    private static Shape Central(double[] m, Sample sample)
    {
        var variance = m[1] - m[0] * m[0];
        var third = m[2] - 3 * m[0] * m[1] + 2 * Math.Pow(m[0], 3);
        var fourth = m[3] - 4 * m[0] * m[2] + 6 * m[0] * m[0] * m[1] - 3 * Math.Pow(m[0], 4);
        var sd = sample.Sd * Math.Sqrt(variance * sample.Count / (sample.Count - 1));
        return new(sample.Mean + sample.Sd * m[0], sd, third / Math.Pow(variance, 1.5), fourth / (variance * variance) - 3);
    }

    private static double BySkewness(FitModel model, Shape shape, Func<double, double> skewness, double from, double to) =>
        Roots.Find(x => skewness(x) - shape.Skewness, from, to) is var root && !double.IsNaN(root) ? root : throw new DistributionException(
            null,
            $"No {model.Family.Name} distribution has the data's skewness of {Words.Number(shape.Skewness, 3)}.",
            "Use method = \"mle\".");

    // With rₖ = Γ(1 − kξ)/Γ(1 − ξ)ᵏ − 1. The terms cancel near ξ = 0, where the skewness is as good as a straight line.
    private static double SkewnessOfGev(double xi)
    {
        const double Near = 1e-4;
        if (Math.Abs(xi) < Near)
            return double.Lerp(SkewnessOfGev(-Near), SkewnessOfGev(Near), (xi / Near + 1) / 2);
        var r2 = Special.Expm1(Special.LogGammaSpread(-xi));
        var r3 = Special.Expm1(Special.LogGamma1p(-3 * xi) - 3 * Special.LogGamma1p(-xi));
        return Math.Sign(xi) * (r3 - 3 * r2) / Math.Pow(r2, 1.5);
    }

    // A standard member of a family, moved and stretched to the mean and sd.
    private static ParameterValue[] Placed(Distribution standard, Shape shape)
    {
        var factor = shape.Sd / standard.StandardDeviation;
        return [.. standard.Parameters.Select(p => p with
        {
            Value = p.UnitPower == 0 ? p.Value : p.Name == "scale" ? factor : shape.Mean + factor * (p.Value - standard.Mean),
        })];
    }

    public readonly record struct Shape(double Mean, double Sd, double Skewness, double ExcessKurtosis);
}
