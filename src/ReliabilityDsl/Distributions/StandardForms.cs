namespace ReliabilityDsl.Distributions;

/// <summary>
/// The ways in which a family's X is a formula in its parameters and a Y whose distribution is fixed.
/// With one of these, random parameters do not need a new distribution for each sample.
/// </summary>
[Flags]
internal enum StandardForms
{
    None = 0,

    /// <summary>X = location + scale·Y, or shift + scale·Y, while its shape is fixed.</summary>
    LocationAndScale = 1,

    /// <summary>X = mean + sd·Y.</summary>
    MeanAndSd = 2,

    /// <summary>X = mean·Y, while its c.o.v. is fixed.</summary>
    ProportionalToMean = 4,

    /// <summary>X = lower + (upper − lower)·Y.</summary>
    Bounds = 8,

    /// <summary>X = shift + Y/rate.</summary>
    Rate = 16,

    /// <summary>X = shift + scale·Y^(1/shape).</summary>
    RootOfShape = 32,

    /// <summary>X = shift + exp(muLn + sigmaLn·Y), for a standard normal Y.</summary>
    ExpOfNormal = 64,

    /// <summary>X = mean + sd·Y, for a standard normal Y.</summary>
    Normal = 128 | MeanAndSd,

    /// <summary>X = 1 where Y &lt; p, else 0, for a uniform Y.</summary>
    Indicator = 256,
}
