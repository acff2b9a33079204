namespace ReliabilityDsl.Diagnostics;

/// <summary>The sizes past which a script is refused. docs/language.md lists them.</summary>
internal static class Limits
{
    public const int ScriptBytes = 2_000_000;
    public const int SetFileBytes = 100_000_000;
    public const int SetFileValues = 3_000_000;
    public const int SetFileNames = 10_000;
    public const int Nesting = 200;
    public const int CallDepth = 1_000;
    public const int LoadedFiles = 100;
    public const int ListLength = 1_000_000;
    public const int Variables = 100_000;
    public const int CorrelatedGroup = 2_000;
    public const int FieldPositions = 20_000;
    public const int Unknowns = 2_000;
    public const int SolveMultiplications = 100_000_000;
    public const int Eigenvalues = 200;
    public const int GraphSize = 2_000_000;
    public const int ExpansionSteps = 10_000_000;
    public const int DistributionParts = 1_000;
    public const int DistributionNesting = 12;
    public const int Analyses = 10_000;
    public const int Errors = 50;
}
