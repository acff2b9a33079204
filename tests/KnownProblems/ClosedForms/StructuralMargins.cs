using MathNet.Numerics;
using static ReliabilityDsl.KnownProblems.ClosedForms.Draft;

namespace ReliabilityDsl.KnownProblems.ClosedForms;

/// <summary>Margins such as engineers write, each aimed at a β and with its exact pf.</summary>
internal sealed class StructuralMargins(Draft draft)
{
    public Func<double, Failure>[] All =>
    [
        LogNormalRatio, ConditionalLoad, SumOfGammas, Resultant, Band, Magnifier, WholeUnits, WeakestLink, RareShock, Count,
        JointExtremes,
    ];

    // ln(R/Q) is normal. Lognormals with the correlation ρ have logarithms with the covariance ln(1 + ρ·V₁·V₂).
    private Failure LogNormalRatio(double beta)
    {
        var resistanceCov = draft.Between(0.05, 0.3);
        var loadCov = draft.Between(0.1, 0.8);
        var rho = draft.Between(-0.4, 0.6);
        var r = draft.Declare("R", $"LogNormal(mean = {Force(100)}, cov = {Number(resistanceCov)})");
        var q = draft.Declare("Q", $"LogNormal(mean = {Force(100)}, cov = {Number(loadCov)})");
        draft.Lines.Add($"corr({r}, {q}) = {Number(rho)}");
        var resistanceVariance = Math.Log(1 + (resistanceCov * resistanceCov));
        var loadVariance = Math.Log(1 + (loadCov * loadCov));
        var sd = Math.Sqrt(resistanceVariance + loadVariance - (2 * Math.Log(1 + (rho * resistanceCov * loadCov))));
        var factor = Math.Exp((beta * sd) + ((resistanceVariance - loadVariance) / 2));
        return new($"k * {Number(factor / K)} * {r} - {q}", Tail(beta));
    }

    // Q + C is normal, with the mean 150 and the variance 30² + 10².
    private Failure ConditionalLoad(double beta)
    {
        var q = draft.Declare("Q", $"Normal({Force(100)}, {Force(20)})");
        var c = draft.Declare("C", $"Normal(0.5 * {q}, {Force(10)})");
        return new($"{Capacity(150 + (beta * double.Hypot(30, 10)))} - {q} - {c}", Tail(beta));
    }

    // A sum of n exponentials is a gamma of shape n.
    private Failure SumOfGammas(double beta)
    {
        var count = draft.OneOf(2, 5, 9);
        var x = draft.Declare("X", $"Exponential(mean = {Force(10)})", count);
        var limit = RoughGammaQuantile(count, beta);
        return new($"{Capacity(10 * limit)} - sum({x})", SpecialFunctions.GammaUpperRegularized(count, limit));
    }

    // Half the square of the length of n standard normals is a gamma of shape n/2.
    private Failure Resultant(double beta)
    {
        var count = draft.OneOf(2, 3, 5);
        var x = draft.Declare("X", $"Normal({Force(0)}, {Force(10)})", count);
        var limit = RoughGammaQuantile(count / 2.0, beta);
        var text = $"{Capacity(10 * Math.Sqrt(2 * limit))} - sqrt(sum [for x in {x} -> x^2])";
        return new(text, SpecialFunctions.GammaUpperRegularized(count / 2.0, limit));
    }

    // Failure within a narrow band of one variable, as at a resonance.
    private Failure Band(double beta)
    {
        var centre = 0.8 * beta;
        var half = draft.OneOf(0.003, 0.03, 0.3);
        var q = draft.Declare("Q", $"Normal({Force(100)}, {Force(10)})");
        var text = $"abs({q} - {Capacity(100 + (10 * centre))}) - {Force(10 * half)}";
        return new(text, Tail(centre - half) - Tail(centre + half));
    }

    // c − 100/(1 − Q/b) is negative from Q = b·(1 − 100/c) up to the pole at Q = b.
    private Failure Magnifier(double beta)
    {
        var pole = beta + draft.Between(0.05, 1);
        var buckling = 100 + (15 * pole);
        var capacity = 100 / (1 - ((100 + (15 * beta)) / buckling));
        var q = draft.Declare("Q", $"Normal({Force(100)}, {Force(15)})");
        return new($"{Capacity(capacity)} - {Force(100)} / (1 - {q} / {Force(buckling)})", Tail(beta) - Tail(pole));
    }

    // ⌊R/10⌋ is below n − ½ just where R < 10n.
    private Failure WholeUnits(double beta)
    {
        var needed = Math.Round(10 - (0.8 * beta));
        var r = draft.Declare("R", $"Normal({Force(100)}, {Force(8)})");
        return new($"{Capacity(10)} * floor({r} / {Force(10)}) - {Force(10 * (needed - 0.5))}", Tail((100 - (10 * needed)) / 8));
    }

    // The least of n Weibulls has n times the cumulative hazard.
    private Failure WeakestLink(double beta)
    {
        var count = draft.OneOf(2, 4, 7);
        var shape = draft.Between(2, 15);
        var hazard = Tail(beta);
        var r = draft.Declare("R", $"Weibull(shape = {Number(shape)}, scale = {Force(100)})", count);
        var load = 100 * Math.Pow(hazard / count, 1 / shape);
        return new($"k * min({r}) - {Force(K * load)}", 2 * Math.Exp(-hazard / 2) * Math.Sinh(hazard / 2));
    }

    // A normal load, to which a rare event adds four standard deviations.
    private Failure RareShock(double beta)
    {
        var chance = Math.Min(0.1, draft.OneOf(1, 10, 100) * Tail(beta));
        var q = draft.Declare("Q", $"Normal({Force(100)}, {Force(10)})");
        var shock = draft.Declare("B", $"Bernoulli(p = {Number(chance)})");
        var text = $"{Capacity(100 + (10 * beta))} - {q} - {Force(40)} * {shock}";
        return new(text, ((1 - chance) * Tail(beta)) + (chance * Tail(beta - 4)));
    }

    // P(N > n) = P(n + 1, λ) for a Poisson count.
    private Failure Count(double beta)
    {
        var mean = draft.Between(0.5, 6);
        var most = Math.Round(mean + (beta * Math.Sqrt(mean)) + (beta * beta / 6));
        var n = draft.Declare("N", $"Poisson(mean = {Number(mean)})");
        return new($"{Capacity(10 * (most + 0.5))} - {n} * {Force(10)}", SpecialFunctions.GammaLowerRegularized(most + 1, mean));
    }

    // Both of two uniforms are below p with the probability C(p, p) = (2·p^−θ − 1)^(−1/θ) of Clayton's copula.
    private Failure JointExtremes(double beta)
    {
        var theta = draft.Between(0.5, 3);
        var p = Tail(beta);
        var a = draft.Declare("R", $"Uniform({Force(0)}, {Force(100)})");
        var b = draft.Declare("R", $"Uniform({Force(0)}, {Force(100)})");
        draft.Lines.Add($"copula({a}, {b}) = Clayton(theta = {Number(theta)})");
        return new($"k * max({a}, {b}) - {Force(K * 100 * p)}", Math.Pow((2 * Math.Pow(p, -theta)) - 1, -1 / theta));
    }
}
