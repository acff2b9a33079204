using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Variance;

/// <summary>
/// Shapley effects: the variance that is explained on learning an input, averaged over all orders of learning the inputs.
/// </summary>
/// <remarks>
/// With the set S of inputs kept and the others redrawn, L(S) = Σ w(y − y_S)² estimates twice the variance that S leaves unexplained.
/// Along an order, input i is credited with [L(S) − L(S ∪ i)]/L(∅), where S are those before it. The credits of every order sum to 1.
/// </remarks>
internal sealed class ShapleyScheme(IReadOnlyList<string> names) : IndexScheme
{
    // With up to so many inputs, every set is evaluated. With more, each block takes a random order and its reverse.
    private const int MostForAllSets = 6;

    // A block has one order, so blocks are then small.
    private const int LanesOfOrder = 32;

    public override int Count => names.Count;

    public override long EvaluationsPerPair => TakesAllSets ? 1L << Count : 2L * Count;

    public override int MostLanes => TakesAllSets ? base.MostLanes : LanesOfOrder;

    public override VarianceResult Blank => new ShapleyResult();

    private bool TakesAllSets => Count <= MostForAllSets;

    public override void Add(Pairs pairs, IndexSums sums, bool isOfRareEvent)
    {
        var whole = Loss(pairs, pairs.Fresh.Values);
        if (TakesAllSets)
        {
            AddAllSets(pairs, sums, whole);
            return;
        }

        int[] order = [.. Enumerable.Range(0, Count).OrderBy(_ => pairs.Random.NextBits())];
        AddOrder(pairs, sums, whole, order);
        Array.Reverse(order);
        AddOrder(pairs, sums, whole, order);
    }

    public override VarianceResult Result(double[] estimates, double[] halfWidths) => new ShapleyResult
    {
        Shares = new NamedValues(names, estimates),
        SharesCi95 = Intervals(names, estimates, halfWidths),
    };

    private static void AddOrder(Pairs pairs, IndexSums sums, double whole, int[] order)
    {
        pairs.KeepAll(false);
        var before = whole;
        foreach (var input in order)
        {
            pairs.Keep(input, true);
            var after = input == order[^1] ? 0 : PresentLoss(pairs);
            sums.Add(input, before - after, whole);
            before = after;
        }
    }

    private static double PresentLoss(Pairs pairs)
    {
        pairs.Evaluate(pairs.Scratch);
        return Loss(pairs, pairs.Scratch);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Loss(Pairs pairs, double[] redrawn)
    {
        var original = pairs.Original.Values.AsSpan(0, pairs.Count);
        var weights = pairs.Weights;
        var loss = 0.0;
        for (var lane = 0; lane < original.Length; lane++)
        {
            var gap = original[lane] - redrawn[lane];
            loss += weights[lane] * gap * gap;
        }

        return loss;
    }

    // A set is the bits of a number. Of all orders of n inputs, a share of 1/(n·C(n − 1, |S|)) has just the set S before input i.
    private void AddAllSets(Pairs pairs, IndexSums sums, double whole)
    {
        var losses = new double[1 << Count];
        losses[0] = whole;
        for (var set = 1; set < losses.Length - 1; set++)
        {
            for (var input = 0; input < Count; input++)
                pairs.Keep(input, (set & (1 << input)) != 0);
            losses[set] = PresentLoss(pairs);
        }

        for (var input = 0; input < Count; input++)
        {
            var credit = 0.0;
            for (var set = 0; set < losses.Length; set++)
            {
                var size = BitOperations.PopCount((uint)set);
                if ((set & (1 << input)) == 0)
                    credit += (losses[set] - losses[set | (1 << input)]) / (Count * SpecialFunctions.Binomial(Count - 1, size));
            }

            sums.Add(input, credit, whole);
        }
    }
}
