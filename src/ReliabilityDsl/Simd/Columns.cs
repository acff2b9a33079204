using System.Buffers;
using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Simd;

/// <summary>
/// One thread's working memory: numbered columns of samples, and the program's constants. An <i>operand</i> is the number of a
/// column, or the complement (~) of the number of a constant. Operations round their count up to whole vectors, so the lanes of
/// a column past the count hold anything.
/// </summary>
internal sealed unsafe class Columns
{
    /// <summary>The least capacity: whole vectors on every path, and a whole group of random numbers.</summary>
    public const int Granule = Generator.Group;

    private readonly AlignedBuffer buffer;
    private readonly double[] constants;
    private readonly int stride;

    public Columns(int count, int capacity, double[] constants)
    {
        // A cache line between long columns keeps the same lane of each out of the same cache set.
        stride = capacity >= 64 ? capacity + 8 : capacity;
        buffer = new AlignedBuffer(count * stride);
        this.constants = constants;
        Capacity = capacity;
    }

    public int Capacity { get; }

    public Span<double> this[int column] => buffer.Span(column * stride, Capacity);

    public Memory<double> Memory(int column) => buffer.Memory(column * stride, Capacity);

    public double* Start(int column) => buffer.Start + (column * stride);

    public double Constant(int operand) => constants[~operand];

    public double At(int operand, int lane) => operand < 0 ? Constant(operand) : Start(operand)[lane];

    /// <summary>Evaluates a function with several results for one sample.</summary>
    public void EvaluateLane(MultiFunction function, int[] operands, int[] results, int lane)
    {
        var numbers = ArrayPool<double>.Shared.Rent(operands.Length + results.Length);
        for (var i = 0; i < operands.Length; i++)
            numbers[i] = At(operands[i], lane);
        var values = numbers.AsSpan(operands.Length, results.Length);
        function.Evaluate(numbers.AsSpan(0, operands.Length), values);
        for (var i = 0; i < results.Length; i++)
            Start(results[i])[lane] = values[i];
        ArrayPool<double>.Shared.Return(numbers);
    }
}
