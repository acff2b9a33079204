using ReliabilityDsl.Files;

namespace ReliabilityDsl.Running;

/// <summary>What is known of a run when its script has been checked, and nothing has been solved.</summary>
/// <param name="Files">The script, and every file that it has read.</param>
/// <param name="Simulations">How many times it calls <c>simulate</c>.</param>
internal sealed record RunPlan(IReadOnlyList<FileRead> Files, int Simulations);
