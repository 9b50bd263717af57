using System.IO.Compression;

namespace CMfgTwin.Formats;

/// <summary>A link from one part of a workbook to another. Its kind is the last word of its type, such as "worksheet".</summary>
internal sealed record Relationship(string Id, string Kind, string Part);

/// <summary>
/// The zip archive that a workbook is. Only the parts that are opened are unpacked, and only they count towards its limits.
/// </summary>
internal sealed class WorkbookPackage
{
    private const int MostPackedMegabytes = 256;
    private const int MostUnpackedMegabytes = 512;
    private const int MostCells = 10_000_000;

    /// <summary>Worksheets pack to about a tenth. An archive that is made to exhaust memory packs to a thousandth.</summary>
    private const int MostCompression = 200;

    /// <summary>A part this small does no harm, however well it is packed.</summary>
    private const int HarmlessMegabytes = 24;

    private readonly byte[]? piped;
    private readonly Dictionary<string, (string Name, long Size, long Packed)> entries = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> opened = [];
    private long unpackedBytes;
    private long cells;

    public WorkbookPackage(string path)
    {
        Path = path;
        using var file = TextFile.Open(path, MostPackedMegabytes);
        piped = (file as MemoryStream)?.ToArray();
        using var archive = new ZipArchive(file, ZipArchiveMode.Read);
        foreach (var entry in archive.Entries)
            entries[Resolve("", entry.FullName)] = (entry.FullName, entry.Length, entry.CompressedLength);
    }

    public string Path { get; }

    public bool Has(string part) => entries.ContainsKey(part);

    public long SizeOf(string part) => entries.GetValueOrDefault(part).Size;

    /// <summary>The file is open only as long as the part is.</summary>
    public XmlPart Open(string part)
    {
        if (!entries.TryGetValue(part, out var entry))
            throw new InvalidDataException($"It lacks {part}.");
        if (opened.Add(entry.Name))
            RefuseLarge(entry.Size, entry.Packed);

        var archive = new ZipArchive(piped is null ? TextFile.Open(Path, MostPackedMegabytes) : new MemoryStream(piped));
        try
        {
            // The archive's reader stops at the size that an entry states, so a false size gains nothing.
            return archive.GetEntry(entry.Name) is { } content && content.Length == entry.Size
                ? new XmlPart(content.Open(), archive)
                : throw new Location(Path).Exception("the workbook was saved again while it was read. Try once more.");
        }
        catch
        {
            archive.Dispose();
            throw;
        }
    }

    /// <summary>Those of the archive itself are under the empty name.</summary>
    public List<Relationship> RelationshipsOf(string part)
    {
        var folder = part[..(part.LastIndexOf('/') + 1)];
        var list = $"{folder}_rels/{part[folder.Length..]}.rels";
        var relationships = new List<Relationship>();
        if (!Has(list))
            return relationships;

        using var xml = Open(list);
        while (xml.Next())
        {
            if (xml["Type"] is not { } type || xml["Target"] is not { } target)
                continue;
            CountCells(1);

            // Some programs give the path from the root, and leave out its first slash.
            var found = Has(Resolve(folder, target)) ? Resolve(folder, target) : Resolve("", target);
            relationships.Add(new Relationship(xml["Id"] ?? "", type[(type.LastIndexOf('/') + 1)..], found));
        }

        return relationships;
    }

    /// <summary>All that is kept in memory counts: also the empty cells before a row's last, and the entries of lists.</summary>
    public void CountCells(long more)
    {
        cells += more;
        if (cells > MostCells)
        {
            throw new Location(Path).Exception(
                $"the sheets that are used span more than {MostCells} cells. Remove what is not needed, or save them as CSV."
            );
        }
    }

    private static string Resolve(string folder, string target)
    {
        var path = Uri.UnescapeDataString(target).Replace('\\', '/');
        var names = new List<string>();
        foreach (var name in (path.StartsWith('/') ? path : folder + path).Split('/', StringSplitOptions.RemoveEmptyEntries))
        {
            if (name == ".." && names.Count > 0)
                names.RemoveAt(names.Count - 1);
            else if (name is not ("." or ".."))
                names.Add(name);
        }

        return string.Join('/', names);
    }

    private void RefuseLarge(long size, long packedSize)
    {
        if (size > HarmlessMegabytes << 20 && size / MostCompression > packedSize)
        {
            throw new Location(Path).Exception(
                $"a part of the workbook unpacks to {size >> 20} MB, more than {MostCompression} times its size. "
                    + "No spreadsheet program writes that."
            );
        }

        if (size < 0 || size > (MostUnpackedMegabytes << 20) - unpackedBytes)
        {
            throw new Location(Path).Exception(
                $"the sheets that are used unpack to more than {MostUnpackedMegabytes} MB. "
                    + "Remove what is not needed, or save them as CSV."
            );
        }

        unpackedBytes += size;
    }
}
