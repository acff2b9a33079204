namespace ReliabilityDsl.KnownProblems.Relations;

/// <summary>Something that must hold on every generated problem.</summary>
/// <param name="Name">Its name in the benchmark's command.</param>
/// <param name="Check">
/// Throws a <see cref="BrokenRelationException"/> if it does not hold, and returns false if there was nothing to compare.
/// </param>
/// <param name="Every">A slow one is tried only on the seeds that are multiples of this.</param>
internal sealed record Relation(string Name, Func<Trial, bool> Check, int Every = 1)
{
    public static IReadOnlyList<Relation> All { get; } =
    [
        Method("form", "form g"),
        Method("sorm", "sorm g"),
        Method("solve", Trial.Solve),
        Method("importance", "importance(g, cov = 5%)"),
        Method("subset", "subset(g, cov = 10%, samples = 3e5)", every: 2),
        Method("line", "line(g, cov = 5%, samples = 3e5)", every: 2),
        Method("directional", "directional(g, cov = 5%, samples = 3e5)", every: 2),
        Method("lhs", "mcs(g, samples = 5e4, sampler = \"lhs\")"),
        Method("sobol", "mcs(g, samples = 5e4, sampler = \"sobol\")"),
        Method("kriging", "kriging(g, cov = 10%)", every: 20),
        new("bounds", ProofRelations.BoundsHoldPf),
        new("exhaustive", ProofRelations.ExhaustiveIsRight),
        new("nearest", ProofRelations.NothingFailsNearer),
        new("units", SameAnswerRelations.InOtherUnits),
        new("remote-mode", SameAnswerRelations.WithARemoteMode),
        new("sweep", SameAnswerRelations.BySweepAndBySet, Every: 4),
        new("long-sweep", SameAnswerRelations.ByLongSweepAndByShort),
        new("sensitivity", StudyRelations.SensitivityIsTheSlope, Every: 2),
        new("design", StudyRelations.DesignMeetsItsTarget, Every: 5),
    ];

    public bool IsTriedOn(int seed) => seed % Every == 0;

    public override string ToString() => Name;

    private static Relation Method(string name, string call, int every = 1) =>
        new(name, trial => MethodRelations.IsRightOrWarns(trial, trial.Run(call)), every);
}
