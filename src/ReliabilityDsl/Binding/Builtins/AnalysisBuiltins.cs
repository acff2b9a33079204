using ReliabilityDsl.Analyses;

namespace ReliabilityDsl.Binding;

internal sealed class AnalysisBuiltins : IBuiltinSource
{
    public string Group => "Analyses";

    public IEnumerable<Builtin> Builtins => Analysis.All.Select(analysis =>
        new Builtin(analysis.Name, ["g"], analysis.Summary, call => call.Expansion.Analyse(analysis, call))
        {
            Options = [.. analysis.Options.Select(option => option.Name)],
            Analysis = analysis,
        });
}
