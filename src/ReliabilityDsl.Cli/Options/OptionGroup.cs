using System.CommandLine;
using ReliabilityDsl.Running;

namespace ReliabilityDsl.Cli.Options;

/// <summary>Options that several commands may share. <see cref="App"/> lists them, and makes them anew for each call.</summary>
internal abstract class OptionGroup
{
    public abstract IEnumerable<Option> Options { get; }

    /// <summary>Whether the command of this name takes these options.</summary>
    public virtual bool IsFor(string command) => command == "run";

    /// <summary>Before a run: checks its options, and puts them into the run's.</summary>
    public virtual RunOptions Apply(Call call, RunOptions options) => options;

    /// <summary>After a run without errors: writes what its options ask for, and says what it wrote.</summary>
    public virtual IEnumerable<string> Finish(Call call, RunRecord result) => [];
}
