using ReliabilityDsl.Binding;
using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Editing.Names;
using ReliabilityDsl.Running;
using ReliabilityDsl.Syntax;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Editing;

/// <summary>A top-level constant that is one number.</summary>
/// <param name="Name">As <c>--set</c> takes it.</param>
/// <param name="Value">In its unit; 15% is 0.15.</param>
/// <param name="Unit">As a script writes it; empty for a plain number.</param>
/// <param name="Range">The name in its definition.</param>
/// <param name="Literal">The number with its sign and unit, where it is written out; null where it is computed.</param>
/// <param name="IsPercentage">Whether it was written with %.</param>
internal sealed record ScriptConstant(string Name, double Value, string Unit, TextRange Range, TextRange? Literal, bool IsPercentage);

/// <summary>What binding an <see cref="EditedScript"/> gave, with its analyses left unsolved.</summary>
internal sealed class ScriptCheck
{
    private readonly EditedScript script;

    public ScriptCheck(EditedScript script)
    {
        this.script = script;
        var options = new RunOptions { Files = script.Files, Threads = 1 };
        var context = options.NewScript();
        context.Cancellation = script.Cancellation;
        Pass = new ScriptPass(context, options);

        // A run stops at a file that cannot be loaded. Here the rest is checked all the same.
        ScriptRunner.CheckAndSolve(new ScriptLoader(script.Files), Pass, script.Loader.Statements, solve: false);
        script.Cancellation.ThrowIfCancellationRequested();
        Problems = ScriptProblems.Of(script, Pass);
    }

    /// <summary>Its graph is for one thread at a time, so lock this object to use it.</summary>
    public ScriptPass Pass { get; }

    /// <summary>Errors first, each in the file where it stands.</summary>
    public IReadOnlyList<ScriptProblem> Problems { get; }

    public IReadOnlyList<ScriptConstant> Constants => field ??= [.. Pass.Statements.SelectMany(ConstantsOf)];

    /// <summary>The full path of every file that the script read or looked for.</summary>
    public IEnumerable<string> Files =>
        script.Loader.Files.Concat(Pass.Statements.SelectMany(statement => statement.Files)).Select(file => file.FullPath);

    /// <summary>Null for a local name, and where the definition failed or waits for a result.</summary>
    public Value? ValueOf(Declaration declaration) =>
        declaration.IsTopLevel && Pass.Globals.GetValueOrDefault(declaration.Name) is { Value: not FailedValue } known
            && known.Span.Line == declaration.Span.Line
            ? known.Value
            : null;

    /// <summary>The value of an expression of top-level names; null if it has none.</summary>
    public Value? Evaluate(string expression)
    {
        try
        {
            var syntax = ScriptParser.ParseExpression(new SourceText(expression, "", script.Sources[0].Directory));
            lock (Pass)
            {
                var aside = new ScriptPass(Pass.Expansion.Script, Pass.Options);
                aside.Adopt(Pass.Statements);
                aside.Check([new LetSyntax(syntax.Span, [new(syntax.Span, "_")], syntax)]);
                return aside.Statements[^1].Definitions is [var only] ? only.Value : null;
            }
        }
        catch (ScriptException)
        {
            return null;
        }
    }

    private IEnumerable<ScriptConstant> ConstantsOf(BoundStatement statement)
    {
        var literal = statement.Syntax is LetSyntax { Value: NumberSyntax or UnarySyntax { Operand: NumberSyntax } } let
            ? script.RangeOf(let.Value.Span)
            : null;
        foreach (var (name, value) in statement.Definitions)
        {
            if (name.Name == "_" || value is not NumberValue { Node.IsConstant: true, Variable: null } number)
                continue;
            var unit = Pass.Expansion.UnitOf(number);
            var isPercentage = number.Mark == NumberMark.Percentage;
            yield return new(name.Name, unit.FromSI(number.Node.Value), unit.Symbol, script.RangeOf(name.Span), literal, isPercentage);
        }
    }
}
