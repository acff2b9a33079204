using ReliabilityDsl.Compilation;
using ReliabilityDsl.Distributions;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Model;

namespace ReliabilityDsl.Methods.Budgets;

/// <summary>The work of evaluating a graph, in the units of a <see cref="Budget"/>.</summary>
internal static class Cost
{
    /// <summary>A gradient is about as much work as so many values.</summary>
    public const int ValuesPerGradient = 3;

    /// <summary>Of drawing one point and evaluating it in a block.</summary>
    public static double OfSample(LimitState limitState) => 8 + (2.5 * limitState.Dimension) + limitState.Nodes.Sum(InBlock);

    /// <summary>Of evaluating some graphs for one sample of a block.</summary>
    public static double OfGraphs(IEnumerable<Node> roots) => GraphWalk.InOrder(roots).Sum(InBlock);

    /// <summary>Of a value and a gradient at one point.</summary>
    public static double OfGradient(LimitState limitState) => OnePoint.Of(limitState).Gradient;

    /// <summary>Of a value alone.</summary>
    public static double OfValue(LimitState limitState) => OfGradient(limitState) / ValuesPerGradient;

    /// <summary>Of copying its graph, differentiating it and compiling both, which comes before the first gradient.</summary>
    public static double OfCompiling(LimitState limitState) => OfCompiling(limitState.Nodes.Count);

    /// <summary>The same of a graph with so many operations.</summary>
    public static double OfCompiling(int operations) => 2_000.0 * operations;

    /// <summary>Of the slopes of its functions, which are taken one point at a time even in a block.</summary>
    public static double OfScalarSlopes(LimitState limitState) => limitState.Nodes.Where(node => node.Op == Op.Call).Sum(WithSlope) / 3;

    /// <summary>Of one value of one of its functions at one point, on average.</summary>
    public static double OfCall(LimitState limitState) => OnePoint.Of(limitState).Call;

    // One point at a time no table helps, and a quantile with no closed form is a root to find.
    private static double WithSlope(Node call) => call.Function switch
    {
        MarginalMap { Distribution.HasQuickQuantile: true } => 400,
        MarginalMap => 5_000,
        PickedResult => 0,

        // One adjoint serves all its operands, but one point has no vector to share the work.
        MultiFunction => 100 + (30 * InBlock(call)),
        _ => 100 + (5 * call.Operands.Length * InBlock(call)),
    };

    private static double InBlock(Node node) => node.Op switch
    {
        Op.Constant or Op.Input => 0,
        Op.Dot => 0.2 * node.Operands.Length,
        Op.Divide or Op.Sqrt => 1,
        Op.Exp or Op.Log or Op.Sin or Op.Cos => 2,
        Op.Power or Op.Tan or Op.Tanh or Op.Sinh or Op.Cosh or Op.Asin or Op.Acos or Op.Atan or Op.Atan2 or Op.Erf => 5,
        Op.Phi or Op.InvPhi or Op.Gamma => 15,
        Op.Call when node.Function.Work is { } work => work,
        Op.Call when node.Function is MarginalMap { Distribution: { IsDiscrete: false } law } && NeedsFineTables(law) => 25,
        Op.Call when node.Function is { IsMapOfStandardNormal: true } or { IsStaircase: true } or ParameterGuard => 3,
        Op.Call => node.Function is IBlockFunction ? 150 : 2_000,
        _ => 0.3,
    };

    // A quantile that crowds against its bound, as a gamma's of small shape does, changes too fast for the coarse table.
    private static bool NeedsFineTables(Distribution law) => law.Memo.Get(() => CrowdsItsBound(law), nameof(CrowdsItsBound));

    private static bool CrowdsItsBound(Distribution law)
    {
        // The distance from the bound at |z| = 2, as a share of the median's.
        const double Crowded = 1e-4;
        var median = law.FromNormal(0);
        return law.FromNormal(-2) - law.Lower < Crowded * (median - law.Lower)
            || law.Upper - law.FromNormal(2) < Crowded * (law.Upper - median);
    }

    private sealed record OnePoint(double Gradient, double Call)
    {
        public static OnePoint Of(LimitState limitState) => limitState.Derived.Get(() => Of(limitState.Nodes));

        private static OnePoint Of(IReadOnlyList<Node> nodes)
        {
            var ofOperations = 400.0;
            var ofCalls = 0.0;
            var calls = 0;
            foreach (var node in nodes)
            {
                ofOperations += node.Op == Op.Call ? 0 : 12 * (1 + node.Operands.Length);
                ofCalls += node.Op == Op.Call ? WithSlope(node) : 0;
                calls += node.Op == Op.Call && node.Picked is null ? 1 : 0;
            }

            return new OnePoint(ofOperations + ofCalls, ofCalls / Math.Max(1, calls) / ValuesPerGradient);
        }
    }
}
