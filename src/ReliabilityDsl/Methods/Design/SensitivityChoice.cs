using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Execution;
using ReliabilityDsl.Methods.DesignPoints;
using ReliabilityDsl.Methods.FirstOrder;
using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Methods.Design;

/// <summary>Takes sensitivities from FORM, or from sampling where FORM has no answer or its own check contradicts it.</summary>
internal static class SensitivityChoice
{
    private static readonly Code Sampled = new(
        "sampled-sensitivity",
        "The derivatives of FORM's β are no better than that β. `sensitivity` samples them where FORM has no answer or a short sample " +
        "contradicts it, and suggests that where FORM has other doubts. `method = \"form\"` or `\"sampling\"` settles which is used.");

    /// <param name="problem">The limit state.</param>
    /// <param name="constants">What to differentiate by, beside the moments.</param>
    /// <param name="search">For FORM.</param>
    /// <param name="sampling">For sampling in its place; null if the script asks for FORM.</param>
    /// <param name="context">The run.</param>
    public static SensitivityResult Run(
        Problem problem, IReadOnlyList<SensitivityTarget> constants, SearchSettings search, RareSettings? sampling, RunContext context)
    {
        search = search with { Known = new KnownSearches() };
        var form = Form.WithAllDoubts(problem, search, context);
        var misleads = !form.Converged || SampleComparison.IsContradicted(form);
        if (problem.LimitState.IsExpensive || !(misleads || form.Warnings.Any(SearchWarnings.IsOfShape)))
            return Sensitivity.Of(form, problem, constants, search, context);

        if (!misleads || sampling is null)
        {
            var pointer = Sampled.Warning("`method = \"sampling\"` gives derivatives that do not rest on FORM.");
            return (SensitivityResult)Sensitivity.Of(form, problem, constants, search, context).WithWarnings(pointer);
        }

        var sampled = SampledSensitivity.Run(problem, constants, sampling, context);
        if (!sampled.Converged)
            return (SensitivityResult)Sensitivity.Of(form, problem, constants, search, context).WithWarnings(sampled.Warnings);
        var reason = form.Converged ? $"FORM's pf of {Words.Number(form.Pf!.Value, 2)} is far off here" : "FORM has no answer here";
        return sampled with
        {
            // Sampling has no such fields of its own.
            DesignPoint = form.DesignPoint,
            U = form.U,
            Alpha = form.Alpha,
            Importance = form.Importance,
            Cases = form.Cases,
            OmissionFactor = Sensitivity.OmissionFactors(form, problem, search, context),
            Evaluations = sampled.Evaluations + form.Evaluations,
            Warnings = [Sampled.Warning($"{reason}, so β and its derivatives were sampled."), .. sampled.Warnings],
        };
    }
}
