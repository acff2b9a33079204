using ReliabilityDsl.Compilation;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Results;
using static ReliabilityDsl.Numerics.Vectors;

namespace ReliabilityDsl.Methods.DesignPoints;

/// <summary>What the stages of one search share: the limit state, the counts, and what has been seen so far.</summary>
/// <remarks>The <i>far side</i> of the surface is the failure region, or the safe region where the origin fails.</remarks>
internal sealed class SearchState
{
    /// <summary>A distance, as a fraction of max(1, |u|), over which the change in a formula stands clear of its rounding.</summary>
    public const double ClearOfRounding = 1e-5;

    private readonly List<Iterate> history = [];
    private double[]? undefinedAt;
    private long evaluations;

    public SearchState(LimitState limitState, SearchSettings settings)
    {
        LimitState = limitState;
        Settings = settings;
        Profile = SearchProfile.For(limitState);
        HasSwitches = SmoothPieces.Exist(limitState);
        Tolerance = settings.Tolerance ?? Profile.Tolerance;
        StalledTolerance = settings.Tolerance ?? Profile.StalledTolerance;
    }

    public LimitState LimitState { get; }

    public SearchSettings Settings { get; }

    public int Dimension => LimitState.Dimension;

    public SearchProfile Profile { get; }

    /// <summary>Whether G has branches, and so may kink or jump.</summary>
    public bool HasSwitches { get; }

    public bool ChecksMinimum => Settings.CheckMinimum ?? Profile.ChecksMinimum;

    public double Tolerance { get; }

    /// <summary>What is accepted when no further step helps.</summary>
    public double StalledTolerance { get; }

    /// <summary>A fraction of max(1, |u|) that takes a converged point across the surface, wherever in the tolerance it lies.</summary>
    public double ClearOfTolerance => 4 * Tolerance;

    public double OriginValue { get; private set; }

    /// <summary>1 where the origin is safe, −1 where it fails; 0 until that is known. It is the sign of β.</summary>
    public int Side { get; private set; }

    /// <summary>The nearest point seen on the far side.</summary>
    public double[]? NearestOnFarSide { get; private set; }

    public bool IsOutOfIterations => history.Count > Settings.MaxIterations;

    /// <summary>Whether the two sides of a comparison are equal.</summary>
    public static bool IsTie(double value) => Math.Abs(value) <= GraphBuilder.Tie;

    /// <summary>Finds which side the origin is on, and returns the first point; null if G is undefined wherever it is tried.</summary>
    public Iterate? Begin()
    {
        var origin = new double[Dimension];
        var start = At(Settings.Start ?? origin, StepKind.Start);
        OriginValue = start.Radius == 0 ? start.Value : Value(origin);
        var reference = OriginValue;
        if (double.IsNaN(reference))
        {
            if (RayScan.FindDefined(this) is not { } defined)
                return null;
            reference = Value(defined);
            if (double.IsNaN(start.Value))
                start = At(defined, StepKind.Start);
        }

        Side = reference < 0 ? -1 : 1;
        Note(start.U, start.Value);
        history.Add(start);
        return start;
    }

    public double Value(double[] u)
    {
        Count();
        return Note(u, LimitState.Value(u));
    }

    public Iterate At(double[] u, StepKind kind)
    {
        Count();
        return AtValued(u, kind);
    }

    /// <summary>The linearisation at a point whose value has been counted already.</summary>
    public Iterate AtValued(double[] u, StepKind kind)
    {
        var gradient = new double[Dimension];
        return new Iterate(u, Note(u, LimitState.Gradient(u, gradient)), gradient, kind);
    }

    public void Count()
    {
        Settings.Cancellation.ThrowIfCancellationRequested();
        evaluations++;
    }

    public void Record(Iterate iterate) => history.Add(iterate);

    /// <summary>Whether a value of G belongs to the far side.</summary>
    public bool IsOnFarSide(double value) => Side > 0 ? value < 0 : value >= 0;

    public bool IsWithin(double residual, double radius, bool stalled = false) =>
        residual <= (stalled ? StalledTolerance : Tolerance) * Math.Max(1, radius);

    /// <summary>How far from a converged point G's sign can be trusted.</summary>
    public double ProbeDistance(double radius) => Math.Max(ClearOfRounding, ClearOfTolerance) * Math.Max(1, radius);

    /// <summary>
    /// Whether G passes through zero here, with the origin's side towards the origin. A pole and a mere touch both fail this.
    /// </summary>
    public bool Crosses(Iterate at)
    {
        var reach = ProbeDistance(at.Radius);
        if (Side * at.Beta < -reach)
            return false;
        if (!Profile.ProbesAroundPoint)
            return true;
        return ValueAlongAlpha(at.Offset + reach) < 0 && ValueAlongAlpha(at.Offset - reach) is > 0 or double.NaN;

        // A bounded variable rounds to its bound far out in its tail, and the tie that follows is no crossing.
        double ValueAlongAlpha(double depth)
        {
            var value = Value(Plus(at.U, depth, at.Alpha));
            return IsTie(value) ? 0 : value;
        }
    }

    public DesignPoint Failed(SearchFailure failure, double[] u) => Finish(new DesignPoint { Failure = failure, U = u });

    public DesignPoint Finish(DesignPoint point) => point with
    {
        OriginValue = OriginValue,
        UndefinedAt = undefinedAt,
        Iterations = Math.Max(0, history.Count - 1),
        Evaluations = evaluations,
        History = history,
    };

    private double Note(double[] u, double value)
    {
        if (double.IsNaN(value) && IsNearerThan(undefinedAt))
            undefinedAt = u;
        if (Side * value < 0 && double.IsFinite(value) && IsNearerThan(NearestOnFarSide))
            NearestOnFarSide = u;
        return value;

        bool IsNearerThan(double[]? known) => known is null || Dot(u, u) < Dot(known, known);
    }
}
