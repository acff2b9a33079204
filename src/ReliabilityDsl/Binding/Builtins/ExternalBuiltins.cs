using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.External;
using ReliabilityDsl.External.Decks;
using ReliabilityDsl.Files;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Text;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Binding;

internal sealed class ExternalBuiltins : IBuiltinSource
{
    private const int MostRetries = 10;

    public string Group => "External models";

    public IEnumerable<Builtin> Builtins =>
    [
        new("external", ["command"],
            "A number that a program computes. Each evaluation gets a folder with the `templates`, their {{name}} placeholders filled " +
            "in from `inputs`, and the `files` as they are. The value is the first group of `pattern`'s last match in `output`, or in " +
            "standard output. A run whose output matches `failure` has failed, whatever its exit code. " +
            "`timeout` is in seconds, and `retries` is 1 when left out. It runs only with --allow-exec.",
            Bind)
        {
            Options = ["templates", "inputs", "output", "pattern", "failure", "files", "timeout", "retries"],
            Signature =
                "external(command = [\"ccx\"; \"beam\"], templates = [\"beam.inp\"], inputs = [(\"E\", E)], output = \"beam.dat\", " +
                "pattern = \"…\", failure = \"…\", files = […], timeout = …, retries = …)",
        },
    ];

    private static NumberValue Bind(Invocation call)
    {
        if (OperatingSystem.IsBrowser())
            throw ExternalErrors.NeedsCommandLine(call.Span);
        var script = call.Expansion.Script;
        var session = script.External(call.Span);
        var reader = Reader(call);
        var inputs = Inputs(call);
        var (deck, program) = new DeckBinder(call, session, reader.File)
            .Bind(inputs.ToDictionary(input => input.Key, input => input.Value.Span));
        var model = session.ModelOf(deck, program, call.Span);
        SetLimits(call, model);
        if (call.Option("failure") is { } failure)
            model.Register(Failure(failure));
        var output = new ExternalOutput(model, model.Register(reader));
        if (!call.Expansion.Statement.Notes.Contains(model))
            call.Expansion.Statement.Notes.Add(model);

        if (script.SkipsPrograms)
            throw new SkippedException();
        if (script.WillSolve && script.ExternalSettings is { AllowExec: false, MayNeedNoRun: false })
            throw ExternalErrors.NotAllowed(call.Span, deck.Command[0]);
        Node[] operands = [.. deck.Inputs.Select(name => inputs[name].AsNumber().Node)];
        return Array.TrueForAll(operands, operand => operand.IsConstant)
            ? AtConstants(call, output, operands)
            : new(call.Graph.Call(output, operands));
    }

    // One run gives a constant. Like a result, it waits until the whole script has been checked.
    private static NumberValue AtConstants(Invocation call, ExternalOutput output, Node[] operands)
    {
        call.Expansion.Statement.StartsProgram = true;
        if (!call.Expansion.Script.IsSolving)
            return call.Expansion.PendingNumber(Unit.None);
        var tally = new RunTally("external");
        var counted = call.Expansion.Tallies.Append(tally).Aggregate(output, (inner, next) => inner.CountedBy(next));
        var value = counted.Evaluate(Array.ConvertAll(operands, operand => operand.Value));
        foreach (var doubt in tally.Doubts.Warnings())
            call.Expansion.Warn(new Diagnostic(Severity.Warning, doubt.Code, call.Span, doubt.Message, null, []));
        return tally.FirstFailure is { } failure ? throw ExternalErrors.NoValue(call.Span, failure) : call.Expansion.Number(value);
    }

    private static Dictionary<string, Argument> Inputs(Invocation call)
    {
        var inputs = new Dictionary<string, Argument>();
        var given = call.Option("inputs") is not { } list
            ? []
            : list.Value is ListValue { Items: [StringValue, _] } ? [list] : list.AsItems();
        foreach (var pair in given)
        {
            if (pair.Value is not ListValue { Items: [StringValue { Text: var name }, _] })
                throw ExternalErrors.Wrong(
                    pair.Span, "Each input is a pair of a name in quotes and a number.", "For example: inputs = [(\"E\", E); (\"P\", P)].");
            var value = pair.AsItems()[1];
            if (!inputs.TryAdd(name, value))
                throw ExternalErrors.Wrong(pair.Span, $"There are two inputs named '{name}'.");
            if (value.AsNumber() is { Dimension.IsPlain: false } number)
                call.Expansion.Warn(ExternalErrors.WrittenInSI(value.Span, name, call.Expansion.UnitOf(number).Symbol));
        }

        return inputs;
    }

    private static OutputReader Reader(Invocation call)
    {
        var output = call.Option("output");
        var pattern = call.Option("pattern");
        var file = output?.AsString().Replace('\\', '/');
        if (file is not null && !DeckLayout.StaysInside(file))
            throw ExternalErrors.Wrong(output!.Value.Span, "`output` must name a file within the folder of the run.",
                "Runs that share a file would read each other's results.");
        if (file is not null && DiskFiles.BackslashHint(file) is { } escapes)
            throw ExternalErrors.Wrong(output!.Value.Span, "The name of this file has a tab or a new line in it.", escapes);
        try
        {
            return new OutputReader(file, pattern?.AsString());
        }
        catch (ArgumentException error)
        {
            throw NoRegularExpression(pattern!.Value, "pattern", error);
        }
    }

    private static FailurePattern Failure(Argument failure)
    {
        try
        {
            var pattern = new FailurePattern(failure.AsString());
            return pattern.LineIn("") is null
                ? pattern
                : throw ExternalErrors.Wrong(failure.Span, "`failure` matches where nothing is printed, so every run would fail.");
        }
        catch (ArgumentException error)
        {
            throw NoRegularExpression(failure, "failure", error);
        }
    }

    private static ScriptException NoRegularExpression(Argument text, string option, ArgumentException error) =>
        ExternalErrors.Wrong(text.Span, $"`{option}` is not a regular expression. {OutputReader.Excerpt(error.Message, 200)}");

    // Calls that share a run share its limits, and the last to state one sets it.
    private static void SetLimits(Invocation call, ExternalModel model)
    {
        if (call.Option("timeout") is { } timeout)
        {
            var isTime = timeout.AsNumber().Dimension is var dimension && (dimension.IsPlain || dimension.InSI().Symbol == "s");
            model.TimeLimit = timeout.AsConstant(call.Expansion) is >= 0.001 and <= 1e9 and var seconds && isTime
                ? seconds
                : throw ExternalErrors.Wrong(timeout.Span, "`timeout` is a time from 0.001 s to 1e9 s, in seconds unless it has a unit.");
        }

        if (call.Option("retries") is { } retries)
        {
            model.Retries = retries.AsWhole(call.Expansion, "`retries`") is >= 0 and <= MostRetries and var count
                ? (int)count
                : throw ExternalErrors.Wrong(retries.Span, $"`retries` is from 0 to {Words.Count(MostRetries)}.");
        }
    }
}
