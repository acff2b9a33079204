using System.Runtime.InteropServices;
using ReliabilityDsl.Compilation.Blocks;

namespace ReliabilityDsl.Model;

/// <summary>
/// Repeats a step on a block of samples until each has settled. The step's first outputs replace its first inputs, of which the
/// very first is the answer; its next output is 0 for a sample that has settled, 1 for one that has not and NaN for one that cannot.
/// </summary>
/// <param name="step">An evaluator whose inputs are filled.</param>
/// <param name="moving">How many inputs a step replaces.</param>
/// <param name="inputs">How many there are in all.</param>
internal readonly struct NewtonBlock(BlockEvaluator step, int moving, int inputs)
{
    // Bounds the steps that a whole block takes for the sake of its slowest samples.
    private const int MostSteps = 60;

    /// <summary>Writes each sample's answer, or NaN where it did not settle.</summary>
    public void Solve(Span<double> results)
    {
        var steps = Iterate(results.Length, 0);
        step.Output(0)[..results.Length].CopyTo(results);

        // The samples that lag close ranks and go on alone, which spares the others their steps.
        Span<int> places = stackalloc int[results.Length];
        for (var count = Gather(results, places, results.Length, moved: false); count > 0; count =
            Gather(results, places, count, moved: true))
        {
            if (steps >= MostSteps)
                return;
            steps = Iterate(count, steps);
            var answers = step.Output(0);
            for (var lane = 0; lane < count; lane++)
                results[places[lane]] = answers[lane];
        }
    }

    private ReadOnlySpan<long> Flags(int count) => MemoryMarshal.Cast<double, long>(step.Output(moving)[..count]);

    /// <summary>Steps until no more than an eighth go on, and returns the steps taken so far.</summary>
    private int Iterate(int count, int steps)
    {
        while (true)
        {
            step.Run(count);
            if (++steps >= MostSteps || Flags(count).Count(BitConverter.DoubleToInt64Bits(1)) <= count / 8)
                return steps;
            for (var i = 0; i < moving; i++)
                step.Output(i)[..count].CopyTo(step.Input(i));
        }
    }

    /// <summary>Moves the samples that go on to the front, noting their places among the results, and returns their number.</summary>
    private int Gather(Span<double> results, Span<int> places, int count, bool moved)
    {
        var flags = Flags(count);
        var kept = 0;
        for (var lane = 0; flags[lane..].IndexOfAnyExcept(0L) is >= 0 and var settled; lane++)
        {
            lane += settled;
            var place = moved ? places[lane] : lane;
            results[place] = double.NaN;
            if (double.IsNaN(BitConverter.Int64BitsToDouble(flags[lane])))
                continue;
            for (var i = 0; i < inputs; i++)
                step.Input(i)[kept] = i < moving ? step.Output(i)[lane] : step.Input(i)[lane];
            places[kept++] = place;
        }

        return kept;
    }
}
