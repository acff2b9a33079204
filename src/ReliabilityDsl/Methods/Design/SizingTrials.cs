using ReliabilityDsl.Execution;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Design;

/// <summary>Runs the method of <c>design</c> at the values that its search tries. One thread uses it.</summary>
internal sealed class SizingTrials(ParameterStudy study, double target, RunContext context)
{
    private ParametricForm? parametric;
    private bool isFirst = true;
    private bool wasSpared;
    private long evaluations;

    /// <summary>Whether each search starts from the last design point, which may miss a nearer one but spares dear evaluations.</summary>
    public bool IsWarm { get; init; }

    /// <summary>Binds the script at a value, and runs the method with all its checks.</summary>
    public SizingTrial InFull(double value)
    {
        var result = study.At(value, context);
        if (IsWarm && result is FormResult { RestsOnOnePoint: true, Point: { } point })
            context = context with { WarmStart = point.U };
        return Counted(value, result);
    }

    /// <summary>FORM's search alone, if that reproduced the first trial. What is found so must be <see cref="Confirm"/>ed.</summary>
    public SizingTrial Quick(double value)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        if (parametric?.At([value]) is { } searched)
        {
            wasSpared = true;
            return Counted(value, searched);
        }

        var trial = InFull(value);
        if (isFirst && !IsWarm && ParametricForm.IsPlain(trial.Result) && ParametricForm.Of(study.Symbolic()) is { } form)
            parametric = form.Reproduces([value], trial.Result) ? form : null;
        isFirst = false;
        return trial;
    }

    /// <summary>Whether the outcome of a search by <see cref="Quick"/> stands. The value found gets its full result.</summary>
    public bool Confirm(ref SizingTrial? found)
    {
        if (!wasSpared)
            return true;
        if (found is null)
            return false;
        var full = InFull(found.Value);
        var stands = parametric!.Reproduces([found.Value], full.Result);
        found = stands ? full : null;
        return stands;
    }

    private SizingTrial Counted(double value, AnalysisResult result)
    {
        evaluations += result.Evaluations;
        if (study.Kind != MethodKind.Sampling)
            context.Progress?.Report(new RunProgress("design", null, evaluations, result.Pf));
        return new SizingTrial(value, result, target);
    }
}
