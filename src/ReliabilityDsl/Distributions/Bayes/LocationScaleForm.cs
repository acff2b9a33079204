using ReliabilityDsl.Distributions.Estimation;
using ReliabilityDsl.Distributions.Families;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Distributions.Bayes;

/// <summary>A family as T = μ + σ·Y, where T is X or ln(X − shift). The prior is flat on μ and on ln σ.</summary>
/// <param name="Standard">The distribution of Y.</param>
/// <param name="Location">μ, if it is known.</param>
/// <param name="Scale">σ, if it is known.</param>
/// <param name="LogShift">The shift, if T is a logarithm.</param>
internal sealed record LocationScaleForm(Distribution Standard, double? Location, double? Scale, double? LogShift = null)
{
    private readonly MarginalMap standardMap = new(Standard);

    /// <summary>The unknown parameters, in the order of their scores.</summary>
    public IReadOnlyList<string> Unknowns { get; } = (Location, Scale) switch
    {
        (null, null) => ["scale", "location"],
        (null, _) => ["location"],
        _ => ["scale"],
    };

    public string Prior =>
        Words.List(Unknowns.Reverse().Select(name => name == "scale" ? "the logarithm of the scale" : "the location"))
        + LogShift switch { null => "", 0 => " of ln X", _ => " of ln(X − shift)" };

    public ParameterPosterior Posterior(Sample sample, CancellationToken cancellation)
    {
        var values = LogShift is { } shift ? sample.Select(x => Math.Log(Math.Max(x - shift, 0))) : sample;
        return Standard is Normal && !sample.IsCensored
            ? new NormalPosterior(this, values)
            : new LocationScalePosterior(this, values, cancellation);
    }

    public LocationScale Member(double location, double scale) => new(Standard, location, scale, LogShift);

    /// <summary>x(z) of a member, as a graph.</summary>
    public Node FromNormal(GraphBuilder graph, Node z, Node location, Node scale)
    {
        var y = Standard is Normal ? z : graph.Call(standardMap, z);
        var t = graph.Add(location, graph.Multiply(scale, y));
        return LogShift is { } shift ? graph.Add(graph.Apply(Op.Exp, t), shift) : t;
    }
}
