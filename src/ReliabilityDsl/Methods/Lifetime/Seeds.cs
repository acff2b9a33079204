using ReliabilityDsl.Execution;
using ReliabilityDsl.Methods.DesignPoints;
using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Methods.RareEvents.Proposals;
using ReliabilityDsl.Methods.Solve;
using ReliabilityDsl.Model;
using ReliabilityDsl.Model.Processes;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.Lifetime;

/// <summary>The first tilts: one at each design point of a <see cref="StandIn"/> for each window of time and each set of pulses.</summary>
internal sealed class Seeds
{
    // The stand-in for the whole life is solved only for its regions, so roughly, and with no more work than this.
    private const double RoughCov = 0.1;
    private const double MostWork = 3e9;

    // Sets of pulses that act together are taken smallest first, up to this many.
    private const int MostPulseSets = 16;

    // A dip that lasts less than this part of its window gets a window of its own.
    private const double NarrowDip = 0.125;

    // Whether the time of a dip is random is tried on so many structures.
    private const int Probes = 4;

    // The most design points of one stand-in that are taken. Two that are this near are one, and one this far out is of no use.
    private const int MostPoints = 8;
    private const double SamePoint = 0.5;
    private const double Farthest = 12;

    // A load's extreme over fewer values than this is too near one value to need a stand-in of each.
    private const double FewValues = 5;

    private readonly LifeModel model;
    private readonly RunContext context;
    private readonly List<Load[]> pulseSets;
    private readonly List<(double From, double To, double Worst, bool Moves)> windows = [];
    private readonly double worstMoment;

    public Seeds(LifeModel model, RunContext context)
    {
        this.model = model;
        this.context = context with { Progress = null, WarmStart = null };
        pulseSets = PulseSets();
        var moments = new WorstMoment(model).Of(model.FixedPartsAt(new double[model.Fixed.Dimension]));
        double[] ends = [.. Marks.LadderOf(model.Life).Prepend(0).Distinct()];
        foreach (var (from, to) in ends.Zip(ends.Skip(1)))
        {
            var dip = moments.Within(from, to);
            windows.Add((from, to, dip.Time, false));
            if (model.Loads.Count > 0 && dip.To - dip.From < NarrowDip * (to - from))
                windows.Add((dip.From, dip.To, dip.Time, false));
        }

        // A short dip whose time is random must be followed from one history to the next.
        var typical = moments.Within(model.Life.Survived, model.Until - (2 * model.Slack));
        worstMoment = typical.Time;
        var isNarrow = typical.To - typical.From < NarrowDip * NarrowDip * (model.Until - model.Life.Survived);
        if (isNarrow && model.Loads.Count > 0 && Enumerable.Range(0, Probes).Any(IsElsewhere))
            windows.Add((typical.From, typical.To, typical.Time, true));

        bool IsElsewhere(int probe)
        {
            var u = new double[model.Fixed.Dimension];
            new RandomStream(probe).FillNormals(u);
            var dip = moments.Of(model.FixedPartsAt(u)).Within(model.Life.Survived, model.Until - (2 * model.Slack));
            return dip.Time < typical.From || dip.Time > typical.To;
        }
    }

    /// <summary>What <c>solve</c> made of the stand-in for the whole life.</summary>
    public SolveResult Survey { get; private set; } = new();

    /// <summary>Its regions and its samples of them.</summary>
    public RegionTilts Found { get; private set; } = null!;

    /// <summary>Whether it found failure there, and confirmed that it had missed no region.</summary>
    public bool IsConfirmed { get; private set; }

    /// <summary>Has <c>solve</c> search the whole life, with its proofs and its checks for regions that no slope leads to.</summary>
    public void Search(LifePlan? plan, long seed)
    {
        var end = model.Until - (2 * model.Slack);
        double[] times = model.HasTime ? [model.Life.Survived, worstMoment, end, double.NaN] : [0];
        var extreme = plan is null ? null : Extremes(plan, model.Until).FirstOrDefault();
        var standIn = new StandIn(model, times, pulseSets, extreme);
        var settings = new RareSettings(Cov: RoughCov, Seed: seed) { Work = MostWork, ComparesWithForm = false };
        var answer = AutoSolver.FindAnswer(standIn.Problem, settings, context);
        var (found, support) = answer;
        Found = new RegionTilts(standIn, found.Regions, answer.Failures);
        IsConfirmed = VerdictRule.IsBorneOut(support) && found.Pf > 0;

        // The time and the evidence's auxiliary variable are not the script's own.
        var own = model.Problem.Asking(
            [model.Fixed.Quantities[^1] with { Node = new Graph.GraphBuilder().Constant(0) }],
            map: null,
            beside: [.. model.Problem.Variables.Where(variable => variable.Life is null)]);
        var shares = found.Importance?.IntersectBy(own.Wholes.Select(whole => whole.Key), share => share.Key).ToList() ?? [];
        var total = shares.Sum(share => share.Value);
        Survey = found with
        {
            Problem = own,
            Regions = [.. found.Regions.Select(region => standIn.Restated(region, own))],
            Importance = total > 0 ? new(shares.ConvertAll(share => share.Key), shares.ConvertAll(share => share.Value / total)) : null,
        };
    }

    /// <summary>Whether the bounds of the variables prove that g fails at no time.</summary>
    public bool IsProvedSafe()
    {
        var hasEverySet = model.Loads.Count(load => load.Process is PulseTrain) <= Math.Log2(MostPulseSets);
        var atAnyTime = new StandIn(model, [double.NaN], pulseSets, null).Problem;
        return hasEverySet && Logic.FailureLogic.Of(atAnyTime.LimitState).Root is { IsConstant: true, Value: >= 0 };
    }

    /// <summary>The tilts. Each window has the same share.</summary>
    public List<Tilt> Tilts(LifePlan plan)
    {
        var tilts = new List<Tilt>();
        foreach (var (from, to, worst, moves) in windows)
        {
            double[] times = [from + (2 * model.Slack), worst, to - (2 * model.Slack)];
            var own = new List<Tilt>();
            foreach (var acting in pulseSets)
            {
                foreach (var extreme in Extremes(plan, to - from))
                {
                    var standIn = new StandIn(model, times, [acting], extreme);
                    own.AddRange(PointsOf(standIn.Problem).Select(u => TiltAt(plan, standIn, u, from, to, acting)));
                }
            }

            tilts.AddRange(own.Select(tilt => tilt with { Share = 1.0 / own.Count, FollowsDip = moves && plan.Drawn.Length > 0 }));
        }

        return tilts;
    }

    // The busiest load at its extreme, on each side that may be harmful; and, for other loads to meet, at an ordinary value.
    private static List<(Load, double)?> Extremes(LifePlan plan, double duration)
    {
        var busiest = plan.Leader ?? plan.Model.Loads.MaxBy(load => load.EventsIn(duration));
        var count = busiest?.EventsIn(duration) ?? 0;
        if (busiest is null || count < FewValues)
            return [null];
        if (busiest != plan.Leader)
            return [(busiest, count), (busiest, -count), null];
        return plan.Drawn.Length == 0 ? [(busiest, plan.HarmfulSign * count)] : [(busiest, plan.HarmfulSign * count), null];
    }

    // Instants of two loads never meet.
    private List<Load[]> PulseSets()
    {
        List<Load[]> sets = [[]];
        var pulses = model.Loads.Where(load => load.Process is PulseTrain).ToList();
        for (var i = 0; i < sets.Count && sets.Count < Math.Max(MostPulseSets, pulses.Count + 1); i++)
        {
            var set = sets[i];
            var later = pulses.Skip(set.Length == 0 ? 0 : pulses.IndexOf(set[^1]) + 1);
            sets.AddRange(later.Where(load => !IsInstant(load) || !set.Any(IsInstant)).Select(load => (Load[])[.. set, load]));
        }

        return sets;

        static bool IsInstant(Load load) => load.Process is PulseTrain { Duration: 0 };
    }

    // Its design points: from the origin, and from each region of the whole life.
    private List<NamedValues> PointsOf(Problem problem)
    {
        var limitState = problem.LimitState;
        var origin = new double[problem.Dimension];
        var points = limitState.Value(origin) < 0 ? [origin] : new List<double[]>();
        if (problem.Dimension > 0 && points.Count == 0)
        {
            var settings =
                new SearchSettings { ProofWork = 0, Tolerance = 1e-3, CheckMinimum = false, Cancellation = context.Cancellation };
            var (nearest, others) = NearestPoint.Find(limitState, settings, null);
            points.AddRange(others.Prepend(nearest).Where(point => point.Converged).Select(point => point.U).Take(MostPoints));
            foreach (var region in Found.Regions.Take(2 * MostPoints))
            {
                double[] start = [.. problem.Names.Select(name => region.U.GetValueOrDefault(name))];
                var found = DesignPointSearch.Find(limitState, settings with { Start = start, ScanWidely = false });
                points.Add(found.Converged && (region.IsDesignPoint || !(limitState.Value(start) < 0)) ? found.U : start);
            }
        }

        var kept = new List<double[]>();
        foreach (var point in points.Where(point => Vectors.Norm(point) < Farthest))
        {
            if (kept.TrueForAll(other => Vectors.Distance(point, other) > SamePoint))
                kept.Add(point);
        }

        return kept.ConvertAll(problem.Keyed);
    }

    private static Tilt TiltAt(LifePlan plan, StandIn standIn, NamedValues u, double from, double to, Load[] acting)
    {
        var loads = plan.Model.Loads;
        var shifts = new double?[loads.Count];
        foreach (var i in plan.Drawn)
            shifts[i] = standIn.ScoreOf(loads[i], u) ?? (acting.Contains(loads[i]) ? 0 : null);
        return new(new Gaussian([.. plan.Model.Fixed.Names.Select(name => u.GetValueOrDefault(name))]), from, to, shifts, Share: 1);
    }
}
