using ReliabilityDsl.Execution;

namespace ReliabilityDsl.Tests.Sampling;

internal sealed class BlockRunnerTests
{
    [Test]
    public void ResultsArriveInOrderAndStopAtTheSameBlock([Values(1, 2, 5)] int threads, [Values(1, 256)] int lead)
    {
        var seen = new List<long>();
        var accepted = BlockRunner.Run(new RunContext { Threads = threads }, long.MaxValue, () => 0, Uneven, block =>
        {
            seen.Add(block);
            return block < 999;
        }, lead);

        Assert.That(accepted, Is.EqualTo(1000));
        Assert.That(seen, Is.EqualTo(Enumerable.Range(0, 1000)));
    }

    [Test]
    public void TheEarliestExceptionSurfacesUnwrapped([Values(1, 4)] int threads)
    {
        var error = Assert.Throws<InvalidOperationException>(
            () => BlockRunner.ForEach(new RunContext { Threads = threads }, 500, () => 0, (state, block) =>
        {
            if (Uneven(state, block) >= 70)
                throw new InvalidOperationException($"block {block}");
        }));
        Assert.That(error.Message, Is.EqualTo("block 70"));
    }

    [Test]
    public void CancellingEndsTheRunWithTheBlocksDoneSoFar([Values(1, 4)] int threads)
    {
        using var source = new CancellationTokenSource();
        var done = BlockRunner.ForEach(
            new RunContext { Threads = threads, Cancellation = source.Token }, long.MaxValue, () => 0, (_, block) =>
        {
            if (block != 100)
                return;
            source.Cancel();
            source.Token.ThrowIfCancellationRequested();
        });
        Assert.That(done, Is.EqualTo(100));
    }

    private static long Uneven(int state, long block)
    {
        Thread.SpinWait(block % 7 == 0 ? 2000 : state);
        return block;
    }
}
