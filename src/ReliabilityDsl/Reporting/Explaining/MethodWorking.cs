using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Reporting.Explaining;

/// <summary>The working of the methods around FORM's iterations.</summary>
internal static class MethodWorking
{
    public static IEnumerable<ExplainBlock> Trials(DesignResult design)
    {
        var nearest = design.Trials.OrderBy(trial => Math.Abs(trial.Result.Beta - design.TargetBeta ?? double.PositiveInfinity));
        var trials = nearest.DistinctBy(trial => Words.Number(trial.Value, 5)).Take(Explanation.MostRows).OrderBy(trial => trial.Value);
        yield return new ExplainTable(
            $"Values tried for a target of β = {Words.Number(design.TargetBeta, 5)}",
            [ModelWorking.Labelled(design.Constant, design.Unit), "β"],
            [.. trials.Select(IReadOnlyList<ExplainCell> (trial) => [trial.Value, trial.Result.Beta ?? double.NaN])]);
        if (design is { Value: { } value, At: FormResult })
            yield return new ExplainText($"What follows is for {design.Constant} = {$"{Words.Number(value)} {design.Unit}".TrimEnd()}.");
    }

    public static IEnumerable<ExplainBlock> Cases(FormResult form)
    {
        if (form.Cases.Count == 0)
            return [];
        var table = new ExplainTable(
            "pf is the sum of the products, over the values of the discrete variables",
            [.. form.Cases[0].Values.Keys, "probability", "pf given them", "product"],
            [
                .. form.Cases.Take(Explanation.MostRows).Select(IReadOnlyList<ExplainCell> (term) =>
                    [.. term.Values.Values.Select(value => (ExplainCell)value), term.Probability, term.Pf, term.Probability * term.Pf]),
            ]);
        IEnumerable<ExplainBlock> lead = form.Point is null
            ? []
            : [new ExplainText("What follows is for the first row that has a design point.")];
        return [table, .. ModelWorking.More(form.Cases.Count, "row"), .. lead];
    }

    public static IEnumerable<ExplainBlock> SecondOrder(FormResult form)
    {
        if (form is not SormResult { Curvatures: [_, ..] curvatures, Point: { } point, RestsOnOnePoint: true } sorm)
            yield break;
        var side = point.Beta < 0 ? -1 : 1;
        var beta = Math.Abs(point.Beta);
        var hazard = StandardNormal.Hazard(beta);
        if (side < 0)
            yield return new ExplainText(
                "The origin fails, so the formulas are applied to the safe region: β and κ change sign, and they give 1 − pf.");
        yield return new ExplainTable(
            $"The principal curvatures κ, eigenvalues of ∇²G/|∇G| on the tangent plane, with ψ = φ(β)/Φ(−β) = {Words.Number(hazard, 5)}",
            ["κ", "1 + βκ", "1 + ψκ", "1 + (β + 1)κ"],
            [
                .. curvatures.OrderByDescending(Math.Abs).Take(Explanation.MostRows).Select(k => Math.Abs(k) < 1e-12 ? 0 : side * k)
                    .Select(IReadOnlyList<ExplainCell> (k) => [k, 1 + (beta * k), 1 + (hazard * k), 1 + ((beta + 1) * k)]),
            ]);
        yield return new ExplainTable(
            "With P(s) = Π (1 + sκ)^−½ and A = βΦ(−β) − φ(β)",
            ["formula", "", "pf"],
            [
                ["Breitung", "Φ(−β)·P(β)", sorm.Breitung ?? double.NaN],
                ["Hohenbichler", "Φ(−β)·P(ψ)", sorm.Hohenbichler ?? double.NaN],
                ["Tvedt", "Φ(−β)·P(β) + A·[P(β) − P(β + 1)] + (β + 1)·A·[P(β) − Re P(β + i)]", sorm.Tvedt ?? double.NaN],
            ]);
    }

    public static IEnumerable<ExplainBlock> MeanValue(FosmResult fosm)
    {
        if (fosm is not { Problem: { } problem, Mean: { } mean, Sd: { } sd, Beta: { } beta })
            yield break;
        var rows = problem.Variables.Zip(fosm.Terms, IReadOnlyList<ExplainCell> (variable, term) =>
        [
            ModelWorking.Labelled(variable.Name, variable.Unit.Symbol), variable.Unit.FromSI(term.Mean), variable.Unit.FromSI(term.Sd),
            fosm.SubjectUnit.FromSI(term.Slope * variable.Unit.Factor), fosm.SubjectUnit.FromSI(term.Slope * term.Sd),
        ]);
        yield return new ExplainTable(
            "g is linearised at the means", ["variable", "μ", "σ", "∂g/∂x", "a = ∂g/∂x·σ"], [.. rows.Take(Explanation.MostRows)]);
        yield return new ExplainText(
            $"g(μ) = {Words.Number(mean, 5)} and its sd is √(Σ ρᵢⱼ·aᵢ·aⱼ) = {Words.Number(sd, 5)}, so β, their ratio, is " +
            $"{Words.Number(beta, 5)}.");
    }
}
