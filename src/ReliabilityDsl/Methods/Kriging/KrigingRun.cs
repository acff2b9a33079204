using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Kriging;

/// <summary>What kriging leaves behind: the result, and the surrogate for a caller that wants to test it.</summary>
/// <param name="Result">Plain data, for the user.</param>
/// <param name="Learning">The surrogate and its last sample; null where none was built.</param>
internal sealed record KrigingRun(KrigingResult Result, ActiveLearning? Learning = null);
