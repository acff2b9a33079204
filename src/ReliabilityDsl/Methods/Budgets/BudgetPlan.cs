namespace ReliabilityDsl.Methods.Budgets;

/// <summary>
/// How <c>solve</c> and the rare-event methods divide their budget, stage by stage in the order in which they run. Each share is of
/// what is left, so the shares do not sum to 1. They decide how soon an answer comes, and how widely regions are sought.
/// </summary>
internal static class BudgetPlan
{
    /// <summary>About a second of one core.</summary>
    public const double Second = 1e9;

    /// <summary>The whole of an analysis at 1% c.o.v. with no <c>samples</c>.</summary>
    public const double DefaultWork = 18 * Second;

    /// <summary>Work grows as 1/cov², up to this.</summary>
    public const double MostWork = 100 * DefaultWork;

    /// <summary>So little that saving part of it is not worth another stage.</summary>
    public const double SmallWork = 3e8;

    /// <summary>What every FORM may spend on proving its design point the nearest, and what it may with <c>prove = true</c>.</summary>
    public const double MomentOfProof = 3e6;
    public const double LongProof = 5 * Second;

    /// <summary>So much splitting brings the bounds within a few percent in two variables, and within a factor of ten in six.</summary>
    public const double SplittingForTightBounds = 6e7;

    // The most evaluations of the sign search: where the verdict rests on it; in a single method; and where it only describes.
    public const long SignSearchInSolve = 1_500_000;
    public const long SignSearchInOneMethod = 100_000;
    public const long SignSearchToDescribe = 60_000;

    /// <summary>For compiling modes whose design points only describe. Where the answer rests on them, there is no such cap.</summary>
    public const double CompilingToDescribe = SmallWork;

    /// <summary>Modes that share a graph are described only if their sweep starts within this. The searches take far more.</summary>
    public const double SweepToDescribe = 3e7;

    /// <summary>Modes in series that would take longer than this to compile one by one are read from one shared graph.</summary>
    public const double CompilingSeparateModes = SmallWork;

    // An instant, which every `solve` pays; and the longest that plain sampling is preferred to rare-event methods.
    private const double FirstLookWork = 4e7;
    private const double PlainWork = 6e8;

    // The short importance sampling that checks `subset`, `line` and `directional`.
    private const double CheckWork = 1.5 * Second;

    /// <summary>A stage that nothing follows.</summary>
    public static readonly BudgetStage Rest = new(1);

    /// <summary>The run that gives the answer. The last 1% is for describing the regions.</summary>
    public static readonly BudgetStage FinalRun = new(0.99);

    // ---- solve, steps 1 and 2: plain sampling, of all space or of what is not proved

    /// <summary>A few plain samples beside an answer that the bounds have settled, to show as evidence.</summary>
    public static readonly BudgetStage BesideProof = new(0.1) { MostWork = FirstLookWork / 100 };

    /// <summary>Shows whether failure is common. It is wasted if not, so it is small.</summary>
    public static readonly BudgetStage FirstLook = new(0.1) { MostWork = FirstLookWork };

    /// <summary>Where nearly every sample fails. No other method will run, so it may take most.</summary>
    public static readonly BudgetStage CountingSafeSamples = new(0.9) { MostWork = FirstLookWork };

    /// <summary>Splitting space for the proved bounds, which every `solve` gives. Most of their gain comes at once.</summary>
    public static readonly BudgetStage FirstSplitting = new(0.1) { MostWork = 1.5e7 };

    /// <summary>Splitting further and sampling the undecided part. If that fails, the rare-event methods need the rest.</summary>
    public static readonly BudgetStage Exhaustive = new(0.5) { MostOfUsualWork = 0.25 };

    /// <summary>Of that, the splitting. It has one core, and is wasted unless the search ends exhaustive.</summary>
    public static readonly BudgetStage Splitting = new(0.25) { MostWork = Second };

    /// <summary>The same in a few variables, where it nearly always does.</summary>
    public static readonly BudgetStage SplittingOfFew = new(0.6) { MostWork = 4 * Second };

    /// <summary>A few samples of the undecided part, to foretell the work of sampling it to the c.o.v.</summary>
    public static readonly BudgetStage TrialRun = new(0.2);

    /// <summary>Sampling a series of planes within their half-spaces. It starts only if it is expected to reach the c.o.v.</summary>
    public static readonly BudgetStage HalfSpaces = new(0.8);

    /// <summary>In many variables, a longer look: far enough to foretell a run to the c.o.v., if that is in reach at all.</summary>
    public static readonly BudgetStage SecondLook = new(0.15);

    /// <summary>On to the c.o.v. It starts only if it is expected to get there.</summary>
    public static readonly BudgetStage PlainToCov = new(0.95) { MostWork = PlainWork };

    /// <summary>Where no search found failure. The bound on pf is all that there is to give, and it falls as 1/samples.</summary>
    public static readonly BudgetStage PlainForBound = new(0.9) { MostWork = PlainWork };

    /// <summary>Finding the regions once plain sampling has the answer. It takes no longer than the answer might have.</summary>
    public static readonly BudgetStage Description = new(0.9) { MostWork = PlainWork };

    /// <summary>Of that, the searches. The rest adapts a density, whose samples size the regions.</summary>
    public static readonly BudgetStage DescriptionSearches = new(0.5);

    // ---- solve, step 3: finding the regions. No stage takes over a quarter of the usual work, so that none starves the final run.

    /// <summary>One pass of subset simulation, which fixes its levels.</summary>
    public static readonly BudgetStage SolvePilot = new(0.1) { MostOfUsualWork = 0.1 };

    /// <summary>Its repeats, to a rough c.o.v. Under <c>samples</c> it gets more, being the method that needs most evaluations.</summary>
    public static readonly BudgetStage RoughSubset = new(0.2) { ShareOfSamples = 0.5, MostWork = 2 * SmallWork };

    /// <summary>The design points and the sign search.</summary>
    public static readonly BudgetStage SolveSearches = new(0.2) { MostOfUsualWork = 0.2 };

    /// <summary>Fitting the density to what they found.</summary>
    public static readonly BudgetStage SolveAdaptation = new(0.25) { MostOfUsualWork = 0.25 };

    /// <summary>Importance sampling to a rough c.o.v., with its repairs.</summary>
    public static readonly BudgetStage SolveRoughImportance = new(0.25) { MostOfUsualWork = 0.25 };

    // ---- solve, steps 4 and 5: the answer, and a second method

    /// <summary>The chosen method's run to the c.o.v. It leaves enough to look for a second method, or to repair the density.</summary>
    public static readonly BudgetStage PrimaryRun = new(0.85);

    /// <summary>Directional sampling, which is quick where it works at all.</summary>
    public static readonly BudgetStage SecondByDirections = new(0.2) { MostWork = SmallWork };

    /// <summary>More repeats of subset simulation. They start only if they are expected to be enough.</summary>
    public static readonly BudgetStage SecondBySubset = new(0.4) { MostOfUsualWork = 0.4 };

    /// <summary>The pilot of subset simulation led to the regions found, in proportion to its repeats.</summary>
    public static readonly BudgetStage GuidedPilot = new(0.15) { MostOfUsualWork = 0.05 };

    /// <summary>Those repeats. Under <c>samples</c> they get more, as <see cref="RoughSubset"/> does.</summary>
    public static readonly BudgetStage SecondByGuidedSubset = new(0.25) { ShareOfSamples = 0.7, MostOfUsualWork = 0.25 };

    /// <summary>Importance sampling, where another method gives the answer. It is the last resort, so it gets most.</summary>
    public static readonly BudgetStage SecondByImportance = new(0.5) { MostOfUsualWork = 0.5 };

    /// <summary>Refitting the density where another method found more. The run must then be repeated from what is left.</summary>
    public static readonly BudgetStage SolveRepair = new(0.3) { MostOfUsualWork = 0.3 };

    /// <summary>Sharpening a second method that already agrees, which is worth only a little.</summary>
    public static readonly BudgetStage CloserSecondMethod = new(0.9) { MostWork = SmallWork };

    // ---- importance: half for the density, since it sets the variance; a quarter to try it; the rest for the final run

    public static readonly BudgetStage ImportanceExploration = new(0.5) { MostOfUsualWork = 0.5 };

    public static readonly BudgetStage RoughImportance = new(0.5) { MostOfUsualWork = 0.25 };

    /// <summary>Of the rough run, one attempt. There may be three.</summary>
    public static readonly BudgetStage RoughAttempt = new(0.3);

    /// <summary>Of the rough run, a repair between two attempts.</summary>
    public static readonly BudgetStage RoughRepair = new(0.4);

    // ---- subset, line and directional: most goes to the method that was asked for, and a little to checking it

    /// <summary>The pass that fixes the levels. There is no answer unless it arrives, so it gets more than in <c>solve</c>.</summary>
    public static readonly BudgetStage SubsetPilot = new(0.25);

    /// <summary>The density of the check on <c>subset</c>.</summary>
    public static readonly BudgetStage SubsetExploration = new(0.15) { MostWork = 2 * CheckWork };

    /// <summary>Twice that for lines, which take their directions from it too.</summary>
    public static readonly BudgetStage LineExploration = new(0.3) { MostWork = 4 * CheckWork };

    /// <summary>The check itself.</summary>
    public static readonly BudgetStage ImportanceCheck = new(0.1) { MostWork = CheckWork };

    /// <summary>Repeats to a rough c.o.v. If the check contradicts them, most is left for starting again.</summary>
    public static readonly BudgetStage SubsetFirstRepeats = new(0.3);

    /// <summary>Repeats to the c.o.v., which the check may still contradict.</summary>
    public static readonly BudgetStage SubsetLaterRepeats = new(0.7);

    /// <summary>The first lines, which show whether more would ever be enough.</summary>
    public static readonly BudgetStage FirstLines = new(1) { MostOfUsualWork = 0.1 };

    // ---- within the exploration of a single method: searches, then a subset pilot; adapting the density takes the rest

    public static readonly BudgetStage Searches = new(0.45);

    /// <summary>Splitting space, and then sampling what is undecided, for failures that the searches missed.</summary>
    public static readonly BudgetStage SplittingForStarts = new(0.2) { MostWork = SplittingForTightBounds };
    public static readonly BudgetStage SamplingForStarts = new(0.1) { MostWork = SplittingForTightBounds / 2 };

    /// <summary>Where design points were found, the pilot only looks for what they missed.</summary>
    public static readonly BudgetStage PilotAfterDesignPoints = new(0.4);

    /// <summary>Where none were, it is the best hope of reaching failure.</summary>
    public static readonly BudgetStage PilotWithoutDesignPoints = new(0.7);

    // ---- within the searches. The first two end by themselves, so their caps matter only in very large problems.

    public static readonly BudgetStage DesignPointSearches = new(0.4) { MostWork = 1.5 * Second };

    /// <summary>Of that, the searches of modes that share a graph. The rest is for telling their points apart.</summary>
    public static readonly BudgetStage SearchesTogether = new(0.8);

    public static readonly BudgetStage AxisScan = new(0.3) { MostWork = Second };

    /// <summary>The sign search spends all that it is given, up to its cap on evaluations.</summary>
    public static readonly BudgetStage WideSearch = new(0.8);

    /// <summary>The same for an expensive model whose design point is known: its few runs are better spent on the estimate.</summary>
    public static readonly BudgetStage SparingWideSearch = new(0.2);

    /// <summary>Of the sign search, samples with inflated variances. The other half moves those that fail inwards.</summary>
    public static readonly BudgetStage InflatedSamples = new(0.5);

    // ---- within one round of adapting the density. Each leaves half or more to the rounds after it.

    /// <summary>The first pilot run, whose density is the least likely to be kept.</summary>
    public static readonly BudgetStage FirstPilotRun = new(0.3);

    public static readonly BudgetStage LaterPilotRun = new(0.5);

    /// <summary>New regions for the points that the density samples too seldom.</summary>
    public static readonly BudgetStage NewRegions = new(0.4);

    /// <summary>Of that, those for the points of one search, so that the other searches have a turn.</summary>
    public static readonly BudgetStage RegionsOfOneSearch = new(0.6);

    /// <summary>Of that, a design-point search from one point, of which there may be dozens.</summary>
    public static readonly BudgetStage DesignPointOfRegion = new(0.2);

    /// <summary>Or chains around one point, which are given up after a few that do not help.</summary>
    public static readonly BudgetStage ChainsOfRegion = new(0.3);

    // ---- describing the regions, after the answer is known

    /// <summary>Testing which points of failure are joined.</summary>
    public static readonly BudgetStage RegionCount = new(0.9);

    /// <summary>Of that, sharing pf among the regions by samples. A rough share is enough.</summary>
    public static readonly BudgetStage RegionShares = new(1) { MostWork = SmallWork };

    // lifetime, in the order that they run.

    /// <summary>Fitting the density of histories.</summary>
    public static readonly BudgetStage LifeFit = new(0.25) { MostOfUsualWork = 0.25 };

    /// <summary>Sampling to the c.o.v.</summary>
    public static readonly BudgetStage LifeMainRun = new(0.8);

    /// <summary>The same where the fit saw no failure.</summary>
    public static readonly BudgetStage LifeBlindRun = new(0.8) { MostWork = CheckWork };

    /// <summary>Sampling on, for the parts of the life that are less well known than the whole.</summary>
    public static readonly BudgetStage LifeWindows = new(0.3) { MostWork = Second };

    /// <summary>The run that checks the answer.</summary>
    public static readonly BudgetStage LifeSecondRun = new(1) { MostOfUsualWork = 0.2 };
}
