using System.CommandLine;
using ReliabilityDsl.Cli.Help;
using ReliabilityDsl.Cli.Output;
using ReliabilityDsl.Files;
using ReliabilityDsl.Reporting;
using ReliabilityDsl.Reporting.Outline;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Cli.Commands;

internal sealed class ExamplesCommand : CliCommand
{
    private readonly Argument<string> name = new("NAME") { Arity = ArgumentArity.ZeroOrOne, Description = "The example to print." };

    private readonly Option<string> save = new("--save")
    {
        HelpName = "DIR",
        Description = "Write the example and its data files into a folder; with no NAME, all the examples. Nothing is overwritten.",
    };

    public override string Name => "examples";

    public override string Summary => "List the shipped examples, or print one.";

    public override void Declare(Command command)
    {
        command.Add(name);
        command.Add(save);
    }

    public override int Execute(Call call)
    {
        var example = call.Value(name) is { } wanted ? Find(wanted) : null;
        if (call.Value(save) is { } folder)
            Save(call, folder, example is null
                ? Example.All.Select(file => (file.RelativePath, file))
                : [(example.FileName, example), .. example.Companions]);
        else if (example is not null)
            Print(call, example);
        else
            List(call);
        return 0;
    }

    private static Example Find(string wanted) => Example.All.Where(example => example.IsCalled(wanted)).ToList() switch
    {
        [var only] => only,
        [] => throw UsageErrors.Unknown(
            "example named", wanted, Example.All.Select(example => example.Name), "`reldsl examples` lists them."),
        var several => throw UsageErrors.Wrong($"`{wanted}` could be {Words.List(several.Select(example => example.RelativePath), "or")}."),
    };

    private static void List(Call call)
    {
        var scripts = Example.All.Where(example => example.IsScript).ToList();
        var width = scripts.Select(example => example.Name.Length).DefaultIfEmpty().Max();
        foreach (var folder in scripts.GroupBy(example => example.Folder))
        {
            call.Out.Line(folder.Key.Length == 0 ? "general" : folder.Key, Tone.Title);
            foreach (var example in folder)
                call.Out.Paragraph($"{example.Name.PadRight(width)}  {ScriptTitle.Of(example.Source)}", indent: 2, hanging: width + 2);
            call.Out.Line();
        }

        call.Out.Paragraph(
            "`reldsl examples NAME` prints one, and `reldsl examples NAME --save .` writes it here with its data.", Tone.Quiet);
    }

    private static void Print(Call call, Example example)
    {
        call.Out.Document(example.Source.Text);
        call.Out.Flush();
        if (example.Companions.Select(companion => companion.Path).ToList() is { Count: > 0 } needed)
            call.Error.Line($"This example reads {Words.List(needed)}. `reldsl examples {example.Name} --save .` writes all that it needs.",
                Tone.Doubt);
    }

    private static void Save(Call call, string folder, IEnumerable<(string Path, Example File)> files)
    {
        if (folder.Length == 0)
            throw UsageErrors.Wrong("--save needs a folder.");
        var targets = files.Select(file => (Path: Path.Join(folder, file.Path), file.File.Content)).ToList();
        OutputGate.Attempt(folder, () =>
        {
            var (taken, _) = targets.Find(file => Path.Exists(file.Path) && !File.ReadAllBytes(file.Path).SequenceEqual(file.Content));
            if (taken is not null)
                throw UsageErrors.CannotWrite(taken, "a different file of that name is there. Move it, or choose another folder.");
            foreach (var (path, content) in targets)
            {
                Directory.CreateDirectory(Path.GetDirectoryName(path)!);
                AtomicFile.Write(path, stream => stream.Write(content));
                call.Out.Line(path);
            }
        });
    }
}
