using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.Lifetime;

/// <summary>
/// A value that is renewed at a Poisson rate λ. From a renewal at s, over a stretch where the threshold only falls or only rises,
/// S(t) = Φ(min z*)·exp(−λ∫ₛᵗ Φ(−z*) dt). Where the threshold turns, the renewals on either side of the turn are drawn.
/// </summary>
internal sealed class RenewalSurvival(double rate, double[] marks, double slack) : Survival(marks, slack)
{
    // Looking back for the last renewal that was survived takes more tries than this only where nothing survives.
    private const int MostTries = 1_000;

    private static readonly Func<double, double> Fails = Exceeding;

    private ulong dice;
    private double wait;
    private double finished;

    // The value that is held is known to be below this.
    private double lowest;

    public override void Start(ulong seed)
    {
        base.Start(seed);
        dice = seed;
        wait = NextWait();
        finished = 0;
        lowest = Threshold.Highest;
    }

    protected override double UpTo(Piece piece, double time, bool moves)
    {
        var sum = finished;
        var low = Math.Min(lowest, piece.First);

        // A value that is only known to be below a falling threshold is as good as a fresh one.
        var renewal = piece.Falls && lowest >= piece.First ? piece.From : piece.From + wait;
        if (renewal >= time)
        {
            low = Math.Min(low, piece.At(time));
        }
        else
        {
            sum += renewal > piece.From ? OfOneValue(Math.Min(low, piece.At(renewal))) : 0;
            sum += rate * piece.Integral(Fails, renewal, time);
            low = piece.At(piece.Falls ? time : renewal);
        }

        var total = sum + OfOneValue(low);
        if (moves)
        {
            lowest = renewal >= time ? low : piece.Falls ? piece.Last : piece.At(LastRenewal(piece, renewal));
            finished = total - OfOneValue(lowest);
            wait = NextWait();
        }

        return total;
    }

    // The renewals that were survived are a Poisson process of rate λ·Φ(z*), so they are drawn backwards by thinning.
    private double LastRenewal(Piece piece, double earliest)
    {
        var time = piece.To;
        for (var tries = 0; tries < MostTries && (time -= NextWait()) > earliest; tries++)
        {
            if (NextUniform() > Exceeding(piece.At(time)))
                return time;
        }

        return earliest;
    }

    private double NextWait() => -Math.Log(NextUniform()) / rate;

    private double NextUniform() => SplitMix.ToUniform(SplitMix.Mix(dice += SplitMix.Increment));
}
