namespace ReliabilityDsl.Calculus;

/// <summary>Covers the way from a point to an end of a piece with ever longer panels, so that every scale of distance is seen.</summary>
/// <remarks>The last stretch, where x can no longer be told from the end, is extrapolated as a power law.</remarks>
internal sealed class EndMarch
{
    // Strides are in ln(distance). Each is twice the last, unless f overflows.
    private const double FirstStride = 2;
    private const double LeastStride = 0.1;

    // Nearer to an end than this part of its size, the distance to it has fewer than six digits.
    private const double Resolution = 1e-10;

    // The last look, for a peak narrower than that, goes this near.
    private const double LastPlaces = 1e-15;

    // A march to a finite end covers at least this factor of distance. Where f is undefined sooner, that is no overflow.
    private const double LeastApproach = 1e-3;
    private const double ApproachOfOverflow = 1e-6;

    private readonly double origin;
    private readonly double start;
    private readonly double goal;
    private double reached;
    private double stride = FirstStride;
    private bool hasOverflowed;
    private bool isLastStride;
    private QuadraturePanel? outermost;
    private double[]? sentinelSizes;

    /// <param name="origin">The end of the piece that distances are measured from.</param>
    /// <param name="start">Where the march begins.</param>
    /// <param name="isOutward">Whether it goes away from the origin, to infinity.</param>
    public EndMarch(double origin, double start, bool isOutward)
    {
        this.origin = origin;
        this.start = start;
        reached = start;
        var distance = Math.Abs(start - origin);
        var nearest = Math.Max(Resolution * Math.Abs(origin), Math.Min(distance, 1) / Breaks.Far);
        var approach = Math.Max(LeastApproach * distance, Math.Min(LastPlaces * Math.Abs(origin), distance / 2));
        goal = isOutward ? Breaks.Far * distance : Math.Min(nearest, approach);
        IsOutward = isOutward;
    }

    public bool IsOutward { get; }

    public bool HasArrived { get; private set; }

    /// <summary>The end that it heads for.</summary>
    public double End => IsOutward ? Math.CopySign(double.PositiveInfinity, start - origin) : origin;

    /// <summary>The integral beyond the last panel.</summary>
    public double Tail { get; private set; }

    public double TailError { get; private set; }

    /// <summary>Where f was found to have no value, if that spoils the integral.</summary>
    public double? UndefinedAt { get; private set; }

    private bool IsProbing { get; set; }

    /// <summary>The next panel to evaluate.</summary>
    public (double From, double To, double Origin) Next()
    {
        if (IsProbing)
            return (origin + Math.CopySign(LastPlaces * origin, start - origin), reached, origin);
        var remaining = Math.Log(goal / Math.Abs(reached - origin));
        isLastStride = Math.Abs(remaining) < 1.5 * stride;
        var step = isLastStride ? remaining : Math.CopySign(stride, remaining);
        return (origin + ((reached - origin) * Math.Exp(step)), reached, origin);
    }

    /// <summary>Takes that panel, and tells whether it is a part of the integral.</summary>
    public bool Take(QuadraturePanel panel)
    {
        if (IsProbing)
        {
            HasArrived = true;
            if (panel.Size > (2 * Math.Abs(Tail)) + outermost!.Size && double.IsFinite(panel.Size))
                TailError += panel.Size;
            return false;
        }

        sentinelSizes ??= new double[panel.SentinelCount];
        for (var k = 0; k < sentinelSizes.Length; k++)
            sentinelSizes[k] = double.MaxNumber(sentinelSizes[k], panel.SentinelSize(k));
        if (!double.IsFinite(panel.Size + panel.Error) || panel.From == panel.To)
        {
            Retreat();
            return false;
        }

        outermost = panel;
        reached = panel.From;
        stride *= hasOverflowed ? 1 : 2;
        if (isLastStride)
        {
            (Tail, TailError) = panel.Tail();
            IsProbing = !IsOutward && goal > LastPlaces * Math.Abs(origin) && goal <= Resolution * Math.Abs(origin);
            HasArrived = !IsProbing;
        }

        return true;
    }

    /// <summary>Whether a panel may hide a peak. A sentinel that grows without bound marks a singular end, which hides none.</summary>
    public bool MayHidePeak(QuadraturePanel panel)
    {
        for (var k = 0; k < sentinelSizes!.Length; k++)
        {
            if (panel.SentinelError(k) > QuadraturePanel.SentinelTolerance * sentinelSizes[k] && !outermost!.SentinelGrows(k))
                return true;
        }

        return false;
    }

    // x²·exp(−x) is ∞·0 far out, long after it has ceased to matter. So the march goes as far as it can, and what is left must be slight.
    private void Retreat()
    {
        hasOverflowed = true;
        stride /= 4;
        if (stride >= LeastStride)
            return;
        HasArrived = true;
        if (outermost is null || (!IsOutward && Math.Abs(reached - origin) > ApproachOfOverflow * Math.Abs(start - origin)))
            UndefinedAt = reached;
        else
            TailError = outermost.UnknownTail;
    }
}
