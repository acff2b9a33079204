using static ReliabilityDsl.KnownProblems.ClosedForms.Draft;

namespace ReliabilityDsl.KnownProblems.ClosedForms;

/// <summary>
/// Writes a <see cref="GeneratedProblem"/> whose pf is known exactly: one margin, or a system of margins that share no variable.
/// Each margin's probability is a textbook formula, evaluated by Math.NET. They reach far below what plain sampling can check.
/// </summary>
internal sealed class ClosedFormGenerator(int seed)
{
    private const double LeastBeta = 2;
    private const double MostBeta = 5.5;

    private readonly Draft draft = new(seed);

    public (GeneratedProblem Problem, double Pf) Generate()
    {
        var beta = draft.Between(LeastBeta, MostBeta);
        var isSystem = draft.OneOf(true, false);
        var g = isSystem ? draft.OneOf<Func<double, Failure>>(Series, Parallel, TwoOfThree, UnlessSpared)(beta) : Margin(beta);
        var title = $"// Generated from seed {seed}, with pf = {Number(g.Pf)}.";
        string[] script = [title, $"let k = {Number(K)}", .. draft.Lines, $"let g = {g.Text}"];
        return (new GeneratedProblem(seed, string.Join('\n', script), K, isSystem), g.Pf);
    }

    private Failure Series(double beta)
    {
        var a = Margin(beta);
        var b = Margin(beta + 0.2);
        var text = draft.OneOf($"series [{a.Text}; {b.Text}]", $"min({a.Text}, {b.Text}) < {Force(0)}");
        return new(text, a.Pf + b.Pf - (a.Pf * b.Pf));
    }

    private Failure Parallel(double beta)
    {
        var a = Margin(0.7 * beta);
        var b = Margin(0.7 * beta);
        return new(draft.OneOf($"parallel [{a.Text}; {b.Text}]", $"max({a.Text}, {b.Text}) < {Force(0)}"), a.Pf * b.Pf);
    }

    private Failure TwoOfThree(double beta)
    {
        var a = Margin(0.7 * beta);
        var b = Margin(0.7 * beta);
        var c = Margin(0.7 * beta);
        var pairs = (a.Pf * b.Pf) + (a.Pf * c.Pf) + (b.Pf * c.Pf);
        return new($"kOutOfN(2, [{a.Text}; {b.Text}; {c.Text}])", pairs - (2 * a.Pf * b.Pf * c.Pf));
    }

    private Failure UnlessSpared(double beta)
    {
        var a = Margin(beta);
        var spares = Margin(0.5);
        return new($"{a.Text} < {Force(0)} && not ({spares.Text} < {Force(0)})", a.Pf * (1 - spares.Pf));
    }

    private Failure Margin(double beta)
    {
        Func<double, Failure>[] kinds = [.. new StructuralMargins(draft).All, .. new AwkwardMargins(draft).All];
        var margin = draft.OneOf(kinds)(beta);
        return margin with { Text = draft.Define("m", margin.Text) };
    }
}
