using ReliabilityDsl.Results;

namespace ReliabilityDsl.KnownProblems.Relations;

/// <summary>Ways of writing or running a problem that must not change its answer.</summary>
internal static class SameAnswerRelations
{
    // A system's pf is an integral that is good to 0.2%, which is about this in β.
    private const double SameBeta = 2e-3;

    private const string PlainSampling = "mcs(g, samples = 2e4)";

    // Its probability, 2e-33, is nothing beside any generated pf.
    private const string RemoteMode = "let Remote ~ Normal(0, 1)\nlet wider = series [g; 12 - Remote]";

    public static bool InOtherUnits(Trial trial)
    {
        var form = trial.Run("form g");
        var plain = trial.Run(PlainSampling).Result;
        foreach (var units in new[] { WrittenIn.Customary, WrittenIn.NoUnits })
        {
            var text = trial.Problem.Text(units);
            RequireSameBeta(trial.Run("form g", text), form, "in metric units");
            var sampled = trial.Run(PlainSampling, text);
            sampled.Require(sampled.Result.Pf == plain.Pf, $"The same samples give {sampled.Result.Pf}, but {plain.Pf} in metric units.");
        }

        MethodRelations.IsRightOrWarns(trial, trial.Run(Trial.Solve, trial.Problem.Text(WrittenIn.NoUnits)));
        return true;
    }

    // The mode's warnings must survive too, so the system is held to the reference as well.
    public static bool WithARemoteMode(Trial trial)
    {
        // Beside a problem with a larger β than this, the mode is no longer remote.
        const double FarthestBeta = 10;
        if (trial.Run("form g").Beta > FarthestBeta)
            return false;
        var text = $"{trial.Problem.Text()}\n{RemoteMode}";
        var system = trial.Run("form wider", text);
        MethodRelations.IsRightOrWarns(trial, system);
        MethodRelations.IsRightOrWarns(trial, trial.Run("solve(wider, cov = 5%)", text));
        RequireSameBeta(system, trial.Run("form g"), "without the remote mode");
        return true;
    }

    public static bool BySweepAndBySet(Trial trial)
    {
        double[] values = [0.8 * trial.Problem.K, 1.1 * trial.Problem.K];
        var over = string.Join("; ", values.Select(Trial.Number));
        foreach (var (method, call) in new[] { ("form", "form g"), ("solve(cov = 5%)", Trial.Solve) })
        {
            var sweep = trial.Run($"sweep(g, vary = k, over = [{over}], method = {method})");
            foreach (var (k, swept) in ((SweepResult)sweep.Result).Points)
            {
                var set = trial.Run(call, k: k).Result;
                sweep.Require(swept.Pf == set.Pf, $"At k = {k} the sweep gives {swept.Pf}, but --set gives {set.Pf}.");
                sweep.Require(Codes(swept) == Codes(set), $"At k = {k} the sweep warns of [{Codes(swept)}], but --set of [{Codes(set)}].");
            }
        }

        return true;
    }

    /// <summary>A sweep that is long enough to share FORM's checks gives what a short one does, which checks every point.</summary>
    public static bool ByLongSweepAndByShort(Trial trial)
    {
        if (trial.Run("form g") is not { IsSilent: true, Result: FormResult { Cases: [] } and not SystemFormResult })
            return false;
        var value = $"{Trial.Number(trial.Problem.K)} * (1 + i / 4000)";
        var many = trial.Run($"sweep(g, vary = k, over = [for i in 0..200 -> {value}])");
        var few = (SweepResult)trial.Run($"sweep(g, vary = k, over = [for i in 3..11..200 -> {value}])").Result;
        var points = ((SweepResult)many.Result).Points;
        foreach (var (i, (k, full)) in few.Points.Index())
        {
            var shared = points[3 + (11 * i)].Result;
            var isSame = shared.Beta == full.Beta || Math.Abs(shared.Beta - full.Beta ?? double.NaN) <= SameBeta;
            many.Require(isSame, $"At k = {k} the long sweep gives β = {shared.Beta}, but a short one {full.Beta}.");
            many.Require(Codes(shared) == Codes(full), $"At k = {k} it warns of [{Codes(shared)}], but a short one of [{Codes(full)}].");
        }

        return few.Points.Index().Any(each => each.Item.Result.Evaluations != points[3 + (11 * each.Index)].Result.Evaluations);
    }

    private static string Codes(AnalysisResult result) => string.Join(", ", result.Warnings.Select(warning => warning.Code));

    private static void RequireSameBeta(Answer answer, Answer original, string how)
    {
        var isSame = Math.Abs(answer.Beta - original.Beta) <= SameBeta || answer.Beta.Equals(original.Beta);
        answer.Require(isSame, $"β is {answer.Beta} [{Codes(answer.Result)}], but {original.Beta} [{Codes(original.Result)}] {how}.");
    }
}
