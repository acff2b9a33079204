using ReliabilityDsl.Binding;
using ReliabilityDsl.Methods.Lifetime;
using ReliabilityDsl.Model.Processes;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Analyses;

/// <summary>The options that set the life are read with the subject, by <see cref="TimeSubject"/>.</summary>
internal sealed class LifetimeAnalysis() :
    RareEventAnalysis(() => LifeAnswer.Blank(new ServiceLife(0, 1, 1, Unit.None)), LifetimeMethod.Run)
{
    public override string Name => TimeSubject.Analysis;

    public override string Title => "Lifetime failure probability";

    public override string Summary =>
        "Finds the probability that g, a function of time, fails at any time before `until`, with pf and the hazard at each step, " +
        "and says whether the answer is confirmed.";

    public override string Example => "lifetime((fun t -> g - t / 100), until = 50, step = 10)";

    public override IReadOnlyList<OptionInfo> Options =>
    [
        new("until", "The end of the life."),
        new("step", "The time between the points; it does not change the answer. When left out a year, or else a twentieth of the life."),
        new("survived", "An age up to which there is known to have been no failure. All is then conditional on that."),
        .. base.Options.Select(option => option.Name == "samples"
            ? option with { Meaning = "The most histories to draw. When left out, the cap is some 20 s of work." }
            : option),
    ];

    protected override Solver ConfigureGiven(AnalysisCall call) => Configure(call);
}
