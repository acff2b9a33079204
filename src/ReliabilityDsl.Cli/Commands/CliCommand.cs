using System.CommandLine;

namespace ReliabilityDsl.Cli.Commands;

/// <summary>A command of the tool. <see cref="App"/> lists them, and makes them anew for each call.</summary>
internal abstract class CliCommand
{
    public abstract string Name { get; }

    /// <summary>One sentence for the help.</summary>
    public abstract string Summary { get; }

    /// <summary>Adds its own arguments and options. Those of the option groups that name it follow.</summary>
    public virtual void Declare(Command command)
    {
    }

    /// <summary>Returns the exit code, or throws a script error such as those of <see cref="UsageErrors"/>.</summary>
    public abstract int Execute(Call call);
}
