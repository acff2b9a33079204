namespace ReliabilityDsl.Binding;

/// <summary>A named option of an analysis, as the help shows it.</summary>
internal sealed record OptionInfo(string Name, string Meaning);

/// <summary>All that binding knows of an analysis. What a call of it does is up to the pass: see <see cref="Expansion.Analyse"/>.</summary>
internal interface IAnalysis
{
    /// <summary>As a script spells it.</summary>
    string Name { get; }

    /// <summary>One or two sentences for the help.</summary>
    string Summary { get; }

    /// <summary>A call on a limit state g, for the help.</summary>
    string Example { get; }

    /// <summary>The options that it takes; the binder refuses any other.</summary>
    IReadOnlyList<OptionInfo> Options { get; }

    /// <summary>
    /// The fields that its results can have beside the common ones, so that <c>r.field</c> is checked before anything runs.
    /// </summary>
    IEnumerable<string> FieldNames { get; }

    /// <summary>Whether its subject is a number to make least or greatest. See <see cref="DeferredValue"/>.</summary>
    bool TakesObjective { get; }
}
