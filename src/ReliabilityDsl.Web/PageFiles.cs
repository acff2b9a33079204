using System.Text;
using ReliabilityDsl.Files;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Web;

/// <summary>The script in the editor and the files that were added to the page. A script can read nothing else.</summary>
internal sealed class PageFiles(string scriptName, string scriptText) : IFileSource
{
    public FileRead Read(string name, SourceSpan span, long mostBytes, List<FileRead> record, CancellationToken cancellation = default)
    {
        var path = DiskFiles.Locate(name, span);
        record.Add(new FileRead(name, path, null));
        var content = ContentAt(path) ?? throw DiskFiles.CannotRead(name, span, WhyMissing(path));
        if (content.Length > mostBytes)
            throw DiskFiles.CannotRead(name, span, $"It is larger than the limit of {Words.Count(mostBytes)} bytes.");
        return record[^1] = new FileRead(name, path, content);
    }

    private byte[]? ContentAt(string path)
    {
        if (path == Path.GetFullPath(scriptName))
            return Encoding.UTF8.GetBytes(scriptText);
        var known = Array.Find(Worker.FileNames(), file => Path.GetFullPath(file) == path);
        return known is null ? null : Worker.ReadFile(known);
    }

    private static string WhyMissing(string path) => Spelling.Nearest(Path.GetFileName(path), Worker.FileNames()) is { } near
        ? $"The page has no such file. Did you mean `{near}`?"
        : "The page has no such file. Drop it here, or use “Open file”, and name it without a folder.";
}
