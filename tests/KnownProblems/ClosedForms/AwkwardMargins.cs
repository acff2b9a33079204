using MathNet.Numerics;
using static ReliabilityDsl.KnownProblems.ClosedForms.Draft;

namespace ReliabilityDsl.KnownProblems.ClosedForms;

/// <summary>Margins that are hard to search or to enclose, each aimed at a β and with its exact pf.</summary>
internal sealed class AwkwardMargins(Draft draft)
{
    // None has a tail so short that its quantile, less its median, loses the digits that tell it from the bound.
    private static readonly string[] Laws =
    [
        "Beta(alpha = 2, beta = 5)", "Frechet(shape = 3, scale = 2)", "Gamma(shape = 1.5, scale = 2)", "StudentT(df = 3)",
        "GeneralizedPareto(location = 0, scale = 2, xi = -0.2)", "GEV(location = 10, scale = 2, xi = 0.2)", "Rayleigh(scale = 2.5)",
        "GumbelMin(location = 3, scale = 2)", "Laplace(location = 3, scale = 2)", "Logistic(location = 3, scale = 2)",
        "Triangular(lower = 0, mode = 1, upper = 4)", "Truncated(Normal(0, 1), lower = 2)", "Minimum(Gumbel(mean = 5, sd = 1), n = 20)",
        "Mixture([Uniform(0, 1); Normal(9, 0.5)], weights = [0.99; 0.01])", "Custom(pdf = (fun t -> t * exp(-t)), lower = 0)",
    ];

    // Functions of y that are greater beyond y = 1 than there, and no greater before it.
    private static readonly string[] RisingFunctions =
    [
        "y", "exp(3 * y)", "2 + atan(y)", "2 + tanh(y)", "2 + erf(y)", "sinh(y)", "y^3", "Phi(y)", "y * abs(y)", "max(y, 0.9)",
        "y + 0.15 * sin(6 * y)", "sqrt(1 + max(y, 0))", "min(y, 1.01)", "y + floor(3.5 * y)", "2 + atan2(y, 1)", "2^y",
        "if y > 0.5 then y else 0.4 * cos(y)",
    ];

    public Func<double, Failure>[] All =>
    [
        Disguised, Disguised, Disguised, HiddenBall, Wave, Quotient, ProductOfUniforms, SumOfProducts, RandomRate, RandomScatter,
        RandomCount, OftenAbsent, CommonCause,
    ];

    private static Failure Exceeds(string quantity, double limit, double pf) => new($"{Capacity(limit)} - {Force(1)} * {quantity}", pf);

    // A variable is beyond its own quantile with the probability of that quantile, whatever rising function both pass through.
    private Failure Disguised(double beta)
    {
        var x = draft.Declare("X", draft.OneOf(Laws));
        var median = $"quantile({x}, 0.5)";
        var y = $"({x} - {median}) / ({draft.OneOf("quantile", "isf")}({x}, {Number(Tail(beta))}) - {median})";
        var h = draft.Define("h", $"fun y -> {draft.OneOf(RisingFunctions)}");
        return new($"{Capacity(1)} * {h}(1) - {Force(1)} * {h}({y})", Tail(beta));
    }

    // No slope leads to the ball. The squared distance from its centre is a noncentral χ², which is a Poisson mixture of gammas.
    private Failure HiddenBall(double beta)
    {
        const int Terms = 100;
        var count = draft.OneOf(2, 3, 4);
        var radius = draft.OneOf(0.2, 0.5, 1);
        var distance = (0.6 * beta) + radius;
        var x = draft.Declare("X", "Normal(0, 1)", count);
        var squared = $"sum [for x in {x} -> (x + {Number(distance / Math.Sqrt(count))})^2]";
        var mean = distance * distance / 2;
        var pf = Enumerable.Range(0, Terms).Sum(j => Math.Exp((j * Math.Log(mean)) - mean - SpecialFunctions.FactorialLn(j))
            * SpecialFunctions.GammaLowerRegularized((count / 2.0) + j, radius * radius / 2));
        return Exceeds($"exp(-3 * {squared} / {Number(radius * radius)})", Math.Exp(-3), pf);
    }

    // Over whole turns, the cosine of a uniform phase exceeds cos(πp) for the share p.
    private Failure Wave(double beta)
    {
        var p = Tail(0.7 * beta);
        var phase = draft.Declare("A", $"Uniform({{10 angle}}, {{{10 + (360 * draft.OneOf(1, 3, 8))} angle}})");
        return Exceeds($"cos({phase})", Math.Cos(Math.PI * p), p);
    }

    // The quotient of two standard normals is a Cauchy variable.
    private Failure Quotient(double beta)
    {
        var p = Tail(0.7 * beta);
        var x = draft.Declare("X", "Normal(0, 1)", 2);
        return Exceeds($"{x}[1] / {x}[2]", 1 / Math.Tan(Math.PI * p), p);
    }

    // Minus the logarithm of a product of n uniforms is a gamma of shape n.
    private Failure ProductOfUniforms(double beta)
    {
        var count = draft.OneOf(2, 4, 8);
        var limit = RoughGammaQuantile(count, beta);
        var x = draft.Declare("X", "Uniform(0, 1)", count);
        return new($"{Capacity(1)} * product({x}) - {Force(Math.Exp(-limit))}", SpecialFunctions.GammaUpperRegularized(count, limit));
    }

    // X₁X₂ + X₃X₄ of standard normals is a Laplace variable. It has no slope at the origin.
    private Failure SumOfProducts(double beta)
    {
        var x = draft.Declare("X", "Normal(0, 1)", 4);
        return Exceeds($"({x}[1] * {x}[2] + {x}[3] * {x}[4])", -Math.Log(2 * Tail(beta)), Tail(beta));
    }

    // An exponential whose rate is a gamma of shape a exceeds x with the probability (1 + x)^−a.
    private Failure RandomRate(double beta)
    {
        var shape = draft.Between(2, 8);
        var rate = draft.Declare("L", $"Gamma(shape = {Number(shape)}, scale = 1)");
        var x = draft.Declare("X", draft.OneOf($"Exponential(rate = {rate})", $"Gamma(shape = 1, scale = 1 / {rate})"));
        return Exceeds(x, Math.Pow(Tail(beta), -1 / shape) - 1, Tail(beta));
    }

    // A normal whose precision is a standard exponential is Student's t with 2 degrees of freedom.
    private Failure RandomScatter(double beta)
    {
        var p = Tail(beta);
        var precision = draft.Declare("L", "Exponential(rate = 1)");
        var x = draft.Declare("X", $"Normal(0, 1 / sqrt({precision}))");
        return Exceeds(x, (1 - (2 * p)) / Math.Sqrt(2 * p * (1 - p)), p);
    }

    // A Poisson count whose mean is a standard exponential is geometric. The count that ties with the capacity is safe.
    private Failure RandomCount(double beta)
    {
        var most = Math.Max(1, Math.Round(-Math.Log2(Tail(beta))));
        var mean = draft.Declare("L", "Exponential(rate = 1)");
        var n = draft.Declare("N", $"Poisson(mean = {mean})");
        return Exceeds($"0.3 * {n}", 0.3 * most, Math.Pow(2, -(most + 1)));
    }

    // The margin is exactly zero, and so safe, whenever the load is absent.
    private Failure OftenAbsent(double beta)
    {
        var present = draft.OneOf(0.75, 0.25, 0.0625);
        var parts = $"Normal({Force(0)}, {Force(0)}); Gamma(mean = {Force(40)}, cov = 50%)";
        var s = draft.Declare("S", $"Mixture([{parts}], weights = [{Number(1 - present)}; {Number(present)}])");
        var r = draft.Declare("R", "Normal(1, 0.1)");
        return new($"{s} * (k * {r} - {Number(K * (1 - (0.1 * beta)))})", present * Tail(beta));
    }

    // The sum of n standard normals with a common correlation ρ has the variance n + n(n − 1)ρ.
    private Failure CommonCause(double beta)
    {
        var count = draft.OneOf(3, 15);
        var rho = draft.OneOf(-0.05, 0.5, 1);
        var x = draft.Declare("X", "Normal(0, 1)", count);
        draft.Lines.Add($"corr({x}) = {Number(rho)}");
        return Exceeds($"sum({x})", beta * Math.Sqrt(count + (count * (count - 1) * rho)), Tail(beta));
    }
}
