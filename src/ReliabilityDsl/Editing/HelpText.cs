using ReliabilityDsl.Binding;

namespace ReliabilityDsl.Editing;

/// <summary>What is said of a name: some lines of script, then sentences in which `this` is code.</summary>
internal sealed record HelpText(string Code, IReadOnlyList<string> Paragraphs)
{
    /// <summary>The options of an analysis.</summary>
    public IReadOnlyList<OptionInfo> Options { get; init; } = [];

    /// <summary>The fields of its result.</summary>
    public IReadOnlyList<string> Fields { get; init; } = [];

    public static HelpText Of(LanguageTopic topic) => new(topic.Forms, [topic.Summary]);

    public static HelpText Of(Builtin builtin)
    {
        if (builtin.Analysis is { } analysis)
        {
            return new(analysis.Example, [builtin.Summary])
            {
                Options = analysis.Options,
                Fields = [.. analysis.FieldNames.Prepend("converged").Prepend("beta").Prepend("pf").Distinct()],
            };
        }

        if (builtin.Family is not { } family)
            return new(builtin.Signature, [builtin.Summary]);
        List<string> paragraphs = [builtin.Summary];
        if (family.CdfFormula is { } formula)
            paragraphs.Add($"F(x) = {formula}");
        if (family.SciPy is { } counterpart)
            paragraphs.Add($"In SciPy: {counterpart}");
        return new(string.Join('\n', family.ParameterSets.Select(set => $"{family.Name}({set})")), paragraphs);
    }
}
