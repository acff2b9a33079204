using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Methods.Systems;

/// <summary>
/// A system's gates as a binary decision diagram. Each decision asks whether one mode has failed, and no path asks twice, so that for
/// independent modes P = pᵢ·P(given that i fails) + (1 − pᵢ)·P(given that it holds).
/// </summary>
/// <remarks>Later modes are asked about first. That gives n decisions for n modes in series, and k·(n − k + 1) for k out of n.</remarks>
internal sealed class DecisionDiagram
{
    /// <summary>How many cases are worked out side by side.</summary>
    public const int Lanes = 4;

    // The two ends of every path.
    private const int Safe = 0;
    private const int Failed = 1;

    // Some systems have no small diagram. This many joins take a fraction of a second.
    private const int MostJoins = 200_000;

    // Each stands after the two that it leads to.
    private readonly List<Decision> decisions = [new(-1, Safe, Safe), new(-1, Failed, Failed)];
    private readonly Dictionary<Decision, int> places = [];
    private readonly Dictionary<Join, int> joins = [];

    // The decisions that the whole system leads to, laid out for its probability: the mode of each, and its two ways on.
    private int[] modes = [];
    private int[] ifSafe = [];
    private int[] ifFailed = [];
    private double[] given = [];

    /// <summary>How many decisions one probability takes.</summary>
    public int Size => modes.Length;

    /// <summary>The diagram of "and" and "or" gates over inputs; null if it would be too large.</summary>
    public static DecisionDiagram? Of(Node gates)
    {
        var diagram = new DecisionDiagram();
        var images = new NodeMap<int>();
        foreach (var node in GraphWalk.InOrder([gates]))
        {
            if (node.Op is not (Op.Input or Op.Any or Op.All) || diagram.joins.Count > MostJoins)
                return null;
            images[node] = node.Op == Op.Input
                ? diagram.PlaceOf(new Decision(node.Index, Safe, Failed))
                : diagram.Joined(node.Op, images[node[0]], images[node[1]]);
        }

        if (diagram.joins.Count > MostJoins)
            return null;
        diagram.LayOut(images[gates]);
        return diagram;
    }

    /// <summary>The system's probability of failure in each lane. One thread may ask at a time.</summary>
    /// <param name="ofMode">The probabilities of independent modes: every lane of the first, then of the second, and so on.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<double> Probabilities(double[] ofMode)
    {
        var ofModes = MemoryMarshal.Cast<double, Vector256<double>>(ofMode.AsSpan());
        var ofDecisions = MemoryMarshal.Cast<double, Vector256<double>>(given.AsSpan());
        ofDecisions[Failed] = Vector256<double>.One;
        for (var place = Failed + 1; place < ofDecisions.Length; place++)
        {
            var p = ofModes[modes[place]];
            ofDecisions[place] = (p * ofDecisions[ifFailed[place]]) + ((Vector256<double>.One - p) * ofDecisions[ifSafe[place]]);
        }

        return given.AsSpan(^Lanes);
    }

    // The gates on the way to the top leave decisions that it does not need.
    private void LayOut(int top)
    {
        var isNeeded = new bool[top + 1];
        isNeeded[top] = isNeeded[Safe] = isNeeded[Failed] = true;
        var count = 0;
        for (var place = top; place >= 0; place--)
        {
            if (!isNeeded[place])
                continue;
            isNeeded[decisions[place].IfSafe] = isNeeded[decisions[place].IfFailed] = true;
            count++;
        }

        modes = new int[count];
        ifSafe = new int[count];
        ifFailed = new int[count];
        given = new double[count * Lanes];
        var moved = new int[top + 1];
        for (int place = 0, next = 0; place <= top; place++)
        {
            if (!isNeeded[place])
                continue;
            modes[next] = decisions[place].Mode;
            ifSafe[next] = moved[decisions[place].IfSafe];
            ifFailed[next] = moved[decisions[place].IfFailed];
            moved[place] = next++;
        }
    }

    // Past the limit on joins this returns at once, with a value that is never used.
    private int Joined(Op gate, int a, int b)
    {
        if (a > b)
            return Joined(gate, b, a);
        if (a == b || joins.Count > MostJoins)
            return a;
        if (a is Safe or Failed)
            return (a == Failed) == (gate == Op.Any) ? a : b;
        var join = new Join(gate, a, b);
        if (joins.TryGetValue(join, out var known))
            return known;
        var mode = Math.Max(decisions[a].Mode, decisions[b].Mode);
        var whenSafe = Joined(gate, After(a, mode, hasFailed: false), After(b, mode, hasFailed: false));
        var whenFailed = Joined(gate, After(a, mode, hasFailed: true), After(b, mode, hasFailed: true));
        return joins[join] = whenSafe == whenFailed ? whenSafe : PlaceOf(new Decision(mode, whenSafe, whenFailed));
    }

    private int After(int place, int mode, bool hasFailed) =>
        decisions[place].Mode != mode ? place : hasFailed ? decisions[place].IfFailed : decisions[place].IfSafe;

    private int PlaceOf(Decision decision)
    {
        if (places.TryAdd(decision, decisions.Count))
            decisions.Add(decision);
        return places[decision];
    }

    private sealed record Decision(int Mode, int IfSafe, int IfFailed);

    private sealed record Join(Op Gate, int A, int B);
}
