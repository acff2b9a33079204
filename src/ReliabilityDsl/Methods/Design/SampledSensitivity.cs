using ReliabilityDsl.Compilation;
using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Distributions;
using ReliabilityDsl.Execution;
using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.Design;

/// <summary>
/// Derivatives of the true β = −Φ⁻¹(pf), as central differences over one importance sample. The sample is in standard normal space,
/// where a parameter moves only the limit state, so it may enter g, a distribution, its bounds or a correlation alike.
/// </summary>
internal sealed class SampledSensitivity(Problem problem, RarerEvent rare, RareSettings settings, RunContext context)
{
    // Each variable adds evaluations, and makes each of them longer.
    private const int MostVaried = 50;

    // The longest steps: in a mean, as a share of the sd, and in anything else, as a share of itself.
    private const double StepOfMean = 0.1;
    private const double RelativeStep = 0.05;

    // A step is shortened until about this share of the event changes across it. The bias, of third order, is then far below the noise.
    private const double ChangedShare = 0.1;
    private const int MostShortenings = 12;

    // Across a jump that never happens, until the step is lost in rounding. It is given up well before.
    private const double LeastShareOfStep = 1e-9;

    // Where the script is wrong on one side, the step is shortened this often before the difference is taken on the other alone.
    private const int ShorteningsAtEdge = 2;

    // A step so many times shorter must agree within so many standard errors. Else it takes over, for a few rounds; a jump never agrees.
    private const double Shortening = 4;
    private const double Agreement = 4;
    private const int Rounds = 3;

    // Samples at which the step makes g undefined may be this share of those that change.
    private const double MostUndefined = 0.01;

    // The effective samples of the event to aim at, which leave an error of 0.7% in a leading derivative.
    private const double EffectiveSamples = 2e5;
    private const double UsualWork = BudgetPlan.DefaultWork / 6;

    private const int Lanes = 256;
    private const int PilotBlocks = 16;
    private const int BlocksPerTask = 16;

    // Apart from the streams of the other methods. The pilot has this one, and each round the next.
    private const long PilotStream = 1L << 35;

    private readonly List<(PointBlock Points, double[] Weights)> pilot = [];
    private readonly bool variesMoments = problem.Variables.Count(IsDeclared) <= MostVaried;
    private long evaluations = RarerEvent.PilotSamples + rare.Estimate.Evaluations;

    public static SensitivityResult Run(
        Problem problem, IReadOnlyList<SensitivityTarget> constants, RareSettings settings, RunContext context)
    {
        var isSurvival = problem.Dimension > 0 && RarerEvent.RoughPf(problem, settings.Seed) > 0.5;
        var rare = new RarerEvent(problem, isSurvival, settings with { Samples = settings.Samples / 4 }, context, "sensitivity");
        context.Cancellation.ThrowIfCancellationRequested();
        if (rare.CanBeSampled)
            return new SampledSensitivity(problem, rare, settings, context).Result(constants);
        var reasons = rare.Estimate.Converged
            ? [RareWarnings.NoFailureFound("Failure is impossible or certain, so β is infinite and has no derivative.")]
            : rare.Estimate.Warnings;
        return new SensitivityResult(new FormResult { Evaluations = rare.Estimate.Evaluations, Warnings = reasons }) { IsSampled = true };
    }

    private static bool IsDeclared(RandomVariable variable) => variable is { ModeOf: null, IsHidden: false };

    private SensitivityResult Result(IReadOnlyList<SensitivityTarget> constants)
    {
        var random = new RandomStream(settings.Seed, PilotStream);
        for (var i = 0; i < PilotBlocks; i++)
        {
            var points = new PointBlock(problem.Dimension, Lanes);
            pilot.Add((points, Draw(points, random)));
        }

        var moments = problem.Variables.Select(Moments).ToList();
        var byConstant = constants.Select(constant => new VariedParameter(
            constant.Value, RelativeStep * (constant.Value != 0 ? Math.Abs(constant.Value) : constant.Unit.Factor), constant.ProblemAt))
            .ToList();

        // The constants were asked for by name, so they do not share their samples' budget with the many moments.
        FindSlopes(byConstant, share: 0.5);
        FindSlopes(moments.SelectMany(pair => pair ?? []), share: 1);

        var slopes = new Slopes(
            problem,
            constants,
            moments.ConvertAll(pair => pair?[0].Slope ?? Slope.None),
            moments.ConvertAll(pair => pair?[1].Slope ?? Slope.None),
            byConstant.ConvertAll(parameter => parameter.Slope));
        return Described(slopes);
    }

    private SensitivityResult Described(Slopes slopes)
    {
        var pf = rare.IsSurvival ? 1 - rare.Probability : rare.Probability;
        var beta = (rare.IsSurvival ? 1 : -1) * StandardNormal.Quantile(rare.Probability);
        var errorOfPf = rare.Probability * rare.Estimate.Cov!.Value;
        var warnings = rare.Estimate.Warnings;
        var estimate = new FormResult { Converged = true, Pf = pf, Beta = beta, Evaluations = evaluations, Warnings = warnings };

        // dpf/dθ = −φ(β)·dβ/dθ, and φ(β) has the error β·δpf.
        return slopes.AddTo(estimate) with
        {
            IsSampled = true,
            Cov = errorOfPf / pf,
            Seed = settings.Seed,
            ErrorOfBeta = slopes.PerUnit(slope => slope.StandardError),
            ErrorOfPf = slopes.PerUnit(slope =>
                double.Hypot(StandardNormal.Pdf(beta) * slope.StandardError, beta * errorOfPf * slope.OfBeta)),
        };
    }

    private VariedParameter[]? Moments(RandomVariable variable)
    {
        if (!variesMoments || !IsDeclared(variable) || Slopes.WithMomentsToVary(problem.LawOf(variable)) is not { } own)
            return null;
        var mean = own.Mean;
        var sd = own.StandardDeviation;
        return
        [
            new(mean, StepOfMean * sd, value => problem.With((variable, own.WithMoments(value, sd)))),
            new(sd, RelativeStep * sd, value => problem.With((variable, own.WithMoments(mean, value)))),
        ];
    }

    private double[] Draw(PointBlock points, RandomStream random) => Vectors.Divided(rare.Draw(points, random), rare.Probability);

    // A round may spend this share of the evaluations that are left.
    private void FindSlopes(IEnumerable<VariedParameter> parameters, double share)
    {
        var open = parameters.Where(FindStep).ToList();
        for (var round = 1; round <= Rounds && open.Count > 0; round++)
            open = Sample(open, round, (settings.Samples - evaluations) * share);
    }

    // False where the script is wrong on both sides, or no step is short enough.
    private bool FindStep(VariedParameter parameter)
    {
        var scratch = new double[Lanes];
        var least = LeastShareOfStep * parameter.Step;
        for (var attempt = 0; attempt < MostShortenings && parameter.Step > least; attempt++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            if (Across(parameter, parameter.Step, mayBeOneSided: attempt >= ShorteningsAtEdge) is not { } straddle)
            {
                parameter.Step /= Shortening;
                continue;
            }

            var changed = pilot.Sum(block => straddle.Count(rare, block.Points, block.Weights, scratch).Changed) / (PilotBlocks * Lanes);
            evaluations += 2 * PilotBlocks * Lanes;
            if (changed <= 1.5 * ChangedShare)
                return true;
            parameter.Step *= Math.Max(ChangedShare / changed, ChangedShare / 4);
        }

        return false;
    }

    private Straddle? Across(VariedParameter parameter, double step, bool mayBeOneSided = true)
    {
        var below = At(parameter, parameter.Value - step);
        var above = At(parameter, parameter.Value + step);
        if (below is not null && above is not null)
            return new Straddle(below, above, 2 * step);
        return mayBeOneSided && (below ?? above) is not null
            ? new Straddle(below ?? problem.LimitState, above ?? problem.LimitState, step)
            : null;
    }

    // Null where the value makes no model, or one of other variables.
    private LimitState? At(VariedParameter parameter, double value)
    {
        try
        {
            var changed = parameter.ProblemAt(value);
            return changed.Names.SequenceEqual(problem.Names) ? changed.LimitState : null;
        }
        catch (Exception error) when (error is ScriptException or DistributionException)
        {
            return null;
        }
    }

    // Gives each parameter its slope, and returns those whose step proved too long.
    private List<VariedParameter> Sample(List<VariedParameter> parameters, int round, double? mostEvaluations)
    {
        var trials = parameters
            .Select(each => (Parameter: each, Long: Across(each, each.Step), Short: Across(each, each.Step / Shortening)))
            .Where(trial => trial.Long is not null && trial.Short is not null)
            .ToList();
        var sums = Count([.. trials.SelectMany(trial => new[] { trial.Long!, trial.Short! })], round, mostEvaluations);
        var open = new List<VariedParameter>();
        foreach (var (i, (parameter, longStep, shortStep)) in trials.Index())
        {
            var slope = SlopeOf(parameter, longStep!, sums[2 * i]);
            var check = SlopeOf(parameter, shortStep!, sums[(2 * i) + 1]);
            var isDefined = sums[2 * i].Undefined <= MostUndefined * sums[2 * i].Changed;
            if (isDefined && Math.Abs(slope.OfBeta - check.OfBeta) <= Agreement * double.Hypot(slope.StandardError, check.StandardError))
            {
                parameter.Slope = slope;
                continue;
            }

            parameter.Step /= Shortening;
            open.Add(parameter);
        }

        return open;
    }

    private Slope SlopeOf(VariedParameter parameter, Straddle straddle, StraddleSums sums)
    {
        var (rise, error) = sums.RiseOfBeta(rare.Probability);
        return new Slope(parameter.Value, (rare.IsSurvival ? -rise : rise) / straddle.Run, error / straddle.Run);
    }

    private StraddleSums[] Count(Straddle[] straddles, int round, double? mostEvaluations)
    {
        const int SamplesPerTask = Lanes * BlocksPerTask;
        var evaluationsEach = 1 + (2 * straddles.Length);
        var workEach = rare.WorkOfSample + (2 * straddles.Length * Cost.OfSample(problem.LimitState));
        var samples = mostEvaluations / evaluationsEach ?? UsualWork / workEach;
        var totals = new StraddleSums[straddles.Length];
        if (straddles.Length == 0)
            return totals;
        var tasks = BlockRunner.Run(
            context,
            Math.Max(1, (long)(samples / SamplesPerTask)),
            () => new PointBlock(problem.Dimension, Lanes),
            (points, task) => Count(straddles, points, new RandomStream(settings.Seed, PilotStream + round, task)),
            part =>
            {
                for (var i = 0; i < totals.Length; i++)
                    totals[i].Add(part[i]);
                return settings.Samples is not null || totals[0].Above * totals[0].Above < EffectiveSamples * totals[0].AboveSquared;
            });
        context.Cancellation.ThrowIfCancellationRequested();
        evaluations += tasks * SamplesPerTask * evaluationsEach;
        return totals;
    }

    private StraddleSums[] Count(Straddle[] straddles, PointBlock points, RandomStream random)
    {
        var sums = new StraddleSums[straddles.Length];
        var scratch = new double[Lanes];
        for (var block = 0; block < BlocksPerTask; block++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var weights = Draw(points, random);
            for (var i = 0; i < sums.Length; i++)
                sums[i].Add(straddles[i].Count(rare, points, weights, scratch));
        }

        return sums;
    }

    /// <summary>A moment or a constant, with its present step and, once that is settled, its slope.</summary>
    private sealed class VariedParameter(double value, double step, Func<double, Problem> problemAt)
    {
        public double Value => value;

        public Func<double, Problem> ProblemAt => problemAt;

        public double Step { get; set; } = step;

        public Slope Slope { get; set; } = Slope.None;
    }
}
