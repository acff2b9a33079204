using ReliabilityDsl.Text;

namespace ReliabilityDsl.Calculus;

/// <summary>One sample's integral. It asks for panels in rounds, so that those of many samples can share a block.</summary>
/// <remarks>
/// Each piece between two cuts is tried as one panel. If that is not enough, an <see cref="EndMarch"/> goes from its middle to each
/// end. When all have arrived, panels are halved until each is accurate and can hide no peak.
/// </remarks>
internal sealed class AdaptiveSum
{
    /// <summary>The estimated error that a panel may have, as a part of ∫|f|.</summary>
    public const double Tolerance = 1e-10;

    /// <summary>The same for all panels and tails together. Past it, the integral is undefined.</summary>
    public const double LargestError = 1e-8;

    // The limit on work: so many panels, and some more for each piece.
    private const int MostPanels = 10_000;
    private const int PanelsOfPiece = 20;

    // A panel that is narrower than this part of x has too few doubles to be halved.
    private const double Narrowest = 1e-14;

    private readonly double[] operands;
    private readonly int outputCount;
    private readonly List<EndMarch> marches = [];
    private readonly int mostPanels;
    private List<QuadraturePanel> kept = [];
    private bool isHalving;

    // Of the pieces that one panel settled.
    private double settledValue;
    private double settledSize;

    /// <param name="cuts">The ends of the pieces; null if there are too many.</param>
    /// <param name="operands">The integrand's.</param>
    /// <param name="outputCount">Of the panels' program.</param>
    public AdaptiveSum(List<Cut>? cuts, double[] operands, int outputCount)
    {
        this.operands = operands;
        this.outputCount = outputCount;
        if (cuts is null)
        {
            Fail($"where f has more than {Words.Count(Breaks.Most)} kinks, jumps and peaks");
            return;
        }

        mostPanels = MostPanels + (PanelsOfPiece * cuts.Count);
        if (double.IsNaN(cuts[0].X) || double.IsNaN(cuts[^1].X))
            Fail("where a bound is undefined");
        for (var i = 1; i < cuts.Count; i++)
        {
            if (cuts[i - 1].X < cuts[i].X)
                Open(cuts[i - 1].X, cuts[i].X);
        }
    }

    /// <summary>The panels to evaluate before the next <see cref="Advance"/>. There are none at the end.</summary>
    public List<QuadraturePanel> Wanted { get; private set; } = [];

    public double Value { get; private set; }

    /// <summary>Why there is no value, in words that follow the operation's name.</summary>
    public string? Trouble { get; private set; }

    public int PanelCount { get; private set; }

    public void Advance()
    {
        var evaluated = Wanted;
        Wanted = [];
        foreach (var panel in evaluated)
        {
            if (Trouble is null)
                Take(panel);
        }

        if (Wanted.Count == 0 && Trouble is null)
            Refine();
        if (Trouble is not null)
            Wanted.Clear();
    }

    private static string Near(double x) => double.IsFinite(x) ? $"near {Words.Number(x, 4)}" : x > 0 ? "at infinity" : "at -infinity";

    private static bool IsEnough(QuadraturePanel panel)
    {
        for (var k = 0; k < panel.SentinelCount; k++)
        {
            if (panel.SentinelError(k) > QuadraturePanel.SentinelTolerance * panel.SentinelSize(k))
                return false;
        }

        return panel.Error <= Tolerance * panel.Size && double.IsFinite(panel.Size);
    }

    private void Open(double a, double b)
    {
        if (double.IsFinite(a) && double.IsFinite(b))
        {
            Ask((a, b, QuadraturePanel.OriginFor(a, b)), march: null);
        }
        else if (double.IsFinite(a) || double.IsFinite(b))
        {
            var end = double.IsFinite(a) ? a : b;
            var start = end + ((end == a ? 1 : -1) * Math.Max(Math.Abs(end), 1));
            Begin(new(end, start, isOutward: false));
            Begin(new(end, start, isOutward: true));
        }
        else
        {
            Open(a, 0);
            Open(0, b);
        }
    }

    private void Begin(EndMarch march)
    {
        marches.Add(march);
        Ask(march.Next(), march);
    }

    private void Ask((double From, double To, double Origin) place, EndMarch? march)
    {
        PanelCount++;
        Wanted.Add(new([place.From, place.To, place.Origin, march is null ? 1 : 0, .. operands], outputCount) { March = march });
    }

    private void Take(QuadraturePanel panel)
    {
        if (isHalving)
        {
            kept.Add(panel);
            if (!double.IsFinite(panel.Size + panel.Error))
                Fail($"where f is undefined or infinite {Near(panel.From)}");
        }
        else if (panel.March is { } march)
        {
            if (march.Take(panel))
                kept.Add(panel);
            if (march.UndefinedAt is { } place)
                Fail($"where f is undefined or infinite {Near(place)}");
            else if (!march.HasArrived)
                Ask(march.Next(), march);
        }
        else if (IsEnough(panel))
        {
            settledValue += panel.Value;
            settledSize += panel.Size;
        }
        else
        {
            var middle = (panel.From / 2) + (panel.To / 2);
            Begin(new(panel.From, middle, isOutward: false));
            Begin(new(panel.To, middle, isOutward: false));
        }
    }

    private void Refine()
    {
        isHalving = true;
        var size = settledSize + kept.Sum(panel => panel.Size);
        var accurate = new List<QuadraturePanel>(kept.Count);
        var hasDoubt = false;
        foreach (var panel in kept)
        {
            var mayHidePeak = panel.March!.MayHidePeak(panel);
            var isRough = mayHidePeak || panel.Error > Tolerance * size;
            var isWide = Math.Abs(panel.To - panel.From) > Narrowest * Math.Abs(panel.To);
            hasDoubt |= mayHidePeak && isWide && PanelCount >= mostPanels;
            if (isRough && isWide && PanelCount < mostPanels)
                Halve(panel);
            else
                accurate.Add(panel);
        }

        kept = accurate;
        if (Wanted.Count == 0)
            Conclude(size, hasDoubt);
    }

    private void Halve(QuadraturePanel panel)
    {
        var origin = panel.Origin;
        var middle = origin + ((panel.From - origin) * Math.Sqrt((panel.To - origin) / (panel.From - origin)));
        Ask((panel.From, middle, origin), panel.March);
        Ask((middle, panel.To, origin), panel.March);
    }

    private void Conclude(double size, bool hasDoubt)
    {
        var inTails = marches.Sum(march => march.TailError);
        var inPanels = kept.Sum(panel => panel.Error);
        if (!(inTails <= LargestError * size))
            Fail($"which diverges or converges too slowly {Near(marches.MaxBy(march => march.TailError)!.End)}");
        else if (hasDoubt || inPanels > LargestError * size)
            Fail($"which does not settle {Near(kept.MaxBy(panel => panel.Error)!.From)} within its limit of panels");
        else
            Value = settledValue + kept.Sum(panel => panel.Value) + marches.Sum(march => march.Tail);
    }

    private void Fail(string trouble)
    {
        Trouble = trouble;
        Value = double.NaN;
    }
}
