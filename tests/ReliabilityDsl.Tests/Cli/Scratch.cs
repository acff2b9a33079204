namespace ReliabilityDsl.Tests.Cli;

/// <summary>A temporary folder, removed with all that a test put in it.</summary>
internal sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("reldsl-test-").FullName;

    public string this[string name] => Path.Combine(Folder, name);

    /// <summary>Returns the file's path.</summary>
    public string Write(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
