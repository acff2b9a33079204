using System.CommandLine;
using System.Globalization;
using ReliabilityDsl.Cli.Options;
using ReliabilityDsl.Cli.Output;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Cli;

/// <summary>One call of the tool: its parsed arguments and its host.</summary>
internal sealed class Call(ParseResult parsed, Host host, IReadOnlyList<OptionGroup> groups)
{
    public ParseResult Parsed => parsed;

    public Host Host { get; } = host;

    public Terminal Out => Host.Out;

    public Terminal Error => Host.Error;

    public OutputGate Outputs { get; } = new(host);

    /// <summary>The option groups of this command.</summary>
    public IReadOnlyList<OptionGroup> Groups => groups;

    public T? Value<T>(Option<T> option) => parsed.GetValue(option);

    public T? Value<T>(Argument<T> argument) => parsed.GetValue(argument);

    /// <summary>An option's text as a whole number, read alike in every locale; null if it was not given.</summary>
    public long? WholeNumber(Option<string> option, long least, long most)
    {
        if (Value(option) is not { } text)
            return null;
        var isNumber = decimal.TryParse(
            text.Replace("_", "", StringComparison.Ordinal), NumberStyles.Float, CultureInfo.InvariantCulture, out var value);
        return isNumber && decimal.IsInteger(value) && value >= least && value <= most
            ? (long)value
            : throw UsageErrors.Wrong(
                $"{option.Name} takes a whole number from {Words.Count(least)} to {Words.Count(most)}, not `{text}`.");
    }

    /// <summary>What the option groups make of the arguments.</summary>
    public RunOptions RunOptions() =>
        groups.Aggregate(new RunOptions { BeforeSolving = Outputs.Check }, (options, group) => group.Apply(this, options));
}
