using ReliabilityDsl.Analyses;
using ReliabilityDsl.Binding;
using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Syntax;

namespace ReliabilityDsl.Running;

/// <summary>Takes a script from its text to a <see cref="RunRecord"/>.</summary>
internal static class ScriptRunner
{
    /// <summary>Every built-in of a run that has no plug-ins.</summary>
    public static IReadOnlyList<Builtin> Builtins => [.. new RunOptions().NewScript().Builtins.Builtins];

    /// <summary>A script that is no file, such as standard input, in any of the encodings that a file may have.</summary>
    public static RunRecord Run(byte[] content, string name, RunOptions options, bool solve, CancellationToken cancellation) =>
        Run(loader => loader.AddBytes(content, name), options, solve, cancellation);

    public static RunRecord Run(Action<ScriptLoader> load, RunOptions options, bool solve, CancellationToken cancellation)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Threads ?? 1, 1, nameof(options));
        return LargeStack.Run(() =>
        {
            var loader = new ScriptLoader(options.Files, cancellation);
            load(loader);
            if (options.SetFile is { } setFile)
                loader.AddValues(setFile);
            if (loader.Interrupted)
                return new RunRecord { Interrupted = true, Sources = loader.Sources, Files = loader.Files };
            var script = options.NewScript();
            script.Cancellation = cancellation;
            if (loader.Values.Count > 0)
            {
                script.OverridesFromFile = loader.Values.ToDictionary(entry => entry.Name.Name, entry => entry.Value);
                loader.Diagnostics.AddRange(Overrides.SetTwice(script));
            }

            var pass = new ScriptPass(script, options);
            if (!loader.LacksAFile && script.Overrides.Count + loader.Values.Count > 0)
                loader.Diagnostics.AddRange(Overrides.Unmatched(Overrides.Names(script), loader.Statements).Take(Limits.Errors));
            var solved = CheckAndSolve(loader, pass, loader.Statements, solve);
            var result = Summarise(loader, pass, pass.Statements, solved);
            return options.Shards?.Finish(result) ?? result;
        });
    }

    /// <summary>Binds further statements and, if all is well and it is asked for, solves them. Returns whether it did.</summary>
    public static bool CheckAndSolve(ScriptLoader loader, ScriptPass pass, IReadOnlyList<StatementSyntax> statements, bool solve)
    {
        if (loader.LacksAFile)
            return false;
        foreach (var name in statements.SelectMany(SyntaxNames.Defined))
            pass.Expansion.Script.Declarations.TryAdd(name.Name, name.Span);
        pass.Expansion.Script.MayNeedLargeMatrix |= statements.Any(statement =>
            statement is Syntax.CorrelationSyntax || SyntaxNames.Mentioned(statement).Contains("linsolve"));
        var first = pass.Statements.Count;
        pass.Expansion.Script.WillSolve = solve;
        pass.Expansion.Script.IsSolving = false;
        pass.Check(statements);
        if (!solve || pass.HasErrors || pass.Interrupted || loader.Diagnostics.Exists(diagnostic => diagnostic.Severity == Severity.Error))
            return false;
        if (Objection(loader, pass) is { } objection)
        {
            loader.Diagnostics.Add(objection);
            return false;
        }

        pass.Expansion.Script.IsSolving = true;
        pass.Solve(first);
        return true;
    }

    // Moments are found only now, and for a plug-in that runs its code.
    public static RunRecord Summarise(ScriptLoader loader, ScriptPass pass, IReadOnlyList<BoundStatement> statements, bool solved)
    {
        try
        {
            return RunSummary.Of(loader, pass, statements, solved);
        }
        catch (Exception failure)
        {
            return new RunRecord { Diagnostics = [RunErrors.From(failure, default)], Sources = loader.Sources, Files = loader.Files };
        }
    }

    private static Diagnostic? Objection(ScriptLoader loader, ScriptPass pass)
    {
        try
        {
            pass.Options.BeforeSolving?.Invoke(new RunPlan(
                [.. loader.Files, .. pass.Statements.SelectMany(statement => statement.Files)],
                pass.Statements.SelectMany(statement => statement.Analyses).Count(call => call.Analysis is SimulateAnalysis)));
            return null;
        }
        catch (ScriptException refusal)
        {
            return refusal.Diagnostic;
        }
    }
}
