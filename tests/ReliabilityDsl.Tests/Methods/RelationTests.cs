using ReliabilityDsl.KnownProblems.Relations;

namespace ReliabilityDsl.Tests.Methods;

/// <summary>A short run of the relations on generated problems. The benchmarks' <c>relations</c> command is the long one.</summary>
internal sealed class RelationTests
{
    private const double PlainSamples = 1e5;

    // Small problems, so that the run is quick: one with a closed form, a mixed one, a mixed one that seldom fails,
    // and one whose long sweep shares its checks.
    private static readonly int[] Seeds = [12, 4, 8, 3];

    private readonly List<Trial> trials = [.. Seeds.Select(seed => Trial.FromSeed(seed, PlainSamples, Timeout.InfiniteTimeSpan))];

    private static IEnumerable<string> Names => Relation.All.Select(relation => relation.Name);

    [TestCaseSource(nameof(Names))]
    public void Holds(string name)
    {
        var relation = Relation.All.Single(each => each.Name == name);

        var compared = trials.Count(relation.Check);

        Assert.That(compared, Is.Positive, "No problem gave it anything to compare.");
    }

    [Test]
    public void AWrongPfBreaksThem([Values("form", "solve", "importance", "bounds", "exhaustive")] string name)
    {
        // pf is Φ(−3) = 0.00135.
        var problem = new KnownProblems.GeneratedProblem(1, "let k = 1\nlet X ~ Normal(0, 1)\nlet g = 3 * k - X", 1, IsCondition: false);
        var trial = new Trial(problem, exactPf: 0.005, PlainSamples, Timeout.InfiniteTimeSpan);

        Assert.That(
            () => Relation.All.Single(each => each.Name == name).Check(trial),
            Throws.TypeOf<BrokenRelationException>().With.Message.Contains("let g = 3 * k - X"));
    }
}
