using ReliabilityDsl.Numerics;
using static ReliabilityDsl.Numerics.IncompleteBeta;

namespace ReliabilityDsl.Distributions;

/// <summary>A function of t = ln(B/(1 − B)), where B has a beta distribution with shapes a and b.</summary>
internal abstract class LogitOfBeta(double a, double b) : LogConcaveTransform
{
    protected sealed override double LogDensityOfT(double t) => IncompleteBeta.LogKernel(a, b, Share.OfLogit(t));

    protected sealed override double Score(double t) => a / (1 + Math.Exp(t)) - b / (1 + Math.Exp(-t));

    protected sealed override LogTails Tails(double t) => Log(a, b, Share.OfLogit(t));

    protected sealed override double Guess(double z) => Math.Log(a / b) + z * Math.Sqrt(1 / a + 1 / b);
}
