namespace ReliabilityDsl.Results;

/// <summary>A doubt about a result, or the reason why there is none.</summary>
/// <param name="Code">A stable name for this kind of doubt.</param>
/// <param name="Message">The doubt in plain sentences.</param>
public sealed record ResultWarning(string Code, string Message);
