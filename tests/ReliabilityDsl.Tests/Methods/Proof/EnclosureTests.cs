using CsCheck;
using ReliabilityDsl.Compilation;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.Proof;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Tests.Graph;

namespace ReliabilityDsl.Tests.Methods.Proof;

/// <summary>Every claim of the proofs, against the values of random graphs at random points.</summary>
internal sealed class EnclosureTests
{
    private const int Dimension = RandomGraphs.Dimension;

    // Ends on a grid meet the zeros, poles and steps of the graphs exactly.
    private static readonly Gen<Cell> Boxes = Gen.Select(Gen.Int[-12, 11], Gen.Int[-6, 3]).Array[Dimension].Select(sides => new Cell(
        [.. sides.Select(side => side.Item1 / 4.0)], [.. sides.Select(side => (side.Item1 / 4.0) + Math.ScaleB(1, side.Item2))], []));

    private static readonly Gen<(Node Root, Cell Box, int Seed)> Cases = Gen.Select(RandomGraphs.Any, Boxes, Gen.Int);

    [Test]
    public void NoValueIsOutsideItsEnclosure() => Seeded.Check(Cases, "0000000000e1", 6_000, sample =>
    {
        var graph = new BoxEvaluator([sample.Root]);
        graph.Enclose(sample.Box);
        var program = new ScalarProgram(graph.Nodes, Dimension);
        foreach (var values in PointsIn(sample.Box, sample.Seed, 25).Select(u => program.EvaluateAll(u)).Where(IsInRange))
        {
            foreach (var (slot, value) in values.Index())
            {
                var range = graph.Ranges[slot];
                var holds = double.IsNaN(value) ? range.MayBeUndefined : range.Contains(value);
                if (!holds)
                    Assert.Fail($"{Show(graph.Nodes[slot])} is {value:R}, outside {range.Low:R} to {range.High:R}.");
            }
        }
    });

    [Test]
    public void NoPointIsOutsideItsHalfSpace() => Seeded.Check(Cases, "0000000000e2", 4_000, sample =>
    {
        var graph = new BoxEvaluator([sample.Root]);
        var linear = new LinearBounds(graph, Dimension);
        var program = new ScalarProgram(graph.Nodes, Dimension);
        var points = PointsIn(sample.Box, sample.Seed, 25).ToList();
        graph.Enclose(sample.Box);
        graph.EvaluateAt(points[0]);
        var root = graph.SlotOf(sample.Root);
        foreach (var isBelow in new[] { true, false })
        {
            var inequality = new Inequality(root, double.IsFinite(graph.Values[root]) ? graph.Values[root] : 0, isBelow);
            var side = linear.Of(inequality);
            var outside = points.Where(u => program.EvaluateAll(u) is var values && IsInRange(values) && inequality.HoldsAt(values[root]))
                .Where(u => side.At(u) > 0);
            Assert.That(outside, Is.Empty, () => Show(sample.Root));
        }
    });

    [Test]
    public void EveryFailureIsInOneCellAndUnderItsEnvelope() => Seeded.Check(Cases, "0000000000e3", 500, sample =>
    {
        var limitState = new LimitState(sample.Root, Dimension);
        var partition = new Partition(limitState);
        partition.Refine(new Budget(0, 4e5), share: 0, CancellationToken.None);
        var all = new ScalarProgram(limitState.Nodes, Dimension);
        foreach (var u in PointsIn(Cell.Cube(Dimension, 3), sample.Seed, 60).Where(u => IsInRange(all.EvaluateAll(u))))
        {
            var g = limitState.Value(u);
            var holding = partition.UndecidedCells.Concat(partition.FailedCells).Where(each => Holds(each.Cell, u)).ToList();
            var isRight = holding switch
            {
                [] => g >= 0,
                [{ Fails: true }] => g < 0,
                [{ Envelope: var envelope }] => g >= 0 || Vectors.Dot(envelope.Tilt, u) >= envelope.Offset,
                _ => false,
            };
            Assert.That(isRight, () => $"{Show(sample.Root)} is {g:R} at {string.Join(", ", u)}, in {holding.Count} cells.");
        }

        bool Holds(Cell cell, double[] u) =>
            u.Index().All(x => x.Item >= cell.Low[x.Index] && x.Item < cell.High[x.Index])
            && cell.Cuts.All(cut => cut.HoldsAt(new ScalarProgram([partition.NodeOf(cut)], Dimension).Evaluate(u)));
    });

    [Test]
    public void AnEndMovesOnlyIfItWasRounded()
    {
        var tenth = Enclosure.Point(1) / new Enclosure(10, 20);
        Assert.Multiple(() =>
        {
            Assert.That(Enclosure.Point(5) - new Enclosure(1, 5), Is.EqualTo(new Enclosure(0, 4)));

            // The doubles 0.1 and 0.05 are both a little above those fractions.
            Assert.That((tenth.Low, tenth.High), Is.EqualTo((Math.BitDecrement(0.05), 0.1)));
        });
    }

    // The proofs are of real numbers, where nothing overflows or underflows, nor is rounded to the end of a function's range.
    private static bool IsInRange(double[] values) => !Array.Exists(values, value => Math.Abs(value) is > 1e15 or (> 0 and < 1e-15));

    private static IEnumerable<double[]> PointsIn(Cell box, int seed, int count)
    {
        var random = new Random(seed);
        return Enumerable.Range(0, count).Select(_ =>
            box.Low.Zip(box.High, (low, high) => double.Lerp(low, high, random.NextDouble())).ToArray());
    }

    private static string Show(Node node) => node.Op switch
    {
        Op.Constant => FormattableString.Invariant($"{node.Value}"),
        Op.Input => FormattableString.Invariant($"u{node.Index}"),
        _ => $"{(node.Op == Op.Call ? node.Function.Name : node.Op)}({string.Join(", ", node.Operands.Select(Show))})",
    };
}
