using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Tests.Graph;

internal sealed class SharingTests
{
    [Test]
    public void ATwinIsFoundHoweverRecentOrOldItIs()
    {
        var graph = new GraphBuilder();
        var first = Chain();
        var size = graph.Size;
        Assert.That(Chain(), Is.SameAs(first));
        Assert.That(graph.Size, Is.EqualTo(size));
        Assert.That(GraphWalk.InOrder([first]), Has.Count.EqualTo(1 + (4 * 3000)));

        // Each link has a constant, a sum, its sine and the square of that. The sine is asked for twice.
        Node Chain() => Enumerable.Range(2, 3000).Aggregate(graph.Input(0), (x, i) =>
            graph.Multiply(graph.Apply(Op.Sin, graph.Add(x, i)), graph.Apply(Op.Sin, graph.Add(x, i))));
    }

    [Test]
    public void AGraphThatIsRebuiltUnchangedIsTakenOverWithItsTwinsMerged()
    {
        var one = new GraphBuilder();
        var other = new GraphBuilder();
        var sine = one.Apply(Op.Sin, one.Input(0));
        var graph = new GraphBuilder();
        var images = graph.Substitute([sine, other.Apply(Op.Sin, other.Input(0))], _ => null);
        Assert.That(images, Is.All.SameAs(sine));
        Assert.That(graph.Apply(Op.Sin, graph.Input(0)), Is.SameAs(sine));
    }
}
