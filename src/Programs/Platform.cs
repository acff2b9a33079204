namespace ReliabilityDsl.Programs;

/// <summary>A system that a program is built for, and where its files go.</summary>
/// <param name="Name">.NET's runtime identifier.</param>
internal sealed record Platform(string Name)
{
    public static IReadOnlyList<string> Names { get; } = ["linux-x64", "linux-arm64", "win-x64", "osx-arm64"];

    public bool IsWindows => Name.StartsWith("win-", StringComparison.Ordinal);

    public string Program => IsWindows ? "reldsl.exe" : "reldsl";

    /// <summary>What the archive holds. The Python wheels are made from it too.</summary>
    public string Folder => Path.Join(Repository.Output, $"reldsl-{Repository.Version}-{Name}");

    public string Archive => Folder + (IsWindows ? ".zip" : ".tar.gz");
}
