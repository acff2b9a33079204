using ReliabilityDsl.Distributions.Estimation;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Distributions;

/// <summary>A family of distributions as scripts see it: its name, and the sets of parameters that state one.</summary>
/// <remarks>
/// A distribution's class offers it as a public static property. Scripts, the listing and the conformance checks all read it.
/// </remarks>
/// <param name="name">As a script spells it.</param>
/// <param name="summary">What it is for, in a sentence.</param>
/// <param name="parameterSets">The ways of stating it, the native one first.</param>
public sealed class DistributionFamily(string name, string summary, params IReadOnlyList<ParameterSet> parameterSets)
{
    /// <summary>As a script spells it.</summary>
    public string Name { get; } = name;

    /// <summary>What it is for, in a sentence.</summary>
    public string Summary { get; } = summary;

    /// <summary>The ways of stating it, the native one first.</summary>
    public IReadOnlyList<ParameterSet> ParameterSets { get; } = parameterSets;

    /// <summary>F(x) in plain text, in the native parameters.</summary>
    public string? CdfFormula { get; init; }

    /// <summary>The same distribution in <c>scipy.stats</c>.</summary>
    public string? SciPy { get; init; }

    /// <summary>Arguments on which <c>reldsl distributions --verify</c> checks it.</summary>
    public IReadOnlyList<DistributionArguments> Examples { get; init; } = [];

    /// <summary>Whether its distributions are discrete, whatever the arguments.</summary>
    internal bool IsDiscrete { get; init; }

    /// <summary>How it is fitted to data.</summary>
    internal Estimator Estimator { get; init; } = new();

    /// <summary>The ways in which its members are formulas in one fixed member.</summary>
    internal StandardForms StandardForms { get; init; }

    /// <summary>
    /// Whether each quantile only rises or only falls with each native parameter while the others are held, and every mean of valid
    /// parameters is valid. Its extremes over a box of parameters are then at corners. That is seldom so of an sd or a c.o.v.
    /// </summary>
    internal bool IsMonotoneInParameters { get; init; }

    /// <summary>How its native parameters follow from the mean μ, the sd σ and the c.o.v. V, in plain text.</summary>
    internal string? MomentRelations { get; init; }

    /// <summary>The set whose arguments may be given without names, if there is one.</summary>
    internal ParameterSet? Positional => ParameterSets.FirstOrDefault(set => set.IsPositional);

    /// <summary>Every set as a call: <c>Gamma(shape, scale), Gamma(mean, sd) or Gamma(mean, cov)</c>.</summary>
    internal string Usage => Words.List(ParameterSets.Select(set => $"{Name}({set})"), "or");

    /// <summary>The distribution with these arguments.</summary>
    /// <exception cref="DistributionException">The names are none of its sets, or the values make no distribution.</exception>
    public Distribution Create(DistributionArguments arguments) => Match(arguments.Names).Create(arguments);

    /// <summary>The set that these names state.</summary>
    /// <exception cref="DistributionException">There is none; the hint lists the valid sets.</exception>
    internal ParameterSet Match(IReadOnlyCollection<string> names) =>
        ParameterSets.FirstOrDefault(set => set.Accepts(names)) ?? throw Mismatch(names);

    private DistributionException Mismatch(IReadOnlyCollection<string> names)
    {
        var usage = $"Write {Usage}.";
        var known = ParameterSets.SelectMany(set => set.Parameters).Select(parameter => parameter.Name).Distinct().ToList();
        if (names.FirstOrDefault(given => !known.Contains(given)) is { } unknown)
        {
            var meant = Spelling.Nearest(unknown, known)
                ?? known.Find(candidate => OtherNames(candidate).Contains(unknown.ToLowerInvariant()));
            return new(unknown, $"{Name} has no parameter '{unknown}'.", meant is null ? usage : $"Did you mean '{meant}'? {usage}")
            {
                MeantParameter = meant,
            };
        }

        var missing = ParameterSets
            .Where(set => names.All(given => set.Find(given) is not null))
            .Select(set => Words.List(set.Parameters.Where(p => p.Default is null && !names.Contains(p.Name)).Select(p => p.Name)))
            .ToList();
        return names.Count == 0 ? new(null, $"{Name} needs its parameters.", usage)
            : missing.Count > 0 ? new(null, $"With {Words.List(names)}, {Name} also needs {Words.List(missing, "or")}.", usage)
            : new(names.Last(), $"{Name} cannot be stated by {Words.List(names)} together.", usage);
    }

    // What other tools and textbooks call a parameter, where that leaves no doubt.
    private static string[] OtherNames(string parameter) => parameter switch
    {
        "sd" => ["std", "stdev", "stddev", "stdv"],
        "cov" => ["cv", "vc"],
        "location" => ["loc"],
        "lower" => ["min", "low"],
        "upper" => ["max", "high"],
        "df" => ["nu", "dof"],
        "probabilities" => ["probs", "weights", "p"],
        _ => [],
    };
}
