using ReliabilityDsl.Distributions.Estimation;
using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Distributions.Bayes;

/// <summary>
/// The posterior of T = μ + σ·Y for any Y, with censoring. With y = (t − μ)/σ, its density over μ and ln σ is proportional to
/// Π f(y)/σ over the observed values times Π (1 − F(y)) over the censored ones.
/// It is tabulated over ln σ and the offset (μ − centre)/σ, which stays moderate however vast σ is.
/// </summary>
internal sealed class LocationScalePosterior : ParameterPosterior
{
    private readonly LocationScaleForm form;
    private readonly Sample values;
    private readonly CondensedSample deviations;
    private readonly double centre;
    private readonly ScoreTable table;
    private readonly GraphFunction first;
    private readonly GraphFunction second;

    public LocationScalePosterior(LocationScaleForm form, Sample values, CancellationToken cancellation)
    {
        this.form = form;
        this.values = values;
        centre = form.Location ?? values.Median;
        deviations = new CondensedSample(values, centre);
        var spread = Math.Max(Math.Abs(values.Least - centre), Math.Abs(values.Pooled.Greatest - centre));
        double[] logScales = [.. ((double[])[0.1, 1, 10, 1000]).Select(factor => Math.Log(factor * spread))];
        var step = 1 / Math.Sqrt(values.Count);

        // Flat on μ is flat on the offset times σ.
        table = (form.Location, form.Scale) switch
        {
            (null, null) => new((logScale, offset) => LogLikelihood(logScale, offset) + logScale, logScales, Offsets, step, cancellation),
            (null, { } scale) => new(offset => LogLikelihood(Math.Log(scale), offset), Offsets(Math.Log(scale)), step),
            _ => new(logScale => LogLikelihood(logScale, 0), logScales, step),
        };
        first = new Coordinate(scores => table.First(scores[0]));
        second = new Coordinate(scores => table.Second(scores[0], scores[1]));
    }

    private delegate double OfScores(ReadOnlySpan<double> scores);

    public override IReadOnlyList<string> Parameters => form.Unknowns;

    public override string Prior => form.Prior;

    // E σᵏ is finite where k is below the power by which the posterior of ln σ falls. No power is enough for e to the σ.
    public override double TailOrder =>
        form.Scale is not null ? double.PositiveInfinity
        : form.LogShift is not null ? 0
        : form.Location is null ? values.Count - 1
        : FallOfLikelihood();

    public override Distribution Given(double[] scores)
    {
        var scale = form.Scale ?? Math.Exp(table.First(scores[0]));
        var offset = form.Location is not null ? 0 : scores.Length == 1 ? table.First(scores[0]) : table.Second(scores[0], scores[1]);
        return form.Member(centre + scale * offset, scale);
    }

    public override Node FromNormal(GraphBuilder graph, Node z, Node[] scores)
    {
        var scale = form.Scale is { } known ? graph.Constant(known) : graph.Apply(Op.Exp, graph.Call(first, scores[0]));
        var offset = form.Location is not null ? graph.Constant(0) : graph.Call(scores.Length == 1 ? first : second, scores);
        return form.FromNormal(graph, z, graph.Add(graph.Multiply(scale, offset), centre), scale);
    }

    private double LogLikelihood(double logScale, double offset)
    {
        var perScale = Math.Exp(-logScale);
        return deviations.LogLikelihood(form.Standard, perScale, -offset) - values.Count * logScale;
    }

    // Offsets that put the least, the middle or the greatest value where Y expects it. One of them keeps all within Y's support.
    private double[] Offsets(double logScale)
    {
        const double AtTheBound = 1e-9;
        var standard = form.Standard;
        var rarest = 1.0 / (values.Count + values.Censored.Length + 1);
        return
        [
            Placing(values.Median, standard.Quantile(0.5)),
            Placing(values.Least, standard.Quantile(rarest)),
            Placing(values.Least, standard.Quantile(AtTheBound)),
            Placing(values.Pooled.Greatest, standard.Isf(rarest)),
        ];

        double Placing(double t, double y) => (t - centre) * Math.Exp(-logScale) - y;
    }

    // −d ln L/d ln σ, so far out that it has reached its limit.
    private double FallOfLikelihood()
    {
        const double FarOut = 40;
        var far = table.First(0) + FarOut;
        var fall = LogLikelihood(far, 0) - LogLikelihood(far + 1, 0);
        return double.IsNaN(fall) ? double.PositiveInfinity : Math.Round(fall, 6);
    }

    private sealed class Coordinate(OfScores evaluate) : GraphFunction
    {
        public override string Name => "a fit's uncertain parameter";

        public override double? Work => 200;

        public override double Evaluate(ReadOnlySpan<double> arguments) => evaluate(arguments);
    }
}
