using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Results;

/// <summary>A box of standard normal space, less whatever is outside a half-space or fails some tests.</summary>
/// <param name="Low">The box's least value of each coordinate.</param>
/// <param name="High">Its greatest.</param>
/// <param name="Normal">The half-space is Normal·u ≥ <paramref name="Offset"/>.</param>
/// <param name="Offset">See <paramref name="Normal"/>.</param>
/// <param name="Cuts">Nodes over u that must be below a threshold, or must not be.</param>
internal sealed record ProvedPart(
    double[] Low, double[] High, double[] Normal, double Offset, IReadOnlyList<(Node Node, double Threshold, bool IsBelow)> Cuts);

/// <summary>What <c>solve</c> proved of standard normal space: within the reach, the sign of G at every point that is in no part.</summary>
/// <param name="Undecided">The parts that were left to sampling.</param>
/// <param name="Reach">The largest coordinate that was looked at.</param>
internal sealed record ProvedParts(IReadOnlyList<ProvedPart> Undecided, double Reach);
