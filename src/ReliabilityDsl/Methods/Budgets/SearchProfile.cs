using ReliabilityDsl.Compilation;

namespace ReliabilityDsl.Methods.Budgets;

/// <summary>
/// How hard to look for design points, and how exactly. There are two: <see cref="Formula"/> and <see cref="ExpensiveModel"/>.
/// Lengths are in standard normal space.
/// </summary>
internal sealed record SearchProfile
{
    /// <summary>G is exact to rounding and costs microseconds, so every check is made.</summary>
    public static SearchProfile Formula { get; } = new()
    {
        Tolerance = 1e-8,
        StalledTolerance = 3e-6,
        TakesTextbookSteps = true,
        FarthestIterate = double.PositiveInfinity,
        LongestStep = 10,
        LongestStepPerRadius = 4,
        ShortStep = 1,
        LineSearchTrials = 14,
        IdleStepsNearAnswer = 6,
        IdleSurfaceSteps = 60,
        ShortestSurfaceStep = 1e-11,
        Restarts = 6,
        PiecesToTry = 12,
        TriesLastResorts = true,
        GenericRays = 24,
        AxisRays = 24,
        RayRadii = FineRadii(),
        CrossingPrecision = 1e-15,
        ChecksMinimum = true,
        CurvatureStep = 1e-6,
        SmallestSaddleAngle = 1e-4,
        SaddleGain = 1e-10,
        ProbesAroundPoint = true,
        LooksForOtherPoints = true,
        CutSetTolerance = 1e-3,
        CutSetLineSearchTrials = 10,
        CountsEachRun = false,
        JointSurveyEvaluations = 2_000,
        TargetBetaTolerance = 1e-10,
        SparesDesignTrials = false,
        IsNoisy = false,
    };

    /// <summary>G is another program's output: it may take minutes, and is printed to about six digits.</summary>
    public static SearchProfile ExpensiveModel { get; } = new()
    {
        // The error in β is of the order of the square of the misalignment, so six digits need no more than this.
        Tolerance = 3e-3,
        StalledTolerance = 3e-2,
        TakesTextbookSteps = false,

        // Φ(−15) is 4e-51: no answer out there is worth a run.
        FarthestIterate = 15,
        LongestStep = 6,
        LongestStepPerRadius = 0,
        ShortStep = 0.3,
        LineSearchTrials = 5,
        IdleStepsNearAnswer = 1,
        IdleSurfaceSteps = 8,
        ShortestSurfaceStep = 1e-2,
        Restarts = 1,
        PiecesToTry = 2,
        TriesLastResorts = false,
        GenericRays = 1,
        AxisRays = 0,
        RayRadii = [2, 4, 8],
        CrossingPrecision = 1e-4,
        ChecksMinimum = false,
        CurvatureStep = 0.2,
        SmallestSaddleAngle = 0.1,
        SaddleGain = 1e-3,
        ProbesAroundPoint = false,
        LooksForOtherPoints = false,
        CutSetTolerance = 2e-2,
        CutSetLineSearchTrials = 3,
        CountsEachRun = true,
        JointSurveyEvaluations = 0,
        TargetBetaTolerance = 1e-3,
        SparesDesignTrials = true,
        IsNoisy = true,
    };

    /// <summary>The length of HL-RF step, as a fraction of max(1, β), below which a search has converged.</summary>
    public required double Tolerance { get; init; }

    /// <summary>What is accepted in its place when rounding or noise lets no further step help.</summary>
    public required double StalledTolerance { get; init; }

    /// <summary>Whether HL-RF begins with the plain steps of a hand calculation, or corrects for curvature from the first.</summary>
    public required bool TakesTextbookSteps { get; init; }

    /// <summary>The distance from the origin at which HL-RF gives up.</summary>
    public required double FarthestIterate { get; init; }

    /// <summary>The longest HL-RF step. Where G is nearly flat, the full one would land far out in the tails.</summary>
    public required double LongestStep { get; init; }

    /// <summary>A step may also be this multiple of |u|, so that a very large β is reached in few steps.</summary>
    public required double LongestStepPerRadius { get; init; }

    /// <summary>A shorter step is likely to be accepted, so the gradient at its end is found along with the value.</summary>
    public required double ShortStep { get; init; }

    /// <summary>How many lengths of one HL-RF step are tried, each half the last.</summary>
    public required int LineSearchTrials { get; init; }

    /// <summary>How many HL-RF steps may fail to halve the residual once it is within <see cref="StalledTolerance"/>.</summary>
    public required int IdleStepsNearAnswer { get; init; }

    /// <summary>How many steps along a smooth surface may fail to halve the misalignment.</summary>
    public required int IdleSurfaceSteps { get; init; }

    /// <summary>The shortest step along the surface, as a fraction of |u|; the gain from a shorter one is lost in G's error.</summary>
    public required double ShortestSurfaceStep { get; init; }

    /// <summary>From how many other starts HL-RF is run when nothing has been seen to fail.</summary>
    public required int Restarts { get; init; }

    /// <summary>How many smooth pieces of G are solved in looking for one that reaches the surface.</summary>
    public required int PiecesToTry { get; init; }

    /// <summary>Whether a search that is failing goes on to descend G itself, and then starts over on G's other form.</summary>
    public required bool TriesLastResorts { get; init; }

    /// <summary>How many directions without symmetry a scan follows, both ways, beside the diagonal.</summary>
    public required int GenericRays { get; init; }

    /// <summary>The most axes that it follows.</summary>
    public required int AxisRays { get; init; }

    /// <summary>The distances at which it tries each ray, rising.</summary>
    public required IReadOnlyList<double> RayRadii { get; init; }

    /// <summary>The relative precision of the place where a ray crosses the surface.</summary>
    public required double CrossingPrecision { get; init; }

    /// <summary>Whether a point is tested for being a saddle of distance where the analysis does not insist on it.</summary>
    public required bool ChecksMinimum { get; init; }

    /// <summary>The step over which that test takes differences of α: long enough to stand clear of G's error.</summary>
    public required double CurvatureStep { get; init; }

    /// <summary>The least angle from a suspected saddle, in radians, at which a nearer point is sought.</summary>
    public required double SmallestSaddleAngle { get; init; }

    /// <summary>The fraction of β by which such a point must be nearer.</summary>
    public required double SaddleGain { get; init; }

    /// <summary>
    /// Whether G is tried around the end of a search: to confirm that it changes sign there, to tell why a search failed, and to
    /// judge FORM's half-space.
    /// </summary>
    public required bool ProbesAroundPoint { get; init; }

    /// <summary>Whether, once one way to fail is known, nearer ones and other design points are looked for.</summary>
    public required bool LooksForOtherPoints { get; init; }

    /// <summary>The step below which the search of a cut set ends. Its point only marks a region, so it may be rough.</summary>
    public required double CutSetTolerance { get; init; }

    /// <summary>How many lengths of one of its steps are tried, each half the last.</summary>
    public required int CutSetLineSearchTrials { get; init; }

    /// <summary>Whether that search is charged for each mode, and for two more runs a coordinate for a gradient by differences.</summary>
    public required bool CountsEachRun { get; init; }

    /// <summary>What may be spent on finding a start for the joint design point of a system that is not in series.</summary>
    public required int JointSurveyEvaluations { get; init; }

    /// <summary>How near <c>design</c> brings β to its target.</summary>
    public required double TargetBetaTolerance { get; init; }

    /// <summary>
    /// Whether <c>design</c> tries few values, starts each search from the last design point, and runs no FORM ahead of sampling.
    /// </summary>
    public required bool SparesDesignTrials { get; init; }

    /// <summary>Whether β is too rough to differentiate with small steps.</summary>
    public required bool IsNoisy { get; init; }

    public static SearchProfile For(LimitState limitState) => limitState.IsExpensive ? ExpensiveModel : Formula;

    private static double[] FineRadii()
    {
        var radii = new double[60];
        for (var i = 0; i < radii.Length; i++)
            radii[i] = FineRadius(i + 1);
        return radii;
    }

    // Quarters up to 8, just short so as to miss round numbers; then geometrically to 37, where Φ underflows; then doubling.
    private static double FineRadius(int i) => i switch
    {
        <= 32 => 0.2499 * i,
        <= 44 => 8 * Math.Pow(1.135, i - 32),
        _ => 37 * Math.Pow(2, i - 44),
    };
}
