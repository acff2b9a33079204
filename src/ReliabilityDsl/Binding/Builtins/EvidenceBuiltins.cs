using ReliabilityDsl.Graph;
using ReliabilityDsl.Model;

namespace ReliabilityDsl.Binding;

/// <summary>A subject with its evidence. It is no number, so nothing can use the subject and overlook the evidence.</summary>
/// <param name="Subject">A number, a condition, a list of them, or a function of time.</param>
/// <param name="Evidence">What it is conditional on.</param>
internal sealed record GivenValue(Argument Subject, Evidence Evidence) : Value
{
    public override string Kind => "a subject with evidence, which only an analysis takes";
}

/// <summary>What <c>observed</c> gives.</summary>
internal sealed record ObservedValue(IReadOnlyList<Observation> Observations) : Value
{
    public override string Kind => "an observation, which only `given` takes";
}

/// <summary><c>given</c> and <c>observed</c>.</summary>
internal sealed class EvidenceBuiltins : IBuiltinSource
{
    public string Group => "Evidence";

    public IEnumerable<Builtin> Builtins =>
    [
        new("given", ["evidence", "g"],
            "The subject g, conditional on a list of conditions that are known to hold and of values that were `observed`. " +
            "Write `g |> given [R > 900] |> solve`.",
            Given),
        new("observed", ["values", "d"],
            "Evidence for `given`: values that were drawn independently from d, which depends on the variables, as in " +
            "`observed([33; 35], Normal(Fc, 3))`. d may be a list, with a distribution for each value.",
            Observed),
    ];

    private static GivenValue Given(Invocation call)
    {
        var graph = call.Graph;
        var condition = graph.Truth(true);
        var observations = new List<Observation>();
        foreach (var item in Flattened(call[0]))
        {
            if (item.Value is ObservedValue observed)
                observations.AddRange(observed.Observations);
            else
                condition = graph.Apply(Op.All, condition, Known(call.Expansion, item));
        }

        call.Expansion.Spend(observations.Sum(observation => observation.Values.Length), call.Span);
        var logLikelihood = graph.Sum(observations.ConvertAll(observation => ObservedDensity.LogLikelihood(graph, observation)));
        var evidence = new Evidence(call[0].Value.Name ?? call[0].Span.Excerpt, condition, logLikelihood, observations);
        return call[1].Value switch
        {
            GivenValue earlier => new(earlier.Subject, earlier.Evidence.And(evidence, graph)),
            NumberValue or ConditionValue or ListValue or FunctionValue => new(call[1], evidence),
            _ => throw EvidenceErrors.NoSubject(call[1]),
        };
    }

    private static IEnumerable<Argument> Flattened(Argument evidence) =>
        evidence.Value is ListValue ? evidence.AsItems().SelectMany(Flattened) : [evidence];

    // A system is the condition that it fails, which is seldom what is known of it, so it must be said.
    private static Node Known(Expansion expansion, Argument item)
    {
        if (item.Value is not ConditionValue { Margin: var margin })
            throw EvidenceErrors.NoEvidence(item);
        expansion.RequireSettled(margin);
        var parts = GraphWalk.InOrder([margin], node => node.Op != Op.All);
        return parts.Exists(part => IsContinuousEquality(expansion, part)) ? throw EvidenceErrors.Equality(item) : margin;
    }

    // a = b is |a − b| ≤ 0. A function with no formula may take separate values unseen, so it gets the benefit of the doubt.
    private static bool IsContinuousEquality(Expansion expansion, Node margin) =>
        margin is { Op: Op.Subtract, Operands: [{ Op: Op.Abs } distance, { IsConstant: true, Value: GraphBuilder.Tie }] }
        && expansion.Ties.AtomsOf(distance[0]) is null
        && !GraphWalk.InOrder([distance]).Exists(node => node.Op == Op.Call);

    private static ObservedValue Observed(Invocation call)
    {
        var values = call[0].AsOneOrMore();
        if (call[1].Value is not ListValue)
            return new(values.Count == 0 ? [] : [Observe(call.Expansion, values, call[1])]);
        var laws = call[1].AsItems();
        return laws.Count == values.Count
            ? new([.. values.Zip(laws, (value, law) => Observe(call.Expansion, value.AsOneOrMore(), law))])
            : throw EvidenceErrors.Unpaired(call.Span, values.Count, laws.Count);
    }

    private static Observation Observe(Expansion expansion, IReadOnlyList<Argument> values, Argument distribution)
    {
        if (distribution.Value is not LawValue law)
            throw EvidenceErrors.NoDistribution(distribution);
        if (values.Count == 0)
            throw ValueErrors.OutOfRange(distribution.Span, "This distribution has an empty list of values.");
        if (GraphWalk.InOrder(law.Law.Operands).Exists(node => node.Op == Op.Call && node.Function.IsExpensive))
            throw EvidenceErrors.OfExternalModel(distribution);
        return new([.. values.Select(Number)], law.Law, law.Unit);

        double Number(Argument value)
        {
            if (value.Value is ConditionValue { Margin.IsConstant: true } truth && law.Law.IsDiscrete)
                return truth.Margin.Value < 0 ? 1 : 0;
            value.AsMeasure(law.Unit, "a value of this distribution");
            UnitSlips.CheckValueOf(expansion, law.Unit, value);
            var x = value.AsConstant(expansion);
            return double.IsFinite(x) ? x : throw ValueErrors.OutOfRange(value.Span, "An observed value must be finite.");
        }
    }
}
