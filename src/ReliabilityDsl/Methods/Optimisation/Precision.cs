namespace ReliabilityDsl.Methods.Optimisation;

/// <summary>
/// How finely a search may look, given how exactly the script's numbers are known. Lengths are shares of each constant's scale.
/// </summary>
internal sealed record Precision
{
    /// <summary>Formulas, and FORM's β with its exact sensitivities: right to rounding.</summary>
    public static Precision Exact { get; } = new()
    {
        ForwardStep = 1e-6,
        CentralStep = 1e-4,
        CurvatureStep = 1e-3,
        Resolution = 1e-6,
        Feasibility = 1e-9,
        Nearness = 1e-3,
        Flatness = 1e-5,
        Noise = 1e-9,
    };

    /// <summary>Analyses that are solved again for each difference, and are right to about 1e-7: SORM, systems, inner searches.</summary>
    public static Precision Iterated { get; } = new()
    {
        CentralStep = 1e-3,
        CurvatureStep = 1e-2,
        Resolution = 1e-4,
        Feasibility = 1e-6,
        Nearness = 1e-2,
        Flatness = 1e-3,
        Noise = 1e-5,
    };

    /// <summary>The output of other programs, printed to about six digits.</summary>
    public static Precision Printed { get; } = new()
    {
        CentralStep = 1e-2,
        CurvatureStep = 3e-2,
        Resolution = 1e-3,
        Feasibility = 1e-4,
        Nearness = 5e-2,
        Flatness = 2e-2,
        Noise = 1e-3,
    };

    /// <summary>Estimates from samples, with the same random numbers at every point. The steps are then fitted to the noise.</summary>
    public static Precision Sampled { get; } = new()
    {
        CentralStep = 2e-2,
        CurvatureStep = 6e-2,
        Resolution = 3e-4,
        Feasibility = 1e-5,
        Nearness = 1e-1,
        Flatness = 5e-2,
        Noise = 5e-2,
    };

    /// <summary>The step of a one-sided difference, where that is good enough for slopes on the way.</summary>
    public double? ForwardStep { get; private init; }

    /// <summary>The step of a central difference.</summary>
    public double CentralStep { get; private init; }

    /// <summary>The step over which the change of the slopes gives the curvature.</summary>
    public double CurvatureStep { get; private init; }

    /// <summary>The search has settled when Newton's step is no longer than this.</summary>
    public double Resolution { get; private init; }

    /// <summary>A requirement is met if a step this long would meet it.</summary>
    public double Feasibility { get; private init; }

    /// <summary>Two searches that end this near each other have found the same optimum.</summary>
    public double Nearness { get; private init; }

    /// <summary>A curvature below this share of the objective's largest slope or curvature cannot be told from none.</summary>
    public double Flatness { get; private init; }

    /// <summary>A change below this share of a number may be its error.</summary>
    public double Noise { get; private init; }

    public bool IsSampled => ReferenceEquals(this, Sampled);

    public static Precision Of(GoalReading reading)
    {
        var analyses = reading.Analyses.Values;
        if (analyses.Any(analysis => analysis.IsSampled || analysis is { IsStandIn: true, IsReadInFull: true }))
            return Sampled;
        if (reading.RunsPrograms)
            return Printed;
        return analyses.All(analysis => analysis.IsBeyondReach || analysis is { Point: not null, IsReadInFull: false }) ? Exact : Iterated;
    }
}
