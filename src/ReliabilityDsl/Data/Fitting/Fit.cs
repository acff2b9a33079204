using ReliabilityDsl.Distributions;
using ReliabilityDsl.Distributions.Bayes;
using ReliabilityDsl.Distributions.Estimation;
using ReliabilityDsl.Fields;
using ReliabilityDsl.Text;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Data;

/// <summary>A parameter of a fit, in the unit that it is shown in.</summary>
/// <param name="Name">As a script spells it.</param>
/// <param name="Value">The estimate, or the value that it was held at.</param>
/// <param name="StandardError">NaN for one that was held, or for which the usual theory gives none.</param>
/// <param name="Unit">The unit of both.</param>
/// <param name="IsHeld">Whether it was not estimated.</param>
internal sealed record FittedParameter(string Name, double Value, double StandardError, Unit Unit, bool IsHeld);

/// <summary>A distribution fitted to data, with the measures of how well it fits.</summary>
internal sealed class Fit : IRunNote
{
    public const string ByLikelihood = "mle";
    public const string ByMoments = "moments";
    public const string ByBayes = "bayes";

    private Fit(FitModel model, Sample sample, string method, Unit unit, ParameterEstimate estimate)
    {
        Method = method;
        Unit = unit;
        Sample = sample;
        var fitted = model.Create(estimate.Values);
        var errors = model.Free.Zip(estimate.StandardErrors).ToDictionary(pair => pair.First.Name, pair => pair.Second);
        ParameterValue[] zeroShift = model.EstimatesShift ? [new(FitModel.Shift, 0, 1)] : [];
        Parameters = [.. fitted.Parameters.UnionBy(zeroShift, p => p.Name).Select(p => Describe(p, errors, unit))];
        Distribution = new Fitted(fitted, sample.Pooled, unit) { AdviceBy = BayesianFit.Advice(model, sample) };
        EstimatesShift = model.EstimatesShift;
        IsBoundedBelow = method != ByBayes && model.Family.Estimator.EstimatesBounds && IsNear(fitted.Lower, sample.Least);
        IsBoundedAbove = method != ByBayes && model.Family.Estimator.EstimatesBounds && IsNear(fitted.Upper, sample.Greatest);

        // A density has the inverse of the data's unit, so the likelihood is that of the numbers as they are shown.
        LogLikelihood = model.LogLikelihood(estimate.Values, sample) + sample.Count * Math.Log(unit.Factor);
        Aic = 2 * model.Free.Count - 2 * LogLikelihood;
        AndersonDarling = sample.IsCensored ? double.NaN : AndersonDarlingOf(fitted, sample.Values);

        bool IsNear(double bound, double extreme) => Math.Abs(bound - extreme) < 0.5 * (sample.Greatest - sample.Least);
    }

    public string Section => "fits";

    /// <summary>The result, in SI.</summary>
    public Distribution Distribution { get; }

    /// <summary>In a Bayesian fit, what is unknown of the parameters. <see cref="Distribution"/> is then a best guess.</summary>
    public ParameterPosterior? Posterior { get; private init; }

    /// <summary>The method in words.</summary>
    public string MethodName => Method switch { ByMoments => "moments", ByBayes => "Bayes' rule", _ => "maximum likelihood" };

    /// <summary>The observed and the censored values, in SI.</summary>
    public Sample Sample { get; }

    /// <summary>The observed values, rising, in SI.</summary>
    public IReadOnlyList<double> Data => Sample.Values;

    public bool EstimatesShift { get; }

    /// <summary>The unit that the data are shown in.</summary>
    public Unit Unit { get; }

    public string Method { get; }

    public IReadOnlyList<FittedParameter> Parameters { get; }

    public double LogLikelihood { get; }

    /// <summary>2k − 2 ln L, for k estimated parameters.</summary>
    public double Aic { get; }

    /// <summary>A²; infinite if a value lies on or outside a bound, and NaN for censored data.</summary>
    public double AndersonDarling { get; }

    /// <summary>Whether the fit says that values a little below the data are impossible.</summary>
    public bool IsBoundedBelow { get; }

    /// <summary>Whether it says so of values a little above them.</summary>
    public bool IsBoundedAbove { get; }

    public bool HasFittedBound => IsBoundedBelow || IsBoundedAbove;

    /// <summary>The top-level name whose definition holds the fit, if there is one.</summary>
    public string? Name { get; set; }

    /// <summary>The distribution as a script states it, with as many digits as its estimates deserve and a few more.</summary>
    public string Statement => $"{Distribution.Name}({string.Join(", ", Parameters.Select(Written))})";

    /// <exception cref="DistributionException">The fit is not well-posed.</exception>
    public static Fit Of(FitRequest request, CancellationToken cancellation)
    {
        var (model, sample) = request.Checked();
        if (request.Method == ByBayes)
        {
            var (posterior, best) = BayesianFit.Of(model, sample, cancellation);
            return new(model, sample, ByBayes, request.Unit, best) { Posterior = posterior };
        }

        var estimate = request.Method == ByMoments
            ? MethodOfMoments.Of(model, sample)
            : request.Family.Estimator.ByLikelihood(model, sample, cancellation);
        return new(model, sample, request.Method, request.Unit, estimate);
    }

    /// <summary>A value in SI, in words in its unit.</summary>
    public static string Show(double value, Unit unit, int digits = 6) =>
        $"{Words.Number(unit.FromSI(value), digits)} {unit.Symbol}".TrimEnd();

    public FieldSet Fields()
    {
        FieldSet values = [], errors = [];
        foreach (var parameter in Parameters)
        {
            values.Add(parameter.Name, parameter.Value, parameter.Unit);
            if (!parameter.IsHeld)
                errors.Add(parameter.Name, parameter.StandardError, parameter.Unit);
        }

        return new()
        {
            { "name", Name },
            { "distribution", Distribution.Name },
            { "method", Method },
            { "prior", Posterior is null ? null : $"flat on {Posterior.Prior}" },
            { "count", Data.Count },
            { "censored", Sample.Censored.Length },
            { "parameters", (Field)values },
            { "standardErrors", (Field)errors },
            { "logLikelihood", LogLikelihood },
            { "aic", Aic },
            { "andersonDarling", AndersonDarling },
            { "min", Unit.FromSI(Data[0]), Unit },
            { "max", Unit.FromSI(Data[^1]), Unit },
        };
    }

    // A² = −n − Σ (2i − 1)·(ln F(xᵢ) + ln(1 − F(xₙ₊₁₋ᵢ)))/n, for i from 1.
    private static double AndersonDarlingOf(Distribution fitted, double[] rising)
    {
        var n = rising.Length;
        return -n - Enumerable.Range(0, n).Sum(i => (2 * i + 1.0) * (fitted.LogCdf(rising[i]) + fitted.LogSf(rising[n - 1 - i]))) / n;
    }

    private static FittedParameter Describe(ParameterValue parameter, Dictionary<string, double> errors, Unit unit)
    {
        var own = unit.Power(parameter.UnitPower);
        return new(
            parameter.Name,
            parameter.In(unit),
            own.FromSI(errors.GetValueOrDefault(parameter.Name, double.NaN)),
            own,
            !errors.ContainsKey(parameter.Name));
    }

    private static string Written(FittedParameter parameter)
    {
        var digits = parameter.StandardError > 0
            ? Math.Clamp(3 + Math.Log10(Math.Abs(parameter.Value) / parameter.StandardError), 5, 15)
            : 8;
        var unit = parameter.Unit.IsNone ? "" : $"<{parameter.Unit.Symbol}>";
        return $"{parameter.Name} = {Words.Number(parameter.Value, (int)Math.Ceiling(digits))}{unit}";
    }
}
