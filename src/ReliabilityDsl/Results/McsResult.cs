using ReliabilityDsl.Fields;

namespace ReliabilityDsl.Results;

/// <summary>The result of <c>mcs</c>. With the random sampler its interval is the exact binomial one.</summary>
public sealed record McsResult : SamplingResult
{
    internal McsResult()
        : base("mcs")
    {
    }

    /// <summary>How the samples were placed: <c>random</c>, <c>lhs</c> or <c>sobol</c>.</summary>
    public string Sampler { get; internal init; } = "random";

    /// <summary>How many samples were evaluated.</summary>
    public long Samples { get; internal init; }

    /// <summary>How many of them failed.</summary>
    public long Failures { get; internal init; }

    /// <summary>In how many of them the limit state was not a number.</summary>
    public long Undefined { get; internal init; }

    internal override void AddFields(FieldSet fields)
    {
        fields.Add("sampler", Sampler);
        fields.Add("samples", Samples);
        fields.Add("failures", Failures);
        fields.Add("undefined", Undefined);
        base.AddFields(fields);
    }
}
