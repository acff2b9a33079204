using ReliabilityDsl.Distributions.Estimation;
using ReliabilityDsl.Distributions.Families;
using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Distributions.Bayes;

/// <summary>
/// The closed forms for n normal values with mean m and sum of squares S, which EN 1990 Annex D tabulates:
/// <code>
/// scale       σ² = S/χ², with ν = n − 1 degrees of freedom
/// location    μ = m + σ·u/√n
/// predictive  T = m + √(S/ν)·√(1 + 1/n)·t(ν), or m + σ·√(1 + 1/n)·u where σ is known
/// </code>
/// Where μ is known, S is taken about it, ν = n, and the 1/n falls away.
/// </summary>
internal sealed class NormalPosterior : ParameterPosterior
{
    private readonly LocationScaleForm form;
    private readonly double centre;
    private readonly double squares;
    private readonly double freedom;
    private readonly MarginalMap chiSquared;

    // The sd of μ over σ.
    private readonly double locationError;

    public NormalPosterior(LocationScaleForm form, Sample values)
    {
        this.form = form;
        centre = form.Location ?? values.Mean;
        squares = values.Values.Sum(t => (t - centre) * (t - centre));
        freedom = form.Location is null ? values.Count - 1 : values.Count;
        locationError = form.Location is null ? 1 / Math.Sqrt(values.Count) : 0;
        chiSquared = new MarginalMap(new Gamma(freedom / 2, 2));
        Predictive = Student();
    }

    public override IReadOnlyList<string> Parameters => form.Unknowns;

    public override string Prior => form.Prior;

    public override double TailOrder => form.Scale is not null ? double.PositiveInfinity : form.LogShift is null ? freedom : 0;

    public override Distribution Predictive { get; }

    public override Distribution Given(double[] scores)
    {
        var scale = form.Scale ?? Math.Sqrt(squares / chiSquared.Distribution.FromNormal(-scores[0]));
        return form.Member(centre + scale * locationError * scores[^1], scale);
    }

    public override Node FromNormal(GraphBuilder graph, Node z, Node[] scores)
    {
        var scale = form.Scale is { } known
            ? graph.Constant(known)
            : graph.Apply(Op.Sqrt, graph.Divide(graph.Constant(squares), graph.Call(chiSquared, graph.Multiply(-1, scores[0]))));
        var score = form.Location is null ? graph.Add(z, graph.Multiply(locationError, scores[^1])) : z;
        return form.FromNormal(graph, score, graph.Constant(centre), scale);
    }

    private Distribution Student()
    {
        var widening = Math.Sqrt(1 + locationError * locationError);
        if (form.Scale is { } known)
            return form.LogShift is { } shift ? new LogNormal(centre, known * widening, shift) : new Normal(centre, known * widening);
        var sd = Math.Sqrt(squares / freedom);
        return new LocationScale(new StudentT(freedom, 0, 1), centre, sd * widening, form.LogShift) { HasPowerTail = true };
    }
}
