using System.CommandLine;

namespace ReliabilityDsl.Cli.Options;

/// <summary>The only way by which code is loaded: a script cannot ask for it.</summary>
internal sealed class PluginOption : OptionGroup
{
    private readonly Option<string[]> plugins = new("--plugin")
    {
        HelpName = "FILE.dll",
        Description = "Add the distributions of a .NET assembly. Its code runs with your rights. May be repeated.",
    };

    public override IEnumerable<Option> Options => [plugins];

    public override bool IsFor(string command) => command is "run" or "check" or "repl" or "help" or "merge" or "distributions" or "fit";

    public override RunOptions Apply(Call call, RunOptions options)
    {
        foreach (var path in (call.Value(plugins) ?? []).DistinctBy(path => path.Length == 0 ? path : Path.GetFullPath(path)))
        {
            call.Outputs.Protect(path, "it is a plug-in of this run.");
            options = Plugin.AddTo(options, path);
        }

        return options;
    }
}
