namespace ReliabilityDsl.Numerics;

/// <summary>The logarithms of the probabilities below and above a point, each with its own digits.</summary>
internal readonly record struct LogTails(double Below, double Above)
{
    public static LogTails FromBelow(double below) => new(Math.Min(below, 0), Special.Log1mExp(Math.Min(below, 0)));

    public static LogTails FromAbove(double above) => FromBelow(above).Swapped();

    /// <summary>The tails of the standard normal at z.</summary>
    public static LogTails AtNormal(double z) => z <= 0 ? FromBelow(StandardNormal.LogCdf(z)) : FromAbove(StandardNormal.LogCdf(-z));

    /// <summary>From two probabilities that add up to 1, of which only the smaller need have all its digits.</summary>
    public static LogTails Of(double below, double above) => below <= above ? FromBelow(Math.Log(below)) : FromAbove(Math.Log(above));

    public LogTails Swapped() => new(Above, Below);

    public double ToNormal() => StandardNormal.FromLogTails(Below, Above);
}
