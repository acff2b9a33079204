using ReliabilityDsl.Compilation;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Results;
using static ReliabilityDsl.Numerics.Vectors;

namespace ReliabilityDsl.Methods.DesignPoints;

/// <summary>What the stages of one search share: the limit state, the counts, and what has been seen so far.</summary>
internal sealed class SearchState
{
    // The error in β is of the order of the square of the misalignment, so a model printed to six digits needs no more than this.
    private const double NoisyTolerance = 3e-3;
    private const double ExactTolerance = 1e-8;

    private readonly List<Iterate> history = [];
    private double[]? undefinedAt;
    private long evaluations;

    public SearchState(LimitState limitState, SearchSettings settings)
    {
        LimitState = limitState;
        Settings = settings;
        IsExpensive = limitState.IsExpensive;
        HasSwitches = Pieces.Exist(limitState);
        Tolerance = settings.Tolerance ?? (IsExpensive ? NoisyTolerance : ExactTolerance);
        StalledTolerance = settings.Tolerance ?? (IsExpensive ? 10 * NoisyTolerance : 300 * ExactTolerance);
    }

    public LimitState LimitState { get; }

    public SearchSettings Settings { get; }

    public int Dimension => LimitState.Dimension;

    public bool IsExpensive { get; }

    public bool HasSwitches { get; }

    public bool ChecksMinimum => Settings.CheckMinimum ?? !IsExpensive;

    public double Tolerance { get; }

    /// <summary>What is accepted when no further step helps.</summary>
    public double StalledTolerance { get; }

    public double OriginValue { get; private set; }

    /// <summary>1 where the origin is safe, −1 where it fails; 0 until that is known. It is the sign of β.</summary>
    public int Side { get; private set; }

    /// <summary>The nearest point seen on the other side of the surface from the origin.</summary>
    public double[]? NearestBeyond { get; private set; }

    public bool IsSpent => history.Count > Settings.MaxIterations;

    /// <summary>Whether the two sides of a comparison are equal.</summary>
    public static bool IsTie(double value) => Math.Abs(value) <= GraphBuilder.Tie;

    /// <summary>Finds which side the origin is on, and returns the first point; null if G is undefined wherever it is tried.</summary>
    public Iterate? Begin()
    {
        var origin = new double[Dimension];
        var start = At(Settings.Start ?? origin, StepKind.Start);
        var reference = OriginValue = start.Radius == 0 ? start.Value : Value(origin);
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

    /// <summary>Whether a value of G belongs to the other side of the surface from the origin.</summary>
    public bool IsBeyond(double value) => Side > 0 ? value < 0 : value >= 0;

    public bool IsWithin(double residual, double radius, bool stalled = false) =>
        residual <= (stalled ? StalledTolerance : Tolerance) * Math.Max(1, radius);

    /// <summary>
    /// Whether G passes through zero here, with the origin's side towards the origin. A pole and a mere touch both fail this.
    /// </summary>
    public bool Crosses(Iterate at)
    {
        var reach = Math.Max(1e-5, 4 * Tolerance) * Math.Max(1, at.Radius);
        if (Side * at.Beta < -reach)
            return false;
        return IsExpensive || (Sign(at.Offset + reach) < 0 && Sign(at.Offset - reach) is not (0 or -1));

        // A bounded variable rounds to its bound far out in its tail, and the tie that follows is no crossing.
        double Sign(double depth) =>
            Value(Plus(at.U, depth, at.Alpha)) is var value && IsTie(value) ? 0 : double.IsNaN(value) ? value : Math.Sign(value);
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
        if (double.IsNaN(value) && (undefinedAt is null || Dot(u, u) < Dot(undefinedAt, undefinedAt)))
            undefinedAt = u;
        if (Side * value < 0 && double.IsFinite(value) && (NearestBeyond is null || Dot(u, u) < Dot(NearestBeyond, NearestBeyond)))
            NearestBeyond = u;
        return value;
    }
}
