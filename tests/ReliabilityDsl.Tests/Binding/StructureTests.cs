using System.Xml.Linq;
using ReliabilityDsl.Reporting.Plots;
using ReliabilityDsl.Results;
using ReliabilityDsl.Tests.Cli;

namespace ReliabilityDsl.Tests.Binding;

internal sealed class StructureTests
{
    private const string Parts = "let s = { E = 200; A = 3; I = 2 }\nlet line = [(0, 0); (4, 0)]\n";

    // A leaning, braced frame with every kind of load.
    private const string Leaning = """
        let nodes = [(0, 0); (1, 3); (5, 4); (6, 0)]
        let section A I = { E = 200; A = A; I = I }
        let members = [beam(1, 2, section 3 2); beam(2, 3, section 4 5); beam(4, 3, section 3 1); bar(1, 3, { E = 100; A = 0.5 })]
        let loads = [pointLoad(2, 7, -2); pointMoment(3, 4); lineLoad(1, 1.5, 0); lineLoad(2, 0.5, -1); lineLoad(2, 0, -2)]
        let f = structure(nodes, members, [pinned 1; fixed 4], loads)
        """;

    // NumPy, with the usual 6 × 6 matrices turned into the global axes.
    [TestCase("displacements[2].x", 0.168378472418)]
    [TestCase("displacements[3].y", -0.050432311433)]
    [TestCase("displacements[3].rotation", 0.016625978102)]
    [TestCase("reactions[1].x", -6.040459931335)]
    [TestCase("reactions[1].moment", 0)]
    [TestCase("reactions[4].y", 10.130176339181)]
    [TestCase("reactions[4].moment", 9.657452175683)]
    [TestCase("members[2].start.N", -6.57315061497)]
    [TestCase("members[2].start.V", 1.01708968412)]
    [TestCase("members[2].start.M", 14.305432989716)]
    [TestCase("members[2].end.N", -5.57315061497)]
    [TestCase("members[2].end.V", -11.48291031588)]
    [TestCase("members[2].end.M", -7.27040897204)]
    [TestCase("members[4].N", 0.547154304409)]
    public void AgreesWithNumPy(string field, double expected) =>
        Assert.That(Scripts.Value("f." + field, Leaning), Is.EqualTo(expected).Within(1e-10));

    // With L = 4, EI = 400 and q = 3: qL²/8, 3qL²/32, −qL²/12, qL²/24, −qL⁴/8EI, 3qL/8 and −qL²/3.
    [TestCase("[pinned 1; roller 2]", "members[1].middle.M", 6)]
    [TestCase("[pinned 1; roller 2]", "members[1].at(0.25).M", 4.5)]
    [TestCase("[fixed 1; fixed 2]", "members[1].end.M", -4)]
    [TestCase("[fixed 1; fixed 2]", "members[1].middle.M", 2)]
    [TestCase("[fixed 1]", "displacements[2].y", -0.24)]
    [TestCase("[fixed 1; roller 2]", "reactions[2].y", 4.5)]
    [TestCase("[fixed 1; support(2, x = true, y = false, rotation = true)]", "members[1].start.M", -16)]
    public void ABeamHasItsClosedForms(string supports, string field, double expected)
    {
        var value = Scripts.Value($"structure(line, [beam(1, 2, s)], {supports}, [lineLoad(1, 0, -3)]).{field}", Parts);
        Assert.That(value, Is.EqualTo(expected).Within(1e-12));
    }

    // The tip deflects by PL³/3EI, whose logarithm is normal.
    [Test]
    public void ACantileverOfRandomLengthHasItsExactIndex()
    {
        var run = Scripts.Run("""
            let L ~ LogNormal(median = 2<m>, sigmaLn = 0.05)
            let P ~ LogNormal(median = 3<kN>, sigmaLn = 0.2)
            let I = 400<cm^4>
            let tip = structure([(0, 0); (0.6 * L, 0.8 * L)], [beam(1, 2, { E = 200<GPa>; A = 10<cm^2>; I = I })], [fixed 1],
                                [pointLoad(2, 0.8 * P, -0.6 * P)]).displacements[2]
            let g = 20<mm> - (0.8 * tip.x - 0.6 * tip.y)
            let r = form g
            let sized = design(g, vary = I, beta = 4)
            """);
        Assert.Multiple(() =>
        {
            Assert.That(run["r"].Beta, Is.EqualTo(Math.Log(2) / 0.25).Within(1e-6));
            Assert.That(((DesignResult)run["sized"]).Value, Is.EqualTo(200 * Math.E).Within(0.01).Percent);
        });
    }

    // 300 unknowns, and far from a mechanism though it is slender. The tip deflects by PL³/3EI.
    [Test]
    public void ALongCantileverIsSolved()
    {
        const string Cantilever =
            "structure([for i in 0..100 -> (i / 10, 0)], [for i in 1..100 -> beam(i, i + 1, s)], [fixed 1], [pointLoad(101, 0, -6)])";
        Assert.That(Scripts.Value(Cantilever + ".displacements[101].y", Parts), Is.EqualTo(-5).Within(1e-6));
    }

    [TestCase("line, [bar(1, 2, s)], [pinned 1], []", "mechanism", "node 2 can move in y")]
    [TestCase("line, [beam(1, 2, s)], [roller 1; roller 2], []", "mechanism", "move in x")]
    [TestCase("line, [bar(1, 2, s)], [pinned 1; roller 2], [pointMoment(2, 1)]", "mechanism", "node 2 can turn")]
    [TestCase("line @ [(9, 9)], [beam(1, 2, s)], [fixed 1], []", "mechanism", "node 3")]
    [TestCase("[(0, 0); (0.1, 0.7); (0.3, 2.1)], [bar(1, 2, s); bar(2, 3, s)], [pinned 1; pinned 3], []", "mechanism", "node 2")]
    [TestCase("[(0, 0); (X, 3)], [beam(1, 2, { s with E = X })], [pinned 1], []", "mechanism", "is a mechanism")]
    [TestCase("[for i in 0..80 -> (i, sin i)], [for i in 1..80 -> beam(i, i + 1, s)], [pinned 1], []", "mechanism", "is a mechanism")]
    [TestCase("line, [bar(1, 3, s)], [], []", "invalid-structure", "Member 1 names node 3, but the nodes are numbered 1 to 2.")]
    [TestCase("line, [bar(0, 1, s)], [], []", "invalid-structure", "node 0")]
    [TestCase("line, [bar(1, X, s)], [], []", "invalid-structure", "Member 1 names node X")]
    [TestCase("line, [bar(1, 2, s)], [pinned 1; pinned 1.5], []", "invalid-structure", "Support 2 names node 1.5")]
    [TestCase("line, [beam(1, 2, s)], [], [lineLoad(2, 0, 1)]", "invalid-structure", "Load 1 names member 2")]
    [TestCase("line, [bar(1, 2, s)], [], [lineLoad(1, 0, 1)]", "invalid-structure", "is a bar")]
    [TestCase("line, [bar(2, 2, s)], [], []", "invalid-structure", "no length")]
    [TestCase("line, [], [], []", "invalid-structure", "at least one member")]
    [TestCase("line, [bar(1, 2, { E = -X; A = 1 })], [], []", "invalid-structure", "negative stiffness")]
    [TestCase("[(0, 0); (4<m>, 0)], [beam(1, 2, s)], [fixed 1], []", "invalid-structure", "units of A")]
    [TestCase("line, [beam(1, 2, s)], [fixed 1], [pointLoad(2, 0, 1<kN>)]", "invalid-structure", "node 2")]
    [TestCase("line, [beam(1, 2, { E = 1; A = 1 })], [], []", "unknown-field", "`I`")]
    [TestCase("[(0, 0); (1, 2, 3)], [bar(1, 2, s)], [], []", "wrong-kind", "A pair")]
    public void IsRefusedAtTheScriptsOwnLine(string arguments, string code, string words)
    {
        var error = Scripts.Error($"{Parts}let X ~ Normal(2, 0.1)\nlet f = structure({arguments})");
        Assert.That(error.ToString(), Does.StartWith("script:4:").And.Contain($" {code}: ").And.Contain(words));
    }

    [Test]
    public void AMechanismInSomeSamplesIsUndefinedAndPlaced()
    {
        var run = Script.Run(Parts + """
            let Sound ~ Bernoulli(p = 0.9)
            let f = structure(line, [bar(1, 2, { s with A = Sound })], [pinned 1; roller 2], [pointLoad(2, 1, 0)])
            let r = mcs(1 - f.displacements[2].x, samples = 1000)
            """);
        Assert.That(run["r"].Warnings.Select(warning => warning.Message), Has.Some.Contains("mechanism").And.Contains("line 4"));
    }

    [Test]
    public void TheLibraryAndTheScriptKeepTheirNamesApart()
    {
        const string Hiding = Parts + "let sum, filter, linsolve, bar, support = 1, 2, 3, 4, 5";
        const string Tip = "structure(line, [beam(1, 2, s)], [fixed 1], [pointLoad(2, 300, 0)]).displacements[2].x";
        Assert.Multiple(() =>
        {
            Assert.That(Scripts.Value(Tip, Hiding), Is.EqualTo(2).Within(1e-12));
            Assert.That(Scripts.Error("print freedoms 1").Code, Is.EqualTo("unknown-name"));
        });
    }

    [Test]
    public void HelpFindsTheLibrary() =>
        Assert.That(Tool.Run("help", "lineLoad").Out, Does.Contain("lineLoad(member, x, y)").And.Contain("A uniform load"));

    [Test]
    public void TheFigureShowsNodesAndLoads()
    {
        var figure = new RunFigures(Scripts.Run(Leaning).Record).All.Single();
        var elements = XElement.Parse(figure.Svg).Elements().ToLookup(element => element.Name.LocalName);
        Assert.Multiple(() =>
        {
            Assert.That(figure.Name, Is.EqualTo("f-structure"));
            Assert.That(elements["circle"].Count(dot => dot.Attribute("r")!.Value == "3"), Is.EqualTo(4));
            Assert.That(elements["text"].Select(text => text.Value), Is.SupersetOf(["7", "1.5", "0.5", "1 + 2"]));
        });
    }

    [Test]
    public void RandomLoadsAreLabelledAndTheLibrarysRecordsAreNoConstants()
    {
        var run = Scripts.Run(Parts + """
            let H ~ Normal(3, 1)
            let members = [beam(1, 2, s)]
            let f = structure(line, members, [fixed 1], [pointLoad(2, -H / 2, H^2)])
            """).Record;
        var loads = run.Notes.OfType<StructureSketch>().Single().Loads;
        Assert.Multiple(() =>
        {
            Assert.That(loads.Select(load => (load.Sign, load.Label)), Is.EqualTo([(-1, "0.5 H"), (1, "≈ 9")]));
            Assert.That(run.Constants.Names, Is.EqualTo(["s", "line"]));
        });
    }

    [Test]
    public void ALabelStaysText()
    {
        var sketch = new StructureSketch(null, [(0, 0), (1, 0)], [new(1, 2, true)], [], [new(false, 2, Freedom.Y, 1, "<b>&\u0001")], 3);
        var svg = XElement.Parse(StructurePlot.Of(sketch)!.Svg);
        Assert.That(svg.Elements().Select(element => element.Value), Has.One.StartsWith("<b>&"));
    }
}
