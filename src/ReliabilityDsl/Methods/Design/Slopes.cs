using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Distributions;
using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Methods.Design;

/// <summary>dβ/dθ at a value of θ, all in SI; NaN where there is none.</summary>
internal sealed record Slope(double At, double OfBeta, double StandardError = 0)
{
    public static Slope None { get; } = new(double.NaN, double.NaN, double.NaN);
}

/// <summary>The derivatives of β by each variable's mean and sd and by some constants, however they were found.</summary>
internal sealed record Slopes(
    Problem Problem,
    IReadOnlyList<SensitivityTarget> Constants,
    IReadOnlyList<Slope> ByMean,
    IReadOnlyList<Slope> BySd,
    IReadOnlyList<Slope> ByConstant)
{
    private static readonly Code Missing = new(
        "no-derivative",
        "A conditional or discrete variable, or one with an infinite variance, has no mean and sd to vary: name the constants in its " +
        "definition with `to`. A constant has no derivative where β jumps with it, as with a count. With a system or a " +
        "discrete variable, and by sampling, moments are varied only in a problem of up to 50 variables.");

    /// <summary>A variable's distribution, if it has a mean and an sd to vary.</summary>
    public static Distribution? WithMomentsToVary(Law law) =>
        law.Fixed is { IsDiscrete: false } own && double.IsFinite(own.Mean + own.StandardDeviation) ? own : null;

    /// <summary>A result that has β, with these derivatives and what follows from them.</summary>
    public SensitivityResult AddTo(FormResult result)
    {
        var beta = result.Beta ?? double.NaN;
        var names = Constants.Select(constant => constant.Name).ToList();
        List<string> lacking =
        [
            .. Problem.Wholes.Where(whole => whole.Any(i => double.IsNaN(ByMean[i].OfBeta + BySd[i].OfBeta)))
                .Select(whole => $"the moments of {whole.Key}"),
            .. names.Where((_, i) => double.IsNaN(ByConstant[i].OfBeta)),
        ];
        return new SensitivityResult(result)
        {
            OfBeta = PerUnit(slope => slope.OfBeta),

            // pf = Φ(−β), so dpf/dθ = −φ(β)·dβ/dθ.
            OfPf = PerUnit(slope => -StandardNormal.Pdf(beta) * slope.OfBeta),
            ElasticityMean = Problem.Keyed([.. ByMean.Select(Elasticity)]),
            ElasticitySd = Problem.Keyed([.. BySd.Select(Elasticity)]),
            Elasticity = new NamedValues(names, [.. ByConstant.Select(Elasticity)]),
            Warnings = lacking.Count == 0 ? result.Warnings
                : [.. result.Warnings, Missing.Warning($"No derivative of β is given for {Words.List(lacking, "or", most: 6)}.")],
        };

        double Elasticity(Slope slope) => (slope.OfBeta * slope.At / beta) + 0.0;
    }

    /// <summary>Some measure of each slope, per unit in which its variable or constant is reported.</summary>
    public DerivativeSet PerUnit(Func<Slope, double> measure)
    {
        var units = Problem.Variables.Select(variable => variable.Unit).ToList();
        return new DerivativeSet(
            Keyed(Problem.Names, ByMean, units),
            Keyed(Problem.Names, BySd, units),
            Keyed([.. Constants.Select(constant => constant.Name)], ByConstant, [.. Constants.Select(constant => constant.Unit)]));

        NamedValues Keyed(IReadOnlyList<string> names, IEnumerable<Slope> slopes, List<Unit> of) =>
            new(names, [.. slopes.Zip(of, (slope, unit) => (measure(slope) * unit.Factor) + 0.0)], of.ConvertAll(unit => unit.Power(-1)));
    }
}
