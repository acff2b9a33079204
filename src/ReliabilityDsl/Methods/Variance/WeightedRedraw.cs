using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Sampling.QuasiRandom;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Methods.Variance;

/// <summary>
/// The redraw for any dependence. Variables that come after the kept ones follow from the Rosenblatt transformation. Those that kept
/// ones depend on (the <i>causes</i>) follow from Bayes' rule: one of many evenly spread candidates is chosen, with a probability in
/// proportion to the likelihood of the kept values.
/// </summary>
internal sealed class WeightedRedraw(ClusterMaps maps, int lanes, CancellationToken cancellation) : Redraw
{
    private const int MostCauses = 3;

    // The candidates double from the first number up to the second.
    private const int FewestCandidates = 64;
    private const int MostCandidates = 8192;

    // Among n effective quasi-random candidates in h dimensions, the choice has a bias of about n^−(1 + 1/h). It is kept below this.
    private const double MostBias = 3e-3;

    // With more work than this for one point, no useful sample could be had.
    private const double MostWorkOfPoint = 5e6;

    // The work of a candidate's weight at one point.
    private const double WorkOfWeight = 12;

    private readonly RosenblattStep[] steps = maps.Steps;
    private readonly StepInverse[] inverses = [.. maps.Steps.Select((step, i) => StepInverse.Of(step, i, lanes))];
    private readonly SobolPoints sobol = new(MostCauses);
    private readonly PointBlock original = new(maps.Steps.Length, lanes);
    private readonly PointBlock fresh = new(maps.Steps.Length, lanes);
    private readonly Dictionary<string, PointBlock> known = [];
    private readonly List<Candidate> candidates = [];
    private readonly List<double[]> logWeights = [];
    private ulong key;

    private int Count => original.Count;

    public override void Begin(PointBlock original, PointBlock fresh, ulong key)
    {
        this.key = key;
        this.original.Count = original.Count;
        for (var i = 0; i < steps.Length; i++)
        {
            original[maps.Cluster[i]].CopyTo(this.original[i]);
            fresh[maps.Cluster[i]].CopyTo(this.fresh[i]);
        }

        Array.ForEach(inverses, inverse => inverse.Hold(this.original));
        known.Clear();
        Work = Count * steps.Sum(step => step.Work * (step.HasAtoms ? 3 : 1));
    }

    public override PointBlock Given(bool[] kept)
    {
        if (Array.TrueForAll(kept, isKept => isKept))
            return original;
        var name = string.Concat(kept.Select(isKept => isKept ? '1' : '0'));
        return known.TryGetValue(name, out var points) ? points : known[name] = Draw(kept);
    }

    public override void Dispose()
    {
        Array.ForEach(inverses, inverse => inverse.Dispose());
        base.Dispose();
    }

    private PointBlock Draw(bool[] kept)
    {
        // A kept variable keeps its coordinate too if its parents do. A linked atom does not: its score is still open, and matters.
        var points = new PointBlock(steps.Length, lanes) { Count = Count };
        var isOpen = steps.Select((step, i) => !kept[i] || (step.HasAtoms && step.IsLinked)).ToArray();
        var isSettled = new bool[steps.Length];
        for (var i = 0; i < steps.Length; i++)
        {
            isSettled[i] = !isOpen[i] && Array.TrueForAll(steps[i].Parents, parent => isSettled[parent]);
            (isSettled[i] ? original : fresh)[i].CopyTo(points[i]);
        }

        var held = Enumerable.Range(0, steps.Length).Where(i => kept[i] && !isSettled[i]).ToList();
        var causes = held.SelectMany(i => steps[i].Parents).Distinct().Where(parent => isOpen[parent]).Order().ToList();
        if (causes.Count > 0 && maps.FirstGivenSecond is not null)
            DrawByCopula(points);
        else if (causes.Count > 0)
            DrawByLikelihood(points, causes, held);
        foreach (var i in held)
            Work += inverses[i].Restore(points, points.Values, isExact: true);
        return points;
    }

    private void DrawByCopula(PointBlock points)
    {
        using var evaluator = maps.FirstGivenSecond!.Rent();
        original[0][..Count].CopyTo(evaluator.Input(0));
        original[1][..Count].CopyTo(evaluator.Input(1));
        fresh[0][..Count].CopyTo(evaluator.Input(2));
        evaluator.Run(Count);
        evaluator.Output()[..Count].CopyTo(points[0]);
    }

    private void DrawByLikelihood(PointBlock points, List<int> causes, List<int> held)
    {
        if (causes.Count > MostCauses)
            throw Refusal(causes, held, $"that is done for at most {MostCauses} variables at once");

        // The candidates are spread more widely than the points themselves, which may be far out in a tail.
        var spreads = causes.ConvertAll(i => 1 + Math.Sqrt(Vectors.Dot(original[i][..Count], original[i][..Count]) / Count));
        var leastEffective = Math.Pow(MostBias, -causes.Count / (causes.Count + 1.0));
        candidates.Clear();
        for (var wanted = FewestCandidates; candidates.Count == 0 || EffectiveCandidates() < leastEffective; wanted *= 2)
        {
            if (wanted > MostCandidates)
                throw Refusal(causes, held, $"the dependence is too close for {Words.Count(MostCandidates)} candidates to resolve");
            while (candidates.Count < wanted)
            {
                cancellation.ThrowIfCancellationRequested();
                if (Work > MostWorkOfPoint * Count)
                    throw Refusal(causes, held, "that would take too long");
                AddCandidate(points, causes, held, spreads);
            }
        }

        held.ForEach(i => fresh[i].CopyTo(points[i]));
        Choose(points, causes);
    }

    // ln weight = ln φ(u) − ln q(u) + Σ ln likelihood, for u = s·z drawn from q, a normal with the standard deviation s.
    private void AddCandidate(PointBlock points, List<int> causes, List<int> held, List<double> spreads)
    {
        held.ForEach(i => fresh[i].CopyTo(points[i]));
        var u = new double[causes.Count];
        var logRatio = 0.0;
        for (var c = 0; c < u.Length; c++)
        {
            sobol.Fill(key, c, (uint)candidates.Count, u.AsSpan(c, 1));
            var z = StandardNormal.Quantile(u[c]);
            u[c] = spreads[c] * z;
            logRatio += StandardNormal.LogPdf(u[c]) - StandardNormal.LogPdf(z);
            points[causes[c]].Fill(u[c]);
        }

        if (logWeights.Count == candidates.Count)
            logWeights.Add(new double[lanes]);
        var candidate = new Candidate(u, logWeights[candidates.Count]);
        Array.Fill(candidate.LogWeights, logRatio);
        foreach (var i in held)
            Work += inverses[i].Restore(points, candidate.LogWeights, isExact: false);
        Work += Count * WorkOfWeight;
        candidates.Add(candidate);
    }

    // Kish's (Σw)²/Σw², as a harmonic mean over the points. A point that no candidate explains counts as having one.
    private double EffectiveCandidates()
    {
        var weights = new double[candidates.Count];
        var inverseSum = 0.0;
        for (var lane = 0; lane < Count; lane++)
        {
            var total = WeightsAt(lane, weights);
            inverseSum += total > 0 ? Vectors.Dot(weights, weights) / (total * total) : 1;
        }

        return Count / inverseSum;
    }

    // By the inverse of the weights' CDF along the first cause, at that cause's fresh number, which keeps the sample even.
    private void Choose(PointBlock points, List<int> causes)
    {
        candidates.Sort((a, b) => a.U[0].CompareTo(b.U[0]));
        var weights = new double[candidates.Count];
        for (var lane = 0; lane < Count; lane++)
        {
            var total = WeightsAt(lane, weights);
            var left = total * StandardNormal.Cdf(fresh[causes[0]][lane]);
            var chosen = 0;
            while (chosen < weights.Length - 1 && left > weights[chosen])
                left -= weights[chosen++];
            for (var c = 0; c < causes.Count; c++)
                points[causes[c]][lane] = total > 0 ? candidates[chosen].U[c] : original[causes[c]][lane];
        }
    }

    // Writes the weights at one point, with the largest as 1, and returns their sum; NaN if all are zero.
    private double WeightsAt(int lane, double[] weights)
    {
        var largest = double.NegativeInfinity;
        for (var j = 0; j < weights.Length; j++)
        {
            weights[j] = candidates[j].LogWeights[lane];
            largest = Math.Max(largest, weights[j]);
        }

        var total = 0.0;
        foreach (ref var weight in weights.AsSpan())
        {
            weight = Math.Exp(weight - largest);
            total += weight;
        }

        return total;
    }

    private NoConditionalLawException Refusal(List<int> causes, List<int> held, string reason) => new(
        $"The shares need the law of {NamesOf(causes)} given {NamesOf(held.Except(causes).DefaultIfEmpty(held[^1]))}, " +
        $"which has to be found by Bayes' rule, and {reason}.");

    private string NamesOf(IEnumerable<int> positions) => Words.List(positions.Select(i => steps[i].Name), most: 5);

    private sealed record Candidate(double[] U, double[] LogWeights);
}
