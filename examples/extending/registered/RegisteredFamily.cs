using ReliabilityDsl;

namespace MyDistributions;

/// <summary>A program that calls the library passes its own families in the options of a run.</summary>
public static class RegisteredFamily
{
    /// <summary>P(V &gt; 8) for a Maxwell variable of scale 2.</summary>
    public static double? FailureProbability()
    {
        var options = new RunOptions { Distributions = [Maxwell.Family] };
        var run = Script.Run("let V ~ Maxwell(scale = 2)\nlet r = form(8 - V)", options);
        return run["r"].Pf;
    }
}
