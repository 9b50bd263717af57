using System.Text;
using System.Text.RegularExpressions;
using System.Xml;

namespace CMfgTwin.Formats;

/// <summary>
/// The XML elements of an XES file, as a stream.
/// A DTD is passed over, so no entity is expanded and no other file opened.
/// </summary>
internal sealed partial class XesFile
{
    /// <summary>In bytes. The XML reader holds a whole element with its attributes in memory.</summary>
    private const int LongestElement = 1 << 22;

    private readonly FileContent file;

    /// <summary>Null where the file declares another one than Unicode, which the XML reader then follows.</summary>
    private readonly Encoding? encoding;

    public XesFile(FileContent file, ReadOptions options)
    {
        this.file = file;
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var stream = file.Open();
        encoding = OtherEncoding().IsMatch(StartOf(file)) ? null : Encodings.Of(stream, file.Path, options);
    }

    public string Path => file.Path;

    /// <summary>Whether it begins as XML does. A table may begin with a bracket too, but not with these.</summary>
    public static bool Recognises(FileContent file) => XmlStart().IsMatch(StartOf(file));

    public static int LineOf(XmlReader reader) => ((IXmlLineInfo)reader).LineNumber;

    /// <summary>The reader at each element below the root.</summary>
    public IEnumerable<XmlReader> Elements()
    {
        using var stream = new MeteredStream(file.Open(), LongestElement);
        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Ignore,
            XmlResolver = null,
            IgnoreComments = true,
            IgnoreWhitespace = true,
        };
        using var text = encoding is null ? null : new StreamReader(stream, encoding, true, 1 << 16);
        using var reader = Guarded(() => text is null ? XmlReader.Create(stream, settings) : XmlReader.Create(text, settings));
        Func<bool> next = reader.Read;
        while (Guarded(next))
        {
            if (reader.NodeType != XmlNodeType.Element)
                continue;
            stream.Reset();
            var at = new Location(file.Path, LineOf(reader), 1);
            if (reader.Depth == 0 && reader.LocalName != "log")
                throw at.Exception($"this is XML, but not an XES log: it begins with <{reader.Name}>, and not with <log>.");
            if (reader.Depth > Node.DeepestNesting)
                throw at.Exception($"elements are nested more than {Node.DeepestNesting} deep.");
            if (reader.Depth > 0)
                yield return reader;
        }
    }

    private static string StartOf(FileContent file)
    {
        using var reader = new StreamReader(file.Open());
        var start = new char[256];
        return new string(start, 0, reader.ReadBlock(start)).Replace("\0", "", StringComparison.Ordinal);
    }

    [GeneratedRegex(@"^\s*<([?!]|(\w+:)?log[\s/>])")]
    private static partial Regex XmlStart();

    [GeneratedRegex(@"^<\?xml[^>]*encoding\s*=\s*[""'](?!utf)", RegexOptions.IgnoreCase)]
    private static partial Regex OtherEncoding();

    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (DecoderFallbackException) when (encoding is not null)
        {
            throw TextFile.Undecodable(new Location(file.Path), encoding);
        }
        catch (InvalidDataException)
        {
            throw new Location(file.Path).Exception($"an element is longer than {LongestElement >> 20} MB.");
        }
        catch (XmlException exception)
        {
            throw new Location(file.Path, exception.LineNumber, exception.LinePosition).Exception(
                $"the XES file is cut short or damaged. {exception.Message}"
            );
        }
    }
}
