using ReliabilityDsl.Numerics;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Calculus;

/// <summary>One sample's search for a root: f at both bounds, the search itself, and a check that it ended at no pole or jump.</summary>
internal sealed class RootLane : IteratedLane
{
    // f is read this far to each side of the root, as a part of the root's size.
    private const double Aside = 1e-6;

    // A root nearer to 0 than this part of the bracket, or of 1, is given that size.
    private const double LeastSize = 1e-3;

    // At a true zero, f changes between neighbouring doubles by less than this part of its size to the sides.
    private const double LargestGap = 0.01;

    private readonly double lower;
    private readonly double upper;
    private Stage stage;
    private double atLower;
    private double toTheLeft;
    private RootSearch search;

    public RootLane(double a, double b, ReadOnlySpan<double> operands)
        : base([0, .. operands], outputCount: 1)
    {
        lower = Breaks.Finite(Math.Min(a, b));
        upper = Breaks.Finite(Math.Max(a, b));
        Inputs[0] = lower;
        if (double.IsNaN(lower))
            Fail(() => "where a bound is undefined");
    }

    private enum Stage { Lower, Upper, Search, Left, Right }

    public double Root => Trouble is null ? search.X : double.NaN;

    private double Offset => Aside * Math.Max(Math.Abs(search.X), LeastSize * Math.Min(upper - lower, 1));

    public override void Advance()
    {
        var value = Outputs[0];
        if (double.IsNaN(value) && stage <= Stage.Search)
        {
            Fail(() => $"where f is undefined at {Words.Number(Inputs[0], 4)}");
            return;
        }

        switch (stage)
        {
            case Stage.Lower:
                atLower = value;
                Ask(Stage.Upper, upper);
                break;
            case Stage.Upper:
                search = new RootSearch(lower, atLower, upper, value);
                GoOn();
                break;
            case Stage.Search:
                search.Take(value);
                GoOn();
                break;
            case Stage.Left:
                toTheLeft = value;
                Ask(Stage.Right, Math.Min(upper, search.X + Offset));
                break;
            default:
                IsDone = true;
                if (!(search.Gap < LargestGap * double.MaxNumber(Math.Abs(toTheLeft), Math.Abs(value))))
                    Fail(() => $"where f changes sign at {Words.Number(search.X, 4)} by a pole or a jump, without being 0");
                break;
        }
    }

    private void GoOn()
    {
        if (!search.IsDone)
            Ask(Stage.Search, search.X);
        else if (double.IsNaN(search.X))
            Fail(NoChangeOfSign);
        else if (search.Gap == 0)
            IsDone = true;
        else
            Ask(Stage.Left, Math.Max(lower, search.X - Offset));
    }

    private string NoChangeOfSign() =>
        $"where f has the same sign at both bounds: {Words.Number(atLower, 4)} at {Words.Number(lower, 4)}, " +
        $"and {Words.Number(Outputs[0], 4)} at {Words.Number(upper, 4)}";

    private void Ask(Stage next, double x)
    {
        stage = next;
        Inputs[0] = x;
    }
}
