using ReliabilityDsl.Dependence;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Model;

/// <summary>The correlations that one statement gives its variables, and those of the underlying normals that bring them about.</summary>
internal sealed record CorrelationLink : Link
{
    private readonly RandomVariable[] variables;

    private CorrelationLink(RandomVariable[] variables, CorrelationKind kind, PairTable stated, PairTable normal, SourceSpan span)
        : base(span)
    {
        this.variables = variables;
        Kind = kind;
        Stated = stated;
        Normal = normal;
    }

    public override IReadOnlyList<RandomVariable> Variables => variables;

    public CorrelationKind Kind { get; }

    public PairTable Stated { get; }

    public PairTable Normal { get; }

    public int PairCount => variables.Length * (variables.Length - 1) / 2;

    public override IEnumerable<CorrelatedPair> Pairs
    {
        get
        {
            for (var i = 0; i < variables.Length; i++)
            {
                for (var j = i + 1; j < variables.Length; j++)
                    yield return Pair(i, j);
            }
        }
    }

    /// <summary>The link under the variables' own laws. Throws the script error for the first pair that cannot have its value.</summary>
    public static CorrelationLink Of(
        RandomVariable[] variables, CorrelationKind kind, PairTable stated, SourceSpan span, CancellationToken cancellation = default)
    {
        var unsolved = new CorrelationLink(variables, kind, stated, stated, span);
        var laws = Array.ConvertAll(variables, variable => OpenConstant.Settle(variable.Law));
        return new(variables, kind, stated, new NormalCorrelations(unsolved, laws, isSolved: null).Table(cancellation), span);
    }

    public static CorrelationLink Of(CorrelatedPair pair) =>
        new([pair.A, pair.B], pair.Kind, PairTable.Uniform(2, pair.Stated), PairTable.Uniform(2, pair.Normal), pair.Span);

    /// <summary>The link with the normal correlations that give the stated ones once some variables have changed their laws.</summary>
    public CorrelationLink Refitted(Func<RandomVariable, Law> lawOf, IReadOnlySet<RandomVariable> changed)
    {
        if (!Array.Exists(variables, changed.Contains))
            return this;
        var laws = Array.ConvertAll(variables, variable => lawOf(variable));
        var isSolved = Array.ConvertAll(variables, variable => !changed.Contains(variable));
        return new(variables, Kind, Stated, new NormalCorrelations(this, laws, isSolved).Table(default), Span);
    }

    /// <summary>The pair of the variables at two positions.</summary>
    public CorrelatedPair Pair(int i, int j) => variables[i].Order < variables[j].Order
        ? new(variables[i], variables[j], Kind, Stated[i, j], Normal[i, j], Span)
        : new(variables[j], variables[i], Kind, Stated[i, j], Normal[i, j], Span);

    /// <summary>One of the <see cref="Pairs"/>, by its place among them.</summary>
    public CorrelatedPair PairAt(int index)
    {
        // Counted from the end, the variables have 1, 2, 3, … later partners, so the last r of them have r·(r + 1)/2 pairs.
        var fromEnd = PairCount - 1 - index;
        var rowsAfter = (int)((Math.Sqrt((8.0 * fromEnd) + 1) - 1) / 2);
        var partnersAfter = fromEnd - (rowsAfter * (rowsAfter + 1) / 2);
        return Pair(variables.Length - 2 - rowsAfter, variables.Length - 1 - partnersAfter);
    }

    public override CorrelationLink? Among(IReadOnlySet<RandomVariable> kept)
    {
        var positions = new List<int>();
        for (var i = 0; i < variables.Length; i++)
        {
            if (kept.Contains(variables[i]))
                positions.Add(i);
        }

        return At(positions);
    }

    /// <summary>What it says of the variables at some rising positions; null if that is nothing.</summary>
    public CorrelationLink? At(List<int> positions)
    {
        if (positions.Count < 2)
            return null;
        if (positions.Count == variables.Length)
            return this;
        var kept = new RandomVariable[positions.Count];
        for (var i = 0; i < kept.Length; i++)
            kept[i] = variables[positions[i]];
        return new(kept, Kind, Stated.Among(positions), Normal.Among(positions), Span);
    }

    public bool Equals(CorrelationLink? other) =>
        ReferenceEquals(this, other)
        || (other is not null && Span == other.Span && Kind == other.Kind && variables.SequenceEqual(other.variables)
            && Stated.AgreesWith(other.Stated) && Normal.AgreesWith(other.Normal));

    public override int GetHashCode() => Span.Start ^ variables[^1].GetHashCode();
}
