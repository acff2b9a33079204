using ReliabilityDsl.Model.Processes;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.Lifetime;

/// <summary>
/// A field over very many correlation lengths. Only high thresholds are then survived, and their outcrossings are a Poisson process:
/// at Rice's rate for a smooth field, and at the inverse of the mean time of first passage for a rough one.
/// </summary>
internal sealed class CrossingSurvival : Survival
{
    // Below this threshold the crossings are not rare. What it adds to Λ there, and at a jump of a rough field, may be off by this part.
    private const double RareFrom = 3;
    private const double ErrorIfCommon = 0.1;
    private const double ErrorOfJump = 0.5;

    // A piece that is shorter than this many correlation lengths is not independent of those beside it.
    private const double ShortPiece = 3;

    // The mean time of first passage is tabulated at this spacing, from this score up.
    private const double TableStep = 1.0 / 128;
    private const double TableStart = 0.5;

    private static readonly Lazy<double[]> LogPassageTimes = new(Tabulate);

    private readonly Load load;

    // The sd of the score's slope in time.
    private readonly double slopeSd;
    private double finished;
    private double before;

    public CrossingSurvival(Load load, double[] marks, double slack)
        : base(marks, slack)
    {
        this.load = load;
        var kernel = ((RandomField)load.Process).Kernel;
        var r = 1e-4 * kernel.Reach;
        slopeSd = load.Motion.Speed * Math.Sqrt(2 * (1 - kernel.At(r))) / r;
    }

    public override void Start(ulong seed)
    {
        base.Start(seed);
        finished = 0;
        before = double.PositiveInfinity;
    }

    protected override double UpTo(Piece piece, double time, bool moves)
    {
        var atJump = Math.Max(0, OfOneValue(piece.First) - OfOneValue(before));
        var crossings = load.IsRough ? OfRough(piece, time) : OfSmooth(piece, time);

        // A rough field that starts just below the threshold passes it at once, which doubles the chance of starting above it.
        var total = finished + crossings + (load.IsRough ? 2 * atJump : atJump);
        if (moves)
        {
            var isUnsure = piece.First < before && double.IsFinite(before) && (load.IsRough || load.EventsIn(piece.Length) < ShortPiece);
            Doubt += isUnsure ? ErrorOfJump * atJump : 0;
            Doubt += Math.Min(piece.First, piece.Last) < RareFrom ? ErrorIfCommon * (total - finished) : 0;
            finished = total;
            before = piece.Last;
        }

        return total;
    }

    // Rice's formula for a moving level: ν = φ(z)·E[(ż − dz*/dt)⁺], for those that are below it.
    private double OfSmooth(Piece piece, double time)
    {
        var rise = (piece.Last - piece.First) / piece.Length / slopeSd;
        var approach = slopeSd * (StandardNormal.Pdf(rise) - (rise * StandardNormal.Sf(rise)));
        return approach * piece.Integral(z => z >= Threshold.Highest ? 0 : StandardNormal.Hazard(-z), piece.From, time);
    }

    private double OfRough(Piece piece, double time) => load.Motion.Speed * piece.Integral(PassageRate, piece.From, time);

    private static double PassageRate(double score)
    {
        var place = (Math.Max(score, TableStart) - TableStart) / TableStep;
        var k = (int)place;
        var table = LogPassageTimes.Value;
        return score >= Threshold.Highest ? 0 : Math.Exp(-double.Lerp(table[k], table[k + 1], place - k));
    }

    // The mean time from 0 to z, in correlation times, is ∫₀ᶻ Φ(x)/φ(x) dx.
    private static double[] Tabulate()
    {
        var table = new double[(int)((Threshold.Highest - TableStart) / TableStep) + 2];
        var rule = GaussRule.Legendre(4);
        var time = 0.0;
        for (var k = 0; k < table.Length; k++)
        {
            var end = TableStart + (k * TableStep);
            time += rule.Integrate(x => 1 / StandardNormal.Hazard(-x), k == 0 ? 0 : end - TableStep, end);
            table[k] = Math.Log(time);
        }

        return table;
    }
}
