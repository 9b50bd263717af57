using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;

namespace CMfgTwin.Formats;

/// <summary>
/// One XML part of a workbook, read as a stream. Names count without their namespaces, which differ between the strict
/// and the usual form of the format.
/// </summary>
internal sealed partial class XmlPart : IDisposable
{
    private const int MostLevels = 64;

    /// <summary>A cell holds 32,767 characters at most, so no true value comes near this.</summary>
    private const int LongestNode = 4 << 20;

    private static readonly XmlReaderSettings Settings = new()
    {
        CheckCharacters = false,
        CloseInput = true,
        DtdProcessing = DtdProcessing.Prohibit,
        IgnoreComments = true,
        IgnoreProcessingInstructions = true,
    };

    private readonly MeteredStream stream;
    private readonly XmlReader xml;
    private readonly IDisposable archive;

    /// <summary>It closes the stream and the archive.</summary>
    public XmlPart(Stream content, IDisposable archive)
    {
        this.archive = archive;
        stream = new MeteredStream(content, LongestNode);
        xml = XmlReader.Create(stream, Settings);
    }

    public string Name => xml.LocalName;

    public int Depth => xml.Depth;

    public string? this[string attribute] => xml.GetAttribute(attribute);

    /// <summary>The attribute r:id, under whichever prefix.</summary>
    public string? RelationshipId()
    {
        string? id = null;
        while (xml.MoveToNextAttribute())
        {
            if (xml.LocalName == "id")
                id = xml.Value;
        }

        xml.MoveToElement();
        return id;
    }

    public bool Flag(string attribute) => this[attribute] is "1" or "true";

    public int? Whole(string attribute) => int.TryParse(this[attribute], CultureInfo.InvariantCulture, out var n) ? n : null;

    /// <summary>Goes to the next element, at any level.</summary>
    public bool Next()
    {
        while (Advance())
        {
            if (xml.NodeType == XmlNodeType.Element)
                return true;
        }

        return false;
    }

    /// <summary>Goes to the next element within the one that began at this depth.</summary>
    public bool NextWithin(int depth)
    {
        if (xml.Depth == depth && xml.IsEmptyElement)
            return false;
        while (Advance() && xml.Depth > depth)
        {
            if (xml.NodeType == XmlNodeType.Element)
                return true;
        }

        return false;
    }

    /// <summary>All text within this element.</summary>
    public string Text()
    {
        if (xml.IsEmptyElement)
            return "";
        var (depth, text) = (xml.Depth, "");
        while (Advance() && xml.Depth > depth)
            text = text.Length == 0 ? xml.Value : Joined(text, xml.Value);
        return text;
    }

    /// <summary>The runs of a shared or an inline string, without their phonetic guides.</summary>
    public string RichText()
    {
        var (depth, text) = (xml.Depth, "");
        while (NextWithin(depth))
        {
            if (Name == "rPh")
                Skip();
            else if (Name == "t")
                text = Joined(text, Text());
        }

        return Unescaped(text);
    }

    /// <summary>Goes past all that this element holds.</summary>
    public void Skip()
    {
        var depth = xml.Depth;
        while (NextWithin(depth)) { }
    }

    /// <summary>The format writes a character that XML cannot hold as _x000D_.</summary>
    public static string Unescaped(string text) =>
        text.Contains("_x", StringComparison.Ordinal)
            ? Escape().Replace(text, code => ((char)Convert.ToUInt16(code.Groups[1].Value, 16)).ToString())
            : text;

    public void Dispose()
    {
        xml.Dispose();
        stream.Dispose();
        archive.Dispose();
    }

    private static string Joined(string text, string more) =>
        text.Length + more.Length <= 2 * short.MaxValue
            ? text + more
            : throw new InvalidDataException("A text is longer than a cell can be.");

    private bool Advance()
    {
        stream.Reset();
        if (xml.Depth > MostLevels)
            throw new InvalidDataException($"Its XML is nested more than {MostLevels} levels deep.");
        return xml.Read();
    }

    [GeneratedRegex("_x([0-9A-Fa-f]{4})_")]
    private static partial Regex Escape();
}
