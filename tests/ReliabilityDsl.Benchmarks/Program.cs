using ReliabilityDsl.Benchmarks;
using ReliabilityDsl.Benchmarks.Calibration;
using ReliabilityDsl.Benchmarks.Rows;

if (args is ["kriging", .. var krigingArgs])
    return ReliabilityDsl.Benchmarks.Kriging.KrigingCalibration.Run(krigingArgs);

if (args is ["exhaustive"])
    return ExhaustiveTable.Run();

if (args is ["calibrate", .. var options])
    return CoverageTable.Run(options);

if (args is ["approximations", .. var seeds])
    return ApproximationTable.Run(seeds);

if (args is ["shares", .. var count])
    return ShareTable.Run(count);

if (args is ["relations", .. var range])
    return RelationTable.Run(range);

OrderedDictionary<string, Action> rows = new()
{
    ["cable"] = SamplingRows.Cable,
    ["marginals"] = SamplingRows.Marginals,
    ["waves"] = SamplingRows.Waves,
    ["lognormals"] = SamplingRows.Lognormals,
    ["functions"] = SamplingRows.Functions,
    ["truss"] = SamplingRows.Truss,
    ["crack"] = SamplingRows.Crack,
    ["threads"] = SamplingRows.Threads,
    ["form"] = SolverRows.FirstOrder,
    ["solve"] = SolverRows.Solve,
    ["oscillator"] = ProcessRows.Oscillator,
    ["plain"] = KnownProblemRows.AgainstPlainSampling,
    ["hard"] = KnownProblemRows.Hard,
    ["sobol"] = ShareRows.Ishigami,
    ["minimize"] = OptimumRows.ThreeConstraints,
    ["fifty"] = OptimumRows.FiftyConstants,
    ["blink"] = ProcessRows.Blink,
    ["startup"] = ProcessRows.StartUp,
    ["editing"] = EditingRows.Typing,
    ["scaling"] = ScalingRows.Scaling,
    ["sweep"] = GrowthRows.Sweep,
    ["correlated"] = GrowthRows.Correlated,
    ["systems"] = GrowthRows.Systems,
    ["refusals"] = GrowthRows.Refusals,
    ["memory"] = ProcessRows.Memory,
    ["paths"] = ProcessRows.Paths,
    ["tails"] = GeneratorRows.Tails,
    ["independence"] = GeneratorRows.Independence,
    ["tables"] = TableRows.Tables,
    ["kernels"] = Kernels.Run,
};

if (args.Except(rows.Keys).Any())
{
    Console.Error.WriteLine($"Name any of these rows, or none for all: {string.Join(' ', rows.Keys)}");
    return 2;
}

var complete = true;
Output.Header();
foreach (var row in args.Length > 0 ? args : [.. rows.Keys])
{
    try
    {
        rows[row]();
    }
    catch (BenchmarkException reason)
    {
        Console.Error.WriteLine($"{row} was not measured: {reason.Message}");
        complete = false;
    }
}

return complete && !Output.FoundFault ? 0 : 1;
