using ReliabilityDsl.Compilation;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.FirstOrder;

/// <summary>What the curvatures at one design point make of its probability. Without a <see cref="Beta"/>, a warning says why.</summary>
internal sealed record SecondOrderEstimate
{
    // How far a formula may be from the exact probability of its own paraboloid before that is said, and before it is withheld.
    private const double Loose = 1.25;
    private const double Useless = 2;

    // With curvatures that sum to less than this the formulas are as good as exact, and the integral is spared.
    private const double NearlyFlat = 0.05;

    public double[]? Curvatures { get; private init; }

    public double? Breitung { get; private init; }

    public double? Hohenbichler { get; private init; }

    public double? Tvedt { get; private init; }

    public double? Pf { get; private init; }

    public double? Beta { get; private init; }

    public IReadOnlyList<ResultWarning> Warnings { get; private init; } = [];

    public static SecondOrderEstimate At(LimitState limitState, DesignPoint point, CancellationToken cancellation)
    {
        if (point.Shape != SurfaceShape.Smooth && point.U.Length > 1)
            return new() { Warnings = [SormWarnings.NotSmooth(point)] };
        if (FirstOrder.Curvatures.At(limitState, point, cancellation) is not { } curvatures)
            return new() { Warnings = [SormWarnings.TooManyVariables()] };
        return curvatures.All(double.IsFinite) ? Of(point.Beta, curvatures) : new() { Warnings = [SormWarnings.NotSmooth(point)] };
    }

    // Where the origin fails, it is the safe region that lies beyond the paraboloid.
    private static SecondOrderEstimate Of(double beta, double[] curvatures)
    {
        var side = beta < 0 ? -1 : 1;
        var distance = Math.Abs(beta);
        double[] outward = [.. curvatures.Select(curvature => side * curvature).Order()];
        var paraboloid = new Paraboloid(distance, outward);
        var tvedt = paraboloid.Tvedt;
        var hohenbichler = paraboloid.Hohenbichler;
        var breitung = paraboloid.Breitung;
        var estimate = new SecondOrderEstimate
        {
            Curvatures = curvatures,
            Tvedt = Pf(tvedt),
            Hohenbichler = Pf(hohenbichler),
            Breitung = Pf(breitung),
        };
        (string Name, double? Ratio)[] formulas = [("Tvedt", tvedt), ("Hohenbichler", hohenbichler), ("Breitung", breitung)];
        if (Array.Find(formulas, formula => formula.Ratio is not null) is not (var name, { } ratio))
            return estimate with { Warnings = [SormWarnings.NoFormulaHolds(distance, outward[0])] };

        var exact = outward.Sum(Math.Abs) < NearlyFlat ? ratio : paraboloid.Exact();
        var error = Math.Max(ratio / exact, exact / ratio);
        List<ResultWarning> warnings = error > Loose ? [SormWarnings.Inexact(name, Pf(ratio)!.Value, Pf(exact)!.Value)] : [];
        if (error > Useless)
            return estimate with { Warnings = warnings };
        if (formulas.Where(formula => formula.Ratio is null).Select(formula => formula.Name).ToList() is [_, ..] missing)
            warnings.Insert(0, SormWarnings.SomeDoNotHold(missing, name));
        var logProbability = Math.Log(ratio) + StandardNormal.LogCdf(-distance);
        var generalised = ratio == 1 ? beta : -side * StandardNormal.QuantileOfLog(logProbability);
        return estimate with { Pf = Pf(ratio), Beta = generalised, Warnings = warnings };

        double? Pf(double? share) => side > 0 ? share * StandardNormal.Sf(distance) : 1 - (share * StandardNormal.Sf(distance));
    }
}
