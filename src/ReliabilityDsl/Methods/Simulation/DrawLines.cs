using System.Buffers;
using System.Globalization;
using System.Text;
using ReliabilityDsl.Model;
using ReliabilityDsl.Sampling;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Methods.Simulation;

/// <summary>
/// One block's lines of CSV, in a borrowed buffer. Numbers have all their digits, and one that is not finite is an empty cell.
/// </summary>
internal sealed class DrawLines(IReadOnlyList<Quantity> columns, int samples)
{
    // "-1.2345678901234567E-308" and what follows it.
    private const int LongestCell = 26;

    private readonly byte[] buffer = ArrayPool<byte>.Shared.Rent(columns.Count * samples * LongestCell);
    private int length;

    /// <summary>In the style of the table of results: a byte order mark, and units in brackets.</summary>
    public static byte[] Header(IEnumerable<Quantity> columns)
    {
        var names = columns.Select(column => column.Unit.IsNone ? column.Name : $"{column.Name} ({column.Unit.Symbol})")
            .Select(SpreadsheetCell.AsText);
        var cells = names.Select(
            name => name.AsSpan().ContainsAny("\",;") ? $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : name);
        return Encoding.UTF8.GetBytes($"\uFEFF{string.Join(',', cells)}\r\n");
    }

    /// <summary>
    /// Adds one of the samples last evaluated; the columns are the sampler's outputs from <paramref name="firstOutput"/> on.
    /// </summary>
    public void Add(BlockSampler sampler, int firstOutput, int lane)
    {
        for (var column = 0; column < columns.Count; column++)
        {
            var value = columns[column].Unit.FromSI(sampler.Output(firstOutput + column)[lane]);
            var room = buffer.AsSpan(length);
            if (double.IsFinite(value) && value.TryFormat(room, out var written, default, CultureInfo.InvariantCulture))
                length += written;
            buffer[length++] = column == columns.Count - 1 ? (byte)'\r' : (byte)',';
        }

        buffer[length++] = (byte)'\n';
    }

    public void MoveTo(Stream stream)
    {
        stream.Write(buffer, 0, length);
        ArrayPool<byte>.Shared.Return(buffer);
    }
}
