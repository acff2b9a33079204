using ReliabilityDsl.Text;

namespace ReliabilityDsl.Units;

/// <summary>Rational powers of length, mass, time and temperature. The default is a plain number, which an angle is too.</summary>
internal readonly record struct Dimension
{
    // Powers are counted in parts of the least common multiple of 1 to 16 and 10,000, so the usual fractions are exact.
    private const double Parts = 90_090_000;

    private readonly double length, mass, time, temperature;

    public Dimension(double length, double mass, double time, double temperature = 0)
    {
        // Adding zero turns −0 into 0.
        this.length = Math.Round(length * Parts) + 0.0;
        this.mass = Math.Round(mass * Parts) + 0.0;
        this.time = Math.Round(time * Parts) + 0.0;
        this.temperature = Math.Round(temperature * Parts) + 0.0;
    }

    public double Length => length / Parts;

    public double Mass => mass / Parts;

    public double Time => time / Parts;

    public double Temperature => temperature / Parts;

    public bool IsPlain => length == 0 && mass == 0 && time == 0 && temperature == 0;

    public static Dimension operator *(Dimension a, Dimension b) =>
        b.IsPlain ? a : new(a.Length + b.Length, a.Mass + b.Mass, a.Time + b.Time, a.Temperature + b.Temperature);

    public static Dimension operator /(Dimension a, Dimension b) => b.IsPlain ? a : a * b.Power(-1);

    public Dimension Power(double exponent) =>
        IsPlain ? this : new(Length * exponent, Mass * exponent, Time * exponent, Temperature * exponent);

    /// <summary>A product of named powers as a script writes it: <c>kg*m/s^2</c>.</summary>
    public static string Product(params (string Name, double Exponent)[] factors)
    {
        var above = factors.Where(factor => factor.Exponent > 0).Select(Write).DefaultIfEmpty("1");
        var below = factors.Where(factor => factor.Exponent < 0).Select(factor => "/" + Write(factor));
        return string.Join('*', above) + string.Concat(below);

        static string Write((string Name, double Exponent) factor) =>
            Math.Abs(factor.Exponent) == 1 ? factor.Name : $"{factor.Name}^{Words.Number(Math.Abs(factor.Exponent), 10)}";
    }
}
