using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using ReliabilityDsl.Cli.Commands;
using ReliabilityDsl.Running.Sharding;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Cli.Options;

internal sealed class ShardOptions : OptionGroup
{
    private static readonly string[] NeedWholeResults = ["--watch", "--report", "--plots", "--csv", "--samples", "--explain"];

    private readonly Option<string> shard = new("--shard")
    {
        HelpName = "I/N",
        Description = "Sample only the I-th of N parts of each `mcs`, counting from 1, and write a file for `reldsl merge`.",
    };

    private readonly Option<string> file = new("--shard-file")
    {
        HelpName = "FILE",
        Description = "Where --shard writes; cable.shard-I-of-N.json in the working directory by default, for cable.rel.",
    };

    public override IEnumerable<Option> Options => [shard, file];

    public override RunOptions Apply(Call call, RunOptions options)
    {
        if (call.Value(shard) is not { } text)
            return call.Value(file) is null ? options : throw UsageErrors.Wrong("--shard-file needs --shard.");
        if (Array.ConvertAll(text.Split('/'), Whole) is not [>= 1 and var index, <= ShardFile.MostShards and var count] || index > count)
            throw UsageErrors.Wrong(
                $"--shard takes I/N with I from 1 to N, and N up to {Words.Count(ShardFile.MostShards)}, not '{text}'.");
        var given = call.Parsed.CommandResult.Children.OfType<OptionResult>().Where(result => !result.Implicit)
            .Select(result => result.Option.Name);
        if (given.Intersect(NeedWholeResults).FirstOrDefault() is { } other)
            throw UsageErrors.Wrong(
                $"{other} needs whole results, which a shard does not have.", "Reports and tables come from `reldsl merge`.");

        var script = call.Parsed.GetResult(ScriptArgument.ArgumentName)!.Tokens[0].Value;
        var stem = script == "-" ? "script" : Path.GetFileNameWithoutExtension(script);
        var path = call.Value(file) ?? string.Create(CultureInfo.InvariantCulture, $"{stem}.shard-{index}-of-{count}.json");
        call.Outputs.ClaimFile(path, file.Name);
        return options with { Shards = new ShardPart(index, count, path, (run, write) => call.Outputs.Write(path, file.Name, run, write)) };
    }

    private static int Whole(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : 0;
}
