using CsCheck;
using ReliabilityDsl.Results;
using static ReliabilityDsl.Tests.Methods.FirstOrder.Models;

namespace ReliabilityDsl.Tests.Methods.Design;

/// <summary><c>design</c> and long sweeps, which take the constant as a run-time parameter and spare some of FORM's checks.</summary>
internal sealed class RunTimeParameterTests
{
    // The search alone takes fewer evaluations than this, and FORM with its checks takes more.
    private const int Searched = 100;

    // With four variables FORM spends little on its proof, which keeps the test quick.
    private const string ModelFactor = "let M1 ~ Normal(1, 0.03)\nlet M2 ~ Normal(1, 0.04)\nlet M = M1 * M2";

    private static readonly string[] Resistances =
    [
        "Normal(mean = 9 * a, cov = 10%)", "LogNormal(mean = 9 * a, cov = 15%)", "Weibull(mean = 9 * sqrt a, cov = 12%)",
        "LogNormal(mean = 10, cov = 0.1 * a)", "Weibull(mean = 10, cov = 0.1 * a)", "Gamma(mean = 9 * a, sd = 1)",
        "Truncated(Normal(9 * a, 1), lower = 0)", "Normal(10, 1)",
    ];

    private static readonly string[] Loads =
    [
        "Gumbel(mean = 4 / a, cov = 20%)", "Gumbel(mean = 4, sd = 1)", "Normal(4, 0.8 * a)", "Uniform(2, 7 + a)",
        "LogNormal(mean = 4, sd = 1)",
    ];

    private static readonly string[] Dependences =
        ["", "", "corr(R, S) = 0.3", "corr(R, S) = 0.3 * a", "corr(R, S, kind = \"normal\") = -0.2", "copula(R, S) = Clayton(theta = 1)"];

    private static readonly string[] Margins =
    [
        "R * M - S", "R * M * a - S", "R * M * (1 - 0.3 * max(0, a - 1.1)) - S", "R * M - S^(0.8 + 0.2 * a)",
        "R * M - S * (if a > 1.2 then 1.01 else 1)", "R * M - S + floor(20 * a) / 100", "R * M - S * (1 + 0.1 * sin(9 * a))",
        "R * M - sum [for i in 1..round(2 * a) -> S / 2]",
    ];

    private static Gen<string> Scripts => Gen.Select(
        AnyOf(Resistances), AnyOf(Loads), AnyOf(Dependences), AnyOf(Margins),
        (resistance, load, dependence, margin) =>
            $"let a = 1\nlet R ~ {resistance}\nlet S ~ {load}\n{ModelFactor}\n{dependence}\nlet g = {margin}");

    // A sweep of few values binds the script again for each, as `--set` does.
    [Test]
    public void EveryPointIsWhatBindingAgainGives()
    {
        var shared = 0;

        Seeded.Check(Scripts, "0000bJuVqJQa", 16, script =>
        {
            var many = Points(script, "[for i in 0..200 -> 1 + i / 500]");
            var few = Points(script, "[for i in 3..9..200 -> 1 + i / 500]");
            shared += many.Any(IsShared) ? 1 : 0;
            foreach (var (i, bound) in few.Index())
                AssertAlike(many[3 + (9 * i)], bound, script);
        });

        Assert.That(shared, Is.GreaterThan(4));
    }

    // `design` takes the constant at run time too. Its target here is the β that binding gives at 1.3.
    [Test]
    public void DesignFindsTheValueThatBindingGives() => Seeded.Check(Scripts, "0000bJuVqJQb", 30, script =>
    {
        if (Points(script, "[1.3]")[0].Beta is not { } target)
            return;
        var call = FormattableString.Invariant($"design(g, vary = a, beta = {target:R}, lower = 1, upper = 1.4)");

        if (Analyse<DesignResult>(script, call) is { Value: { } value, At: FormResult found })
            AssertAlike(found, Points(script, FormattableString.Invariant($"[{value:R}]"))[0], script);
    });

    // From a = 2 on, a dip near y = 2 fails first, and no search from the origin leads there. Blind to it, `design` would give 3.
    [Test]
    public void DesignSearchesAgainWhereTheChecksFindANearerPoint()
    {
        var script = $"let a = 1\n{Plane}\nlet g = a - x - 3 * max(0, a - 2) * exp(-12 * (y - 2)^2)";

        var design = Analyse<DesignResult>(script, "design(g, vary = a, beta = 3, lower = 1, upper = 3.5)");

        Assert.That(design.Converged, Is.False);
        Assert.That(design.Codes(), Does.Contain("target-unreachable"));
    }

    [Test]
    public void DesignChecksItsFirstAndLastValuesInFull()
    {
        var design = Analyse<DesignResult>(LogNormalCable, "design(g, vary = a, beta = 3)");

        Assert.That(LogNormalBeta(design.Value!.Value), Is.EqualTo(3).Within(1e-9));
        Assert.That(design.Trials.Where(trial => !IsShared(trial.Result)).Select(trial => trial.Value), Is.EqualTo([50, design.Value]));
    }

    [Test]
    public void MatchesTheClosedFormInAnyOrderOfValues()
    {
        var call = "sweep(g, vary = a, over = [for i in 1..400 -> 40 + mod(37 * i, 401) / 20])";

        var points = Analyse<SweepResult>(LogNormalCable, call).Points;

        Assert.That(points.Select(point => point.Result.Beta), Is.EqualTo(points.Select(point => LogNormalBeta(point.Value))).Within(1e-9));
        Assert.That(points.Count(point => IsShared(point.Result)), Is.GreaterThan(300));
    }

    // g = 4 − x − 0.01·y² − k(a) is nearest at y = 0, with β = 4 − k. Only the value 1.507 lies in the peak of k.
    [TestCase("3 * exp(-((a - 1.507) / 0.0001)^2)")]
    [TestCase("if abs(a - 1.507) < 0.0001 then 3 else 0")]
    [TestCase("3 * floor(exp(-((a - 1.507) / 0.001)^2) + 0.001)")]
    public void MeetsAPeakAtOneValue(string peak)
    {
        var points = Points($"let a = 1\n{Plane}\nlet g = 4 - x - 0.01 * y^2 - ({peak})", "[for i in 400..650 -> 1 + i / 1000]");

        Assert.That(points.Select(point => point.Beta), Is.EqualTo(points.Select((_, i) => i == 107 ? 1 : 4)).Within(1e-7));
    }

    // At that one value a dip opens near y = 2, where no search from the origin leads. The main design point does not move.
    [Test]
    public void MeetsARegionThatOpensAtOneValue()
    {
        var script = $"let a = 1\n{Plane}\nlet g = 4 - x - 9 * exp(-((a - 1.507) / 0.0001)^2 - 12 * (y - 2)^2)";

        var points = Points(script, "[for i in 400..650 -> 1 + i / 1000]");

        AssertAlike(points[107], Points(script, "[1.507]")[0], script);
        Assert.That(points[107].Beta, Is.LessThan(2));
    }

    // At that one value 1% of the loads come from far up, and fail for certain. Elsewhere β = 4/√2.
    [Test]
    public void MeetsADistributionThatChangesAtOneValue()
    {
        const string Script = """
            let a = 1
            let far = 30 * exp(-((a - 1.207) / 0.0001)^2)
            let R ~ Normal(4, 1)
            let S ~ Mixture([Normal(0, 1); Normal(far, 1)], weights = [0.99; 0.01])
            let g = R - S
            """;

        var points = Points(Script, "[for i in 0..250 -> 1 + i / 1000]");

        AssertAlike(points[207], Points(Script, "[1.207]")[0], Script);
        Assert.That(points[207].Pf, Is.GreaterThan(0.005));
        Assert.That(points.Where((_, i) => i != 207).Select(point => point.Beta), Is.All.EqualTo(4 / Math.Sqrt(2)).Within(1e-7));
    }

    // β = 4/√(2 − 2ρ). A correlation cannot be left open, so each value is bound again.
    [Test]
    public void SharesItsChecksOverACorrelation()
    {
        var points = Points($"let a = 0\n{Plane}\ncorr(x, y) = a\nlet g = exp(x + 4) - exp y", "[for i in 0..300 -> 0.1 + i / 2000]");

        Assert.That(points.Select(point => point.Beta),
            Is.EqualTo(points.Select((_, i) => 4 / Math.Sqrt(2 - (2 * (0.1 + (i / 2000.0)))))).Within(1e-7));
        Assert.That(points.Count(IsShared), Is.GreaterThan(200));
    }

    // The sd falls to 0 at the last value but one, where its variable leaves the problem, and is wrong at the last.
    [Test]
    public void AVariableMayBecomeConstantAndThenWrong()
    {
        var script = $"let a = 1\n{Plane}\nlet z ~ Normal(0, a)\nlet g = 3 - x - z";

        var points = Analyse<SweepResult>(script, "sweep(g, vary = a, over = [for i in 0..201 -> (200 - i) / 1000])").Points;
        var valid = Analyse<SweepResult>(script, "sweep(g, vary = a, over = [for i in 0..200 -> i / 1000])").Points;

        Assert.That(points[^1].Result.Codes(), Does.Contain("invalid-value"));
        Assert.That(points.SkipLast(1).Concat(valid).Select(point => point.Result.Beta - (3 / double.Hypot(1, point.Value))),
            Is.All.EqualTo(0).Within(1e-9));
    }

    [Test]
    public void APlaneKeepsItsProof()
    {
        var points = Points($"let a = 1\n{Plane}\nlet g = 3 * a - x - y", "[for i in 0..300 -> 1 + i / 1000]");

        Assert.That(points.Select(point => point.IsNearest), Is.All.True);
    }

    [Test]
    public void AskingForAProofChecksEveryPoint()
    {
        var call = "sweep(g, vary = a, over = [for i in 0..200 -> 50 + i / 100], method = form(prove = true))";

        var points = Analyse<SweepResult>(LogNormalCable, call).Points;

        Assert.That(points.Select(point => ((FormResult)point.Result).IsNearest), Is.All.True);
    }

    // β = (a − b)/√(0.3² + 0.4²) for the difference of two normals, here in metres and inside a cube that keeps its sign.
    [Test]
    public void TwoConstantsWithUnitsOnAnyNumberOfThreads()
    {
        const string Script = """
            let a = 3<m>
            let b = 1000<mm>
            let R ~ Normal(a, 0.3<m>)
            let S ~ Normal(b, 400<mm>)
            sweep(R^3 - S^3, vary = [a; b], over = [[for i in 0..99 -> 3 + i / 500]; [1800; 1900; 2000]])
            """;

        var (one, three) = (On(threads: 1), On(threads: 3));

        Assert.That(three.Select(Figures), Is.EqualTo(one.Select(Figures)));
        Assert.That(one.Select(point => point.Result.Beta),
            Is.EqualTo(one.Select(point => (point.Values!["a"] - (point.Values["b"] / 1000)) / 0.5)).Within(1e-7));
        Assert.That(one.Count(point => IsShared(point.Result)), Is.GreaterThan(200));

        static IReadOnlyList<SweepPoint> On(int threads) =>
            ((SweepResult)ReliabilityDsl.Script.Run(Script, new RunOptions { Threads = threads }).Results[0]).Points;

        static (double?, long, double) Figures(SweepPoint point) =>
            (point.Result.Beta, point.Result.Evaluations, ((FormResult)point.Result).DesignPoint!["S"]);
    }

    private static Gen<string> AnyOf(string[] choices) => Gen.Int[0, choices.Length - 1].Select(i => choices[i]);

    private static bool IsShared(AnalysisResult result) => result.Converged && result.Evaluations < Searched;

    private static List<FormResult> Points(string script, string values) =>
        [.. Analyse<SweepResult>(script, $"sweep(g, vary = a, over = {values})").Points.Select(point => (FormResult)point.Result)];

    private static void AssertAlike(FormResult actual, FormResult expected, string script)
    {
        Assert.That(actual.Codes(), Is.EqualTo(expected.Codes()), script);
        Assert.That(Numbers(actual), Is.EqualTo(Numbers(expected)).Within(1e-7), script);

        static double[] Numbers(FormResult result) => result.Converged
            ? [result.Beta!.Value, .. result.DesignPoint!.Values, .. result.Alpha!.Values, .. result.Importance!.Values]
            : [];
    }
}
