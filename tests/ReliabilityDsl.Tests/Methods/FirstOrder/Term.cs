using ReliabilityDsl.Compilation;
using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Tests.Methods.FirstOrder;

/// <summary>Writes a limit state over standard normal coordinates with C#'s own operators.</summary>
internal readonly record struct Term(Node Node)
{
    public static implicit operator Term(double value) => new(new GraphBuilder().Constant(value));

    public static Term operator +(Term a, Term b) => Of(Op.Add, a, b);

    public static Term operator -(Term a, Term b) => Of(Op.Subtract, a, b);

    public static Term operator *(Term a, Term b) => Of(Op.Multiply, a, b);

    public static Term operator /(Term a, Term b) => Of(Op.Divide, a, b);

    public static Term Of(Op op, Term a) => new(new GraphBuilder().Apply(op, a.Node));

    public static Term Of(Op op, Term a, Term b) => new(new GraphBuilder().Apply(op, a.Node, b.Node));

    public static Term Max(Term a, Term b) => Of(Op.Max, a, b);

    public static Term Abs(Term a) => Of(Op.Abs, a);

    public static Term Exp(Term a) => Of(Op.Exp, a);

    public static Term Sum(IEnumerable<Term> terms) => new(new GraphBuilder().Sum([.. terms.Select(term => term.Node)]));

    public static Term IfNegative(Term margin, Term then, Term otherwise) =>
        new(new GraphBuilder().Select(margin.Node, then.Node, otherwise.Node));

    public static LimitState LimitState(int dimension, Func<Term[], Term> g)
    {
        var graph = new GraphBuilder();
        return new LimitState(g([.. Enumerable.Range(0, dimension).Select(i => new Term(graph.Input(i)))]).Node, dimension);
    }
}
