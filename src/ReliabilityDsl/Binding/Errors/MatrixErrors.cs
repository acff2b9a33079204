using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Text;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Binding;

/// <summary>Matrices of the wrong shape or units, and those that have no solution.</summary>
internal static class MatrixErrors
{
    private static readonly Code Shapes = new(
        "matrix-shape",
        "A matrix is a list of rows of one length, such as `[[2; 1]; [1; 3]]`, and a vector is a list of numbers. " +
        "`linsolve` and `eigenvalues` need square matrices, and `matmul` as many columns on the left as there are rows on the right.");

    private static readonly Code Dimensions = new(
        "matrix-units",
        "The entries of a matrix may differ in dimension, as a frame's stiffnesses do, but the terms of each equation must agree. " +
        "So each entry has the dimension of its row over that of its column. A plain 0 fits anywhere.");

    private static readonly Code Singularity = new(
        "singular-matrix",
        "The equations have no single solution, or so nearly none that rounding would decide it. For a stiffness matrix this means a " +
        "mechanism: a support or a member is missing. Where only some samples are singular, those are undefined instead.");

    private static readonly Code NoEigenvalues = new(
        "no-eigenvalues",
        "`eigenvalues` takes a symmetric K, and a symmetric, positive definite M. Where only some samples break this, " +
        "those are undefined instead.");

    private static readonly Code ItemByItem = new(
        "item-by-item",
        "`*` works item by item, so a matrix times a list multiplies each row by one item. " +
        "The product of linear algebra is `matmul(A, v)`.");

    public static ScriptException Shape(SourceSpan span, string message, string? hint = null) => Shapes.Error(span, message, hint);

    public static ScriptException Misfit(Matrix matrix, int row, int column, Dimension needed) => Dimensions.Error(
        matrix.SpanAt(row, column),
        $"Entry [{row + 1}][{column + 1}] of {matrix.Name} is {matrix[row, column].Dimension.InWords()}, " +
        $"but to fit the rest it must be {needed.InWords()}.");

    public static ScriptException Singular(Matrix matrix)
    {
        var zeroRow = Enumerable.Range(0, matrix.RowCount).FirstOrDefault(row => matrix.Row(row).All(entry => entry.Node.Is(0)), -1);
        return Singularity.Error(
            matrix.Span,
            zeroRow >= 0
                ? $"The matrix {matrix.Name} is singular: its row {zeroRow + 1} holds only zeros."
                : $"The matrix {matrix.Name} is singular, or so nearly that rounding would decide the solution.",
            "If it is a stiffness matrix, the structure is a mechanism: look for a missing support or member.");
    }

    public static ScriptException Unsuitable(SourceSpan span, string fault, bool hasMass) => NoEigenvalues.Error(
        span,
        $"`eigenvalues` cannot take {fault}.",
        hasMass && fault.Contains("definite", StringComparison.Ordinal)
            ? "If K is positive definite, `eigenvalues(M, K)` gives the reciprocals. That serves for buckling and for massless rotations."
            : null);

    public static Diagnostic TimesList(SourceSpan span) => ItemByItem.Caution(
        span,
        "A matrix times a list multiplies each row by one item. For the matrix product, use `matmul`.",
        "Write `matmul(A, v)`. If scaling the rows is meant, `[for i in 1..length v -> A[i] * v[i]]` says so.");
}
