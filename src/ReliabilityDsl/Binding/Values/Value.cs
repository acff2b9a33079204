using ReliabilityDsl.Dependence;
using ReliabilityDsl.Fields;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Model;
using ReliabilityDsl.Model.Processes;
using ReliabilityDsl.Results;
using ReliabilityDsl.Syntax;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Binding;

/// <summary>What an expression expands to. Only numbers and conditions reach the graph; all else is gone when binding ends.</summary>
internal abstract record Value
{
    /// <summary>The top-level name that it was last given. It survives being passed around, and no operation keeps it.</summary>
    public string? Name { get; init; }

    /// <summary>For a message: "a list".</summary>
    public abstract string Kind { get; }
}

/// <summary>True where <paramref name="Margin"/> is below zero.</summary>
internal sealed record ConditionValue(Node Margin) : Value
{
    /// <summary>The comparison that settled it, for a <c>check</c> to show.</summary>
    public Comparison? Cause { get; init; }

    public Grounds? Grounds { get; init; }

    public override string Kind => "a condition";
}

internal sealed record Comparison(Value Left, BinaryOperator Operator, Value Right);

internal sealed record StringValue(string Text) : Value
{
    public override string Kind => "a string";
}

/// <summary>A list, or a pair or longer tuple. <see cref="Expansion.List"/> makes them, within the limits.</summary>
internal sealed record ListValue(IReadOnlyList<Value> Items, long TotalItems, int Depth) : Value
{
    public bool IsTuple { get; init; }

    /// <summary>1, but for a list of variables declared over another range.</summary>
    public long FirstIndex { get; init; } = 1;

    public override string Kind => !IsTuple ? "a list" : Items.Count == 2 ? "a pair" : "a tuple";
}

/// <summary>A record that the script wrote. Its values are held as a list, so that the limits on lists hold for it too.</summary>
internal sealed record RecordValue(IReadOnlyList<string> Names, ListValue Values) : Value
{
    public IEnumerable<(string Name, Value Value)> Entries => Names.Zip(Values.Items);

    /// <summary>Whether a built-in library gave it. Its fields are then the library's business, and not listed as constants.</summary>
    public bool IsFromLibrary { get; init; }

    public override string Kind => "a record";

    public Value? Find(string name)
    {
        for (var i = 0; i < Names.Count; i++)
        {
            if (Names[i] == name)
                return Values.Items[i];
        }

        return null;
    }
}

/// <summary>A distribution, and the unit that a variable of it is reported in.</summary>
internal sealed record LawValue(Law Law, Unit Unit) : Value
{
    /// <summary>How many distributions it is built from, and how deeply.</summary>
    public (int Count, int Depth) Parts { get; init; } = (1, 1);

    public override string Kind => "a distribution";
}

/// <summary>What <c>Field</c>, <c>Renewed</c> and <c>Pulses</c> give. Declaring it with <c>~</c> makes a random function.</summary>
internal sealed record ProcessValue(LawValue Marginal, RandomProcess Process) : Value
{
    public override string Kind => $"a `{Process.Name}` that is not declared with `~`";
}

/// <summary>A joint distribution: the law of each variable, given the earlier ones.</summary>
internal sealed record JointValue(IReadOnlyList<Unit> Units, Func<IReadOnlyList<Node>, Law> NextLaw) : Value
{
    public override string Kind => "a joint distribution";
}

internal sealed record CopulaValue(Copula Copula) : Value
{
    public override string Kind => "a copula";
}

/// <summary>The result of an analysis; null while the script is only being checked.</summary>
internal sealed record ResultValue(IAnalysis Analysis, AnalysisResult? Result) : Value
{
    /// <summary>The constant that it varies, if it does.</summary>
    public (string Name, Unit Unit)? Varied { get; init; }

    /// <summary>Whether its subject has evidence, so that it has a likelihood.</summary>
    public bool HasEvidence { get; init; }

    /// <summary>All the constants that it sets for itself.</summary>
    public IReadOnlyList<string> VariedNames { get; init; } = [];

    /// <summary>Whether it is a search whose objective and requirements are being expanded.</summary>
    public bool IsOpen { get; init; }

    /// <summary>The whole result, where a search has worked out only β and pf.</summary>
    public Lazy<AnalysisResult>? InFull { get; init; }

    public override string Kind => "a result";

    /// <summary>Whether it sets all these constants for itself, and so does not depend on their values.</summary>
    public bool Varies(IEnumerable<string> constants) => constants.All(VariedNames.Contains);
}

/// <summary>A result that a search will work out for itself. It has just these two fields.</summary>
internal sealed record TracedResultValue(Node Beta, Node Pf) : Value
{
    public override string Kind => "a result";
}

/// <summary>Part of a result, such as its design point.</summary>
internal sealed record ResultPartValue(FieldSet Fields, bool Trustworthy) : Value
{
    public override string Kind => "a set of fields";
}

/// <summary>Numbers keyed by variable, in a result that is not there yet.</summary>
internal sealed record PendingRecordValue(bool InVariableUnits) : Value
{
    public override string Kind => "a set of fields";
}

/// <summary>The value of a name whose definition failed. Using it gives up the statement without a further message.</summary>
internal sealed record FailedValue : Value
{
    public override string Kind => "a value that could not be found";
}
