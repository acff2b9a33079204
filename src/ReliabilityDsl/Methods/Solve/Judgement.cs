using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Methods.Solve;

/// <summary>Whether the lead of an inquiry is borne out by the other methods and by the plain samples, and how to say so.</summary>
internal sealed class Judgement
{
    private static readonly Code NotConfirmed = new(
        "unconfirmed",
        "`solve` confirms an answer when plain sampling reaches the c.o.v., or when two methods that do not share a blind spot agree. " +
        "Here neither happened, so the true pf may be outside the interval, most likely above it. The evidence shows what each method " +
        "found. A larger `samples` gives them longer.");

    private static readonly Code SetAside = new(
        "outvoted",
        "Within `solve`, this method found significantly less probability than another. Sampling methods go wrong by missing a failure " +
        "region, which makes them low, so its estimate was set aside.");

    private readonly Inquiry inquiry;
    private readonly IEstimator lead;
    private readonly List<string> support;
    private readonly List<string> objections;

    public Judgement(Inquiry inquiry, IEstimator lead, McsResult plain)
    {
        this.inquiry = inquiry;
        this.lead = lead;
        support = inquiry.Witnesses.ConvertAll(Quote);
        objections = inquiry.Objectors.ConvertAll(Quote);

        // The square root of a Poisson count has a standard deviation of about ½, however small the count.
        var expected = lead.Estimate.Pf * plain.Samples;
        var excess =
            (Math.Sqrt(plain.Failures) - Math.Sqrt(expected)) / Math.Sqrt(0.25 + (0.25 * expected * Math.Pow(lead.Estimate.Cov, 2)));
        var quoted = $"plain sampling ({Words.Count(plain.Failures, "failure")} in {Words.Count(plain.Samples)})";
        if (Math.Abs(excess) > Inquiry.Agreement + 1)
            objections.Add(quoted);
        else if (Math.Abs(excess) <= Inquiry.Agreement && plain.Cov <= Inquiry.RoughestWitness
            && lead.Estimate.Cov <= Inquiry.RoughestWitness)
            support.Add(quoted);
    }

    public bool IsConfirmed => lead.Estimate.IsSound && support.Count > 0 && objections.Count == 0;

    public static ResultWarning Unconfirmed(string message) => NotConfirmed.Warning(message);

    /// <summary>Why another method's estimate does not stand, if it is too low.</summary>
    public ResultWarning? Objection(IEstimator other) => Inquiry.Exceeds(lead, other)
        ? SetAside.Warning($"Its estimate, {Words.Number(other.Estimate.Pf, 3)}, is well below that of {lead.Title}: it missed a region.")
        : null;

    public string Sentence()
    {
        var answer = $"{Sentences.Capitalised(lead.Title)} gave {Sentences.WithError(lead.Estimate.Pf, lead.Estimate.Cov)}";
        var blind = inquiry.Estimators.Where(other => Inquiry.Exceeds(lead, other)).Select(other => other.Title).ToList();
        return IsConfirmed
            ? $"{answer}, and {support[0]} agrees{(blind.Count > 0 ? $"; {Words.List(blind)} alone missed part of it" : "")}."
            : $"{answer}, but {(objections.Count > 0 ? $"{objections[0]} disagrees" : "no other method bears that out")}.";
    }

    public ResultWarning WhyUnconfirmed(SamplingRun study)
    {
        var others = inquiry.Estimators.Where(other => other != lead).Select(Quote).ToList();
        var reason = objections.Count > 0 ? $"{Words.List(objections)} does not agree with {Quote(lead)}, and no missed region explains it"
            : !lead.Estimate.IsSound ? $"no method reached an estimate with a trustworthy error; the best was {Quote(lead)}"
            : others.Count > 0 ? $"{Quote(lead)} is not borne out by {Words.List(others, "or")}"
            : $"only {Quote(lead)} gave an estimate";
        var remedy = study.IsCancelled ? "The run was interrupted."
            : study.Settings.Samples is null ? $"A `samples` well above {Words.Number(study.Budget.Evaluations, 1)} allows more work."
            : "A larger `samples` gives the methods longer.";
        return Unconfirmed($"The answer is not confirmed: {reason}. {remedy}");
    }

    private static string Quote(IEstimator one) => $"{one.Title} ({Sentences.WithError(one.Estimate.Pf, one.Estimate.Cov)})";
}
