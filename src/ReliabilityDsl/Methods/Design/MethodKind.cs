namespace ReliabilityDsl.Methods.Design;

/// <summary>How a method comes to its β, which tells <c>design</c> and <c>sweep</c> how best to run it many times.</summary>
internal enum MethodKind
{
    /// <summary>It may draw samples, so each run is slow and β has an error of its own.</summary>
    Sampling,

    /// <summary>It searches for a design point, and can start from that of a neighbouring problem.</summary>
    DesignPoint,

    /// <summary>It evaluates a formula in the variables' moments.</summary>
    Moments,
}
