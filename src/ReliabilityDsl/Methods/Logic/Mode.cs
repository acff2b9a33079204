using ReliabilityDsl.Compilation;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.Logic;

/// <summary>One margin of a system, as a limit state over just the coordinates that it uses.</summary>
internal sealed class Mode
{
    // The direction of each coordinate of Local among the Coordinates; null where they are the same.
    private readonly List<double[]>? basis;

    /// <param name="margin">Its graph.</param>
    /// <param name="whole">The limit state that it is part of. If it is all of that, they share their derivatives.</param>
    /// <param name="mayTurn">Whether <see cref="Local"/> may be over the <see cref="FewestCoordinates"/> instead of its own.</param>
    public Mode(Node margin, LimitState? whole = null, bool mayTurn = false)
    {
        Margin = margin;
        var nodes = GraphWalk.InOrder([margin]);
        Coordinates = [.. nodes.FindAll(node => node.Op == Op.Input).ConvertAll(node => node.Index)];
        Array.Sort(Coordinates);
        IsLinear = nodes.TrueForAll(IsLinearStep);
        var turned = mayTurn ? FewestCoordinates.Of(nodes, Coordinates) : null;
        basis = turned?.Basis;
        Local = turned?.Local ?? (whole?.Root == margin && whole.Dimension == Coordinates.Length ? whole : OverOwnCoordinates());
    }

    /// <summary>Its graph over the coordinates of the whole problem.</summary>
    public Node Margin { get; }

    /// <summary>The coordinate of the whole problem that each of its own stands for, rising.</summary>
    public int[] Coordinates { get; }

    public LimitState Local { get; }

    /// <summary>Whether it is a plane in standard normal space.</summary>
    public bool IsLinear { get; }

    /// <summary>Its own coordinates of a point of the whole problem.</summary>
    public double[] Restrict(double[] u)
    {
        var own = Array.ConvertAll(Coordinates, i => u[i]);
        return basis is null ? own : [.. basis.Select(axis => Vectors.Dot(axis, own))];
    }

    /// <summary>A vector over its own coordinates as one of the whole problem.</summary>
    public double[] Extend(ReadOnlySpan<double> local, int dimension)
    {
        var u = new double[dimension];
        if (basis is not null)
        {
            var own = new double[Coordinates.Length];
            for (var k = 0; k < basis.Count; k++)
                Vectors.Accumulate(own, local[k], basis[k]);
            local = own;
        }

        for (var i = 0; i < Coordinates.Length; i++)
            u[Coordinates[i]] = local[i];
        return u;
    }

    /// <summary>Whether a node is linear in its operands. A graph is linear if all its nodes are.</summary>
    public static bool IsLinearStep(Node node) => node.Op switch
    {
        Op.Constant or Op.Input or Op.Add or Op.Subtract or Op.Negate or Op.Dot => true,
        Op.Multiply => node[0].IsConstant || node[1].IsConstant,
        Op.Divide => node[1].IsConstant,
        _ => false,
    };

    private LimitState OverOwnCoordinates()
    {
        var graph = new GraphBuilder();
        var local = graph.Substitute(Margin, node => node.Op == Op.Input ? graph.Input(Array.BinarySearch(Coordinates, node.Index)) : null);
        return new LimitState(local, Coordinates.Length);
    }
}
