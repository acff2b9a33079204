using System.Buffers;
using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace ReliabilityDsl.External;

/// <summary>One number in the journal, with what the search of its run's output showed.</summary>
internal sealed record JournalValue(double Value, Screening? Screening);

/// <summary>
/// Every finished run, one line of JSON each, on disk before its value is used. Lines are only ever appended, and each carries its
/// own version, so a torn one is skipped and costs no other.
/// </summary>
internal sealed class Journal
{
    public const int Version = 1;

    private readonly ConcurrentDictionary<(string Key, string Output), JournalValue[]> values = [];

    /// <summary>For each model that has unscreened lines, the time by which they had been written.</summary>
    private readonly Dictionary<string, DateTime> writtenBy = [];

    /// <summary>For each former id, the model that its lines answer for; null if none may use them.</summary>
    private readonly Dictionary<string, string?> heirs = [];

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
            var written = File.GetLastWriteTimeUtc(file);
            while (reader.ReadLine() is { } line)
                Load(line, file, written);
        }
    }

    public string Path { get; }

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<JournalValue> Find(string key, string output) => values.GetValueOrDefault((key, output), []);

    public void Append(JournalEntry entry)
    {
        AppendLine(entry.Write);
        Remember(entry);
    }

    /// <summary>
    /// Whether a model may use the lines under its former id, which left out some of its files. The first model to ask may, unless one
    /// of those files is newer than the lines. That is journalled, so a later change to the files is never answered from them.
    /// </summary>
    public bool Continues(string model, string former, DateTime lastChange)
    {
        lock (heirs)
        {
            if (!heirs.ContainsKey(former) && writtenBy.TryGetValue(former, out var written))
                RecordHeir(former, lastChange <= written ? model : null);
            return heirs.GetValueOrDefault(former) == model;
        }
    }

    private void RecordHeir(string former, string? heir)
    {
        heirs[former] = heir;
        try
        {
            AppendLine(json =>
            {
                json.WriteString("former", former);
                json.WriteString("heir", heir);
            });
        }
        catch (UnauthorizedAccessException)
        {
            // A journal that cannot be written keeps its date, which decides again next time.
        }
    }

    private void AppendLine(Action<Utf8JsonWriter> writeFields)
    {
        var line = Format(writeFields);
        lock (appending)
        {
            using var stream = Open(Path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
            stream.Position = Math.Max(0, stream.Length - 1);
            if (stream.ReadByte() is not (-1 or '\n'))
                stream.WriteByte((byte)'\n');
            stream.Write(line);
            stream.Flush(flushToDisk: true);
        }
    }

    private void Remember(JournalEntry entry)
    {
        var key = entry.Key;
        foreach (var (output, number) in entry.Outputs)
        {
            var value = new JournalValue(number, entry.Screening);
            values.AddOrUpdate((key, output), [value], (_, earlier) => [.. earlier, value]);
        }
    }

    private void Load(string line, string file, DateTime written)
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
            if (root.TryGetProperty("former", out var former))
            {
                heirs.TryAdd(former.GetString() ?? "", root.GetProperty("heir").GetString());
                return;
            }

            var entry = JournalEntry.Read(root);
            Remember(entry);
            if (entry.Screening is null && written < writtenBy.GetValueOrDefault(entry.Model, DateTime.MaxValue))
                writtenBy[entry.Model] = written;
        }
        catch (Exception error) when (
            error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException or ArgumentException)
        {
            // A torn line. Its run is made again.
        }
    }

    private static byte[] Format(Action<Utf8JsonWriter> writeFields)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer, new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            json.WriteStartObject();
            json.WriteNumber("version", Version);
            writeFields(json);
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
