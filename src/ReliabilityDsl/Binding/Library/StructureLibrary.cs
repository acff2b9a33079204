using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Syntax;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Binding;

/// <summary>The built-ins that are written in the language itself, in <c>structures.rel</c>.</summary>
/// <remarks>
/// The file has a scope of its own, so a script neither sees its private names nor disturbs it by hiding a built-in. It holds only
/// functions, which belong to no run. It is parsed when one is first called, so other scripts do not wait for it.
/// </remarks>
internal sealed class StructureLibrary : IBuiltinSource
{
    private const string FileName = "structures.rel";
    private const string HelpMark = "/// ";

    private static readonly SourceText Source = Read();
    private static readonly Lazy<Scope> Functions = new(Define);

    public string Group => "Plane trusses and frames";

    public IEnumerable<Builtin> Builtins
    {
        get
        {
            var help = new List<string>();
            foreach (var line in Source.Text.Split('\n'))
            {
                if (line.StartsWith(HelpMark, StringComparison.Ordinal))
                {
                    help.Add(line[HelpMark.Length..]);
                    continue;
                }

                // let name(parameters) = …
                if (help.Count > 0 && line["let ".Length..].Split('(', ')') is [var name, var parameters, ..])
                    yield return new Builtin(name, parameters.Split(", "), string.Join(' ', help), Call);
                help.Clear();
            }
        }
    }

    /// <summary>A diagnostic from within the library, moved to the script's call. Its first place stays as a label.</summary>
    public static Diagnostic AtCall(Diagnostic inner, SourceSpan call)
    {
        IReadOnlyList<Label> labels = inner.Labels.Count > 0 ? inner.Labels : [new(inner.Span, "in the built-in library")];
        return new(inner.Severity, inner.Code, call, inner.Message, inner.Hint, labels);
    }

    private static Value Call(Invocation call)
    {
        var function = new Argument(Functions.Value.Find(call.Builtin.Name)!, call.Span);
        var result = call.Apply(function, [.. call.Arguments]).Value;
        return result is RecordValue record ? record with { IsFromLibrary = true } : result;
    }

    private static SourceText Read()
    {
        using var reader = new StreamReader(typeof(StructureLibrary).Assembly.GetManifestResourceStream(FileName)!);
        return new(reader.ReadToEnd(), FileName) { IsBuiltIn = true };
    }

    private static Scope Define()
    {
        var script = ScriptParser.Parse(Source);
        if (script.Diagnostics is [var fault, ..])
            throw new InvalidOperationException(fault.ToString());
        var names = StructurePrimitives.All
            .ToDictionary(builtin => builtin.Name, builtin => new Definition(-1, new BuiltinValue(builtin), default));
        foreach (var (position, let) in script.Statements.Cast<LetSyntax>().Index())
        {
            var name = let.Names[0];
            var function = new ClosureValue((LambdaSyntax)let.Value, new Scope(names, position)) { Name = name.Name };
            names.Add(name.Name, new(position, function, name.Span));
        }

        return new Scope(names, script.Statements.Count);
    }
}
