using ReliabilityDsl.Numerics;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Distributions.Estimation;

/// <summary>The first four moments of some data, and the steps by which a family matches them.</summary>
internal readonly record struct SampleMoments(double Mean, double Sd, double Skewness, double ExcessKurtosis)
{
    /// <summary>The value of a family's shape parameter, within a range, that gives this skewness.</summary>
    /// <exception cref="DistributionException">There is none.</exception>
    public double MatchSkewness(DistributionFamily family, Func<double, double> skewnessOf, double from, double to)
    {
        var target = Skewness;
        var shape = Roots.Find(x => skewnessOf(x) - target, from, to);
        if (double.IsNaN(shape))
            throw new DistributionException(
                null, $"No {family.Name} distribution has the data's skewness of {Words.Number(target, 3)}.", "Use method = \"mle\".");
        return shape;
    }

    /// <summary>The parameters of a standard member of a family, once it is moved and stretched to this mean and sd.</summary>
    public ParameterValue[] MatchMeanAndSd(Distribution standard)
    {
        var mean = Mean;
        var factor = Sd / standard.StandardDeviation;
        return [.. standard.Parameters.Select(parameter => parameter with { Value = Moved(parameter) })];

        double Moved(ParameterValue parameter) => parameter switch
        {
            { UnitPower: 0 } => parameter.Value,
            { Name: "scale" } => factor,
            _ => mean + factor * (parameter.Value - standard.Mean),
        };
    }
}
