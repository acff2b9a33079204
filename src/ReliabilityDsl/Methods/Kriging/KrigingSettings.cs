using ReliabilityDsl.Execution;

namespace ReliabilityDsl.Methods.Kriging;

/// <summary>The options of <c>kriging</c>.</summary>
internal sealed record KrigingSettings
{
    /// <summary>An interval of about ±5%.</summary>
    public const double DefaultCov = 0.025;

    /// <summary>Each variable has a correlation length to fit, and the points allowed cannot settle more of them.</summary>
    public const int MostVariables = 30;

    /// <summary>The half-width of a 95% interval in standard deviations, which turns a c.o.v. into an interval and back.</summary>
    public const double Z95 = 1.96;

    /// <summary>A fit takes time in proportion to the cube of the points, so it stops here whatever is allowed.</summary>
    public const int MostPoints = 1_000;

    /// <summary>The most evaluations; when null, 300 or 30 for each variable, whichever is more.</summary>
    public long? Samples { get; init; }

    /// <summary>The interval is to be pf·(1 ± 1.96·cov).</summary>
    public double Cov { get; init; } = DefaultCov;

    /// <summary>What will do in place of <see cref="Cov"/> once the evaluations have run out.</summary>
    public double? LoosestCov { get; init; }

    /// <summary>Points in a batch; when null, 4 or one for every two variables, whichever is more.</summary>
    public int? Batch { get; init; }

    public long Seed { get; init; } = RunContext.DefaultSeed;

    public long SamplesFor(int dimension) => Samples ?? Math.Max(300, 30 * dimension);

    public int BatchFor(int dimension) => Batch ?? Math.Max(4, dimension / 2);
}
