namespace ReliabilityDsl.Dependence;

/// <summary>What a stated correlation measures.</summary>
public enum CorrelationKind
{
    /// <summary>The linear correlation of the variables themselves.</summary>
    Pearson,

    /// <summary>The linear correlation of the underlying normals.</summary>
    Normal,

    /// <summary>Spearman's rank correlation.</summary>
    Spearman,

    /// <summary>Kendall's τ.</summary>
    Kendall,
}
