using System.CommandLine;
using System.CommandLine.Help;
using ReliabilityDsl.Cli.Commands;
using ReliabilityDsl.Cli.Options;
using ReliabilityDsl.Cli.Output;
using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Reporting;
using ReliabilityDsl.Running;

namespace ReliabilityDsl.Cli;

/// <summary>The tool as a function of its arguments and streams.</summary>
internal static class App
{
    private const string Description =
        "Structural reliability from a short script. `reldsl FILE` runs one; `reldsl examples` shows some to start from.";

    /// <summary>Returns the exit code. It throws nothing: every fault ends as a diagnostic, in JSON if that was asked for.</summary>
    public static int Run(string[] args, Host host)
    {
        try
        {
            var exitCode = Dispatch(args, host);
            host.Out.Flush();
            host.Error.Flush();
            return exitCode;
        }
        catch (Exception fault)
        {
            return Fail(fault, host, json: args.Contains("--json"));
        }
    }

    /// <summary>A new instance of each command, in the order of the help.</summary>
    public static List<CliCommand> Commands() =>
    [
        new RunCommand(),
        new CheckCommand(),
        new ReplCommand(),
        new ExamplesCommand(),
        new HelpCommand(),
        new DistributionsCommand(),
        new FitCommand(),
        new MergeCommand(),
        new LspCommand(),
    ];

    /// <summary>Prints the stack of an unforeseen fault, if RELDSL_TRACE asks for it.</summary>
    public static void Trace(Exception fault, Host host)
    {
        if (fault is not ScriptException && Environment.GetEnvironmentVariable("RELDSL_TRACE") is { Length: > 0 })
            host.Error.Writer.WriteLine(fault);
    }

    private static int Dispatch(string[] args, Host host)
    {
        var commands = Commands();
        args = WithCommandFirst(args, commands.ConvertAll(command => command.Name));
        var chosen = commands.Find(command => args.Length > 0 && command.Name == args[0]);
        var groups = chosen is null ? [] : OptionGroups().FindAll(group => group.IsFor(chosen.Name));

        var root = new RootCommand(Description);
        root.Directives.Clear();
        foreach (var command in chosen is null ? commands : [chosen])
            root.Add(Declare(command, groups));
        var parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });

        if (args.Length == 0)
            return ShowHelp(root.Parse(["--help"]), host, exitCode: 2);
        if (parsed.Action is HelpAction)
            return ShowHelp(parsed, host, exitCode: 0);
        if (UsageErrors.In(parsed, args.Contains("--")) is { } wrong && args is not ["--version"])
            throw wrong;
        if (chosen is not null)
            return chosen.Execute(new Call(parsed, host, groups));
        host.Out.Line(Product.Version);
        return 0;
    }

    /// <summary>A new instance of each group of options, in the order of the help.</summary>
    public static List<OptionGroup> OptionGroups() =>
    [
        new JsonOption(),
        new OverrideOptions(),
        new SamplingOptions(),
        new ReportOptions(),
        new CsvOption(),
        new DrawsOption(),
        new ExternalOptions(),
        new PluginOption(),
        new ShardOptions(),
    ];

    private static Command Declare(CliCommand definition, List<OptionGroup> groups)
    {
        var command = new Command(definition.Name, definition.Summary);
        definition.Declare(command);
        foreach (var option in groups.SelectMany(group => group.Options))
            command.Add(option);
        return command;
    }

    // `reldsl FILE` is `reldsl run FILE`, and flags may come before the command.
    private static string[] WithCommandFirst(string[] args, List<string> commands)
    {
        if (args is [] or ["--help" or "-h" or "-?" or "--version", ..])
            return args;
        var at = Array.FindIndex(args, word => !word.StartsWith('-'));
        if (at >= 0 && commands.Contains(args[at]))
            return [args[at], .. args[..at], .. args[(at + 1)..]];
        if (at == 0 && args[0].All(char.IsAsciiLetter) && !Path.Exists(args[0]) && UsageErrors.DidYouMean(args[0], commands) is { } hint)
            throw UsageErrors.Wrong($"`{args[0]}` is neither a command nor a file.", hint);
        return ["run", .. args];
    }

    private static int ShowHelp(ParseResult parsed, Host host, int exitCode)
    {
        parsed.Invoke(
            new InvocationConfiguration { Output = host.Out.Writer, Error = host.Error.Writer, EnableDefaultExceptionHandler = false });
        return exitCode;
    }

    private static int Fail(Exception fault, Host host, bool json)
    {
        var result = fault switch
        {
            OperationCanceledException => new RunRecord { Interrupted = true },
            ScriptException known => new RunRecord { Diagnostics = [known.Diagnostic] },
            IOException => new RunRecord { Diagnostics = [UsageErrors.CannotWrite("the output", fault.Message).Diagnostic] },
            _ => new RunRecord { Diagnostics = [UsageErrors.Unforeseen(fault).Diagnostic] },
        };
        try
        {
            Trace(fault, host);
            if (json && fault is not IOException)
                host.Out.Document(JsonReport.Write(result));
            else
                DiagnosticPrinter.Print(host.Error, result.Diagnostics);
            host.Error.Flush();
            host.Out.Flush();
        }
        catch (IOException)
        {
            // With nowhere to write, the exit code is all that can be said.
        }

        return result.ExitCode;
    }
}
