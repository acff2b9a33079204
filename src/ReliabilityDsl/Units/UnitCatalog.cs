using ReliabilityDsl.Text;

namespace ReliabilityDsl.Units;

/// <summary>The units that a script may name. Every factor follows from an exact definition.</summary>
internal static class UnitCatalog
{
    // The international yard and pound (1959), standard gravity, and the Julian year.
    private const double Inch = 0.0254;
    private const double Foot = 0.3048;
    private const double Pound = 0.45359237;
    private const double Gravity = 9.80665;
    private const double PoundForce = Pound * Gravity;
    private const double Day = 86_400;
    private const double Year = 365.25 * Day;

    private static readonly Dimension Length = new(1, 0, 0);
    private static readonly Dimension Mass = new(0, 1, 0);
    private static readonly Dimension Time = new(0, 0, 1);
    private static readonly Dimension Temperature = new(0, 0, 0, 1);
    private static readonly Dimension Force = new(1, 1, -2);
    private static readonly Dimension Stress = Force / Length.Power(2);

    private static readonly (string Symbol, double Factor)[] Prefixes =
    [
        ("", 1), ("T", 1e12), ("G", 1e9), ("M", 1e6), ("k", 1e3), ("h", 1e2), ("da", 1e1), ("d", 1e-1), ("c", 1e-2), ("m", 1e-3),
        ("u", 1e-6), ("µ", 1e-6), ("μ", 1e-6), ("n", 1e-9), ("p", 1e-12),
    ];

    private static readonly Unit[] Prefixable =
    [
        new("m", 1, Length), new("g", 1e-3, Mass), new("s", 1, Time), new("N", 1, Force), new("Pa", 1, Stress),
        new("Nm", 1, Force * Length), new("J", 1, Force * Length), new("W", 1, Force * Length / Time), new("Hz", 1, Time.Power(-1)),
        new("L", 1e-3, Length.Power(3)), new("bar", 1e5, Stress), new("rad", 1, default) { AnglePower = 1 },
    ];

    private static readonly Dictionary<string, Unit> ByName = Build();

    public static IEnumerable<string> Names => ByName.Keys;

    public static Unit? Find(string name) => ByName.GetValueOrDefault(name) ?? ByName.GetValueOrDefault(LookAlikes.Plain(name));

    private static Dictionary<string, Unit> Build()
    {
        var units = new Dictionary<string, Unit>();
        foreach (var unit in Prefixable)
        {
            foreach (var (prefix, factor) in Prefixes)
                Add(prefix + unit.Symbol, factor * unit.Factor, unit.Dimension, unit.AnglePower);
        }

        Add("in inch", Inch, Length);
        Add("ft", Foot, Length);
        Add("yd", 0.9144, Length);
        Add("mi", 1609.344, Length);
        Add("t tonne", 1000, Mass);
        Add("lb lbm", Pound, Mass);
        Add("slug", PoundForce / Foot, Mass);
        Add("min", 60, Time);
        Add("h hr hour hours", 3600, Time);
        Add("d day days", Day, Time);
        Add("week weeks", 7 * Day, Time);
        Add("month months", Year / 12, Time);
        Add("yr year years", Year, Time);
        Add("lbf", PoundForce, Force);
        Add("kip kips", 1000 * PoundForce, Force);
        Add("kgf", Gravity, Force);
        Add("tf", 1000 * Gravity, Force);
        Add("Nmm", 1e-3, Force * Length);
        Add("plf", PoundForce / Foot, Force / Length);
        Add("klf", 1000 * PoundForce / Foot, Force / Length);
        Add("psi", PoundForce / (Inch * Inch), Stress);
        Add("ksi", 1000 * PoundForce / (Inch * Inch), Stress);
        Add("psf", PoundForce / (Foot * Foot), Stress);
        Add("ksf", 1000 * PoundForce / (Foot * Foot), Stress);
        Add("pcf", PoundForce / (Foot * Foot * Foot), Stress / Length);
        Add("kcf", 1000 * PoundForce / (Foot * Foot * Foot), Stress / Length);
        Add("mph", 1609.344 / 3600, Length / Time);
        Add("knot knots", 1852.0 / 3600, Length / Time);
        Add("deg °", Math.PI / 180, default, anglePower: 1);
        Add("K degC °C", 1, Temperature);
        Add("degF °F", 5.0 / 9, Temperature);
        return units;

        void Add(string names, double factor, Dimension dimension, double anglePower = 0)
        {
            foreach (var name in names.Split(' '))
                units[name] = new Unit(name, factor, dimension) { AnglePower = anglePower };
        }
    }
}
