using ReliabilityDsl.Calculus;
using ReliabilityDsl.Distributions;
using ReliabilityDsl.Distributions.Bayes;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Model;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Binding;

/// <summary>Moments, probabilities and quantiles of a distribution or a variable. The argument may itself be random.</summary>
internal sealed class QueryBuiltins : IBuiltinSource
{
    public string Group => "Reading a distribution";

    public IEnumerable<Builtin> Builtins =>
    [
        new("mean", ["d"], "The mean of a distribution, a variable or a list of numbers.", call => Moment(call, isMean: true)),
        new("sd", ["d"], "The standard deviation of a distribution or a variable; of a list, with divisor n - 1.", call =>
            Moment(call, isMean: false)),
        AtValue("pdf", "The density at x; for a discrete distribution, the probability of x.", (d, x) => d.Pdf(x)),
        AtValue("cdf", "P(X <= x).", (d, x) => d.Cdf(x)),
        AtValue("sf", "P(X > x), with all its digits far in the upper tail.", (d, x) => d.Sf(x)),
        AtProbability("quantile", "The x with P(X <= x) = p.", (d, p) => d.Quantile(p)),
        AtProbability("isf", "The x with P(X > x) = p: the upper-tail quantile.", (d, p) => d.Isf(p)),
    ];

    private static NumberValue Moment(Invocation call, bool isMean)
    {
        if (call[0].Value is ListValue)
            return OfList(call, isMean);

        if (Predicted(call) is { Law.Fixed: { } predictive } predicted)
        {
            var moment = isMean ? predictive.Mean : predictive.StandardDeviation;
            return double.IsFinite(moment)
                ? predicted.Unit.Measured(call.Graph.Constant(moment))
                : throw PredictiveErrors.NoMoment(
                    call[0], call.Builtin.Name, exists: double.IsNaN(moment) && predictive is Predictive);
        }

        // With two ancestors the answer would hang on correlations that may be stated further down.
        if (call[0].Value is NumberValue { Variable: { Law.Fixed: null } variable }
            && StandardSpace.AncestorsOf(variable.Law).Count == 1 && MarginalMoments.Of(variable.Law, []) is var (mean, sd))
        {
            return variable.Unit.Measured(call.Graph.Constant(isMean ? mean : sd));
        }

        var law = call[0].AsLaw(call.Builtin.Name);
        var query = new LawQuery(call.Builtin.Name, law.Law, (d, _) => isMean ? d.Mean : d.StandardDeviation);
        return law.Unit.Measured(call.Graph.Call(query, [call.Graph.Constant(0), .. law.Law.Operands]));
    }

    // What is asked of a Bayesian fit is asked of its predictive distribution, and so is no random quantity. Null for all else.
    private static LawValue? Predicted(Invocation call)
    {
        var asked = call[0].Value is NumberValue { Variable: { } variable } ? new(variable.Law, variable.Unit) : call[0].Value as LawValue;
        if (asked is null || StatisticalUncertainty.In(asked.Law).Count == 0)
            return null;
        var predictive = asked.Law.Predictive ?? throw PredictiveErrors.TooManyUnknowns(call[0], call.Builtin.Name);
        return asked with { Law = new FixedLaw(predictive, asked.Law.Name) };
    }

    private static NumberValue OfList(Invocation call, bool isMean)
    {
        var graph = call.Graph;
        var items = ListBuiltins.Operands(call);
        if (items.Count < (isMean ? 1 : 2))
            throw ValueErrors.OutOfRange(call[0].Span, $"This list is too short to have a `{call.Builtin.Name}`.");
        var model = call.Expansion.SameDimension(items, "averaged");
        var nodes = items.Select(item => item.AsNumber().Node).ToList();
        var mean = call.Expansion.Ties.Apply(Op.Divide, call.Expansion.Ties.Sum(nodes), graph.Constant(nodes.Count));
        if (isMean)
            return model.Like(mean);
        var squares = nodes.Select(node => graph.Subtract(node, mean)).Select(deviation => graph.Multiply(deviation, deviation));
        return model.Like(graph.Apply(Op.Sqrt, graph.Divide(graph.Sum([.. squares]), graph.Constant(nodes.Count - 1))));
    }

    private static Builtin AtValue(string name, string summary, Func<Distribution, double, double> read) =>
        new(name, ["d", "x"], summary, call =>
    {
        var law = Predicted(call) ?? call[0].AsLaw(name);
        return Lists.Each(call.Expansion, call[1], x =>
        {
            var at = call.Expansion.Ties.AtAtomOf(law.Law.Fixed, x.AsMeasure(law.Unit, "a value of this distribution").Node);
            UnitSlips.CheckValueOf(call.Expansion, law.Unit, x);
            if (at.IsConstant && law.Law.Fixed is { } distribution)
                Caution(call, distribution, distribution.ToNormal(at.Value));
            var node = Ask(call, law, read, at);
            return name == "pdf" && !law.Law.IsDiscrete ? law.Unit.Power(-1).Measured(node) : new NumberValue(node);
        });
    });

    private static Builtin AtProbability(string name, string summary, Func<Distribution, double, double> read) =>
        new(name, ["d", "p"], summary, call =>
    {
        var law = Predicted(call) ?? call[0].AsLaw(name);
        return Lists.Each(call.Expansion, call[1], p =>
        {
            var at = p.AsPlainNumber(call.Expansion, "a probability").Node;
            if (at is { IsConstant: true, Value: < 0 or > 1 })
                throw ValueErrors.OutOfRange(
                    p.Span, $"A probability is from 0 to 1, not {Words.Number(at.Value)}.", "A percentage needs its % sign.");
            if (at is { IsConstant: true, Value: > 0 and < 1 } && law.Law.Fixed is { } distribution)
                Caution(call, distribution, (name == "isf" ? -1 : 1) * Numerics.StandardNormal.Quantile(at.Value));
            return law.Unit.Measured(Ask(call, law, read, at));
        });
    });

    private static Node Ask(Invocation call, LawValue law, Func<Distribution, double, double> read, Node at)
    {
        call.Expansion.Spend(10 * law.Parts.Count, call.Span);
        return call.Graph.Call(new LawQuery(call.Builtin.Name, law.Law, read), [at, .. law.Law.Operands]);
    }

    private static void Caution(Invocation call, Distribution distribution, double z)
    {
        var (from, to) = distribution.Resolved;
        if (double.IsFinite(z) && (z < from || z > to) && distribution.CautionAt(call[0].Span.Excerpt, z) is { } doubt)
            call.Expansion.Warn(new(Diagnostics.Severity.Warning, doubt.Code, call.Span, doubt.Message, null, []));
        if (distribution.AdviceAt(call[0].Span.Excerpt, z) is { } advice)
            call.Expansion.Warn(new(Diagnostics.Severity.Warning, advice.Code, call.Span, advice.Message, null, []));
    }

    /// <summary>A function of (x or p, the law's operands).</summary>
    private sealed class LawQuery(string name, Law law, Func<Distribution, double, double> read) : GraphFunction, IHasLandmarks
    {
        public override string Name => $"{name} of {law.Name}";

        // A quadrature over some ten thousand distributions.
        public override double? Work => law.Fixed is Predictive ? 1e6 : null;

        public override double Evaluate(ReadOnlySpan<double> arguments) =>
            !double.IsNaN(arguments[0]) && law.Given(arguments[1..]) is { } distribution ? read(distribution, arguments[0]) : double.NaN;

        public override Node Partial(GraphBuilder graph, Node call, int operand) => (name, operand) switch
        {
            (_, 0) when law.IsDiscrete => graph.Constant(0),
            ("cdf" or "sf", 0) => graph.Multiply(name == "cdf" ? 1 : -1, Density(graph, call[0], call)),
            ("quantile" or "isf", 0) => graph.Divide(graph.Constant(name == "quantile" ? 1 : -1), Density(graph, call, call)),
            _ => base.Partial(graph, call, operand),
        };

        public Node[] Edges(GraphBuilder graph, Node call) => name is "pdf" or "cdf" or "sf"
            ? [SupportEnd(graph, call, d => d.Lower), SupportEnd(graph, call, d => d.Upper)]
            : [];

        // However narrow a peak of the density is, the CDF steps up there.
        public Node? Sentinel(GraphBuilder graph, Node call) => name is "pdf" or "cdf" or "sf"
            ? graph.Call(new LawQuery("cdf", law, (d, at) => d.Cdf(at)), call.Operands)
            : null;

        private Node SupportEnd(GraphBuilder graph, Node call, Func<Distribution, double> end) =>
            graph.Call(new LawQuery("an end", law, (d, _) => end(d)), [graph.Constant(0), .. call.Operands[1..]]);

        private Node Density(GraphBuilder graph, Node x, Node call) =>
            graph.Call(new LawQuery("pdf", law, (d, at) => d.Pdf(at)), [x, .. call.Operands[1..]]);
    }
}
