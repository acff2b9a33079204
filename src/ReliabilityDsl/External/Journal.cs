using System.Buffers;
using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Encodings.Web;
using System.Text.Json;
using ReliabilityDsl.Files;

namespace ReliabilityDsl.External;

/// <summary>What one run gave.</summary>
/// <param name="Model">The digest of the command and files.</param>
/// <param name="Inputs">Each placeholder with the text that was put in its place.</param>
/// <param name="Outputs">Each number, by the digest of its file and pattern.</param>
/// <param name="Seconds">How long the run took.</param>
internal sealed record JournalEntry(
    string Model, IReadOnlyDictionary<string, string> Inputs, IReadOnlyDictionary<string, double> Outputs, double Seconds = 0)
{
    public string Key => KeyOf(Model, Inputs);

    public static string KeyOf(string model, IReadOnlyDictionary<string, string> inputs) =>
        Digest.Of(
            [model, .. inputs.OrderBy(input => input.Key, StringComparer.Ordinal).SelectMany(input => new[] { input.Key, input.Value })]);
}

/// <summary>
/// Every finished run, one line of JSON each, on disk before its value is used. Lines are only ever appended, and each carries its
/// own version, so a torn one is skipped and costs no other.
/// </summary>
internal sealed class Journal
{
    public const int Version = 1;

    private readonly ConcurrentDictionary<(string Key, string Output), double> values = [];
    private readonly Lock appending = new();

    /// <summary>Reads every journal in a folder, and appends to the one named.</summary>
    /// <exception cref="InvalidDataException">One is from a later version.</exception>
    public Journal(string folder, string name = "journal.jsonl")
    {
        Path = System.IO.Path.Combine(folder, name);
        if (!Directory.Exists(folder))
            return;
        foreach (var file in Directory.GetFiles(folder, "journal*.jsonl").Order(StringComparer.Ordinal))
        {
            using var reader = new StreamReader(Open(file, FileMode.Open, FileAccess.Read, FileShare.Read));
            while (reader.ReadLine() is { } line)
                Load(line, file);
        }
    }

    public string Path { get; }

    public double? Find(string key, string output) => values.TryGetValue((key, output), out var value) ? value : null;

    public void Append(JournalEntry entry)
    {
        var line = Format(entry);
        lock (appending)
        {
            using var stream = Open(Path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
            stream.Position = Math.Max(0, stream.Length - 1);
            if (stream.ReadByte() is not (-1 or '\n'))
                stream.WriteByte((byte)'\n');
            stream.Write(line);
            stream.Flush(flushToDisk: true);
        }

        Remember(entry);
    }

    private void Remember(JournalEntry entry)
    {
        var key = entry.Key;
        foreach (var (output, value) in entry.Outputs)
            values.TryAdd((key, output), value);
    }

    private void Load(string line, string file)
    {
        if (string.IsNullOrWhiteSpace(line))
            return;
        try
        {
            using var document = JsonDocument.Parse(line);
            var root = document.RootElement;
            if (root.GetProperty("version").GetInt32() is var version && version != Version)
                throw new InvalidDataException(
                    FormattableString.Invariant($"{file} has version {version}, and this reldsl reads version {Version}."));
            var inputs = root.GetProperty("inputs").EnumerateObject()
                .ToDictionary(input => input.Name, input => input.Value.GetString() ?? "");
            var outputs = root.GetProperty("outputs").EnumerateObject()
                .ToDictionary(output => output.Name, output => output.Value.GetDouble());
            Remember(new JournalEntry(root.GetProperty("model").GetString() ?? "", inputs, outputs));
        }
        catch (Exception error) when (
            error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException or ArgumentException)
        {
            // A torn line. Its run is made again.
        }
    }

    private static byte[] Format(JournalEntry entry)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer, new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            json.WriteStartObject();
            json.WriteNumber("version", Version);
            json.WriteString("model", entry.Model);
            json.WriteStartObject("inputs");
            foreach (var (name, text) in entry.Inputs)
                json.WriteString(name, text);
            json.WriteEndObject();
            json.WriteStartObject("outputs");
            foreach (var (name, value) in entry.Outputs)
                json.WriteNumber(name, value);
            json.WriteEndObject();
            json.WriteNumber("seconds", Math.Round(entry.Seconds, 3));
            json.WriteEndObject();
        }

        return [.. buffer.WrittenSpan, (byte)'\n'];
    }

    // Another process that shares the folder holds the file's lock for one line at a time.
    private static FileStream Open(string path, FileMode mode, FileAccess access, FileShare share)
    {
        var waited = Stopwatch.StartNew();
        while (true)
        {
            try
            {
                return new FileStream(path, mode, access, share);
            }
            catch (IOException) when (File.Exists(path) && waited.Elapsed.TotalSeconds < 20)
            {
                Thread.Sleep(5);
            }
        }
    }
}
