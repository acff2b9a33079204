using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.FirstOrder;

/// <summary>The second-order reliability method: FORM, corrected for the curvatures of the surface at the design point.</summary>
internal static class Sorm
{
    // How far a formula may be from the exact probability of its own paraboloid before that is said, and before it is withheld.
    private const double Loose = 1.1;
    private const double Useless = 2;

    public static SormResult Run(Problem problem, SearchSettings settings, RunContext context)
    {
        settings = settings with { CheckMinimum = true };
        if (!DiscreteSum.IsNeeded(problem))
            return Continuous(problem, settings, context);
        var (total, terms) = DiscreteSum.Run(problem, context, (given, inner) => Continuous(given, settings, inner));
        var formPf = Sum(result => result.FormPf);
        return new SormResult(total)
        {
            Breitung = Sum(result => result.Breitung),
            Hohenbichler = Sum(result => result.Hohenbichler),
            Tvedt = Sum(result => result.Tvedt),
            Curvatures = (total as SormResult)?.Curvatures,
            FormPf = formPf,
            FormBeta = formPf is { } pf ? -StandardNormal.Quantile(pf) : null,
        };

        double? Sum(Func<SormResult, double?> formula) => !total.Converged ? null : terms.Aggregate((double?)0, (sum, term) =>
            sum + (term.Result.Converged ? term.Combination.Probability * formula((SormResult)term.Result) : term.Share));
    }

    private static SormResult Continuous(Problem problem, SearchSettings settings, RunContext context) =>
        Correct(Form.Continuous(problem, settings, context), context.Cancellation);

    private static SormResult Correct(FormResult form, CancellationToken cancellation)
    {
        var result = new SormResult(form);
        if (form is not { Converged: true, Point: { } point })
            return result;
        if (point.Shape != SurfaceShape.Smooth && point.U.Length > 1)
            return Failed(result, SormWarnings.NotSmooth(point));
        if (Curvatures.At(point, cancellation) is not { } curvatures)
            return Failed(result, SormWarnings.TooManyVariables());
        if (!curvatures.All(double.IsFinite))
            return Failed(result, SormWarnings.NotSmooth(point));

        // Where the origin fails, it is the safe region that lies beyond the paraboloid.
        var (side, distance) = (point.Beta < 0 ? -1 : 1, Math.Abs(point.Beta));
        double[] outward = [.. curvatures.Select(curvature => side * curvature).Order()];
        var paraboloid = new Paraboloid(distance, outward);
        (string Name, double? Ratio)[] formulas =
            [("Tvedt", paraboloid.Tvedt), ("Hohenbichler", paraboloid.Hohenbichler), ("Breitung", paraboloid.Breitung)];
        result = result with { Curvatures = curvatures, Tvedt = Pf(formulas[0].Ratio), Hohenbichler = Pf(formulas[1].Ratio), Breitung = Pf(formulas[2].Ratio) };
        if (Array.Find(formulas, formula => formula.Ratio is not null) is not (var name, { } ratio))
            return Failed(result, SormWarnings.NoFormulaHolds(distance, outward[0]));

        var exact = outward.Sum(Math.Abs) < 0.05 ? ratio : paraboloid.Exact();
        var error = Math.Max(ratio / exact, exact / ratio);
        if (error > Useless)
            return Failed(result, SormWarnings.Inexact(name, Pf(ratio)!.Value, Pf(exact)!.Value));
        List<string> missing = [.. formulas.Where(formula => formula.Ratio is null).Select(formula => formula.Name)];
        List<ResultWarning> warnings = [.. result.Warnings];
        if (missing.Count > 0)
            warnings.Add(SormWarnings.SomeDoNotHold(missing, name));
        if (error > Loose)
            warnings.Add(SormWarnings.Inexact(name, Pf(ratio)!.Value, Pf(exact)!.Value));
        var beta = ratio == 1 ? point.Beta : -side * StandardNormal.QuantileOfLog(Math.Log(ratio) + StandardNormal.LogCdf(-distance));
        return result with { Pf = Pf(ratio), Beta = beta, Warnings = warnings };

        double? Pf(double? share) => side > 0 ? share * StandardNormal.Sf(distance) : 1 - (share * StandardNormal.Sf(distance));
    }

    private static SormResult Failed(SormResult result, ResultWarning reason) =>
        result with { Converged = false, Pf = null, Beta = null, Warnings = [reason, .. result.Warnings] };
}
