using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Model;

/// <summary>
/// z = L·u where rows of L begin alike, so that each can carry on the sum of an earlier one: about n operations in place of n²/2.
/// They do under one correlation for every pair, and where the variables fall into a few classes or into blocks.
/// </summary>
/// <remarks>The terms of each row are added in their own order, as in one long sum.</remarks>
internal static class RunningSums
{
    // A smaller factor has too few entries for running sums to save anything.
    private const int FewestRows = 32;

    // A term of a running sum costs as much as so many entries of a matrix product; and past so many terms a row, the graph is too large.
    private const int EntriesPerTerm = 32;
    private const int MostTermsPerRow = 16;

    // A row is compared with the last so many rows, and with as many of those that began a class or a block.
    private const int Candidates = 16;

    /// <summary>The scores z; null if the rows have too little in common.</summary>
    public static Node[]? Product(GraphBuilder graph, CorrelationFactor factor, Node[] inputs)
    {
        if (factor.Size < FewestRows || Plan(factor) is not { } rows)
            return null;
        var scores = new Node[rows.Length];
        for (var i = 0; i < rows.Length; i++)
        {
            var row = rows[i];
            var weights = factor.BeforeDiagonal(i);
            var sum = row.Parent?.SumOfFirst(row.Shared) ?? graph.Constant(0);
            for (var j = row.Shared; j < i; j++)
                row.Sums[j - row.Shared] = sum = Plus(sum, weights[j], inputs[j]);
            scores[i] = Plus(sum, factor.Diagonal(i), inputs[i]);
        }

        return scores;

        Node Plus(Node sum, double weight, Node input) => weight == 0 ? sum : graph.Add(sum, graph.Multiply(weight, input));
    }

    private static Row[]? Plan(CorrelationFactor factor)
    {
        var rows = new Row[factor.Size];
        var mostTerms = rows.Length * Math.Clamp(rows.Length / 2 / EntriesPerTerm, 1, MostTermsPerRow);
        var openers = new List<Row>();
        var terms = 0;
        var hasFullRow = false;
        for (var i = 0; i < rows.Length; i++)
        {
            Row? parent = null;
            var shared = 0;
            for (var back = 1; back <= Math.Min(i, Candidates) && shared < i - back; back++)
                Consider(rows[i - back]);
            for (var back = 1; back <= Math.Min(openers.Count, Candidates) && shared < openers[^back].Index; back++)
                Consider(openers[^back]);
            terms += i - shared;
            if (terms > mostTerms)
                return null;
            rows[i] = new Row(i, parent, shared);
            if (i - shared > Candidates)
                openers.Add(rows[i]);
            hasFullRow |= 2 * i > rows.Length && factor.BeforeDiagonal(i)[i / 2] != 0;

            void Consider(Row earlier)
            {
                var common = factor.CommonStart(i, earlier.Index);
                if (common <= shared)
                    return;
                shared = common;
                parent = earlier;
            }
        }

        // The rows of a banded factor are short as they are.
        return hasFullRow ? rows : null;
    }

    /// <summary>One row: the row whose first terms it shares, how many those are, and its sum after each further term.</summary>
    private sealed class Row(int index, Row? parent, int shared)
    {
        public int Index => index;

        public Row? Parent => parent;

        public int Shared => shared;

        public Node[] Sums { get; } = new Node[index - shared];

        public Node SumOfFirst(int count)
        {
            var owner = this;
            while (count <= owner.Shared)
                owner = owner.Parent!;
            return owner.Sums[count - owner.Shared - 1];
        }
    }
}
