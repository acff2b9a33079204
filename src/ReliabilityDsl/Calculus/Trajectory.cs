using ReliabilityDsl.Text;

namespace ReliabilityDsl.Calculus;

/// <summary>One sample's way through time: it takes or rejects each step of <see cref="DormandPrince"/>, and sizes the next.</summary>
internal sealed class Trajectory : IteratedLane
{
    /// <summary>The limit on work, which counts rejected steps too.</summary>
    public const int MostSteps = 100_000;

    // The estimated error of a step, as a part of each component. The solution of order 5, which is kept, is much better.
    private const double Tolerance = 5e-11;

    // A component that has fallen below this part of its largest value is only rounding noise, as far as its error goes.
    private const double Faded = 1e-6;

    // Parts of the whole time: the first step, and the longest.
    private const double FirstStep = 1e-2;
    private const double LongestStep = 0.1;

    // A step of this part of the times is taken whatever its error, which gets past a jump and away from a state of 0.
    // Such errors together must stay below the second figure.
    private const double ShortestStep = 1e-14;
    private const double LargestForcedError = 1e-9;

    // A step changes by at most these factors, and aims this far below the longest that would do.
    private const double MostGrowth = 5;
    private const double MostShrinking = 0.1;
    private const double Safety = 0.85;

    // Puts the times at which f is read on the right side of a jump.
    private const double Inset = 1e-15;

    private readonly int size;
    private readonly int firstState;
    private readonly double[] stops;
    private readonly double[] peaks;
    private readonly double[] forcedErrors;
    private readonly double direction;
    private readonly double duration;
    private int nextStop;
    private double wanted;
    private bool isLastOfPiece;
    private double forcedAt;

    /// <param name="stops">The start, the times at which f may be rough, and the end, in their order; empty if there are too many.</param>
    /// <param name="operands">Those of the rates.</param>
    /// <param name="start">The state at the start.</param>
    /// <param name="outputCount">Of the step's program.</param>
    public Trajectory(double[] stops, ReadOnlySpan<double> operands, ReadOnlySpan<double> start, int outputCount)
        : base([.. new double[DormandPrince.FirstOperand], .. operands, .. start], outputCount)
    {
        this.stops = stops;
        size = start.Length;
        firstState = DormandPrince.FirstOperand + operands.Length;
        peaks = Array.ConvertAll(start.ToArray(), Math.Abs);
        forcedErrors = new double[size];
        if (stops.Length == 0)
        {
            Fail(() => $"where f has more than {Words.Count(Breaks.Most)} kinks, jumps and peaks in time");
            return;
        }

        duration = Math.Abs(stops[^1] - stops[0]);
        direction = stops[^1] < stops[0] ? -1 : 1;
        wanted = FirstStep * duration;
        Time = stops[0];
        if (!double.IsFinite(duration + peaks.Sum()))
            Fail(() => "where a time or the starting value is not finite");
        else
            Aim();
    }

    private double Time
    {
        get => Inputs[DormandPrince.TimeInput];
        set => Inputs[DormandPrince.TimeInput] = value;
    }

    private double Shortest => ShortestStep * Math.Max(Math.Abs(Time), duration);

    /// <summary>A component of the state at the end.</summary>
    public double Result(int component) => Trouble is null ? Inputs[firstState + component] : double.NaN;

    public override void Advance()
    {
        var step = Math.Abs(Inputs[DormandPrince.StepInput]);
        var error = ErrorRatio();
        var isShortest = wanted <= Shortest;
        if (isShortest && !double.IsFinite(error))
        {
            Fail(() => $"where the solution blows up or f is undefined near t = {Words.Number(Time, 4)}");
            return;
        }

        if (error <= 1 || isShortest)
            Accept(step, isForced: error > 1);

        // The error goes with the fifth power of the step. Square roots give the power 3/16, which is near enough and quick.
        var eighthRoot = Math.Sqrt(Math.Sqrt(Math.Sqrt(error)));
        var factor = double.IsNaN(error) ? MostShrinking : Safety / (eighthRoot * Math.Sqrt(eighthRoot));
        var proposed = step * Math.Clamp(factor, MostShrinking, MostGrowth);
        wanted = isLastOfPiece && error <= 1 ? Math.Max(wanted, proposed) : proposed;
        Aim();
    }

    private double ErrorRatio()
    {
        var worst = 0.0;
        for (var i = 0; i < size; i++)
        {
            if (!double.IsFinite(Outputs[i] + Outputs[size + i]))
                return double.NaN;
            var scale = double.MaxNative(double.MaxNative(Math.Abs(Inputs[firstState + i]), Math.Abs(Outputs[i])), Faded * peaks[i]);
            worst = double.MaxNative(worst, Outputs[size + i] / (scale + Graph.GraphBuilder.Tie));
        }

        // A sentinel that has no value says nothing.
        worst /= Tolerance;
        for (var i = 2 * size; i < Outputs.Length; i++)
            worst = Outputs[i] > worst ? Outputs[i] : worst;
        return Math.Min(worst, double.MaxValue);
    }

    private void Accept(double step, bool isForced)
    {
        for (var i = 0; i < size; i++)
        {
            Inputs[firstState + i] = Outputs[i];
            peaks[i] = double.MaxNative(peaks[i], Math.Abs(Outputs[i]));
            forcedErrors[i] += isForced ? Outputs[size + i] : 0;
        }

        if (isForced)
            forcedAt = Time;
        Time = isLastOfPiece ? stops[nextStop] : Time + (direction * step);
    }

    // Sets the next step, or ends.
    private void Aim()
    {
        while (nextStop < stops.Length && Time == stops[nextStop])
        {
            if (++nextStop < stops.Length)
                EnterPiece(Math.Min(Time, stops[nextStop]), Math.Max(Time, stops[nextStop]));
        }

        if (nextStop == stops.Length)
        {
            Arrive();
            return;
        }

        if (Evaluations >= MostSteps + stops.Length)
            Fail(() => $"which is too stiff or too rough: its {Words.Count(MostSteps)} steps end at t = {Words.Number(Time, 4)}");
        wanted = Math.Max(Math.Min(wanted, LongestStep * duration), Shortest);
        isLastOfPiece = wanted >= Math.Abs(stops[nextStop] - Time);
        Inputs[DormandPrince.StepInput] = (isLastOfPiece ? stops[nextStop] : Time + (direction * wanted)) - Time;
    }

    private void EnterPiece(double earliest, double latest)
    {
        var inset = Math.Min(Inset * Math.Max(Math.Abs(earliest), Math.Abs(latest)), (latest - earliest) / 2);
        Inputs[DormandPrince.EarliestInput] = earliest + inset;
        Inputs[DormandPrince.LatestInput] = latest - inset;
    }

    private void Arrive()
    {
        IsDone = true;
        for (var i = 0; i < size; i++)
        {
            if (forcedErrors[i] > LargestForcedError * peaks[i])
                Fail(() => $"where the solution blows up or f is infinite near t = {Words.Number(forcedAt, 4)}");
        }
    }
}
