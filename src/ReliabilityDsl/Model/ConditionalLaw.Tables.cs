using ReliabilityDsl.Compilation.Blocks;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Simd;

namespace ReliabilityDsl.Model;

internal sealed partial class ConditionalLaw
{
    /// <summary>With a random scale or location beside the shape, blocks of samples move and stretch a tabulated standard law.</summary>
    private sealed class Rescaled(ConditionalLaw law, ConditionalMap map) : PerSample(law), IHasApproximation
    {
        // An infinite x comes from an infinite parameter, which is for the family to judge.
        public Node Approximation(GraphBuilder graph, Node[] operands)
        {
            var x = map(graph, operands[0], operands[1..]);
            return graph.Where(graph.Add(graph.Apply(Op.Abs, x), -double.MaxValue), x);
        }
    }

    /// <summary>With one random parameter, blocks of samples read x from a table over z and that parameter.</summary>
    private sealed class Tabulated : PerSample, IBlockFunction
    {
        private readonly int random;
        private readonly double[] constants;
        private readonly SurfaceTable table;

        public Tabulated(ConditionalLaw law)
            : base(law)
        {
            random = Array.FindIndex(law.Operands, operand => !operand.IsConstant);
            constants = Array.ConvertAll(law.Operands, operand => operand.IsConstant ? operand.Value : double.NaN);
            table = new SurfaceTable(parameter =>
                law.Given([.. constants[..random], parameter, .. constants[(random + 1)..]]) is { } distribution
                    ? distribution.FromNormal
                    : _ => double.NaN);
        }

        public void Evaluate(ReadOnlySpan<ReadOnlyMemory<double>> arguments, Span<double> results)
        {
            var scores = arguments[0].Span;
            var parameters = arguments[1 + random].Span;
            for (var lane = 0; lane < results.Length; lane++)
                results[lane] = table.At(scores[lane], parameters[lane]);

            // A caller may have put other values in place of the constants, and the table does not hold for those.
            for (var i = 0; i < constants.Length; i++)
            {
                var values = arguments[1 + i].Span;
                for (var lane = 0; i != random && lane < results.Length; lane++)
                    results[lane] = values[lane] == constants[i] ? results[lane] : double.NaN;
            }

            this.FillUndefined(arguments, results);
        }
    }
}
