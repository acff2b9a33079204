using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Reporting.Outline;

/// <summary>The derivatives of β and of pf, with their standard errors where they were sampled.</summary>
internal static class SensitivityOutline
{
    public static IEnumerable<Block> OfSampled(SensitivityResult result, Detail detail)
    {
        if (!result.Converged)
            return [ResultOutline.NoAnswer];
        var effort = $"By importance sampling: c.o.v. of pf {Digits.Percent(result.Cov)}, " +
            $"{Words.Count(result.Evaluations, "evaluation")}, seed {Digits.Whole(result.Seed!.Value)}. ± is one standard error.";
        return [new Answer(result.Finding.Figures), new Prose(effort, Tone.Quiet), .. Tables(result, detail)];
    }

    public static IEnumerable<Block> Tables(SensitivityResult result, Detail detail)
    {
        var ofBeta = result.OfBeta!;
        var ofPf = result.OfPf!;
        if (ofBeta.ByMean.Count > 0)
        {
            yield return ByVariable(result, detail)
                .Number("∂β/∂mean", name => Cell(ofBeta.ByMean, result.ErrorOfBeta?.ByMean, name))
                .Number("∂β/∂sd", name => Cell(ofBeta.BySd, result.ErrorOfBeta?.BySd, name))
                .Text("Unit", ofBeta.ByMean.UnitOf)
                .Number("Elasticity: mean", name => Digits.Fixed(result.ElasticityMean![name], 3))
                .Number("sd", name => Digits.Fixed(result.ElasticitySd![name], 3))
                .Number("Omission factor", name => result.OmissionFactor is { } factors ? Digits.Fixed(factors[name], 3) : "")
                .Build();
            yield return ByVariable(result, detail)
                .Number("∂pf/∂mean", name => Cell(ofPf.ByMean, result.ErrorOfPf?.ByMean, name))
                .Number("∂pf/∂sd", name => Cell(ofPf.BySd, result.ErrorOfPf?.BySd, name))
                .Text("Unit", ofPf.ByMean.UnitOf)
                .Build();
        }

        if (ofBeta.ByConstant.Count > 0)
        {
            yield return Table.Of(ofBeta.ByConstant.Keys)
                .Text("Constant", name => name)
                .Number("dβ/dθ", name => Cell(ofBeta.ByConstant, result.ErrorOfBeta?.ByConstant, name))
                .Number("dpf/dθ", name => Cell(ofPf.ByConstant, result.ErrorOfPf?.ByConstant, name))
                .Text("Unit", ofBeta.ByConstant.UnitOf)
                .Number("Elasticity", name => Digits.Fixed(result.Elasticity![name], 3))
                .Build();
        }

        yield return new Prose(
            "An elasticity is the change in β, in %, for a rise of 1%." +
            (result.OmissionFactor is null ? "" : " A variable whose omission factor is near 1 could be a constant."),
            Tone.Quiet);
    }

    private static TableBuilder<string> ByVariable(SensitivityResult result, Detail detail) => Table.Of(result.DBetaDMean!.Keys)
        .Folded(detail.Rows, name => result.Importance?.GetValueOrDefault(name, double.NaN) ?? Math.Abs(result.ElasticitySd![name]))
        .Text("Variable", name => name);

    private static string Cell(NamedValues slopes, NamedValues? errors, string name) => errors is null || double.IsNaN(slopes[name])
        ? Digits.Value(slopes[name], 4)
        : $"{Digits.Value(slopes[name], 3)} ± {Digits.Value(errors[name], 2)}";
}
