using System.Diagnostics;
using System.Text.Json;

namespace ReliabilityDsl.Programs;

/// <summary>Has the SDK publish the tool as one file, and reads from its records what went into that file.</summary>
internal static class Publisher
{
    private const string Project = "ReliabilityDsl.Cli";

    // Apart from bin and obj, whose restored packages are those of an ordinary build.
    private static readonly string Workshop = Path.Join(Repository.Root, "artifacts", "programs-build");

    public static void Publish(Platform platform)
    {
        if (Directory.Exists(platform.Folder))
            Directory.Delete(platform.Folder, recursive: true);
        string[] arguments =
        [
            "publish", Path.Join(Repository.Root, "src", Project), "--nologo", "--verbosity", "quiet", "--configuration", "Release",
            "--runtime", platform.Name, "--self-contained", "--artifacts-path", Workshop, "--output", platform.Folder,
            "-p:PublishSingleFile=true", "-p:DebugType=embedded", "-p:RunAnalyzers=false",

            // A composite image would compile the whole framework again, which takes many minutes.
            "-p:PublishReadyToRun=true", "-p:PublishReadyToRunComposite=false",

            // Compression slows the start. But Wine cannot load the plain bundle, and the file that is tested must be the one given out.
            $"-p:EnableCompressionInSingleFile={platform.IsWindows}",
        ];
        using var sdk = Process.Start(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", arguments);
        sdk.WaitForExit();
        if (sdk.ExitCode != 0)
            throw new InvalidOperationException($"Publishing for {platform.Name} failed.");
        var published = Directory.GetFileSystemEntries(platform.Folder).Select(Path.GetFileName).ToList();
        if (!published.SequenceEqual([platform.Program]))
            throw new InvalidOperationException($"The program for {platform.Name} is not one file: {string.Join(", ", published)}.");
    }

    /// <summary>The packages in the program that was last published, the runtime among them.</summary>
    public static List<Package> PackagesIn(Platform platform)
    {
        var assets = Read(Path.Join(Workshop, "obj", Project, "project.assets.json"));
        var caches = assets.GetProperty("packageFolders").EnumerateObject().Select(folder => folder.Name).ToList();
        var dependencies = Read(Path.Join(Workshop, "obj", Project, $"release_{platform.Name}", "reldsl.deps.json"));
        return
        [
            .. from library in dependencies.GetProperty("libraries").EnumerateObject()
               where library.Value.GetProperty("type").GetString() != "project"
               let idAndVersion = library.Name.Replace("runtimepack.", "", StringComparison.Ordinal).ToLowerInvariant()
               orderby idAndVersion
               select new Package(caches.Select(cache => Path.Join(cache, idAndVersion)).First(Directory.Exists)),
        ];
    }

    private static JsonElement Read(string path) => JsonElement.Parse(File.ReadAllText(path));
}
