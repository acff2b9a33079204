using CsCheck;
using ReliabilityDsl.Compilation;
using ReliabilityDsl.Compilation.Blocks;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Simd;

namespace ReliabilityDsl.Tests.Compilation.Blocks;

internal sealed class BlockProgramTests
{
    private const int Inputs = 4;

    // Those whose vector form has the scalar one's bits, so that no tolerance can hide a wrong column.
    private static readonly Op[] ExactOperations =
        [.. Enum.GetValues<Op>().Where(VectorPath.Fuses), Op.Gamma, Op.Dot, Op.Call];

    [Test]
    public void PassesAndFusedKernelsEqualScalarCodeOnRandomGraphs()
    {
        var random = PCG.Parse("0000000000aa");
        var recipes = Gen.Select(
            Gen.Int[0, ExactOperations.Length - 1].Select(i => ExactOperations[i]), Gen.Int[0, 1000].Array[20]).Array[1, 90];
        VectorPath[] paths = [.. VectorPath.Supported];
        for (var trial = 0; trial < 60; trial++)
        {
            var outputs = Build(recipes.Generate(random, null, out _));
            double[][] columns = [.. Enumerable.Range(0, Inputs).Select(i => Lanes.Between(-2, 3, 1 + (trial * 7), seed: i + trial))];
            var scalar = new ScalarProgram(outputs, Inputs);
            var expected = columns[0].Select((_, lane) => scalar.EvaluateAll([.. columns.Select(column => column[lane])])).ToList();
            var program = new BlockProgram(outputs, Inputs, path: paths[trial % paths.Length]);
            program = trial % 4 == 0 ? program.Compiled() : program;
            for (var i = 0; i < outputs.Length; i++)
                Lanes.AssertSameBits(
                    Lanes.Evaluate(program, i, columns), [.. expected.Select(row => row[i])], $"trial {trial}, output {i},");
        }
    }

    [Test]
    public void RowsOfATriangularMatrixEqualScalarSums([Values(6, 9, 43)] int size)
    {
        var graph = new GraphBuilder();
        Node[] inputs = [.. Enumerable.Range(0, size).Select(graph.Input)];
        Node[] rows =
            [.. Enumerable.Range(1, size).Select(length => graph.Dot(Lanes.Between(-1, 1, length, seed: length), inputs[..length]))];
        var root = graph.Dot(Lanes.Between(1, 2, size), rows);
        double[][] columns = [.. Enumerable.Range(0, size).Select(i => Lanes.Between(-3, 3, 300, seed: 100 + i))];
        columns[^1][5] = double.PositiveInfinity;

        var scalar = new ScalarProgram([root], size);
        var expected = Enumerable.Range(0, 300).Select(lane => scalar.Evaluate([.. columns.Select(column => column[lane])]));
        Assert.That(Lanes.OnEveryPath(root, columns), Is.EqualTo(expected).Within(1e-12));
    }

    [Test]
    public void EqualCorrelationsCostInProportionToTheVariables()
    {
        var problem = Scripts.Run("let X[1..60] ~ Normal(0, 1)\ncorr(X) = 0.3\nlet r = mcs(40 - sum X, samples = 1)")["r"].Problem!;
        double[][] columns = [.. Enumerable.Range(0, 60).Select(i => Lanes.Between(-3, 3, 1, seed: i))];

        var nodes = new BlockSchedule([problem.LimitState.Root]).Nodes;

        Assert.That(nodes.Sum(node => node.Operands.Length), Is.LessThan(12 * 60));
        Assert.That(Lanes.OnEveryPath(problem.LimitState.Root, columns)[0],
            Is.EqualTo(problem.LimitState.Value([.. columns.Select(column => column[0])])));
    }

    [Test]
    public void ALongSumOfDrawnInputsNeedsFewColumns()
    {
        var graph = new GraphBuilder();
        var sum = graph.Sum([.. Enumerable.Range(0, 10_000).Select(i => graph.Add(graph.Multiply(2, graph.Input(i)), 1))]);
        var program = new BlockProgram([sum], 10_000, drawsInputs: true);
        using var evaluator = program.Rent();

        evaluator.Run(3, new OwnNumber());

        Assert.That(program.Plan.ColumnCount, Is.LessThan(50));
        Assert.That(evaluator.Output()[2], Is.EqualTo(1e8), "the first n odd numbers add up to n²");
    }

    [Test]
    public void GraphsThatDifferInConstantsShareKernelsButNotValues()
    {
        var (first, second) = (Line(2, 3).Compiled(), Line(5, 7));
        Assert.That(second.Plan.Shapes.Single().Kernel, Is.Not.Null.And.SameAs(first.Plan.Shapes.Single().Kernel));
        Assert.That(Lanes.Evaluate(second, 0, [1, 2]), Is.EqualTo(new[] { 12.0, 17 }));

        static BlockProgram Line(double slope, double intercept)
        {
            var graph = new GraphBuilder();
            return new BlockProgram([graph.Add(graph.Multiply(slope, graph.Input(0)), intercept)], 1);
        }
    }

    [Test]
    public void AnExpensiveFunctionSeesNoPadding([Values] bool onBlocks)
    {
        var (graph, function) = (new GraphBuilder(), onBlocks ? new BlockDifference() : new Difference());
        var program = new BlockProgram([graph.Call(function, graph.Input(0), graph.Constant(1))], 1);
        Assert.That(Lanes.Evaluate(program, 0, [.. Enumerable.Repeat(4.0, 261)]), Is.All.EqualTo(3));
        Assert.That(function.Calls, Is.EqualTo(261));
    }

    private static Node[] Build((Op Op, int[] Picks)[] recipe)
    {
        var graph = new GraphBuilder();
        List<Node> nodes = [graph.Constant(0.75), graph.Constant(-2), .. Enumerable.Range(0, Inputs).Select(graph.Input)];
        foreach (var (op, picks) in recipe)
        {
            var x = Array.ConvertAll(picks, pick => nodes[pick % nodes.Count]);
            nodes.Add(op switch
            {
                Op.Select => graph.Select(x[0], x[1], x[2]),
                Op.Dot => graph.Sum(x[..(1 + (picks[0] % x.Length))]),
                Op.Call => graph.Call(picks[2] % 2 == 0 ? new Difference() : new BlockDifference(), x[0], x[1]),
                _ => op < Op.Add ? graph.Apply(op, x[0]) : graph.Apply(op, x[0], x[1]),
            });
        }

        return [nodes[0], nodes[2], .. nodes.Where((_, i) => i % 5 == 4), nodes[^1]];
    }

    private class Difference : GraphFunction
    {
        public int Calls { get; private set; }

        public override string Name => "a difference";

        public override bool IsExpensive => true;

        public override double Evaluate(ReadOnlySpan<double> arguments)
        {
            Calls++;
            return arguments[0] - arguments[1];
        }
    }

    private sealed class BlockDifference : Difference, IBlockFunction
    {
        public void Evaluate(ReadOnlySpan<ReadOnlyMemory<double>> arguments, Span<double> results)
        {
            for (var lane = 0; lane < results.Length; lane++)
                results[lane] = Evaluate([arguments[0].Span[lane], arguments[1].Span[lane]]);
        }
    }

    private sealed class OwnNumber : IColumnSource
    {
        public void Fill(int input, Span<double> column) => column.Fill(input);
    }
}
