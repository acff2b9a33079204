using ReliabilityDsl.Binding;
using ReliabilityDsl.Distributions;
using ReliabilityDsl.Editing.Names;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Editing;

/// <summary>The ways to call the function whose arguments are being typed, and which of them fits best.</summary>
internal sealed record SignatureHelp(IReadOnlyList<CallForm> Forms, int ActiveForm);

/// <param name="Label">The call as it is shown: <c>Normal(mean, sd)</c>.</param>
/// <param name="Summary">What the function does, if that is known.</param>
/// <param name="Parameters">In the order of the label.</param>
internal sealed record CallForm(string Label, string? Summary, IReadOnlyList<FormParameter> Parameters)
{
    /// <summary>The parameter that is being typed; null if it is none of these.</summary>
    public int? ActiveParameter { get; init; }

    /// <summary>The parameter that a <c>|&gt;</c> before the call supplies.</summary>
    public FormParameter? Piped { get; init; }
}

/// <param name="Name">As a named argument spells it.</param>
/// <param name="IsNamedOnly">Whether its argument must have the name.</param>
/// <param name="Meaning">What it is for, if that is known.</param>
internal sealed record FormParameter(string Name, bool IsNamedOnly, string? Meaning = null)
{
    /// <summary>As it stands in the label.</summary>
    public string Label => IsNamedOnly ? $"{Name} = …" : Name;

    /// <summary>Where it starts in the label.</summary>
    public int Start { get; init; }
}

/// <summary>The parameters of built-ins and of the script's own functions.</summary>
internal static class Signatures
{
    public static SignatureHelp? At(Caret caret)
    {
        for (var call = caret.Name?.Call; call is not null; call = call.Outer)
        {
            var forms = FormsOf(call.Callee).ConvertAll(form => form with { ActiveParameter = Active(form, call) });
            if (forms.Count > 0)
                return new(forms, Math.Max(0, forms.FindIndex(form => Fits(form, call.Named))));
        }

        return null;
    }

    /// <summary>None for what is no function, as far as the text tells.</summary>
    public static List<CallForm> FormsOf(Occurrence callee) => DeclaredForms(callee).ConvertAll(form =>
        callee.FollowsPipe ? form with { Piped = form.Parameters.LastOrDefault(parameter => !parameter.IsNamedOnly) } : form);

    public static bool Fits(CallForm form, IEnumerable<string> named) =>
        named.All(name => form.Parameters.Any(parameter => LookAlikes.Comparer.Equals(parameter.Name, name)));

    private static List<CallForm> DeclaredForms(Occurrence callee)
    {
        if (callee is { Role: NameRole.Keyword, Name: var word })
        {
            FormParameter[] pair = [new("A", false), new("B", false)];
            var summary = LanguageTopic.Named(word)?.Summary;
            return [Form(word, summary, word == "corr" ? [.. pair, new("kind", true)] : pair)];
        }

        var builtin = callee.Builtin ?? callee.Declaration?.Lineage.Last().Original?.Builtin;
        if (builtin is { IsConstant: false })
            return FormsOf(builtin);
        var own = MemberResolver.ParametersOf(callee);
        return own.Count == 0 ? [] : [Form(callee.Name, null, own.Select(parameter => new FormParameter(parameter.Name, false)))];
    }

    private static List<CallForm> FormsOf(Builtin builtin)
    {
        if (builtin.Family is { } family)
            return [.. family.ParameterSets.Select(set => Form(family.Name, family.Summary, ParametersOf(set)))];
        var positional = builtin.Parameters.Select(name => new FormParameter(name, false));
        var named = builtin.Options.Select(name =>
            new FormParameter(name, true, builtin.Analysis?.Options.First(option => option.Name == name).Meaning));
        return [Form(builtin.Name, builtin.Summary, positional.Concat(named))];
    }

    private static IEnumerable<FormParameter> ParametersOf(ParameterSet set) => set.Parameters.Select(parameter =>
        new FormParameter(
            parameter.Name, !set.IsPositional, parameter.Default is { } value ? $"{Words.Number(value)} when left out." : null));

    private static CallForm Form(string name, string? summary, IEnumerable<FormParameter> parameters)
    {
        const string Separator = ", ";
        var placed = new List<FormParameter>();
        var start = $"{name}(".Length;
        foreach (var parameter in parameters)
        {
            placed.Add(parameter with { Start = start });
            start += parameter.Label.Length + Separator.Length;
        }

        return new($"{name}({string.Join(Separator, placed.Select(parameter => parameter.Label))})", summary, placed);
    }

    // An argument without a name goes to the next parameter that no other argument has named.
    private static int? Active(CallForm form, CallSite call)
    {
        var all = form.Parameters.Index().ToList();
        var candidates = call.Argument is { } name
            ? all.Where(entry => LookAlikes.Comparer.Equals(entry.Item.Name, name))
            : all.Where(entry => entry.Item != form.Piped && !call.Named.Contains(entry.Item.Name)).Skip(call.Position);
        return candidates.Select(entry => (int?)entry.Index).FirstOrDefault();
    }
}
