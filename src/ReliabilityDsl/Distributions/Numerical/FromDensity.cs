using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Distributions.Numerical;

/// <summary>A distribution from any multiple of its density, which is tabulated in panels and summed from each end.</summary>
/// <remarks>
/// A panel is split until its error is small beside the lesser of the two tails outside it, so both tails keep their digits.
/// </remarks>
internal sealed class FromDensity : FormulaDistribution
{
    // Bounds the work on a density that refining never resolves.
    private const int MostPanels = 12_000;

    private readonly DensityScan scan;
    private readonly PowerEnd start, end;
    private List<DensityPanel> panels;

    // The integral below and above each boundary of the panels.
    private double[] below = [], above = [];

    public FromDensity(CustomFormulas formulas, bool thorough)
        : base(formulas)
    {
        scan = new(formulas, thorough);
        start = PowerEnd.Of(scan, -1, formulas.Lower);
        end = PowerEnd.Of(scan, 1, formulas.Upper);
        var first = Array.FindIndex(scan.Points, x => x > start.Start);
        var last = Array.FindLastIndex(scan.Points, x => x < end.Start);
        if (!(start.Start < end.Start))
            throw new DistributionException("pdf", $"This pdf is above 0 only at {Words.Number(end.Start)}, so the area under it is 0.");
        panels = [new(scan, start.Start, end.Start, first, last)];

        // The body comes first, so that noise in a far tail cannot use up the panels.
        Refine(tolerance: 1e-8, smallestTail: 1);
        Refine(tolerance: 1e-12, smallestTail: thorough ? 1e-3 : 1e-12);
        if (thorough)
            Refine(tolerance: 1e-12, smallestTail: 1e-295);
        RefuseIfUnknown();
    }

    public override double Lower => start.Bound;

    public override double Upper => end.Bound;

    /// <summary>The integral of the formula.</summary>
    public double Total => above[0] + start.Mass;

    internal override (double From, double To) Resolved => (-Reach(start), Reach(end));

    public override double Pdf(double x) => double.IsNaN(x) ? x : x < Lower || x > Upper || double.IsInfinity(x) ? 0 : scan.At(x) / Total;

    internal override ResultWarning? CautionAt(string variable, double z)
    {
        var x = FromNormal(z);
        var error = panels.Where(panel => z < 0 ? panel.From < x : panel.To > x).Sum(panel => panel.Error) + (z < 0 ? start : end).Error;
        var atBound = Math.Abs(x - (z < 0 ? Lower : Upper)) <= 1e-9 * Math.Abs(x) + ScanGrid.Nearest;
        return !atBound && (error / Total > 1e-3 * StandardNormal.Sf(Math.Abs(z)) || z < Resolved.From || z > Resolved.To)
            ? Unresolved(variable, z, "pdf", "Write the formula so that it neither cancels nor underflows there.")
            : null;
    }

    protected override double LogDensity(double x) => Math.Log(Pdf(x));

    protected override double CdfInSupport(double x)
    {
        var i = PanelAt(x);
        var mass = x < start.Start ? start.Beyond(x) : x > end.Start ? Total - end.Beyond(x) : below[i] + panels[i].UpTo(x);
        return Math.Min(1, mass / Total);
    }

    protected override double SfInSupport(double x)
    {
        var i = PanelAt(x);
        var inPanel = panels[i].Mass - panels[i].UpTo(x);
        var mass = x > end.Start ? end.Beyond(x) : x < start.Start ? Total - start.Beyond(x) : above[i + 1] + inPanel;
        return Math.Min(1, mass / Total);
    }

    protected override double QuantileInSupport(double p, double q)
    {
        var under = p * Total;
        var over = q * Total;
        if (under <= start.Mass || over <= end.Mass)
            return under <= start.Mass ? start.At(under) : end.At(over);
        var i = FirstPanel(i => p <= q ? below[i + 1] >= under : above[i + 1] <= over);
        return panels[i].At(p <= q ? under - below[i] : panels[i].Mass - (over - above[i + 1]));
    }

    // Without an end piece, a tail stops where the density underflows, or where the scan ran out on one that is no steady power law.
    private double Reach(PowerEnd side)
    {
        if (side.Mass > 0 || side.Start == side.Bound)
            return StandardNormal.Reach;
        var least = Math.Abs(side.Start) * ScanGrid.Nearest < 1e-9 ? 1e-305 * Math.Abs(side.Start) / Total
            : side.Start < 0 ? CdfInSupport(-ScanGrid.Astronomical) : SfInSupport(ScanGrid.Astronomical);
        return Math.Clamp(-StandardNormal.Quantile(Math.Min(0.5, least)), 4, StandardNormal.Reach);
    }

    private int PanelAt(double x) => FirstPanel(i => panels[i].To >= x);

    private int FirstPanel(Func<int, bool> holds)
    {
        var first = 0;
        var last = panels.Count - 1;
        for (var middle = last / 2; first < last; middle = (first + last) / 2)
            (first, last) = holds(middle) ? (first, middle) : (middle + 1, last);
        return first;
    }

    private void Refine(double tolerance, double smallestTail)
    {
        var count = 0;
        for (var round = 0; ; round++)
        {
            Accumulate();
            if (panels.Count == count || panels.Count > MostPanels || round == 400)
                return;
            count = panels.Count;
            var refined = new List<DensityPanel>(count + 16);
            for (var i = 0; i < count; i++)
            {
                var tail = Math.Max(Math.Min(below[i], above[i + 1]), smallestTail * Total);
                if (panels[i].Removable > tolerance * tail && panels[i].Split(scan) is var (left, right))
                    refined.AddRange([left, right]);
                else
                    refined.Add(panels[i]);
            }

            panels = refined;
        }
    }

    private void Accumulate()
    {
        below = new double[panels.Count + 1];
        above = new double[panels.Count + 1];
        below[0] = start.Mass;
        above[^1] = end.Mass;
        for (var i = 0; i < panels.Count; i++)
        {
            below[i + 1] = below[i] + panels[i].Mass;
            above[^(i + 2)] = above[^(i + 1)] + panels[^(i + 1)].Mass;
        }
    }

    private void RefuseIfUnknown()
    {
        if (Total is > 0 and < double.PositiveInfinity && panels.Sum(panel => panel.Error) + start.Error + end.Error < 1e-5 * Total)
            return;
        var worst = panels.MaxBy(panel => double.IsNaN(panel.Error) ? double.PositiveInfinity : panel.Error)!;
        var place = start.Error > worst.Error ? Lower : end.Error > worst.Error ? Upper : Math.Abs(worst.To) < 1e-90 ? 0 : worst.To;
        throw new DistributionException(
            "pdf",
            $"The area under this pdf cannot be found: near {Words.Number(place)} it is infinite, or the formula is too irregular.",
            "Check the formula there, or leave that part out with lower and upper.");
    }
}
