using System.Globalization;
using System.IO.Compression;
using System.Text;
using MiniExcelLibs;
using MiniExcelLibs.OpenXml;
using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Files;

namespace ReliabilityDsl.Data;

/// <summary>Writes a sheet of an .xlsx workbook as CSV, so that headers, units and summaries are found as they are in text.</summary>
internal static class Workbook
{
    public const int MostUnpackedBytes = 200_000_000;

    // Empty cells count too: a sheet of a few bytes can claim a million rows of 16,384 columns.
    public const int MostCells = 10_000_000;

    // The library takes a time for each row that grows as the square of its width: seconds for the widest.
    public const int MostColumns = 1000;

    /// <exception cref="ScriptException">It is no workbook, is too large, or has no such sheet.</exception>
    public static Spool AsCsv(Func<Stream> open, CsvQuery query, CancellationToken cancellation)
    {
        try
        {
            // An entry is never unpacked past the length that it declares.
            using var archive = new ZipArchive(open());
            if (archive.Entries.Sum(entry => (double)entry.Length) > MostUnpackedBytes)
                throw CsvErrors.LargeWorkbook(query, MostUnpackedBytes, "bytes when unpacked");
            using var content = open();
            var sheets = MiniExcel.GetSheetNames(content);
            var sheet = query.Sheet is null ? sheets[0] : sheets.Find(name => name.Equals(query.Sheet, StringComparison.OrdinalIgnoreCase));
            if (sheet is null)
                throw CsvErrors.NoSheet(query, sheets);
            RequireSmall(open, sheets.IndexOf(sheet), query);
            return Write(open, sheet, query, cancellation);
        }
        catch (Exception failure) when (failure is not (ScriptException or OutOfMemoryException or OperationCanceledException))
        {
            // The library reports a damaged part with whatever exception its parsing runs into.
            throw CsvErrors.NotText(query, "a damaged workbook, or an archive that is not an .xlsx workbook");
        }
    }

    // By the extent that the sheet states. The cells are counted again as they are read.
    private static void RequireSmall(Func<Stream> open, int sheet, CsvQuery query)
    {
        using var content = open();
        if (MiniExcel.GetSheetDimensions(content).ElementAtOrDefault(sheet) is not { } extent)
            return;
        if ((long)extent.Rows.EndIndex * extent.Columns.EndIndex > MostCells)
            throw CsvErrors.LargeWorkbook(query, MostCells, "cells in a sheet");
        if (extent.Columns.EndIndex > MostColumns)
            throw CsvErrors.LargeWorkbook(query, MostColumns, "columns in a sheet");
    }

    private static Spool Write(Func<Stream> open, string sheet, CsvQuery query, CancellationToken cancellation)
    {
        using var content = open();

        // The library's own limit on empty cells is set past ours, since it would report a sparse sheet as damaged.
        var inMemory = new OpenXmlConfiguration { EnableSharedStringCache = false, MaxSynthesizedCells = 2 * MostCells };
        var rows = MiniExcel.Query(content, sheetName: sheet, excelType: ExcelType.XLSX, configuration: inMemory);
        var text = new Spool();
        var cells = 0;
        foreach (var row in rows.Cast<IDictionary<string, object?>>())
        {
            cancellation.ThrowIfCancellationRequested();
            cells += row.Count;
            if (cells > MostCells)
                throw CsvErrors.LargeWorkbook(query, MostCells, "cells in a sheet");
            foreach (var cell in row.Values)
            {
                text.Write(Encoding.UTF8.GetBytes(Written(cell, query.DecimalMark ?? '.')));
                text.Write(","u8);
                if (text.Length > CsvColumn.MostBytes)
                    throw CsvErrors.LargeWorkbook(query, CsvColumn.MostBytes, "bytes of text in a sheet");
            }

            text.Write("\n"u8);
        }

        return text;
    }

    // Each row stays on one line, so that messages give the sheet's own row numbers.
    private static string Written(object? cell, char mark)
    {
        var text = Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "";
        text = cell is double ? text.Replace('.', mark) : text.ReplaceLineEndings(" ");
        return text.Length == 0 ? "" : $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
    }
}
