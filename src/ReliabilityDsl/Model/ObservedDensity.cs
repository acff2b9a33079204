using ReliabilityDsl.Distributions;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Model;

/// <summary>Σ ln f(xᵢ | operands) for any law, from a distribution that is built for each sample.</summary>
internal sealed class ObservedDensity(Law law, double[] values) : GraphFunction
{
    /// <summary>
    /// Stands for ln 0. It is multiplied by one plus the distance of a value from the support, so that searches have a slope to follow.
    /// </summary>
    public const double RuledOut = -1e30;

    // The work of building a distribution, and of one log density.
    private const double BuildingWork = 600;
    private const double DensityWork = 40;

    private readonly DataSum data = new(values);
    private readonly double least = values.Min();
    private readonly double greatest = values.Max();

    public override string Name => $"the likelihood of the {law.Name} observations";

    public override double? Work => BuildingWork + (DensityWork * data.UsualPoints);

    /// <summary>ln L of an observation, with each density per the observation's own unit.</summary>
    public static Node LogLikelihood(GraphBuilder graph, Observation observation)
    {
        var (values, law, unit) = observation;
        var inSI = (law as ConditionalLaw)?.Likelihood?.Invoke(graph, law.Operands, values)
            ?? graph.Call(new ObservedDensity(law, values), law.Operands);
        return law.IsDiscrete ? inSI : graph.Add(inSI, values.Length * Math.Log(unit.Factor));
    }

    public override string Describe(IReadOnlyList<double> arguments) =>
        (law as ConditionalLaw)?.Function.Describe([0, .. arguments]) ?? base.Describe(arguments);

    public override double Evaluate(ReadOnlySpan<double> arguments)
    {
        if (law.Given(arguments) is not { } distribution)
            return double.NaN;
        if (least < distribution.Lower || greatest > distribution.Upper)
            return RuledOut * (1 + Excess(distribution));
        var sum = distribution.HasAtoms
            ? data.Of(x => LogMassOrDensity(distribution, x), isSmooth: false)
            : data.Of(distribution.LogPdf, isSmooth: true);
        return Math.Max(sum, RuledOut);
    }

    // A law that is partly discrete gives an atom its probability, and any other value its density.
    private static double LogMassOrDensity(Distribution distribution, double x) =>
        !distribution.IsDiscrete && distribution.Mass(x) is > 0 and var mass ? Math.Log(mass) : distribution.LogPdf(x);

    // How far the data reach beyond the support, as a part of their size.
    private double Excess(Distribution distribution)
    {
        var beyond = Math.Max(0, distribution.Lower - least) + Math.Max(0, greatest - distribution.Upper);
        var size = Math.Max(Math.Abs(least), Math.Abs(greatest));
        return size > 0 ? beyond / size : beyond;
    }
}

/// <summary>ln p of a probability: <see cref="ObservedDensity.RuledOut"/> at 0, and undefined outside 0 to 1.</summary>
internal sealed class LogOfProbability : GraphFunction, IBlockFunction
{
    public static readonly LogOfProbability Instance = new();

    public override string Name => "a probability that is not from 0 to 1";

    public override double? Work => 8;

    public override string Describe(IReadOnlyList<double> arguments) => Name;

    public override double Evaluate(ReadOnlySpan<double> arguments) => Log(arguments[0]);

    public void Evaluate(ReadOnlySpan<ReadOnlyMemory<double>> arguments, Span<double> results)
    {
        var probabilities = arguments[0].Span;
        for (var i = 0; i < results.Length; i++)
            results[i] = Log(probabilities[i]);
    }

    public override Node Partial(GraphBuilder graph, Node call, int operand) =>
        graph.Select(graph.Negate(call[0]), graph.Divide(graph.Constant(1), call[0]), graph.Constant(0));

    private static double Log(double p) => p is >= 0 and <= 1 ? Math.Max(Math.Log(p), ObservedDensity.RuledOut) : double.NaN;
}
