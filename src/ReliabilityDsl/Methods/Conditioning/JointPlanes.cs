using ReliabilityDsl.Compilation;
using ReliabilityDsl.Execution;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Methods.DesignPoints;
using ReliabilityDsl.Methods.Logic;
using ReliabilityDsl.Methods.Systems;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.Conditioning;

/// <summary>
/// The first-order probability of failure together with conditions. A proof load moves failure far from g's own design point, so each
/// way to fail and the conditions are replaced by the planes that touch them at their joint design point.
/// </summary>
internal sealed class JointPlanes(int dimension, SearchSettings settings)
{
    // Each way to fail takes a search, and planes of its own for the conditions.
    private const int MostWays = 40;

    // A surface that does not pass through the joint design point is reached from there by Newton's steps.
    private const int MostSteps = 30;
    private const double LongestStep = 3;
    private const double OnSurface = 1e-9;
    private const double OnExpensiveSurface = 1e-2;

    // The planes' probability is of no use with a c.o.v. above this.
    private const double UselessCov = 0.1;

    private readonly GraphBuilder graph = new();
    private readonly List<double> betas = [];
    private readonly List<double[]> alphas = [];

    public long Evaluations { get; private set; }

    /// <summary>Of two margins over standard normal coordinates; null where the planes or their probability are not found.</summary>
    public double? Probability(Node failure, Node condition, RunContext context)
    {
        var ways = GraphWalk.InOrder([Sloped(failure)], node => node.Op != Op.Any).FindAll(node => node.Op != Op.Any);
        if (ways.Count > MostWays)
            return null;
        var gates = graph.Truth(false);
        foreach (var way in ways)
        {
            if (Linearised(graph.Apply(Op.All, way, condition)) is not { } planes)
                return null;
            gates = graph.Apply(Op.Any, gates, planes);
        }

        var (pf, cov) = new LinearSystem(gates, [.. betas], [.. alphas], isRough: false).Probability(context);
        return pf > 0 && cov < UselessCov ? pf : null;
    }

    // With `abs`, `min` and `max` taken apart, so that a band has a plane on each side.
    private Node Sloped(Node margin) => FailureLogic.Of(new LimitState(margin, dimension)).Sloped.Root;

    // The event's gates, over new planes.
    private Node? Linearised(Node margin)
    {
        var (point, _) = NearestPoint.Find(new LimitState(margin, dimension), settings, warmStart: null);
        Evaluations += point.Evaluations;
        var holdsAtOrigin = point.OriginValue < 0;
        if (!point.Converged && !holdsAtOrigin)
            return point.Failure is Results.SearchFailure.NoCrossing or Results.SearchFailure.NoVariables ? graph.Truth(false) : null;
        var structure = new SystemStructure(Sloped(margin));
        var first = betas.Count;
        foreach (var mode in structure.Members)
        {
            var (beta, alpha) = Plane(mode.Local, mode.Restrict(holdsAtOrigin ? new double[dimension] : point.U));
            if (double.IsNaN(beta))
                return null;
            betas.Add(beta);
            alphas.Add(mode.Extend(alpha, dimension));
        }

        return graph.Substitute(structure.Gates, node => node.Op == Op.Input ? graph.Input(first + node.Index) : null);
    }

    // α = −∇G/|∇G| and β = α·u + G/|∇G|, where the surface is met. One that is not met keeps the sign that it has at the start.
    private (double Beta, double[] Alpha) Plane(LimitState mode, double[] u)
    {
        var gradient = new double[u.Length];
        var atStart = mode.Value(u);
        for (var step = 0; step < MostSteps; step++)
        {
            Evaluations++;
            var distance = mode.Gradient(u, gradient) / Vectors.Norm(gradient);
            if (!double.IsFinite(distance))
                break;
            var alpha = Vectors.Scaled(-1, Vectors.Normalised(gradient));
            if (Math.Abs(distance) < (mode.IsExpensive ? OnExpensiveSurface : OnSurface))
                return (Vectors.Dot(alpha, u) + distance, alpha);
            u = Vectors.Plus(u, Math.Clamp(distance, -LongestStep, LongestStep), alpha);
        }

        return (atStart * double.PositiveInfinity, new double[u.Length]);
    }
}
