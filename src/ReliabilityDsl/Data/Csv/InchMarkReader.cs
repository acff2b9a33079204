namespace ReliabilityDsl.Data;

/// <summary>Turns a quotation mark within an unquoted cell, as in 5" pipe, into a double prime, so that it opens no quotation.</summary>
internal sealed class InchMarkReader(TextReader text, char separator) : TextReader
{
    public const char Inch = '″';

    private bool isInQuotes;
    private bool mayOpen = true;

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        var count = text.Read(buffer);
        foreach (ref var c in buffer[..count])
        {
            if (c == '"' && (isInQuotes || mayOpen))
            {
                isInQuotes = !isInQuotes;
                mayOpen = true;
            }
            else if (c == '"')
                c = Inch;
            else if (c == separator || c is not (' ' or '\t' or '\uFEFF'))
                mayOpen = c == separator || c is '\n' or '\r';
        }

        return count;
    }
}
