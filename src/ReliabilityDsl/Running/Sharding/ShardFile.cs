using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Files;
using ReliabilityDsl.Methods.MonteCarlo;

namespace ReliabilityDsl.Running.Sharding;

/// <summary>One shard's counts for one call of <c>mcs</c>. Its names are those in the file.</summary>
/// <param name="Line">The call's line in the script.</param>
/// <param name="Seed">The call's seed.</param>
/// <param name="Planned">The samples of the whole simulation.</param>
/// <param name="Probe">Numbers that tell this problem from another; see <see cref="ShardedRun.Probe"/>.</param>
/// <param name="Samples">The samples of this shard.</param>
/// <param name="FirstUndefined">The position in the whole simulation of the shard's first undefined sample.</param>
/// <param name="FailuresByDecade">The failures at positions below 10³, from there to 10⁴, and so on.</param>
/// <param name="UndefinedByDecade">The same for undefined samples.</param>
internal sealed record ShardSimulation(
    int Line, long Seed, long Planned, double?[] Probe, long Samples, long? FirstUndefined, long[] FailuresByDecade,
    long[] UndefinedByDecade)
{
    public Tally ToTally() =>
        new(Samples, FailuresByDecade.Sum(), UndefinedByDecade.Sum(), FirstUndefined, FailuresByDecade, UndefinedByDecade);

    public bool AddsUp() =>
        Samples >= 0 && FailuresByDecade.Concat(UndefinedByDecade).All(count => count >= 0)
        && FailuresByDecade.Concat(UndefinedByDecade).Sum(count => (decimal)count) <= Samples
        && (UndefinedByDecade.Sum() == 0 ? FirstUndefined is null : FirstUndefined >= 0 && FirstUndefined < Planned);
}

/// <summary>
/// The partial result of <c>run --shard</c>. It holds the script, so that merging needs nothing more. Its names are those in the file.
/// </summary>
/// <param name="Format">Always <see cref="FormatName"/>.</param>
/// <param name="Version">Of the format.</param>
/// <param name="Reldsl">The version of the program that wrote it.</param>
/// <param name="Shard">Which one it is, from 1.</param>
/// <param name="Of">How many there are.</param>
/// <param name="ScriptName">As the user gave it.</param>
/// <param name="ScriptFolder">The folder that the script's paths were relative to.</param>
/// <param name="Script">Its text.</param>
/// <param name="Files">The digest of each further file that it read.</param>
/// <param name="Set">The constants that <c>--set</c> changed.</param>
/// <param name="Seed">That of <c>--seed</c>.</param>
/// <param name="Simulations">In the order that they ran.</param>
internal sealed record ShardFile(
    string Format, int Version, string Reldsl, int Shard, int Of, string ScriptName, string ScriptFolder, string Script, string[] Files,
    Dictionary<string, string> Set, long? Seed, ShardSimulation[] Simulations)
{
    public const string FormatName = "reldsl-shard";
    public const int CurrentVersion = 1;
    public const int MostShards = 1_000_000;

    private const long MostBytes = 16L * Limits.ScriptBytes;

    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    /// <summary>The digest of each file that an external model's command names by its full path. Older files do not say.</summary>
    public string[]? OutsideFiles { get; init; }

    /// <summary>The full path of the file of <c>--set-file</c>. Its digest is among <see cref="Files"/>.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? SetFile { get; init; }

    public static ShardFile Read(string path)
    {
        try
        {
            using var text = new StreamReader(new MemoryStream(DiskFiles.Instance.Read(path, default, MostBytes, []).Content!));
            using var document = JsonDocument.Parse(text.ReadToEnd());
            var root = document.RootElement;
            if (root.GetProperty("format").GetString() != FormatName)
                throw ShardErrors.NotAShard(path);
            if (root.GetProperty("version").GetInt32() is var version and not CurrentVersion)
                throw ShardErrors.OtherVersion(path, version);
            var shard = root.Deserialize<ShardFile>(Json)!;
            return shard.IsWhole() ? shard : throw ShardErrors.NotAShard(path);
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw ShardErrors.NotAShard(path);
        }
    }

    public void Write(string path) => AtomicFile.WriteText(path, JsonSerializer.Serialize(this, Json) + "\n");

    private bool IsWhole() =>
        Shard >= 1 && Shard <= Of && Of <= MostShards && Simulations.Length > 0 && Set.Values.All(value => value is not null)
        && Array.TrueForAll(Simulations, simulation => simulation?.AddsUp() == true);
}
