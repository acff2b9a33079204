using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Simd;

/// <summary>A <see cref="MultiFunction"/> that does better on a block of samples than one at a time.</summary>
internal interface IColumnFunction
{
    /// <summary>Fills the first <paramref name="count"/> lanes of a column for each result. None of these is an operand's.</summary>
    /// <param name="path">The instruction set.</param>
    /// <param name="columns">The thread's columns.</param>
    /// <param name="operands">Columns or constants, as <see cref="Columns.At"/> reads them.</param>
    /// <param name="results">Columns.</param>
    /// <param name="count">The number of samples.</param>
    void Evaluate(VectorPath path, Columns columns, int[] operands, int[] results, int count);
}
