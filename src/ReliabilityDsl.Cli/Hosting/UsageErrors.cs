using System.CommandLine;
using System.CommandLine.Parsing;
using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Running;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Cli;

/// <summary>Wrong calls. They are thrown as script errors are, and so reach the console or the JSON in the same way.</summary>
internal static class UsageErrors
{
    private static readonly Code Usage = new(
        "usage", "The command line is wrong. `reldsl --help` lists the commands, and `reldsl run --help` the options of one.");

    private static readonly Code Output = new(
        "cannot-write",
        "An output file could not be written, or would have replaced one of the run's own inputs. Whatever was there before is untouched.");

    public static ScriptException Wrong(string message, string? hint = null) => Usage.Error(default, message, hint);

    public static ScriptException CannotWrite(string path, string reason) => Output.Error(default, $"Cannot write {path}: {reason}");

    public static ScriptException Unforeseen(Exception fault) => RunErrors.Internal.Error(
        default, $"reldsl failed unexpectedly: {fault.GetBaseException().Message}",
        "Please report it, with what is printed when RELDSL_TRACE=1 is set.");

    public static string? DidYouMean(string name, IEnumerable<string> known) =>
        Spelling.Nearest(name, known) is { } nearest ? $"Did you mean `{nearest}`?" : null;

    /// <summary>A name that is none of the known ones. The hint is the nearest in spelling, or else those that contain it.</summary>
    public static ScriptException Unknown(string kind, string name, IEnumerable<string> known, string otherwise)
    {
        var like = known.Where(each => name.Length > 2 && each.Contains(name, StringComparison.OrdinalIgnoreCase)).Distinct().ToList();
        var hint = DidYouMean(name, known) ?? (like.Count > 0 ? $"Did you mean {Words.List(like, "or")}?" : otherwise);
        return Wrong($"There is no {kind} `{name}`.", hint);
    }

    /// <summary>The first thing wrong with the arguments, or null.</summary>
    public static ScriptException? In(ParseResult parsed, bool hasEndOfOptions)
    {
        var command = parsed.CommandResult.Command;
        var help = $"See `reldsl {(command is RootCommand ? "" : command.Name + " ")}--help`.";

        // The parser takes an unknown option for a file name, and a known one for the value of the option before it.
        var operands = parsed.CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(result => result.Tokens).Select(token => token.Value);
        if (!hasEndOfOptions && operands.Concat(parsed.UnmatchedTokens).FirstOrDefault(word => word is ['-', _, ..]) is { } unknown)
        {
            var name = unknown.Split('=')[0];
            return Wrong(
                $"`{command.Name}` has no option {name}.", DidYouMean(name, command.Options.Select(option => option.Name)) ?? help);
        }

        var starved = parsed.CommandResult.Children.OfType<OptionResult>().FirstOrDefault(result =>
            result.Tokens.Any(token => command.Options.Any(option => option.Name == token.Value)));
        return starved is not null ? Wrong($"{starved.Option.Name} needs a value.", help)
            : parsed.UnmatchedTokens is [var extra, ..]
                ? Wrong($"`{extra}` is one argument too many.", $"Put quotes round anything with spaces in it. {help}")
            : parsed.Errors is [{ SymbolResult: ArgumentResult { Tokens.Count: 0, Parent: CommandResult } missing }, ..]
                ? Wrong($"`{command.Name}` needs a {missing.Argument.Name}.", help)
            : parsed.Errors is [var first, ..] ? Wrong(first.Message, help)
            : null;
    }
}
