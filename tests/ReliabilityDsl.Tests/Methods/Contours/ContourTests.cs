using ReliabilityDsl.Reporting;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Tests.Methods.Contours;

internal sealed class ContourTests
{
    private const string Normals = "let A, B, C ~ Normal(0, 1)\n";

    // The contour of correlated normals is an ellipsoid. Each variable reaches β sd, where the others are at ρ·β sd.
    [Test]
    public void ExtremesAreRefinedWhateverThePoints()
    {
        var contour = Run("corr([A; B; C]) = [[1; 0.3; -0.5]; [0.3; 1; 0.2]; [-0.5; 0.2; 1]]\ncontour([C; A; B], beta = 3, points = 8)");
        Assert.That(contour.Max!.Values, Is.All.EqualTo(3).Within(1e-10));
        Assert.That(contour.Min!.Values, Is.All.EqualTo(-3).Within(1e-10));
        Assert.That(contour.AtMax!["C"].Values, Is.EqualTo(new[] { 3, -1.5, 0.6 }).Within(1e-5));
        Assert.That(contour.Order, Is.EqualTo(new[] { "A", "B", "C" }));
    }

    [Test]
    public void PointsLieOnTheEllipseInTheirOwnUnits()
    {
        var contour = Run("let H ~ Normal(5<ft>, 1<ft>)\nlet T ~ Normal(H * 2<s/ft>, 1<s>)\ncontour([H; T], probability = 1e-3)");
        var radii = contour.Points.Select(point => double.Hypot(point["H"] - 5, point["T"] - (2 * point["H"])));
        Assert.That(radii, Has.Exactly(360).Items.And.All.EqualTo(3.090232306).Within(1e-8));
        Assert.That(contour.Max!["T"], Is.EqualTo(10 + (3.090232306 * Math.Sqrt(5))).Within(1e-8));
    }

    // T = A² + u has its largest value β² + 1/4 at u = 1/2, on either side; the tilt picks the peak at A < 0.
    [Test]
    public void TheHigherOfTwoPeaksIsFound()
    {
        var contour = Run("let T ~ Normal(A^2 - 1e-6 * A, 1)\ncontour([A; T], beta = 3)");
        Assert.That(contour.AtMax!["T"].Values, Is.EqualTo(new[] { -Math.Sqrt(8.75), 9.25 }).Within(1e-5));
    }

    // For Clayton's copula with θ = 1, P(V ≤ v | U = u) = (v/(u + v − uv))².
    [Test]
    public void ACopulaGivesTheSecondVariableGivenTheFirst()
    {
        var contour = Run("let U, V ~ Uniform(0, 1)\ncopula(U, V) = Clayton(theta = 1)\ncontour([U; V], beta = 2, points = 12)");
        var radii = contour.Points.Select(point => Radius(point["U"], point["V"]));
        Assert.That(radii, Is.All.EqualTo(2).Within(1e-7));

        static double Radius(double u, double v) => double.Hypot(Score(u), Score(Math.Pow(v / (u + v - (u * v)), 2)));

        static double Score(double p) => MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, p);
    }

    // With a known sd of 1 and four values, the predictive variance is 1 + 1/4.
    [Test]
    public void ABayesianFitGivesItsPredictiveDistribution()
    {
        var contour = Run("let X ~ fit(Normal, [1; 2; 3; 2], sd = 1, method = \"bayes\")\ncontour([X; A], beta = 3)");
        Assert.That(contour.Max!["X"], Is.EqualTo(2 + (3 * Math.Sqrt(1.25))).Within(1e-6));
    }

    [Test]
    public void TheCsvHasARowForEachPoint()
    {
        var run = Scripts.Run("let H, T ~ Normal(5<m>, 1<m>)\ncontour([H; T], beta = 2, points = 8)");
        var rows = CsvReport.Text(run.Record).Split("\r\n", StringSplitOptions.RemoveEmptyEntries);
        Assert.That(rows, Has.Length.EqualTo(9));
        Assert.That(rows[0], Does.Contain("point.H (m),point.T (m)"));
        Assert.That(rows[1], Does.EndWith(",7,5,"));
    }

    [Test]
    public void AnUndefinedPartLeavesNoAnswer()
    {
        var contour = Run("let T ~ Normal(0, 3 - A)\ncontour([A; T], beta = 4)");
        Assert.That((contour.Converged, contour.Warnings.Single().Code), Is.EqualTo((false, "undefined-contour")));
    }

    [TestCase("contour([A; B])", "either")]
    [TestCase("contour([A; B], probability = 0.7)", "below 0.5")]
    [TestCase("contour([A; B], probability = 0)", "above 0")]
    [TestCase("contour(A, beta = 3)", "two or three")]
    [TestCase("contour([A; A], beta = 3)", "twice")]
    [TestCase("contour([A; B + 1], beta = 3)", "not a random variable")]
    [TestCase("let N ~ Poisson(mean = 2)\ncontour([A; N], beta = 3)", "discrete")]
    [TestCase("let T ~ Normal(C, 1)\ncontour([A; T], beta = 3)", "through C")]
    public void RefusesWhatHasNoContour(string script, string message) =>
        Assert.That(Scripts.Error(Normals + script).Message, Does.Contain(message));

    private static ContourResult Run(string script) => (ContourResult)Scripts.Run(Normals + script).Results.Single();
}
