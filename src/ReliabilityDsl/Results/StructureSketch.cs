using ReliabilityDsl.Fields;

namespace ReliabilityDsl.Results;

/// <summary>A direction in which a node of a plane structure can move.</summary>
internal enum Freedom { X = 1, Y, Rotation }

/// <summary>A plane truss or frame as the report draws it. Nodes and members are numbered from 1.</summary>
/// <param name="Name">The name that its statement defines, if any.</param>
/// <param name="Nodes">In SI, with the variables at their medians; NaN where that is not known.</param>
/// <param name="Members">In the script's order.</param>
/// <param name="Supports">In the script's order.</param>
/// <param name="Loads">Each component that is not 0.</param>
/// <param name="Unknowns">How many displacements are solved for.</param>
internal sealed record StructureSketch(
    string? Name,
    IReadOnlyList<(double X, double Y)> Nodes,
    IReadOnlyList<SketchedMember> Members,
    IReadOnlyList<SketchedSupport> Supports,
    IReadOnlyList<SketchedLoad> Loads,
    int Unknowns) : IRunNote
{
    public string Section => "structures";

    public int Beams => Members.Count(member => member.Bends);

    public int Bars => Members.Count - Beams;

    public FieldSet Fields() => new()
    {
        { "name", Name },
        { "nodes", Nodes.Count },
        { "bars", Bars },
        { "beams", Beams },
        { "unknowns", Unknowns },
    };
}

internal sealed record SketchedMember(int First, int Second, bool Bends);

internal sealed record SketchedSupport(int Node, IReadOnlyList<Freedom> Holds);

/// <summary>One component of a load on the node or member numbered <paramref name="Place"/>.</summary>
internal sealed record SketchedLoad(bool IsOnMember, int Place, Freedom Direction, int Sign, string Label);
