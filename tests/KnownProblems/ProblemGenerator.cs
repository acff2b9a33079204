using System.Globalization;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.KnownProblems;

/// <summary>
/// Writes a <see cref="GeneratedProblem"/>: one to three margins, each a capacity less a demand. Every term carries a rough size
/// and scatter, from which the capacity is scaled to aim at a β. No analysis is run, so the problems do not change with the methods.
/// </summary>
internal sealed class ProblemGenerator(int seed)
{
    private const double LeastBeta = 1.8;
    private const double MostBeta = 4.2;
    private const double K = 1.5;

    private readonly RandomStream random = new(seed);
    private readonly List<string> lines = [];
    private readonly List<Term> loads = [];

    // The continuous, unconditional variables, in the order of declaration: those that may be made dependent.
    private readonly List<string> plain = [];

    public GeneratedProblem Generate()
    {
        var beta = Between(LeastBeta, MostBeta);
        var subject = OneOf<Func<string>>(
            () => $"series [{Margin(beta)}; {Margin(beta + 0.3)}; {Margin(beta + 0.6)}]",
            () => $"parallel [{Margin(0.7 * beta)}; {Margin(0.7 * beta)}]",
            () => $"kOutOfN(2, [{Margin(0.8 * beta)}; {Margin(0.8 * beta)}; {Margin(0.8 * beta)}])",
            () => $"{Margin(beta)} < {Force(0)} || {Margin(beta)} < {Force(0)}",
            () => $"{Intermittent().Text} > {Force(0)} && {Margin(0.8 * beta)} < {Force(0)}");
        var isCondition = Chance(0.35);
        var g = isCondition ? subject() : Margin(beta);
        if (plain.Count > 1 && Chance(0.4))
            lines.Add(Dependence());
        string[] script = [$"// Generated from seed {seed}.", $"let k = {Number(K)}", .. lines, $"let g = {g}"];
        return new GeneratedProblem(seed, string.Join('\n', script), K, isCondition);
    }

    private static string Number(double value) => value.ToString("0.####", CultureInfo.InvariantCulture);

    private static string Force(double kilonewtons) => $"{{{Number(kilonewtons)} force}}";

    private static string Length(double metres) => $"{{{Number(metres)} length}}";

    private static string Angle(double degrees) => $"{{{Number(degrees)} angle}}";

    private static Term Product(string text, Term a, Term b) => new(text, a.Size * b.Size, double.Hypot(a.Cov, b.Cov));

    private static Term Sum(Term a, Term b) =>
        new($"({a.Text} + {b.Text})", a.Size + b.Size, double.Hypot(a.Size * a.Cov, b.Size * b.Cov) / (a.Size + b.Size));

    // As if both were lognormal, β = ln(capacity/demand)/√(V² + V²).
    private string Margin(double beta)
    {
        var capacity = Capacity();
        var demand = Demand();
        var scale = demand.Size / capacity.Size * Math.Exp(beta * double.Hypot(capacity.Cov, demand.Cov)) / K;
        var name = $"m{lines.Count + 1}";
        lines.Add($"let {name} = k * {Number(scale)} * {capacity.Text} - {demand.Text}");
        return name;
    }

    private Term Capacity()
    {
        var r = Resistance();
        return OneOf<Func<Term>>(
            () => r,
            () => Sum(r, Resistance()),
            () => r with { Text = $"min({r.Text}, 1.1 * {Resistance().Text})" },
            () => Times(r, "LogNormal(mean = 1, cov = 10%)", x => x, 1, 0.1),
            () => Times(r, $"Normal({Length(2)}, {Length(0.1)})", x => $"({x} / {Length(2)})^3", 1, 0.15),
            () => Times(r, $"Normal({Angle(32)}, {Angle(3)})", x => $"tan({Angle(45)} + {x} / 2)^2", 3.25, 0.12),
            () => Times(r, $"Normal({Length(2.1)}, {Length(0.15)})", x => $"floor({x} / {Length(0.25)})", 8, 0.08),
            () => Times(r, $"Uniform({Length(1)}, {Length(3)})", x => $"(if {x} > {Length(1.2)} then 1 else 0.8)", 1, 0.07))();
    }

    private Term Demand()
    {
        var q = Load();
        return OneOf<Func<Term>>(
            () => q,
            () => Sum(q, Load()),
            () => Sum(q, Intermittent()),
            () => Sum(q, ManySmallLoads()),
            () => Sum(q, Conditional(q)),
            () => q with { Text = $"max({q.Text}, {Load().Text})" },
            () => q with { Text = $"abs(1.3 * {q.Text} - 0.3 * {NewLoad().Text})", Cov = 1.3 * q.Cov },
            () => q with { Text = $"sqrt({q.Text}^2 + {Load().Text}^2)", Size = 1.4 * q.Size },
            () => Times(q, OneOf("Poisson(mean = 2)", "Binomial(n = 4, p = 0.5)"), x => $"(1 + 0.1 * {x})", 1.2, 0.1),
            () => Magnified(q),
            () => Resonant(q))();
    }

    // A moment magnifier: it has a pole at the buckling load, and is negative beyond it.
    private Term Magnified(Term q)
    {
        var buckling = Between(200, 350);
        var text = $"{q.Text} / (1 - {NewLoad().Text} / {Force(buckling)})";
        return Product(text, q, new Term("", 1 / (1 - (100 / buckling)), 20 / (buckling - 100)));
    }

    // The dynamic amplification at a frequency ratio that is usually well below 1.
    private Term Resonant(Term q)
    {
        var ratio = Between(0.4, 0.7);
        var law = $"LogNormal(mean = {Number(ratio)}, cov = 15%)";
        var amplification = 1 / (1 - (ratio * ratio));
        return Times(q, law, x => $"(1 / sqrt((1 - {x}^2)^2 + (0.06 * {x})^2))", amplification, 0.3 * (amplification - 1));
    }

    private Term Times(Term term, string law, Func<string, string> factor, double size, double cov)
    {
        var text = $"{term.Text} * {factor(Declare("F", law))}";
        return Product(text, term, new Term("", size, cov));
    }

    private Term Resistance()
    {
        var cov = Between(0.05, 0.16);
        var moments = $"mean = {Force(100)}, cov = {Number(cov)}";
        return Plain("R", cov, OneOf(
            $"Normal({moments})",
            $"LogNormal({moments})",
            $"Weibull({moments})",
            $"Gamma({moments})",
            $"Truncated(Normal({moments}), lower = {Force(60)})",
            $"Minimum(LogNormal({moments}), n = 3)"));
    }

    // Margins often share a load.
    private Term Load() => loads.Count > 0 && Chance(0.4) ? OneOf([.. loads]) : NewLoad();

    private Term NewLoad()
    {
        var cov = Between(0.1, 0.3);
        var moments = $"mean = {Force(100)}, cov = {Number(cov)}";
        loads.Add(Plain("Q", cov, OneOf(
            $"Normal({moments})",
            $"LogNormal({moments})",
            $"Gumbel({moments})",
            $"Gamma({moments})",
            $"Uniform({Force(100 - (170 * cov))}, {Force(100 + (170 * cov))})",
            $"Truncated(Gumbel({moments}), upper = {Force(100 + (600 * cov))})",
            $"Maximum(Normal({moments}), n = 5)",
            $"Mixture([Normal({moments}); Gumbel(mean = {Force(130)}, cov = 15%)], weights = [0.9; 0.1])")));
        return loads[^1];
    }

    // A load that is often absent: a mass at zero.
    private Term Intermittent()
    {
        var absent = OneOf(0.3, 0.6, 0.9);
        var parts = $"Normal({Force(0)}, {Force(0)}); Gamma(mean = {Force(40)}, cov = 50%)";
        var name = Declare("S", $"Mixture([{parts}], weights = [{Number(absent)}; {Number(1 - absent)}])");
        return new Term(name, 40 * (1 - absent), 0.6 / (1 - absent));
    }

    private Term ManySmallLoads()
    {
        var count = OneOf(3, 6, 12);
        var name = $"X{lines.Count + 1}";
        lines.Add($"let {name}[1..{count}] ~ Gamma(mean = {Force(120.0 / count)}, cov = 100%)");
        return new Term($"sum({name})", 120, 1 / Math.Sqrt(count));
    }

    private Term Conditional(Term given) => new(Declare("C", $"Normal(0.5 * {given.Text}, {Force(10)})"), 50, 0.4);

    private string Dependence()
    {
        var later = 1 + random.NextIndex(plain.Count - 1);
        var pair = $"{plain[random.NextIndex(later)]}, {plain[later]}";
        var rho = Number(Between(-0.3, 0.6));
        return OneOf(
            $"corr({pair}) = {rho}",
            $"corr({pair}, kind = \"spearman\") = {rho}",
            $"copula({pair}) = {OneOf("Clayton(theta = 1)", "GumbelCopula(theta = 1.5)", "Frank(theta = -2)")}");
    }

    private Term Plain(string letter, double cov, string law)
    {
        plain.Add(Declare(letter, law));
        return new Term(plain[^1], 100, cov);
    }

    private string Declare(string letter, string law)
    {
        var name = $"{letter}{lines.Count + 1}";
        lines.Add($"let {name} ~ {law}");
        return name;
    }

    private double Between(double low, double high) => low + ((high - low) * random.NextUniform());

    private bool Chance(double probability) => random.NextUniform() < probability;

    private T OneOf<T>(params T[] choices) => choices[random.NextIndex(choices.Length)];

    /// <summary>An expression, with roughly its mean (in kN, if it is a force) and its coefficient of variation.</summary>
    private sealed record Term(string Text, double Size, double Cov);
}
