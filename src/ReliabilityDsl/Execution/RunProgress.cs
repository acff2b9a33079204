namespace ReliabilityDsl;

/// <summary>How far a long analysis has come.</summary>
/// <param name="Method">The analysis as a script calls it.</param>
/// <param name="Fraction">From 0 to 1; null when the end is not known.</param>
/// <param name="Evaluations">Evaluations of the limit state so far.</param>
/// <param name="Pf">The estimate so far, if there is one.</param>
public readonly record struct RunProgress(string Method, double? Fraction, long Evaluations, double? Pf);
