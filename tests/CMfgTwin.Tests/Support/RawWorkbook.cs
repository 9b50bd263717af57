using System.IO.Compression;
using System.Security;

namespace CMfgTwin.Tests;

/// <summary>A workbook that is put together from XML, as scripts do it, so that no library has a say in what it holds.</summary>
internal sealed class RawWorkbook
{
    private const string Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    private readonly List<(string Name, string Attributes)> sheets = [];

    public Dictionary<string, string> Parts { get; } = [];

    /// <summary>More of the workbook's own XML, such as calcPr.</summary>
    public string Settings { get; init; } = "";

    /// <summary>For each style from 1: a number format's code, or the number of a built-in one.</summary>
    public string[] Formats { get; init; } = [];

    /// <summary>
    /// The cells have no addresses. Each is XML, a formula with the 0 that scripts save, a number, text, or empty.
    /// </summary>
    public static string Rows(params string[][] rows) =>
        $"<sheetData>{string.Concat(rows.Select(row => $"<row>{string.Concat(row.Select(Cell))}</row>"))}</sheetData>";

    public static string Relationships(params (string Kind, string Target)[] links) =>
        "<Relationships>"
        + string.Concat(links.Select((to, id) => $"<Relationship Id='r{id}' Type='{Links}/{to.Kind}' Target='{to.Target}'/>"))
        + "</Relationships>";

    public RawWorkbook With(string name, string content, string attributes = "")
    {
        Parts[$"xl/sheet{sheets.Count}.xml"] = $"<worksheet>{content}</worksheet>";
        sheets.Add((name, attributes));
        return this;
    }

    /// <summary>It adds the parts that are not there yet.</summary>
    public string Save(string path)
    {
        var tabs = string.Concat(sheets.Select((tab, id) => $"<sheet name=\"{tab.Name}\" r:id='r{id}' {tab.Attributes}/>"));
        var links = sheets.Select((_, id) => ("worksheet", $"sheet{id}.xml"));
        Parts.TryAdd("_rels/.rels", Relationships(("officeDocument", "xl/workbook.xml")));
        Parts.TryAdd("xl/workbook.xml", $"<workbook xmlns:r='{Links}'><sheets>{tabs}</sheets>{Settings}</workbook>");
        Parts.TryAdd(
            "xl/_rels/workbook.xml.rels",
            Relationships([.. links, ("styles", "styles.xml"), ("sharedStrings", "strings.xml")])
        );
        if (Formats.Length > 0)
            Parts["xl/styles.xml"] = Styles();

        File.Delete(path);
        using var archive = ZipFile.Open(path, ZipArchiveMode.Create);
        foreach (var (name, content) in Parts)
        {
            using var writer = new StreamWriter(archive.CreateEntry(name).Open());
            writer.Write(content);
        }

        return path;
    }

    private static string Cell(string content) =>
        content switch
        {
            "" => "<c/>",
            ['<', ..] => content,
            ['=', .. var formula] => $"<c><f>{SecurityElement.Escape(formula)}</f><v>0</v></c>",
            [>= '0' and <= '9', ..] => $"<c><v>{content}</v></c>",
            _ => $"<c t='inlineStr'><is><t>{content}</t></is></c>",
        };

    private string Styles()
    {
        var ids = Formats.Select((code, index) => code is [>= '1' and <= '9', ..] ? code : $"{200 + index}");
        var codes = Formats
            .Select(SecurityElement.Escape)
            .Select((code, index) => $"<numFmt numFmtId='{200 + index}' formatCode='{code}'/>");
        var styles = string.Concat(ids.Select(id => $"<xf numFmtId='{id}'/>"));
        return $"<styleSheet><numFmts>{string.Concat(codes)}</numFmts><cellXfs><xf/>{styles}</cellXfs></styleSheet>";
    }
}
