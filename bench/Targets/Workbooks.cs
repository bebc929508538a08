using System.IO.Compression;
using System.Security;

namespace Siting.Bench.Targets;

/// <summary>Writes the least .xlsx that ECMA-376 allows, with the cells that GDAL cannot write.</summary>
internal static class Workbooks
{
    private const string Schemas = "http://schemas.openxmlformats.org",
        Relations = $"{Schemas}/officeDocument/2006/relationships";

    /// <summary>From lines of cells. One that starts with # is a formula that failed, and an apostrophe makes text.</summary>
    public static string Rows(string text, char separator = ',') =>
        string.Concat(
            text.Split('\n')
                .Select(
                    (line, row) =>
                        $"<row r=\"{row + 1}\">{string.Concat(line.Split(separator).Select((cell, column) => Cell($"{(char)('A' + column)}{row + 1}", cell)))}</row>"
                )
        );

    /// <param name="sheets">The rows of each, as XML.</param>
    public static byte[] Of(params string[] sheets)
    {
        using var content = new MemoryStream();
        using (var archive = new ZipArchive(content, ZipArchiveMode.Create))
        {
            void Add(string name, string xml)
            {
                ZipArchiveEntry entry = archive.CreateEntry(name);
                entry.LastWriteTime = DateTimeOffset.UnixEpoch.AddYears(50);
                using var part = new StreamWriter(entry.Open());
                part.Write(xml);
            }

            string Each(Func<int, string> xml) => string.Concat(Enumerable.Range(1, sheets.Length).Select(xml));
            Add(
                "xl/workbook.xml",
                $"<workbook xmlns=\"{Schemas}/spreadsheetml/2006/main\" xmlns:r=\"{Relations}\"><sheets>{Each(at => $"<sheet name=\"Sheet{at}\" sheetId=\"{at}\" r:id=\"r{at}\"/>")}</sheets></workbook>"
            );
            Add(
                "xl/_rels/workbook.xml.rels",
                $"<Relationships xmlns=\"{Schemas}/package/2006/relationships\">{Each(at => $"<Relationship Id=\"r{at}\" Type=\"{Relations}/worksheet\" Target=\"worksheets/sheet{at}.xml\"/>")}</Relationships>"
            );
            foreach ((int at, string rows) in sheets.Index())
                Add(
                    $"xl/worksheets/sheet{at + 1}.xml",
                    $"<worksheet xmlns=\"{Schemas}/spreadsheetml/2006/main\"><sheetData>{rows}</sheetData></worksheet>"
                );
        }

        return content.ToArray();
    }

    private static string Cell(string place, string text) =>
        text switch
        {
            "" => "",
            ['#', ..] => $"<c r=\"{place}\" t=\"e\"><f>1/0</f><v>{text}</v></c>",
            not ['0', >= '0' and <= '9', ..] when double.TryParse(text, out _) => $"<c r=\"{place}\"><v>{text}</v></c>",
            _ => $"<c r=\"{place}\" t=\"inlineStr\"><is><t>{SecurityElement.Escape(text.TrimStart('\''))}</t></is></c>",
        };
}
