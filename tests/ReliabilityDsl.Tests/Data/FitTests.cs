using ReliabilityDsl.Data;
using ReliabilityDsl.Tests.Cli;

namespace ReliabilityDsl.Tests.Data;

public class FitTests
{
    // Synthetic.
    private const string Speeds =
        "[23.6; 26.7; 16.3; 22.6; 21.2; 20.5; 21.6; 23.0; 23.4; 24.7; 23.9; 26.2; 21.8; 29.6; 19.2; 26.1; 24.1; 24.9; 21.1; 37.9]";

    private static readonly string WindFile = Path.Combine(Scripts.Root, "examples", "data", "wind.csv");

    // SciPy's log-densities, maximised by Nelder–Mead; standard errors from their Hessian by differences.
    [TestCase("Normal", "", new[] { 23.92000, 4.284927 }, new[] { 0.9581, 0.6775 }, 118.96168, 0.75853)]
    [TestCase("LogNormal", "", new[] { 3.160232, 0.1669857 }, new[] { 0.03734, 0.02640 }, 115.57296, 0.44847)]
    [TestCase("Gumbel", "", new[] { 22.04718, 3.410018 }, new[] { 0.8036, 0.5625 }, 115.03715, 0.42235)]
    [TestCase("GumbelMin", "", new[] { 26.33302, 5.723067 }, new[] { 1.365, 0.8230 }, 130.64540, 1.98232)]
    [TestCase("Weibull", "", new[] { 5.051595, 25.76408 }, new[] { 0.7497, 1.214 }, 123.55405, 1.30342)]
    [TestCase("Frechet", "", new[] { 6.270896, 21.76488 }, new[] { 0.9861, 0.8224 }, 117.02309, 0.63935)]
    [TestCase("Gamma", "", new[] { 34.69042, 0.6895275 }, new[] { 10.92, 0.2186 }, 116.42973, 0.52774)]
    [TestCase("GEV", "", new[] { 22.11640, 3.422610, -0.03686903 }, new[] { 0.8329, 0.5667, 0.1120 }, 116.93763, 0.40428)]
    [TestCase("StudentT", "", new[] { 2.336121, 23.31993, 2.335138 }, new[] { 1.437, 0.6642, 0.6956 }, 115.09152, 0.15965)]
    [TestCase("Logistic", "", new[] { 23.50396, 2.091312 }, new[] { 0.7860, 0.4028 }, 115.31700, 0.32228)]
    [TestCase("Exponential", "", new[] { 0.04180602 }, new[] { 0.009348 }, 168.98860, 6.62946)]
    [TestCase("Rayleigh", "", new[] { 17.18323 }, new[] { 1.921 }, 143.10543, 4.54274)]
    [TestCase("Beta", ", lower = 10, upper = 50", new[] { 6.797626, 12.61056 }, new[] { 2.104, 3.970 }, 118.01508, 0.70432)]
    [TestCase("GeneralizedPareto", ", location = 16", new[] { 11.05031, -0.4454331 }, new[] { 2.928, 0.1735 }, 122.28103, 1.69435)]
    [TestCase("Weibull", ", shift = 15", new[] { 2.154677, 10.05345 }, new[] { 0.3449, 1.102 }, 116.87633, 0.66559)]
    public void MaximumLikelihoodAgreesWithSciPy(string family, string held, double[] values, double[] errors, double aic, double a2)
    {
        var fit = FitOf($"fit({family}, {Speeds}{held})");
        var free = fit.Parameters.Where(parameter => !parameter.IsHeld).ToList();
        Assert.That(free.Select(parameter => parameter.Value), Is.EqualTo(values).Within(1e-4).Percent);
        Assert.That(free.Select(parameter => parameter.StandardError), Is.EqualTo(errors).Within(0.1).Percent);
        Assert.That((fit.Aic, fit.AndersonDarling), Is.EqualTo((aic, a2)).Within(1e-5));
    }

    // The extremes; the median and the mean distance from it; SciPy's differential evolution.
    [TestCase("Uniform", new[] { 16.3, 37.9 })]
    [TestCase("Laplace", new[] { 23.5, 2.85 })]
    [TestCase("Triangular", new[] { 15.103334, 21.6, 39.310014 })]
    public void ALikelihoodWithACornerIsMaximisedToo(string family, double[] values) =>
        Assert.That(Values($"fit({family}, {Speeds})"), Is.EqualTo(values).Within(1e-4).Percent);

    [TestCase("Normal")]
    [TestCase("LogNormal")]
    [TestCase("Gumbel")]
    [TestCase("GumbelMin")]
    [TestCase("Weibull")]
    [TestCase("Frechet")]
    [TestCase("Uniform")]
    [TestCase("Gamma")]
    [TestCase("GEV")]
    [TestCase("GeneralizedPareto")]
    [TestCase("StudentT")]
    [TestCase("Laplace")]
    public void MomentsAreMatched(string family)
    {
        var fit = FitOf($"fit({family}, {Speeds}, method = \"moments\")");
        Assert.That(
            (fit.Distribution.Mean, fit.Distribution.StandardDeviation), Is.EqualTo((23.92, 4.284927 * Math.Sqrt(20.0 / 19))).Within(1e-6));
        Assert.That(fit.Parameters.Select(parameter => parameter.StandardError), Has.All.Positive);
    }

    [Test]
    public void TheStandardErrorOfAMeanIsSdOverRootN() =>
        Assert.That(
            FitOf($"fit(Normal, {Speeds}, method = \"moments\")").Parameters[0].StandardError,
            Is.EqualTo(4.284927 / Math.Sqrt(20)).Within(1e-6));

    [Test]
    public void AFitDoesNotDependOnTheScale(
        [Values("Gamma", "Weibull", "GEV", "StudentT")] string family, [Values("1e-19", "1e12")] string factor)
    {
        var ratio = Scripts.Value(
            $"isf(fit({family}, map (fun x -> {factor} * x) xs), 1e-3) / isf(fit({family}, xs), 1e-3) / {factor}", $"let xs = {Speeds}");
        Assert.That(ratio, Is.EqualTo(1).Within(1e-6));
    }

    [Test]
    public void DataWithAUnitGiveTheSameNumbersInThatUnit([Values("LogNormal", "Gumbel", "Exponential")] string family)
    {
        var (plain, measured) = (FitOf($"fit({family}, {Speeds})"), FitOf($"fit({family}, map (fun x -> x * 1<km/h>) {Speeds})"));
        Assert.That(
            measured.Parameters.Select(parameter => parameter.Value),
            Is.EqualTo(plain.Parameters.Select(parameter => parameter.Value)).Within(1e-6).Percent);
        Assert.That(measured.Aic, Is.EqualTo(plain.Aic).Within(1e-8));
    }

    [TestCase("fit(Normal, [1; 2])", "at least 3 values")]
    [TestCase("fit(Normal, [2; 2; 2])", "no scatter")]
    [TestCase("fit(LogNormal, [0; 2; 3])", "only values above 0")]
    [TestCase("fit(Beta, [0.5; 2; 3])", "Give lower and upper")]
    [TestCase("fit(Poisson, [1; 2; 3])", "Only continuous")]
    [TestCase("fit(StudentT, [1..20])", "no heavier than a normal's")]
    [TestCase("fit(GEV, [1; 5; 5.9; 6; 6])", "no maximum")]
    [TestCase("fit(Gumbel, [1; 2; 4], shift = 1)", "cannot hold 'shift'")]
    [TestCase("fit([1; 2; 4], Gumbel)", "family first")]
    public void AFitThatIsNotWellPosedSaysWhy(string call, string cause) =>
        Assert.That(Scripts.Error($"let X ~ {call}").ToString(), Does.Contain(cause));

    [Test]
    public void AFitThatItsDataContradictIsWarnedOf() =>
        Assert.That(Scripts.Run($"let X ~ fit(Exponential, {Speeds})").Diagnostics.Single().Code, Is.EqualTo("poor-fit"));

    [Test]
    public void ADesignPointFarOutsideTheDataIsWarnedOf()
    {
        var run = Scripts.Run($"let V ~ fit(Gumbel, {Speeds})\nlet near = form(40 - V)\nlet far = form(60 - V)");
        Assert.That(run["near"].Warnings, Is.Empty);
        Assert.That(run["far"].Warnings.Single(warning => warning.Code != "short-record").Code, Is.EqualTo("outside-the-data"));
    }

    [Test]
    public void TheCommandRanksTheFamiliesAndItsLinesRun()
    {
        var fits = Tool.Run("fit", WindFile, "--column", "speed", "--json").Json.GetProperty("fits").EnumerateArray().ToList();
        Assert.That(fits.Select(fit => fit.GetProperty("aic").GetDouble()).ToList(), Is.Ordered.And.Count.GreaterThan(10));

        var lines = Tool.Run("fit", WindFile, "--column", "speed").Out.Split('\n')
            .Where(line => line.TrimStart().StartsWith("let ", StringComparison.Ordinal));
        var (stated, fitted) = (Scripts.Run(lines.First()).Variables[0], Scripts.Run(lines.ElementAt(1)).Variables[0]);
        Assert.That(stated.Distribution, Is.EqualTo(fits[0].GetProperty("distribution").GetString()));
        Assert.That(stated.Sd, Is.EqualTo(fitted.Sd).Within(0.01).Percent);
    }

    private static Fit FitOf(string call) => Scripts.Run($"let X ~ {call}").Record.Notes.OfType<Fit>().Single();

    private static IEnumerable<double> Values(string call) => FitOf(call).Parameters.Select(parameter => parameter.Value);
}
