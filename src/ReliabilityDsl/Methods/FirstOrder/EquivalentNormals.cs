using ReliabilityDsl.Compilation;
using ReliabilityDsl.Model;

namespace ReliabilityDsl.Methods.FirstOrder;

/// <summary>Rackwitz and Fiessler's normals, which have each variable's CDF and density at a point: σ = x′(z) and μ = x − zσ.</summary>
internal sealed class EquivalentNormals(Problem problem)
{
    /// <summary>In SI. A conditional variable's is that of its distribution given the others' values at u.</summary>
    public (double[] X, double[] Z, double[] Means, double[] Sds) At(double[] u)
    {
        var x = problem.ToPhysical(u);
        var z = problem.ToScores(u);
        double[] sds = [.. problem.Variables.Select((variable, i) => Slope(problem.LawOf(variable), u, z[i], x[i]))];
        double[] means = [.. x.Select((value, i) => value - (z[i] * sds[i]))];
        return (x, z, means, sds);
    }

    private double Slope(Law law, double[] u, double z, double x) =>
        (law.Fixed ?? law.Given(new ScalarProgram(problem.Space.Express(law.Operands), u.Length).EvaluateAll(u)))?.NormalSlope(z, x)
            ?? double.NaN;
}
