using ReliabilityDsl.Graph;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Methods.Optimisation;

/// <summary>Binds the script at a point. Any thread may call it.</summary>
internal delegate GoalReading GoalReader(ReadingRequest request);

/// <summary>A point at which the objective and the requirements are wanted.</summary>
/// <param name="Values">The constants, in SI.</param>
/// <param name="Answer">What each analysis in them is to give.</param>
internal sealed record ReadingRequest(IReadOnlyList<double> Values, Func<InnerCall, InnerAnalysis> Answer)
{
    /// <summary>A point that differs in few constants. What they do not reach is taken from it, its analyses too.</summary>
    public GoalReading? Beside { get; init; }

    /// <summary>0 for the script's own random numbers; each other number picks others.</summary>
    public int Replicate { get; init; }

    /// <summary>Whether the constants, and β and pf of each analysis, are to be left open, so as to get graphs.</summary>
    public bool IsSymbolic { get; init; }
}

/// <summary>The objective and the requirements at one point, in SI.</summary>
/// <param name="Values">The constants.</param>
/// <param name="Objective">NaN where it has no value.</param>
/// <param name="Unit">The objective's.</param>
/// <param name="Analyses">Those that depend on the constants, in the order that they ran.</param>
internal sealed record GoalReading(double[] Values, double Objective, Unit Unit, IReadOnlyDictionary<CallPlace, InnerAnalysis> Analyses)
{
    public IReadOnlyList<Requirement> Requirements { get; init; } = [];

    /// <summary>The objective's graph, where the constants were symbols.</summary>
    public Node? ObjectiveGraph { get; init; }

    /// <summary>The error, where these values make the script wrong.</summary>
    public string? Fault { get; init; }

    /// <summary>Whether the script has external models.</summary>
    public bool RunsPrograms { get; init; }

    /// <summary>What the reader needs for a reading beside this one.</summary>
    public object? Source { get; init; }

    public Manner Manner { get; init; }

    public bool HasStandIns => Analyses.Values.Any(analysis => analysis.IsStandIn);

    public bool IsValid => double.IsFinite(Objective) && Requirements.All(requirement => !double.IsNaN(requirement.Slack));

    /// <summary>How far it is from meeting the requirements, in a measure that is the same for every point and every unit.</summary>
    public double Miss => Requirements.Sum(each => each.Holds ? 0 : Math.Asinh(Math.Max(0, -each.RelativeSlack)));
}
