using ReliabilityDsl.Distributions;
using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Model;

/// <summary>
/// The conditional distributions that are a formula in their parameters and one fixed standard distribution.
/// As graphs they have exact derivatives and run on the vector path.
/// </summary>
internal sealed partial class ConditionalForms
{
    private readonly GraphBuilder graph;
    private readonly Dictionary<string, Node> given;

    private ConditionalForms(GraphBuilder graph, IReadOnlyList<string> names, Node[] values)
    {
        this.graph = graph;
        given = names.Zip(values).ToDictionary();
    }

    private Node Shift => given.GetValueOrDefault("shift") ?? given.GetValueOrDefault("location") ?? graph.Constant(0);

    private Node Centre => Positive(graph.Subtract(given.GetValueOrDefault("mean") ?? given["median"], Shift));

    private Node Sd =>
        AtLeastZero(given.GetValueOrDefault("sd") ?? graph.Multiply(AtLeastZero(given["cov"]), graph.Apply(Op.Abs, given["mean"])));

    /// <summary>
    /// The map for a family whose parameters are <paramref name="names"/>, with <paramref name="values"/> as the operands;
    /// null if none of its <see cref="StandardForms"/> applies.
    /// </summary>
    public static ConditionalMap? Find(DistributionFamily family, IReadOnlyList<string> names, IReadOnlyList<Node> values)
    {
        var random = names.Where((_, i) => !values[i].IsConstant).ToHashSet();
        var byMoments = names.Contains("sd") || names.Contains("cov");
        var byMeanAndCovAlone = names.Count == 2 && names.Contains("cov");
        var byShiftedMedian = names.Contains("median") && names.Contains("shift");

        if (Has(StandardForms.ExpOfNormal) && !byShiftedMedian)
            return Map((form, z) => form.ExpOfNormal(z));
        if (Has(StandardForms.MeanAndSd) && byMoments)
            return Standard([("mean", 0), ("sd", 1)], (form, y) => form.Affine(form.given["mean"], form.Sd, y));
        if (Has(StandardForms.Bounds))
            return Standard([("lower", 0), ("upper", 1)], (form, y) => form.Bounds(y));
        if (Has(StandardForms.Rate) && !byMoments)
            return Standard([("rate", 1)], (form, y) => form.Rate(y));
        if (Has(StandardForms.RootOfShape) && random.Contains("shape"))
            return Standard([("shape", 1), ("scale", 1)], (form, y) => form.RootOfShape(y));
        if (Has(StandardForms.ProportionalToMean) && byMeanAndCovAlone && random.SetEquals(["mean"]))
            return Standard([("mean", 1), .. Others("mean")], (form, y) => form.ProportionalToMean(y));
        if (Has(StandardForms.LocationAndScale) && !byMoments && random.IsSubsetOf(Placing))
            return Standard([.. Others(Placing), .. Unit()], (form, y) => form.LocationAndScale(y));
        return null;

        bool Has(StandardForms form) => family.StandardForms.HasFlag(form);

        ConditionalMap Map(Func<ConditionalForms, Node, Node> form) => (graph, z, operands) => form(new(graph, names, operands), z);

        ConditionalMap Standard((string, double)[] arguments, Func<ConditionalForms, Node, Node> form)
        {
            var stated = new DistributionArguments();
            foreach (var (name, value) in arguments)
                stated[name] = value;
            var standard = new FixedLaw(family.Create(stated));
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

    private Node ProportionalToMean(Node y) => graph.Multiply(Positive(given["mean"]), y);

    private Node Bounds(Node y) => Affine(given["lower"], AtLeastZero(graph.Subtract(given["upper"], given["lower"])), y);

    private Node Rate(Node y)
    {
        var shift = Shift;
        var scale = given.TryGetValue("rate", out var rate)
            ? graph.Divide(graph.Constant(1), Positive(rate))
            : Positive(graph.Subtract(given["mean"], shift));
        return Affine(shift, scale, y);
    }

    private Node RootOfShape(Node y) =>
        LocationAndScale(graph.Apply(Op.Exp, graph.Divide(graph.Apply(Op.Log, y), Positive(given["shape"]))));

    // σ² = ln(1 + cov²) and μ = ln(mean) − σ²/2, both of X − shift.
    private Node ExpOfNormal(Node z)
    {
        if (given.TryGetValue("muLn", out var mu))
            return graph.Add(Shift, graph.Apply(Op.Exp, Affine(mu, AtLeastZero(given["sigmaLn"]), z)));
        var sigma = SigmaLn();
        var exponent = graph.Multiply(sigma, given.ContainsKey("mean") ? graph.Subtract(z, graph.Multiply(0.5, sigma)) : z);
        return Affine(Shift, Centre, graph.Apply(Op.Exp, exponent));
    }

    private Node SigmaLn() => given.TryGetValue("sigmaLn", out var stated) ? AtLeastZero(stated)
        : Sigma(given.TryGetValue("cov", out var cov) && Shift.Is(0) ? AtLeastZero(cov) : graph.Divide(Sd, Centre));

    // Below a c.o.v. of 0.001, 1 + cov² would lose digits, and σ = cov·(1 − cov²/4) to 1e-12.
    private Node Sigma(Node cov)
    {
        var square = graph.Multiply(cov, cov);
        var small = graph.Multiply(cov, graph.Add(graph.Multiply(-0.25, square), 1));
        return graph.Select(graph.Add(cov, -1e-3), small, graph.Apply(Op.Sqrt, graph.Apply(Op.Log, graph.Add(square, 1))));
    }
}
