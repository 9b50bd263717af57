namespace CMfgTwin.Formats;

/// <summary>A worksheet as its workbook lists it.</summary>
internal sealed record SheetEntry(string Name, string Part, bool IsHidden);

/// <summary>What the sheets of a workbook share: their list, the date system, the names, the formats and the strings.</summary>
internal sealed class Workbook
{
    private const string UsualMainPart = "xl/workbook.xml";

    private readonly List<Relationship> parts;

    /// <summary>By the sheet that a name is local to, which is empty for the whole workbook, and the name in capitals.</summary>
    private readonly Dictionary<(string Sheet, string Name), string> definitions = [];

    public Workbook(string path)
    {
        Package = new WorkbookPackage(path);
        var main = Package.RelationshipsOf("").Find(link => link.Kind == "officeDocument")?.Part ?? UsualMainPart;
        parts = Package.RelationshipsOf(main);
        Strings = new SharedStrings(Package, PartOf("sharedStrings"));
        using var xml = Package.Open(main);
        if (!xml.Next() || xml.Name != "workbook")
            throw new InvalidDataException("It is another kind of document.");
        ReadContents(xml);
    }

    public WorkbookPackage Package { get; }

    public SharedStrings Strings { get; }

    /// <summary>Without the sheets that are charts.</summary>
    public List<SheetEntry> Sheets { get; } = [];

    /// <summary>Whether its dates count from 1904, as old Macs have it.</summary>
    public bool CountsFrom1904 { get; private set; }

    /// <summary>Whether it asks for its formulas to be calculated on opening, since their saved values may be wrong.</summary>
    public bool WantsCalculating { get; private set; }

    private List<NumberFormat> Formats => field ??= ReadFormats();

    /// <summary>The tables that formulas may name, as in Orders[Quantity].</summary>
    public List<NamedTable> Tables => field ??= [.. Sheets.SelectMany(sheet => NamedTable.AllOn(sheet, Package))];

    public NumberFormat FormatOf(int style) => (uint)style < Formats.Count ? Formats[style] : NumberFormat.General;

    public SheetEntry? SheetNamed(string name) =>
        Sheets.Find(sheet => sheet.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The formula that a name stands for on a sheet.</summary>
    public string? DefinitionOf(string name, SheetEntry sheet) =>
        definitions.GetValueOrDefault((sheet.Name, name.ToUpperInvariant()))
        ?? definitions.GetValueOrDefault(("", name.ToUpperInvariant()));

    private string? PartOf(string kind) => parts.Find(link => link.Kind == kind && Package.Has(link.Part))?.Part;

    private void ReadContents(XmlPart xml)
    {
        var links = parts.ToLookup(link => link.Id);
        var tabs = new List<string>();
        while (xml.Next())
        {
            Package.CountCells(1);
            switch (xml.Name)
            {
                case "workbookPr":
                    CountsFrom1904 |= xml.Flag("date1904");
                    break;
                case "calcPr":
                    WantsCalculating = xml.Flag("fullCalcOnLoad");
                    break;
                case "sheet":
                    tabs.Add(XmlPart.Unescaped(xml["name"] ?? ""));
                    var link = links[xml.RelationshipId() ?? ""].FirstOrDefault();
                    if (link is null || link.Kind == "worksheet")
                        Sheets.Add(new SheetEntry(tabs[^1], link?.Part ?? "a sheet", xml["state"] is "hidden" or "veryHidden"));
                    break;
                case "definedName":
                    var scope = tabs.ElementAtOrDefault(xml.Whole("localSheetId") ?? -1) ?? "";
                    var name = (xml["name"] ?? "").ToUpperInvariant();
                    definitions[(scope, name)] = xml.Text();
                    break;
            }
        }
    }

    /// <summary>The number format of each cell style.</summary>
    private List<NumberFormat> ReadFormats()
    {
        if (PartOf("styles") is not { } part)
            return [];
        var (own, styles, list) = (new Dictionary<int, NumberFormat>(), new List<int>(), "");
        using var xml = Package.Open(part);
        while (xml.Next())
        {
            Package.CountCells(1);
            if (xml.Depth == 1)
                list = xml.Name;
            else if (xml.Name == "Choice")
                xml.Skip(); // Its fallback follows, and says the same.
            else if (list == "numFmts" && xml.Whole("numFmtId") is { } id)
                own[id] = NumberFormat.Of(xml["formatCode"] ?? "");
            else if (list == "cellXfs" && xml.Name == "xf")
                styles.Add(xml.Whole("numFmtId") ?? 0);
        }

        return styles.ConvertAll(id => own.GetValueOrDefault(id) ?? NumberFormat.BuiltIn(id));
    }
}
