using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Methods.FirstOrder;

/// <summary>The ways in which the second-order formulas can fail.</summary>
internal static class SormWarnings
{
    private static readonly Code NoCurvature = new(
        "sorm-no-curvature",
        "SORM needs the curvatures of the surface g = 0 at the design point. A corner or a jump has none, and they are not computed " +
        "where g is nonlinear in more than 1,000 variables. `form` still gives β, and `solve` gives pf.");

    private static readonly Code Formula = new(
        "sorm-formula",
        "The formulas of Breitung, Hohenbichler and Tvedt are for a large β and mild curvatures κ. Breitung's needs 1 + βκ > 0, the " +
        "others a little more, and all grow without bound near that limit. Many small curvatures also add up to a large error. " +
        "`solve` does not depend on them.");

    public static ResultWarning NotSmooth(DesignPoint point) => NoCurvature.Warning(
        "The surface has no curvature at the design point, where g has " +
        $"{(point.Shape == SurfaceShape.Jump ? "a jump" : "a corner")}. Use `solve`.");

    public static ResultWarning TooManyVariables() => NoCurvature.Warning(
        $"g is curved in more than {Words.Count(Curvatures.MostCurved)} variables, too many for SORM. Use `solve`.");

    public static ResultWarning NoFormulaHolds(double beta, double leastCurvature) => Formula.Warning(
        $"No second-order formula holds here: with a curvature of {Words.Number(leastCurvature, 3)} at a distance of " +
        $"{Words.Number(beta, 4)}, the surface bends too far round the origin. Use `solve`.");

    public static ResultWarning SomeDoNotHold(IReadOnlyList<string> missing, string used) => Formula.Warning(
        $"The curvatures are too strong for the formula{(missing.Count > 1 ? "s" : "")} of {Words.List(missing)}, so pf is {used}'s. " +
        "Check it with `solve`.");

    public static ResultWarning Inexact(string formula, double pf, double exact) => Formula.Warning(
        $"{formula}'s formula gives {Words.Number(pf, 3)}, but the paraboloid that it stands for has a probability of " +
        $"{Words.Number(exact, 3)}: the curvatures are too strong or too many for it. Use `solve`.");
}
