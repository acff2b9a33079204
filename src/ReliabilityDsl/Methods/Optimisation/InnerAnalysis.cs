using ReliabilityDsl.Execution;
using ReliabilityDsl.Methods.Design;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Optimisation;

/// <summary>Which call of which statement an analysis is. It tells the same analysis at two points.</summary>
internal sealed record CallPlace(int Statement, int Ordinal);

/// <summary>An analysis that an objective or a requirement asks for.</summary>
/// <param name="Place">Where.</param>
/// <param name="Problem">Its problem at the point being read.</param>
/// <param name="Kind">How it works, if it finds a pf from the problem alone; else null.</param>
/// <param name="Solve">The analysis, with the script's options.</param>
internal sealed record InnerCall(CallPlace Place, Problem Problem, MethodKind? Kind, Func<Problem, RunContext, AnalysisResult> Solve);

/// <summary>What such an analysis gave at one point.</summary>
internal sealed record InnerAnalysis(InnerCall Call, AnalysisResult Result)
{
    /// <summary>What the script is given.</summary>
    public AnalysisResult Result { get; set; } = Result;

    /// <summary>Solves it properly, where <see cref="Result"/> has only β and pf and the script reads more.</summary>
    public Lazy<AnalysisResult>? InFull { get; init; }

    /// <summary>The smooth design point whose distance β is, if it is one's.</summary>
    public DesignPoint? Point { get; init; }

    /// <summary>G there, which is zero but for the error of the search.</summary>
    public double? Residual { get; set; }

    /// <summary>Whether the answer changes with the seed.</summary>
    public bool IsSampled { get; init; }

    /// <summary>Whether FORM found failure impossible or certain, and the script is given the farthest β there is.</summary>
    public bool IsBeyondReach { get; init; }

    /// <summary>Whether FORM took the place of a method that samples.</summary>
    public bool IsStandIn { get; init; }

    /// <summary>Whether the script read more of it than β and pf, which alone follow from the design point.</summary>
    public bool IsReadInFull => InFull is { IsValueCreated: true };
}
