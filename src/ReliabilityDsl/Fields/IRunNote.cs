namespace ReliabilityDsl.Fields;

/// <summary>Something that a built-in reports beside the results. The JSON has a list of them under each section's name.</summary>
internal interface IRunNote
{
    string Section { get; }

    FieldSet Fields();
}
