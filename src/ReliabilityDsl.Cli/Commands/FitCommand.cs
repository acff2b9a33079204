using System.CommandLine;
using System.Globalization;
using ReliabilityDsl.Cli.Output;
using ReliabilityDsl.Data;
using ReliabilityDsl.Fields;
using ReliabilityDsl.Files;
using ReliabilityDsl.Reporting;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Cli.Commands;

internal sealed class FitCommand : CliCommand
{
    private readonly Argument<string> file = new("FILE") { Description = "A CSV file or an .xlsx workbook." };

    private readonly Option<string> column = new("--column")
    {
        HelpName = "NAME",
        Description = "The column's header, or its number from 1. A file of one column needs none.",
    };

    private readonly Option<string> sheet = new("--sheet") { HelpName = "NAME", Description = "A workbook's sheet; the first by default." };
    private readonly Option<string> method = new("--method")
    {
        HelpName = "mle|moments|bayes",
        Description = "How to estimate; mle by default.",
    };
    private readonly Option<string[]> family = new("--family")
    {
        HelpName = "NAME",
        Description = "Fit only this family. May be repeated.",
    };
    private readonly Option<string> mark = new("--decimal")
    {
        HelpName = "MARK",
        Description = "The decimal mark, where the file leaves it in doubt.",
    };
    private readonly Option<string[]> missing = new("--missing")
    {
        HelpName = "TEXT",
        Description = "A cell that means no value. May be repeated.",
    };
    private readonly Option<bool> json = new("--json")
    {
        Arity = ArgumentArity.Zero,
        Description = "Print one JSON document instead of text.",
    };

    public override string Name => "fit";

    public override string Summary => "Rank the distributions by how well they fit a column of data.";

    public override void Declare(Command command)
    {
        command.Add(file);
        foreach (var option in (Option[])[column, sheet, method, family, mark, missing, json])
            command.Add(option);
    }

    public override int Execute(Call call)
    {
        var catalogue = call.RunOptions().Catalogue;
        var families = call.Value(family) is [_, ..] names
            ? names.Select(name => DistributionsCommand.Find(catalogue, name)).Distinct().ToList()
            : [.. catalogue.All];
        var by = Choice(call, method, Fit.ByLikelihood, Fit.ByMoments, Fit.ByBayes) ?? Fit.ByLikelihood;
        var query = Query(call);
        using var interruption = new Interruption(call.Host);
        var source = DiskFiles.Instance.Open(query.File, default, CsvColumn.MostBytes, [], interruption.Token);
        var data = source.Read(open => CsvColumn.Read(open, query, interruption.Token), default);
        if (!call.Value(json))
            DiagnosticPrinter.Print(call.Error, data.Doubts);
        var ranking = FitRanking.Of(families, data.Values, by, interruption.Token);
        var outline = new RankingOutline(data, query, ranking);
        if (call.Value(json))
            call.Out.Document(JsonReport.Write(Document(data, ranking, outline.LineFor(ranking.Fits[0]))));
        else
            OutlinePrinter.Print(call.Out, [.. outline.Blocks()]);
        return 0;
    }

    private static string? Choice(Call call, Option<string> option, params string[] choices) =>
        call.Value(option)?.ToLowerInvariant() is not { } given ? null
        : choices.Contains(given) ? given
        : throw UsageErrors.Wrong($"{option.Name} is {Words.List(choices.Select(choice => $"\"{choice}\""), "or")}, not '{given}'.");

    private static FieldSet Document(CsvColumn data, FitRanking ranking, string line) => new()
    {
        { "schema", 1 },
        { data.Section, (IEnumerable<Field>)[data.Fields()] },
        { "fits", ranking.Fits.Select(fit => fit.Fields()) },
        { "notFitted", ranking.Refused.Select(one => new FieldSet { { "distribution", one.Family }, { "reason", one.Reason } }) },
        { "line", line },
        { "diagnostics", data.Doubts.Select(JsonReport.Describe) },
    };

    // Headers such as years are numbers too, but no file has as many columns.
    private CsvQuery Query(Call call)
    {
        var isNumber = int.TryParse(call.Value(column), NumberStyles.None, CultureInfo.InvariantCulture, out var number) && number < 1000;
        return new(call.Value(file)!)
        {
            Name = isNumber ? null : call.Value(column),
            Number = isNumber ? number : null,
            Sheet = call.Value(sheet),
            DecimalMark = Choice(call, mark, ".", ",")?[0],
            Missing = call.Value(missing) ?? [],
        };
    }
}
