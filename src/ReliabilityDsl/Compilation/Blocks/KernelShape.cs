using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using ReliabilityDsl.Simd;

namespace ReliabilityDsl.Compilation.Blocks;

/// <summary>
/// The lines of a kernel, shared by every run of operations that has them, in one graph or in many. It is compiled, on another
/// thread, once the passes that stand in for it have lost about as much time as compiling takes. Both give the same bits.
/// </summary>
internal sealed class KernelShape
{
    // Bounds the memory of the kernels that are kept.
    private const int MostShared = 1024;
    private const long SamplesBeforeCompiling = 4_000_000;

    // The first kernel of a process also pays for loading the compiler.
    private const long OperationsBeforeFirstCompiling = 1_000_000_000;

    private static readonly Dictionary<string, KernelShape> Shapes = [];
    private static volatile bool compilerIsLoaded;

    private readonly VectorPath path;
    private readonly KernelLine[] lines;
    private volatile Kernel? kernel;
    private long samples;
    private int claimed;

    private KernelShape(VectorPath path, KernelLine[] lines) => (this.path, this.lines) = (path, lines);

    public Kernel? Kernel => kernel;

    public static KernelShape Of(VectorPath path, ReadOnlySpan<KernelLine> lines)
    {
        var key = path + Encoding.Latin1.GetString(MemoryMarshal.AsBytes(lines));
        lock (Shapes)
        {
            if (Shapes.TryGetValue(key, out var known))
                return known;
            if (Shapes.Count >= MostShared)
                Shapes.Clear();
            return Shapes[key] = new KernelShape(path, lines.ToArray());
        }
    }

    public void CountSamples(int count)
    {
        if (claimed != 0 || !RuntimeFeature.IsDynamicCodeCompiled)
            return;
        var total = Interlocked.Add(ref samples, count);
        var repays = compilerIsLoaded ? total >= SamplesBeforeCompiling : total * lines.Length >= OperationsBeforeFirstCompiling;
        if (repays && Interlocked.Exchange(ref claimed, 1) == 0)
            ThreadPool.QueueUserWorkItem(_ => Compile());
    }

    public void Compile()
    {
        claimed = 1;
        kernel ??= path.Compile(lines);
        compilerIsLoaded = true;
    }
}
