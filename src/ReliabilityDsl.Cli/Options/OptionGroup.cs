using System.CommandLine;
using ReliabilityDsl.Running;

namespace ReliabilityDsl.Cli.Options;

/// <summary>Options that several commands may share. Each subclass is found by reflection and made anew for each call.</summary>
internal abstract class OptionGroup
{
    public abstract IEnumerable<Option> Options { get; }

    /// <summary>Its place in the help; the lowest comes first.</summary>
    public virtual int Rank => 50;

    /// <summary>Whether the command of this name takes these options.</summary>
    public virtual bool IsFor(string command) => command == "run";

    /// <summary>Before a run: checks its options, and puts them into the run's.</summary>
    public virtual RunOptions Apply(Call call, RunOptions options) => options;

    /// <summary>After a run without errors: writes what its options ask for, and says what it wrote.</summary>
    public virtual IEnumerable<string> Finish(Call call, RunRecord result) => [];
}
