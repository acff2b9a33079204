using System.Reflection;

namespace ReliabilityDsl.Programs;

/// <summary>The checkout that this tool was built in.</summary>
internal static class Repository
{
    public static string Root { get; } =
        typeof(Repository).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(entry => entry.Key == "Repository").Value!;

    /// <summary>Every project has the same one.</summary>
    public static string Version { get; } = typeof(Repository).Assembly.GetName().Version!.ToString(3);

    public static string Output { get; } = Path.Join(Root, "artifacts", "programs");
}
