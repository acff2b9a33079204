using ReliabilityDsl.Compilation;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.DesignPoints;
using ReliabilityDsl.Methods.Logic;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.FirstOrder;

/// <summary>The design point of a system that is not in series: the nearest point at which all the modes of some cut set fail.</summary>
internal static class JointDesignPoint
{
    // The work allowed for finding a start: about a fifth of a second.
    private const double SurveyWork = 2e8;

    // Every gate is a branch for the search to choose, and at the design point of "k out of n" most of them tie. Past so many gates,
    // one cut set is searched at a time.
    private const int MostGates = 60;
    private const int MostCutSets = 8;

    // The point of a cut set lies inside another if the system has failed already at this share of the way to it.
    private const double JustShort = 0.999;

    /// <summary>The design point, and a rough one for each way to fail that was met.</summary>
    public static (DesignPoint Point, List<double[]> All) Find(LimitState limitState, SearchSettings settings)
    {
        var profile = SearchProfile.For(limitState);
        var survey = new DesignPointSurvey(limitState, settings.Cancellation);
        var budget = new Budget(profile.JointSurveyEvaluations, SurveyWork);
        survey.Run(budget, furtherStarts: 0);
        settings = settings with { Start = survey.Points.MinBy(Vectors.Norm), ScanWidely = false };
        var isLarge = profile.LooksForOtherPoints && FailureLogic.Of(limitState).Gates.Count > MostGates;
        var point = isLarge && limitState.Value(new double[limitState.Dimension]) > 0
            ? ByCutSets(limitState, settings)
            : DesignPointSearch.FindRewritten(limitState, settings);
        List<double[]> all = point.Converged ? [point.U, .. survey.Points] : [.. survey.Points];
        return (point with { Evaluations = point.Evaluations + budget.Evaluations }, all);
    }

    // Searches the cut set that governs at the start. It then turns to any other that the point lies inside, or that needs less
    // of the modes' own variables, for as long as that comes nearer.
    private static DesignPoint ByCutSets(LimitState limitState, SearchSettings settings)
    {
        var logic = FailureLogic.Of(limitState);
        var start = settings.Start ?? new double[limitState.Dimension];
        var point = Search(CutSets.Governing(logic, logic.ValuesAt(start)), start);
        var evaluations = point.Evaluations;
        for (var i = 0; i < MostCutSets && point.Converged; i++)
        {
            var justShort = Vectors.Scaled(JustShort, point.U);
            var isInside = limitState.Value(justShort) < 0;
            var next = Search(CutSets.Governing(logic, isInside ? logic.ValuesAt(justShort) : OwnDistances(logic, point.U)), justShort);
            evaluations += next.Evaluations;
            if (next.Converged && next.Beta < JustShort * point.Beta)
                point = next;
            else
                return (isInside ? next with { Failure = SearchFailure.Stalled } : Nearer(point, next)) with { Evaluations = evaluations };
        }

        return point with { Failure = SearchFailure.Stalled, Evaluations = evaluations };

        DesignPoint Search(Node[] cut, double[] from)
        {
            var graph = new GraphBuilder();
            var allFail = new LimitState(cut.Aggregate((a, b) => graph.Apply(Op.All, a, b)), limitState.Dimension);
            return DesignPointSearch.FindRewritten(allFail, settings with { Start = from }) with { IsOfRewrittenG = true };
        }
    }

    private static DesignPoint Nearer(DesignPoint point, DesignPoint other) => other.Converged && other.Beta < point.Beta ? other : point;

    // How far each mode's own variables must go to fail it, while those that modes share stay as they are at u; and the gates of that.
    private static Dictionary<Node, double> OwnDistances(FailureLogic logic, double[] u)
    {
        var users = new int[u.Length];
        foreach (var coordinate in logic.Margins.SelectMany(margin => logic.ModeOf(margin).Coordinates))
            users[coordinate]++;
        double[] shared = [.. u.Select((value, i) => users[i] > 1 ? value : 0)];
        var distances = new Dictionary<Node, double>();
        foreach (var margin in logic.Margins)
        {
            var mode = logic.ModeOf(margin);
            var gradient = new double[mode.Coordinates.Length];
            var value = mode.Local.Gradient(mode.Restrict(shared), gradient);
            var ownSlope = Vectors.Norm([.. gradient.Where((_, i) => users[mode.Coordinates[i]] == 1)]);
            var distance = value / (ownSlope > 0 ? ownSlope : Vectors.Norm(gradient));
            distances[margin] = double.IsNaN(distance) ? double.PositiveInfinity : distance;
        }

        foreach (var gate in logic.Gates)
            distances[gate] = Operations.Apply(gate.Op, distances[gate[0]], distances[gate[1]]);
        return distances;
    }
}
