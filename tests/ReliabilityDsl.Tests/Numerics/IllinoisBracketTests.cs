using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Tests.Numerics;

public class IllinoisBracketTests
{
    // With values −1 and 3 the secant's root is a quarter of the way; with the 3 halved, 1/2.5 of it.
    [Test]
    public void HalvesTheValueAtAnEndOnlyWhenTheOtherMovesTwiceRunning()
    {
        var bracket = new IllinoisBracket(0, -2, 8, 3);

        bracket.MoveLow(1, -1);
        Assert.That(bracket.SecantShare, Is.EqualTo(0.25));
        bracket.MoveLow(2, -1);
        Assert.That(bracket.SecantShare, Is.EqualTo(0.4));
        bracket.MoveHigh(6, 3);
        Assert.That(bracket.SecantShare, Is.EqualTo(0.25));
        Assert.That(bracket.Width, Is.EqualTo(4));
    }

    // Plain regula falsi never moves the high end of a convex function. The root of eˣ − 2 is ln 2.
    [Test]
    public void ClosesInFromBothEnds([Values(1, -1)] int sign)
    {
        var bracket = new IllinoisBracket(0, F(0), 3, F(3));

        for (var step = 0; step < 15 && bracket.Width > 1e-6; step++)
        {
            var x = bracket.Low + (bracket.SecantShare * bracket.Width);
            if (sign * F(x) < 0)
                bracket.MoveLow(x, F(x));
            else
                bracket.MoveHigh(x, F(x));
        }

        Assert.That(bracket.Low, Is.EqualTo(Math.Log(2)).Within(1e-6));
        Assert.That(bracket.High, Is.EqualTo(Math.Log(2)).Within(1e-6));

        double F(double x) => sign * (Math.Exp(x) - 2);
    }
}
