using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Syntax;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Binding;

/// <summary>
/// Applies functions: to too few arguments (giving a function), to all, or to more (applying what comes back to the rest).
/// </summary>
internal static class Calls
{
    public static Value Call(Expansion expansion, CallSyntax syntax, Scope scope, Argument? piped = null)
    {
        var function = expansion.Evaluate(syntax.Function, scope);
        if (function.Value is not FunctionValue)
            throw CallErrors.NotAFunction(
                function, syntax.Arguments.Count > 0 ? syntax.Arguments[0].Value.Span : default, expansion.Script);
        if (piped is not null || function.Value is BuiltinValue { Builtin.Analysis: not null } || HasNames(syntax.Arguments))
            return Apply(expansion, function, Arguments(expansion, syntax, (FunctionValue)function.Value, scope, piped), syntax.Span);
        var arguments = new Argument[syntax.Arguments.Count];
        for (var i = 0; i < arguments.Length; i++)
            arguments[i] = expansion.Evaluate(syntax.Arguments[i].Value, scope);
        return Apply(expansion, function, arguments, syntax.Span);
    }

    public static Value Apply(Expansion expansion, in Argument target, Argument[] arguments, SourceSpan span)
    {
        var function = target.Value as FunctionValue ?? throw CallErrors.NotAFunction(target, default, expansion.Script);
        expansion.Spend(1 + function.Given.Count + arguments.Length, span);

        // Most calls give just the parameters, in order. A long loop makes millions of them.
        var all = function.Given.Count == 0 ? arguments : [.. function.Given, .. arguments];
        return IsJustEnough(function, all) ? Run(expansion, function, all, null, span) : ApplyInGeneral(expansion, function, all, span);
    }

    private static bool HasNames(IReadOnlyList<ArgumentSyntax> arguments)
    {
        for (var i = 0; i < arguments.Count; i++)
        {
            if (arguments[i].Name is not null)
                return true;
        }

        return false;
    }

    private static bool IsJustEnough(FunctionValue function, Argument[] arguments)
    {
        for (var i = 0; i < arguments.Length; i++)
        {
            if (arguments[i].Name is not null)
                return false;
        }

        return function is BuiltinValue { Builtin: { IsVariadic: true } builtin }
            ? arguments.Length >= builtin.Parameters.Count && builtin.WaitsForMore?.Invoke(arguments) != true
            : arguments.Length == function.Parameters.Count;
    }

    private static Argument[] Arguments(Expansion expansion, CallSyntax syntax, FunctionValue function, Scope scope, Argument? piped)
    {
        var arguments = new List<Argument>(syntax.Arguments.Count + 1);
        var analysis = (function as BuiltinValue)?.Builtin.Analysis;
        var subjectOnly = analysis is not null && expansion.IgnoresOptions;
        for (var i = 0; i < syntax.Arguments.Count; i++)
        {
            var argument = syntax.Arguments[i];
            var name = argument.Name is null ? null : AsDeclared(function, argument.Name);
            if (analysis is not null && DeferredValue.Suits(expansion, analysis, syntax, name?.Name, scope))
                arguments.Add(new(new DeferredValue(argument.Value, scope), argument.Value.Span, argument.Value, name));
            else if (!subjectOnly || name is null or { Name: "g" } || TimeSubject.Needs(name.Name))
                arguments.Add(expansion.Evaluate(argument.Value, scope) with { Name = name });
        }

        if (piped is { } last)
            arguments.Add(last);
        return [.. arguments];
    }

    private static Value ApplyInGeneral(Expansion expansion, FunctionValue function, Argument[] arguments, SourceSpan span)
    {
        var builtin = (function as BuiltinValue)?.Builtin;
        var (positional, named) = Sort(function, arguments);
        var open = function.Parameters.Count(parameter => !named.ContainsKey(parameter));
        if (function is ClosureValue && open > 1 && positional is [{ Value: ListValue { IsTuple: true } tuple } pair]
            && tuple.Items.Count == open)
            positional = [.. pair.AsItems()];
        if (function is ClosureValue closure && named.Count == 0 && positional.Count < open)
            positional = WithTuplesSpread(closure.Lambda.Groups, positional);
        if (positional.Count < open || builtin?.WaitsForMore?.Invoke(positional) == true)
            return function with { Given = arguments, Name = null };

        var next = 0;
        Argument[] ordered = [.. function.Parameters.Select(parameter =>
            named.Remove(parameter, out var byName) ? byName : positional[next++])];
        var surplus = positional[next..];
        if (builtin is { IsVariadic: true })
            return Run(expansion, function, [.. ordered, .. surplus], named, span);
        if (builtin is { MayReturnFunction: false } && surplus.Count > 0)
            throw CallErrors.TooManyArguments(function, surplus[0], ordered.Length > 0 ? ordered[^1] : null);
        var result = Run(expansion, function, ordered, named, span);
        return surplus.Count == 0 ? result
            : result is FunctionValue ? Apply(expansion, new(result, span), [.. surplus], span)
            : throw CallErrors.TooManyArguments(function, surplus[0], ordered.Length > 0 ? ordered[^1] : null);
    }

    // As in F#, `let f (a, b) c` takes a pair and a value. It takes three values too, so pairs are spread only where there are too few.
    private static List<Argument> WithTuplesSpread(IReadOnlyList<int> groups, List<Argument> arguments)
    {
        var spread = new List<Argument>();
        var next = 0;
        foreach (var size in groups.TakeWhile(_ => next < arguments.Count))
        {
            var isTuple = size > 1 && arguments[next].Value is ListValue { IsTuple: true } tuple && tuple.Items.Count == size;
            spread.AddRange(isTuple ? arguments[next].AsItems() : arguments.Skip(next).Take(size));
            next += isTuple ? 1 : size;
        }

        return [.. spread, .. arguments.Skip(next)];
    }

    // The name as the function spells it. The options of built-ins are plain letters.
    private static NameSyntax AsDeclared(FunctionValue function, NameSyntax name) => name with
    {
        Name = function is BuiltinValue ? LookAlikes.Plain(name.Name) : LookAlikes.Among(function.Parameters, name.Name) ?? name.Name,
    };

    private static (List<Argument> Positional, Dictionary<string, Argument> Named) Sort(FunctionValue function, Argument[] arguments)
    {
        var builtin = (function as BuiltinValue)?.Builtin;
        var positional = new List<Argument>();
        var named = new Dictionary<string, Argument>();
        for (var i = 0; i < arguments.Length; i++)
        {
            var argument = arguments[i];
            if (argument.Name is not { } name)
            {
                if (i > 0 && arguments[i - 1].Name is not null && CallErrors.IsDecimalComma(arguments[i - 1], argument))
                    throw CallErrors.DecimalComma(arguments[i - 1], argument);
                positional.Add(argument);
            }
            else if (!function.Parameters.Contains(name.Name) && builtin?.Takes(name.Name) != true)
            {
                throw CallErrors.UnknownArgument(function, name);
            }
            else if (!named.TryAdd(name.Name, argument))
            {
                throw CallErrors.GivenTwice(name);
            }
        }

        return (positional, named);
    }

    private static Value Run(
        Expansion expansion, FunctionValue function, Argument[] arguments, Dictionary<string, Argument>? options, SourceSpan span)
    {
        if (expansion.CallDepth >= Limits.CallDepth)
            throw LimitErrors.Past(
                span, "This chain of calls", Limits.CallDepth, "levels", "A function may not call itself. Use `fold` or a list.");
        expansion.CallDepth++;
        try
        {
            expansion.Graph.Span = span;
            if (function is BuiltinValue { Builtin: var builtin })
            {
                return expansion.Trace is null || RowTrace.MayCall(builtin)
                    ? builtin.Body(new Invocation(expansion, builtin, arguments, options, span))
                    : throw new SkippedException();
            }

            var closure = (ClosureValue)function;
            var scope = closure.Scope;
            for (var i = 0; i < arguments.Length; i++)
                scope = scope.With(closure.Parameters[i], arguments[i].Value);
            return expansion.ValueOf(closure.Lambda.Body, scope);
        }
        catch (ScriptException error) when (error.Diagnostic.Span.IsBuiltIn && !span.IsBuiltIn)
        {
            throw new ScriptException(StructureLibrary.AtCall(error.Diagnostic, span));
        }
        finally
        {
            expansion.CallDepth--;
        }
    }
}
