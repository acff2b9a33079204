using System.Collections.Concurrent;
using ReliabilityDsl.Caching;
using ReliabilityDsl.External;
using ReliabilityDsl.Files;
using ReliabilityDsl.Syntax;
using ReliabilityDsl.Text;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Binding;

/// <summary>What every pass over one script shares.</summary>
internal sealed class ScriptContext(BuiltinCatalog builtins)
{
    private ExternalSession? external;

    public BuiltinCatalog Builtins { get; } = builtins;

    /// <summary>Other values for top-level constants, each written as in a script.</summary>
    public required IReadOnlyDictionary<string, string> Overrides { get; init; }

    /// <summary>Those that came as data, from the file of <c>--set-file</c>.</summary>
    public IReadOnlyDictionary<string, ExpressionSyntax> OverridesFromFile { get; set; } = new Dictionary<string, ExpressionSyntax>();

    public required IFileSource Files { get; init; }

    public required ExternalSettings ExternalSettings { get; init; }

    /// <summary>What built-ins remember from one binding of a statement to the next.</summary>
    public Memo Derived { get; } = new();

    /// <summary>The data files and columns read so far, so that every binding sees the same values.</summary>
    public Memo DataRead { get; set; } = new();

    public bool HasExternalModels => external is not null;

    /// <summary>Whether a bare expression prints its value, and a dependence may be stated again.</summary>
    public bool IsInteractive { get; init; }

    public CancellationToken Cancellation { get; set; }

    /// <summary>Whether the script is to be solved if it has no errors, rather than only checked.</summary>
    public bool WillSolve { get; set; }

    /// <summary>Whether what needs a program is left unsolved without an error, as in an editor.</summary>
    public bool SkipsPrograms { get; set; }

    /// <summary>Whether checking is over, so that programs may be started.</summary>
    public bool IsSolving { get; set; }

    /// <summary>Whether the script has a <c>corr</c> statement or names <c>linsolve</c>.</summary>
    public bool MayNeedLargeMatrix { get; set; }

    /// <summary>Where each top-level name is defined, for a message about using one too early.</summary>
    public Dictionary<string, SourceSpan> Declarations { get; } = [];

    /// <summary>The first unit that the script wrote for each dimension.</summary>
    public ConcurrentDictionary<string, Unit> OwnUnits { get; } = [];

    /// <summary>What the script's external models share. The first call of <c>external</c> decides where it is kept.</summary>
    public ExternalSession External(SourceSpan call) =>
        LazyInitializer.EnsureInitialized(ref external, () => new(ExternalSettings, call.Source, () => Cancellation));
}
