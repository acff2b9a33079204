namespace ReliabilityDsl.Editing.Names;

internal enum ConstructKind
{
    /// <summary>A statement, or the value of its <c>let</c>.</summary>
    Statement,

    Brackets,

    /// <summary>The brackets of a call.</summary>
    Arguments,

    Record,

    /// <summary>The value of a local <c>let</c>.</summary>
    Local,

    /// <summary>What a comprehension runs over.</summary>
    Source,

    /// <summary>An <c>if</c> that has yet to meet its <c>else</c>.</summary>
    Choice,

    /// <summary>What goes on as far as it can: the body of a function or a comprehension, a last branch, the rest of a block.</summary>
    Body,
}

/// <summary>A part of a statement that <see cref="NameReader"/> has entered and not yet left.</summary>
internal sealed class Construct(ConstructKind kind, Declaration? locals, CallSite? call)
{
    public ConstructKind Kind { get; } = kind;

    public Declaration? Locals { get; set; } = locals;

    public CallSite? Call { get; set; } = call;

    /// <summary>The names that come into scope when it ends; for a record, its fields.</summary>
    public List<Declaration> Defines { get; init; } = [];

    /// <summary>The name whose value is being read.</summary>
    public Declaration? Owner { get; set; }

    /// <summary>Where that value starts.</summary>
    public int ValueStart { get; set; }

    /// <summary>For a record: the name that it is the value of.</summary>
    public Declaration? RecordOwner { get; init; }

    /// <summary>For a record: the name before <c>with</c>.</summary>
    public Occurrence? Original { get; set; }

    /// <summary>The f of <c>f a b</c>.</summary>
    public Occurrence? Head { get; set; }

    /// <summary>How many operands stand side by side so far, the head among them.</summary>
    public int Operands { get; set; }

    /// <summary>Where the last of them starts in the text.</summary>
    public int OperandStart { get; set; }

    public bool IsBracket => Kind is ConstructKind.Brackets or ConstructKind.Arguments or ConstructKind.Record;

    /// <summary>The call that the operand at hand belongs to.</summary>
    public CallSite? InnermostCall => Head is not null && Operands > 1 ? new(Head, Operands - 2, Call) : Call;
}
