using ReliabilityDsl.Model.Processes;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.Lifetime;

/// <summary>
/// The pulses that cause failure are a Poisson process. With p = Φ(−z*), dΛ = λ·p·dt for those that arrive, and where the threshold
/// falls, λ·a·dp for those that it meets: a is how long ago they may have begun, at most their duration.
/// </summary>
internal sealed class PulseSurvival(PulseTrain train, double[] marks, double slack) : Survival(marks, slack)
{
    // Pulses that are this many scores above a falling threshold's end add nothing beside those that are at it.
    private const double Depth = 4;

    private static readonly Func<double, double> Fails = Exceeding;

    private readonly List<Piece> passed = [];
    private double finished;

    public override void Start(ulong seed)
    {
        base.Start(seed);
        passed.Clear();
        finished = 0;
    }

    protected override double UpTo(Piece piece, double time, bool moves)
    {
        // Instants of two loads never meet.
        if (train.Duration == 0 && piece.Length < 2 * LifeModel.Instant / ServiceLife.Rounding * Slack)
            return finished;
        var exposure = piece.Integral(Fails, piece.From, time);
        if (train.Duration > 0)
        {
            var before = passed.Count > 0 ? passed[^1].Last : piece.First;
            exposure += Met(before, piece.First, piece.From, piece.From) + Met(piece.First, piece.At(time), piece.From, time);
        }

        var total = finished + (train.Rate * exposure);
        if (moves)
        {
            finished = total;
            passed.Add(piece);
        }

        return total;
    }

    // ∫ a dp while the threshold falls from one score to another, between two times.
    private double Met(double high, double low, double from, double to)
    {
        if (low >= high)
            return 0;
        var recent = passed.Count;
        var lowestRecent = high;
        for (; recent > 0 && passed[recent - 1].To > from - train.Duration; recent--)
            lowestRecent = Math.Min(lowestRecent, Math.Min(passed[recent - 1].First, passed[recent - 1].Last));
        return lowestRecent >= high && from >= train.Duration
            ? train.Duration * (Exceeding(low) - Exceeding(high))
            : MetAfterDips(new Piece(low, high, to, from), recent);
    }

    // The fall is given as the time against the score. The age jumps at each level that the threshold has lately turned at.
    private double MetAfterDips(Piece fall, int recent)
    {
        var top = Math.Min(fall.To, Math.Max(fall.From, 0) + Depth);
        var turns = passed.Skip(recent).SelectMany(piece => new[] { piece.First, piece.Last }).Where(z => z > fall.From && z < top);
        double[] levels = [fall.From, .. turns.Distinct().Order(), top];
        return levels.Zip(levels.Skip(1), (low, high) =>
            new Piece(low, high, low, high).Integral(z => StandardNormal.Pdf(z) * Age(z, fall.At(z), recent), low, high)).Sum();
    }

    // A pulse of this size cannot have begun before the threshold was last below it, since it would have been counted then.
    private double Age(double score, double now, int recent)
    {
        var since = 0.0;
        for (var i = passed.Count - 1; i >= recent && since == 0; i--)
        {
            var piece = passed[i];
            if (piece.Last <= score)
                since = piece.To;
            else if (piece.First <= score)
                since = piece.From + (piece.Length * (score - piece.First) / (piece.Last - piece.First));
        }

        return Math.Min(train.Duration, now - since);
    }
}
