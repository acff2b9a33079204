using ReliabilityDsl.Compilation;
using ReliabilityDsl.Methods.FirstOrder;
using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Reporting.Explaining;

/// <summary>Each FORM iteration in the terms of the Rackwitz–Fiessler hand method.</summary>
internal sealed class IterationWorking(Problem problem, DesignPoint point)
{
    private const int MostIterations = 12;

    // The tables end where a hand calculation would: the next step is shorter than the first, and β is within the second of its end.
    private const double LastStep = 1e-3;
    private const double SameBeta = 1e-2;

    private readonly EquivalentNormals normals = new(problem);
    private readonly bool isDependent = problem.Space.Links.Count > 0;

    // ∂g/∂x is left out where it would run an external model, or where another G of the same sign was searched.
    private readonly LimitState? physical =
        problem.LimitState.IsExpensive || point.IsOfRewrittenG ? null : PhysicalSpace.LimitState(problem);

    private readonly int[] shown =
    [
        .. Enumerable.Range(0, problem.Dimension)
            .OrderByDescending(i => point.Converged ? Math.Abs(point.Alpha[i]) : 0).Take(Explanation.MostRows).Order(),
    ];

    public IEnumerable<ExplainBlock> Blocks()
    {
        yield return new ExplainText(
            "At each point x, a variable is replaced by the normal with the same CDF and density there: " +
            "z = Φ⁻¹(F(x)), σN = φ(z)/f(x) and " +
            $"μN = x − z·σN. Then {(isDependent ? "∇G follows from ∂g/∂x·σN through z = L·u" : "u = z and ∂G/∂u = ∂g/∂x·σN")}, " +
            "α = −∇G/|∇G|, β = α·u + g/|∇G|, and the next point is u = β·α.");
        if (point.IsOfRewrittenG)
            yield return new ExplainText("Here g is the margin that was searched, which has the same sign as the script's limit state.");
        if (shown.Length < problem.Dimension)
            yield return new ExplainText($"The tables show {Words.Count(shown.Length)} of the {Words.Count(problem.Dimension)} variables.");

        var history = point.History;
        var last = 0;
        for (; last < Math.Min(history.Count, MostIterations); last++)
        {
            yield return Table(last);
            yield return new ExplainText(Summary(history[last]));
            if (history[last].Residual < LastStep && history[^1].Radius > history[last].Radius - SameBeta)
                break;
        }

        yield return new ExplainText(Ending(history.Count - 1 - Math.Min(last, MostIterations - 1)));
    }

    private static string Arrival(Iterate at) => at.Kind switch
    {
        StepKind.Start => at.Radius == 0 ? "from the medians, u = 0" : "from the starting point",
        StepKind.Full => "at u = β·α",
        StepKind.Shortened => "part of the way to β·α, since the full step did not help",
        StepKind.Accelerated => "at β·α corrected for curvature",
        StepKind.Restart => "from a fresh start, since the steps had stalled",
        StepKind.AlongSurface => "after a step along the surface",
        _ => "at the nearest point of one smooth piece of g",
    };

    private ExplainTable Table(int index)
    {
        var at = point.History[index];
        var (x, z, means, sds) = normals.At(at.U);
        var slopes = new double[problem.Dimension];
        physical?.Gradient(x, slopes);
        var perG = 1 / problem.Subject.Unit.Factor;
        (string Header, bool IsShown, Func<int, double, double> Cell)[] columns =
        [
            ("u", true, (i, _) => at.U[i]),
            ("z", isDependent, (i, _) => z[i]),
            ("x", true, (i, unit) => x[i] / unit),
            ("μN", true, (i, unit) => means[i] / unit),
            ("σN", true, (i, unit) => sds[i] / unit),
            ("∂g/∂x", physical is not null, (i, unit) => slopes[i] * unit * perG),
            ("∂G/∂u", true, (i, _) => at.Gradient[i] * perG),
            ("α", true, (i, _) => at.Alpha[i]),
        ];
        var kept = Array.FindAll(columns, column => column.IsShown);
        return new ExplainTable($"Iteration {Words.Count(index + 1)}, {Arrival(at)}", ["variable", .. kept.Select(column => column.Header)],
            [.. shown.Select(Row)]);

        IReadOnlyList<ExplainCell> Row(int i) =>
        [
            ModelWorking.Labelled(problem.Names[i], problem.Variables[i].Unit.Symbol),
            .. kept.Select(column => (ExplainCell)column.Cell(i, problem.Variables[i].Unit.Factor)),
        ];
    }

    private string Summary(Iterate at)
    {
        var unit = problem.Subject.Unit;
        var g = Words.Number(unit.FromSI(at.Value), 5);
        var slope = Words.Number(unit.FromSI(at.Slope), 5);
        var symbol = unit.IsNone ? "" : " " + unit.Symbol;
        return !at.IsUsable ? $"g = {g}{symbol}, and its gradient gives no direction."
            : $"g = {g}{symbol} and |∇G| = {slope}{symbol}, so β = {Words.Number(Vectors.Dot(at.Alpha, at.U), 5)} " +
              $"{(at.Value < 0 ? '−' : '+')} {g.TrimStart('-')}/{slope} = {Words.Number(at.Beta, 5)}.";
    }

    private string Ending(int further)
    {
        var steps = further > 0 ? $"After {Words.Count(further, "further step")}" : "So";
        return point.Converged
            ? $"{steps} β = {Words.Number(point.Beta, 7)}, and Φ(−β) = {Words.Number(StandardNormal.Sf(point.Beta), 5)}."
            : $"{steps} the search ended without a design point.";
    }
}
