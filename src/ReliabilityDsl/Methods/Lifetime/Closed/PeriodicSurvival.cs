namespace ReliabilityDsl.Methods.Lifetime;

/// <summary>A value in each period, which must stay below the lowest threshold of that period: S = Πₖ Φ(min z*).</summary>
internal sealed class PeriodicSurvival(double period, double[] marks, double slack) : Survival(marks, slack)
{
    // More terms than this are summed as an integral, if each differs from the next by less than this in its logarithm.
    private const int FewTerms = 4;
    private const double GentleStep = 0.2;

    private static readonly Func<double, double> Term = OfOneValue;

    private double finished;
    private double interval;
    private double lowest;

    public override void Start(ulong seed)
    {
        base.Start(seed);
        finished = 0;
        interval = 0;
        lowest = Threshold.Highest;
    }

    protected override double UpTo(Piece piece, double time, bool moves)
    {
        var first = Math.Floor((piece.From + Slack) / period);
        var last = Math.Max(first, Math.Floor((time - Slack) / period));
        var isNew = first != interval;
        var sum = isNew ? finished + OfOneValue(lowest) : finished;
        var low = isNew ? piece.First : Math.Min(lowest, piece.First);
        if (last > first)
        {
            // The whole periods between have their lowest threshold at their end if it falls, and else at their start.
            sum += OfOneValue(Math.Min(low, piece.At((first + 1) * period)));
            sum += Sum(piece, first + (piece.Falls ? 2 : 1), last - first - 1);
            low = piece.At(last * period);
        }

        low = Math.Min(low, piece.At(time));
        if (moves)
        {
            finished = sum;
            interval = last;
            lowest = low;
        }

        return sum + OfOneValue(low);
    }

    // Σ −ln Φ(z*(kτ)) over so many k.
    private double Sum(Piece piece, double first, double count)
    {
        var step = Math.Abs(piece.Last - piece.First) * period / piece.Length;
        var steepest = 1 + Math.Max(Math.Abs(piece.First), Math.Abs(piece.Last));
        if (count > FewTerms && step * steepest < GentleStep)
        {
            // Euler and Maclaurin: each term is the integral over its own period, less f″/24, and in the tail f″ ≈ (z·step)²·f.
            var rate = step * piece.At((first + (count / 2)) * period);
            return piece.Integral(Term, (first - 0.5) * period, (first + count - 0.5) * period) / period / (1 + (rate * rate / 24));
        }

        var sum = 0.0;
        for (var k = 0; k < count; k++)
            sum += OfOneValue(piece.At((first + k) * period));
        return sum;
    }
}
