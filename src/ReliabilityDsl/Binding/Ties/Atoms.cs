using ReliabilityDsl.Calculus;
using ReliabilityDsl.Distributions;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Model;
using ReliabilityDsl.Model.Processes;

namespace ReliabilityDsl.Binding;

/// <summary>The values of a quantity that have a probability of their own, at which alone a tie can matter.</summary>
/// <param name="Listed">
/// All of them, where they are few and come from constants, as in <c>max(S, 0)</c>. Null for what comes from a discrete variable or
/// from <c>floor</c>.
/// </param>
/// <param name="IsWhole">Whether they are exact whole numbers.</param>
/// <param name="Slack">The part of their rounding that does not shrink with them, which cancelled constants leave behind.</param>
internal sealed record Atoms(Rounded[]? Listed, bool IsWhole, double Slack)
{
    /// <summary>The rounding of atoms that are not listed, as a part of their size. It allows for about a hundred operations.</summary>
    public const double RelativeError = 2e-14;

    private const int MostListed = 32;

    // A term that cancels a constant is as large as that constant, and leaves a few roundings of that size.
    private const double ErrorOfTerm = 1e-15;

    // Blocks of samples read a partly continuous variable from a table, which is this close at an atom.
    private const double TableError = 4e-15;

    private static readonly Atoms Whole = new(null, true, 0);
    private static readonly Atoms Inexact = new(null, false, 0);

    public bool MayMissWholeNumber => MayMissTieWith(Whole);

    // Whether they come from clipping or switching a continuous quantity.
    private bool AreOfContinuous { get; init; }

    /// <summary>The atoms of a node from those of its operands; null if it has none.</summary>
    public static Atoms? Of(Node node, Func<Node, Atoms?> of) => node.Op switch
    {
        Op.Constant => OfConstant(node),
        Op.Symbol => node.Symbol is RandomVariable variable ? Of(variable.Law) : null,
        Op.Call when FunctionReading.Is(node) => of(node[0]),
        Op.Floor or Op.Ceiling => Whole,
        Op.Sign => From([Rounded.Of(-1), Rounded.Of(0), Rounded.Of(1)]),
        Op.Min or Op.Max => Union(of(node[0]), of(node[1])),
        Op.Select => Union(of(node[1]), of(node[2])),
        Op.Dot when Array.Exists(node.Operands, term => of(term) is null) => null,
        Op.Dot => node.Operands.Select((term, i) => Apply(Op.Multiply, From([Rounded.Of(node.Weights[i])]), of(term)))
            .Aggregate((sum, term) => Apply(Op.Add, sum, term)),
        Op.Call when node.Function is LookupTable table => OfTable(table, of(node[0])),
        Op.Call => node.Function is TiedDifference ? Apply(Op.Subtract, of(node[0]), of(node[1])) : null,
        Op.Input or Op.Any or Op.All or Op.Scale => null,
        Op.Multiply => Apply(Op.Multiply, of(node[0]), of(node[1])) ?? ZeroOf(node[0], of) ?? ZeroOf(node[1], of),
        _ => Apply(node.Op, of(node[0]), of(node.Operands[^1]), isUnary: node.Operands.Length == 1),
    };

    /// <summary>Whether a node surely has no atoms, by what is known of its operands. Most do, and this tells at no cost.</summary>
    public static bool AreLostIn(Node node) => node.Op switch
    {
        Op.Multiply => (node[0].IsKnownContinuous || IsNonZero(node[0])) && (node[1].IsKnownContinuous || IsNonZero(node[1])),
        Op.Min or Op.Max => node[0].IsKnownContinuous && node[1].IsKnownContinuous,
        Op.Constant or Op.Input or Op.Symbol or Op.Floor or Op.Ceiling or Op.Sign or Op.Select or Op.Dot or Op.Call => false,
        _ => node[0].IsKnownContinuous || node[node.Arity - 1].IsKnownContinuous,
    };

    /// <summary>A constant is its own one atom, unless it is infinite or undefined.</summary>
    public static Atoms? OfConstant(Node constant)
    {
        var atom = Rounded.Of(constant);
        return double.IsFinite(atom.Value) ? new([atom], IsWhole: atom.Error == 0, Slack: atom.Error) : null;
    }

    /// <summary>Whether rounding may part one of these from one of the others that it should equal.</summary>
    public bool MayMissTieWith(Atoms other) => Listed is null || other.Listed is null
        ? !(IsWhole && other.IsWhole) && !IsClearOfWholeNumbers(other) && !other.IsClearOfWholeNumbers(this)
        : Listed.Any(a => other.Listed.Any(b => a.Value != b.Value && a.TiesWith(b)));

    private static bool IsNonZero(Node node) => node.IsConstant && node.Value != 0;

    private bool IsClearOfWholeNumbers(Atoms whole) =>
        whole.IsWhole && Listed is not null && Array.TrueForAll(Listed, atom => atom.WholeIfTied().Value == atom.Value);

    private static Atoms? Of(Law law)
    {
        if (!law.HasAtoms)
            return null;
        if (law.Fixed is Counting)
            return Whole;
        if (law.Fixed is not { } distribution)
            return Inexact;
        var atoms = new List<Rounded>();
        var x = distribution.NextValue(double.NegativeInfinity);
        for (var seen = 0; seen <= MostListed && double.IsFinite(x); seen++)
        {
            if (distribution.IsDiscrete)
                atoms.Add(Rounded.Of(x));
            else if (distribution.Mass(x) > 0)
                atoms.AddRange([new(x, TableError * Math.Abs(x)), new(x * (1 + (TableError / 2)), TableError * Math.Abs(x))]);
            x = distribution.NextValue(x);
        }

        return double.IsFinite(x) ? Inexact
            : distribution.IsDiscrete ? From(atoms) with { Listed = null, Slack = 0 }
            : From(atoms);
    }

    // A table passes on the atoms of its argument, and adds one wherever it is level.
    private static Atoms? OfTable(LookupTable table, Atoms? argument)
    {
        if (argument is not null)
            return Inexact with { Slack = ErrorOfTerm * table.LargestValue };
        return table.Plateaus.Any() ? From(table.Plateaus.Select(Rounded.Of)) with { AreOfContinuous = true } : null;
    }

    private static Atoms From(IEnumerable<Rounded> values)
    {
        Rounded[] listed = [.. values.Where(atom => double.IsFinite(atom.Value)).Distinct()];
        var isWhole = Array.TrueForAll(listed, atom => atom.Error == 0);
        var slack = listed.Select(atom => atom.Error).DefaultIfEmpty().Max();
        return new(listed.Length <= MostListed ? listed : null, isWhole, slack);
    }

    // A factor that may be 0 gives the product an atom there, whatever the other factor is.
    private static Atoms? ZeroOf(Node factor, Func<Node, Atoms?> of) =>
        of(factor) is { } atoms && atoms.Listed?.Any(atom => atom.Value == 0) != false
            ? From([Rounded.Of(0)]) with { AreOfContinuous = true }
            : null;

    private static Atoms? Union(Atoms? a, Atoms? b)
    {
        if (a is null || b is null)
            return (a ?? b) is { } either ? either with { AreOfContinuous = true } : null;
        if (a.Listed is not null && b.Listed is not null)
            return Joined(a, b, [.. a.Listed, .. b.Listed]);
        return new(null, a.IsWhole && b.IsWhole, Math.Max(a.Slack, b.Slack));
    }

    // Many clips of continuous quantities, as in a plastic time history, leave atoms too many and too slight to slow each step for.
    private static Atoms? Joined(Atoms a, Atoms b, IEnumerable<Rounded> values)
    {
        var atoms = From(values) with { AreOfContinuous = a.AreOfContinuous || b.AreOfContinuous };
        return atoms is { AreOfContinuous: true, Listed: null } ? null : atoms;
    }

    private static Atoms? Apply(Op op, Atoms? a, Atoms? b, bool isUnary = false)
    {
        if (a is null || b is null)
            return null;
        if (a.Listed is not null && b.Listed is not null)
            return Joined(a, b, a.Listed.SelectMany(x => (isUnary ? [x] : b.Listed).Select(y => Rounded.Apply(op, x, y))));
        var isWhole = a.IsWhole && b.IsWhole && op is Op.Add or Op.Subtract or Op.Multiply or Op.Negate or Op.Abs;
        return new(null, isWhole, op switch
        {
            Op.Negate or Op.Abs => a.Slack,
            Op.Add or Op.Subtract => a.Slack + b.Slack + (isWhole ? 0 : ErrorOfTerm * (a.Size + b.Size)),
            Op.Multiply => (a.Listed is null ? a.Slack * b.Size : 0) + (b.Listed is null ? b.Slack * a.Size : 0),
            Op.Divide when b.Listed is [{ Value: not 0 } divisor] => a.Slack / Math.Abs(divisor.Value),
            _ => 0,
        });
    }

    // The largest listed value; 0 where none is known.
    private double Size => Listed?.Select(atom => Math.Abs(atom.Value)).DefaultIfEmpty().Max() ?? 0;
}
