using ReliabilityDsl.Distributions;
using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Model;

/// <summary>
/// The conditional distributions that are a formula in their parameters and one fixed standard distribution.
/// As graphs they have exact derivatives and run on the vector path.
/// </summary>
internal sealed class ConditionalForms
{
    private readonly GraphBuilder graph;
    private readonly Dictionary<string, Node> given;

    private ConditionalForms(GraphBuilder graph, IReadOnlyList<string> names, Node[] values)
    {
        this.graph = graph;
        given = names.Zip(values).ToDictionary();
    }

    private Node Shift => given.GetValueOrDefault("shift") ?? given.GetValueOrDefault("location") ?? graph.Constant(0);

    private Node Sd =>
        AtLeastZero(given.GetValueOrDefault("sd") ?? graph.Multiply(AtLeastZero(given["cov"]), graph.Apply(Op.Abs, given["mean"])));

    /// <summary>
    /// The map for a built-in family whose parameters are <paramref name="names"/>, with <paramref name="values"/> as the operands.
    /// </summary>
    public static ConditionalMap? Find(DistributionFamily family, IReadOnlyList<string> names, IReadOnlyList<Node> values)
    {
        if (Catalogue.BuiltIn.Find(family.Name) != family || family.IsDiscrete)
            return null;
        var random = names.Where((_, i) => !values[i].IsConstant).ToHashSet();
        var byMoments = names.Contains("sd") || names.Contains("cov");
        return family.Name switch
        {
            "LogNormal" when names.Contains("muLn") || names.Contains("mean") || !names.Contains("shift") =>
                Map((form, z) => form.LogNormal(z)),
            "Normal" or "Gumbel" or "GumbelMin" or "Uniform" or "Logistic" or "Laplace" when byMoments =>
                Standard([("mean", 0), ("sd", 1)], (form, x) => form.Affine(form.given["mean"], form.Sd, x)),
            "Uniform" => Standard([("lower", 0), ("upper", 1)], (form, x) => form.Between(x)),
            "Exponential" when !byMoments => Standard([("rate", 1)], (form, x) => form.Exponential(x)),
            "Weibull" when random.Contains("shape") => Standard([("shape", 1), ("scale", 1)], (form, x) => form.Weibull(x)),
            "Weibull" or "Frechet" or "Gamma" when names.Count == 2 && names.Contains("cov") && random.SetEquals(["mean"]) =>
                Standard([("mean", 1), .. Others("mean")], (form, x) => form.graph.Multiply(form.Positive(form.given["mean"]), x)),
            _ when !byMoments && random.IsSubsetOf(["location", "scale", "shift"])
                && (names.Contains("scale") || family.Name == "StudentT") =>
                Standard([.. Others("location", "scale", "shift"), .. Unit()], (form, x) => form.LocationAndScale(x)),
            _ => null,
        };

        ConditionalMap Map(Func<ConditionalForms, Node, Node> form) => (graph, z, operands) => form(new(graph, names, operands), z);

        ConditionalMap Standard((string, double)[] arguments, Func<ConditionalForms, Node, Node> form)
        {
            var standard = new FixedLaw(Distribution.Create(family.Name, arguments));
            return Map((forms, z) => form(forms, standard.FromNormal(forms.graph, z, [])));
        }

        IEnumerable<(string, double)> Others(params string[] except) =>
            names.Select((name, i) => (name, values[i].Value)).Where(argument => !except.Contains(argument.name));

        (string, double)[] Unit() => names.Contains("location") ? [("location", 0), ("scale", 1)] : [("scale", 1)];
    }

    private Node AtLeastZero(Node parameter) => graph.Call(ParameterGuard.NotNegative, parameter);

    private Node Positive(Node parameter) => graph.Call(ParameterGuard.Positive, parameter);

    private Node Affine(Node location, Node scale, Node x) => graph.Add(location, graph.Multiply(scale, x));

    private Node LocationAndScale(Node x) => Affine(Shift, Positive(given.GetValueOrDefault("scale") ?? graph.Constant(1)), x);

    private Node Between(Node x) => Affine(given["lower"], AtLeastZero(graph.Subtract(given["upper"], given["lower"])), x);

    private Node Exponential(Node x) =>
        Affine(Shift, given.TryGetValue("rate", out var rate) ? graph.Divide(graph.Constant(1), Positive(rate)) : Positive(
            graph.Subtract(given["mean"], Shift)), x);

    private Node Weibull(Node exponential) =>
        LocationAndScale(graph.Apply(Op.Exp, graph.Divide(graph.Apply(Op.Log, exponential), Positive(given["shape"]))));

    // σ² = ln(1 + cov²) and μ = ln(mean) − σ²/2, both of X − shift.
    private Node LogNormal(Node z)
    {
        if (given.TryGetValue("muLn", out var mu))
            return graph.Add(Shift, graph.Apply(Op.Exp, Affine(mu, AtLeastZero(given["sigmaLn"]), z)));
        var byMean = given.TryGetValue("mean", out var mean);
        var centre = Positive(graph.Subtract(mean ?? given["median"], Shift));
        var sigma = given.TryGetValue("sigmaLn", out var stated) ? AtLeastZero(stated)
            : Sigma(given.TryGetValue("cov", out var cov) && Shift.Is(0) ? AtLeastZero(cov) : graph.Divide(Sd, centre));
        var exponent = graph.Multiply(sigma, byMean ? graph.Subtract(z, graph.Multiply(0.5, sigma)) : z);
        return Affine(Shift, centre, graph.Apply(Op.Exp, exponent));
    }

    // Below a c.o.v. of 0.001, 1 + cov² would lose digits, and σ = cov·(1 − cov²/4) to 1e-12.
    private Node Sigma(Node cov)
    {
        var square = graph.Multiply(cov, cov);
        var small = graph.Multiply(cov, graph.Add(graph.Multiply(-0.25, square), 1));
        return graph.Select(graph.Add(cov, -1e-3), small, graph.Apply(Op.Sqrt, graph.Apply(Op.Log, graph.Add(square, 1))));
    }
}
