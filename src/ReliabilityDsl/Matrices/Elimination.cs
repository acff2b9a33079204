using System.Numerics;

namespace ReliabilityDsl.Matrices;

/// <summary>
/// A plan for Gaussian elimination with pivots on the diagonal: their order, and a <i>slot</i> for each entry of L and U that may not
/// be zero. It depends on the pattern alone, so every sample follows it.
/// </summary>
/// <remarks>
/// The next pivot is always the unknown that is coupled to the fewest others (minimum degree). That keeps the factors sparse however
/// the nodes of a structure are numbered. Rows and columns here are counted in the order of their pivots.
/// </remarks>
internal sealed class Elimination
{
    private const int WordBits = 64;

    public Elimination(SparsePattern pattern)
    {
        Size = pattern.Size;
        Order = new int[Size];
        var coupled = EliminateSymbolically(pattern);
        var position = new int[Size];
        for (var step = 0; step < Size; step++)
            position[Order[step]] = step;

        var left = Array.ConvertAll(Order, _ => new List<int>());
        var columns = new List<int>();
        RowStart = new int[Size + 1];
        Diagonal = new int[Size];
        for (var row = 0; row < Size; row++)
        {
            var right = coupled[row].ConvertAll(unknown => position[unknown]);
            right.Sort();
            right.ForEach(column => left[column].Add(row));
            Diagonal[row] = columns.Count + left[row].Count;
            columns.AddRange([.. left[row], row, .. right]);
            RowStart[row + 1] = columns.Count;
            Multiplications += (long)right.Count * right.Count;
        }

        Columns = [.. columns];
        Slots = [.. pattern.Rows.Zip(pattern.Columns, (row, column) => SlotAt(position[row], position[column]))];
        HasWholeDiagonal = pattern.Rows.Where((row, entry) => row == pattern.Columns[entry]).Count() == Size;
    }

    public int Size { get; }

    /// <summary>The unknown that each step eliminates.</summary>
    public int[] Order { get; }

    /// <summary>The first slot of each row, and then the number of slots.</summary>
    public int[] RowStart { get; }

    /// <summary>The slot of each row's pivot. L stands before it, and U after it.</summary>
    public int[] Diagonal { get; }

    /// <summary>The column of each slot.</summary>
    public int[] Columns { get; }

    /// <summary>The slot of each entry of the pattern.</summary>
    public int[] Slots { get; }

    /// <summary>The work of one factorisation.</summary>
    public long Multiplications { get; }

    /// <summary>Whether no pivot is a constant zero, which would leave the plan of no use.</summary>
    public bool HasWholeDiagonal { get; }

    private int SlotAt(int row, int column) => Array.BinarySearch(Columns, RowStart[row], RowStart[row + 1] - RowStart[row], column);

    // Fills in the order. Returns, for each step, the unknowns that are then still coupled to its pivot.
    private List<int>[] EliminateSymbolically(SparsePattern pattern)
    {
        var neighbours = Array.ConvertAll(Order, _ => new ulong[(Size + WordBits - 1) / WordBits]);
        foreach (var (row, column) in pattern.Rows.Zip(pattern.Columns).Where(place => place.First != place.Second))
        {
            neighbours[row][column / WordBits] |= 1UL << column;
            neighbours[column][row / WordBits] |= 1UL << row;
        }

        var degrees = Array.ConvertAll(neighbours, Count);
        var coupled = new List<int>[Size];
        for (var step = 0; step < Size; step++)
        {
            var pivot = Array.IndexOf(degrees, degrees.Min());
            Order[step] = pivot;
            degrees[pivot] = int.MaxValue;
            coupled[step] = Members(neighbours[pivot]);

            // Eliminating an unknown couples all its neighbours to each other.
            foreach (var unknown in coupled[step])
            {
                var set = neighbours[unknown];
                for (var word = 0; word < set.Length; word++)
                    set[word] |= neighbours[pivot][word];
                set[unknown / WordBits] &= ~(1UL << unknown);
                set[pivot / WordBits] &= ~(1UL << pivot);
                degrees[unknown] = Count(set);
            }
        }

        return coupled;
    }

    private static int Count(ulong[] set)
    {
        var count = 0;
        foreach (var word in set)
            count += BitOperations.PopCount(word);
        return count;
    }

    private static List<int> Members(ulong[] set)
    {
        var members = new List<int>();
        for (var word = 0; word < set.Length; word++)
        {
            for (var bits = set[word]; bits != 0; bits &= bits - 1)
                members.Add((word * WordBits) + BitOperations.TrailingZeroCount(bits));
        }

        return members;
    }
}
