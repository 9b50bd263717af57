namespace CMfgTwin.Formats;

/// <summary>
/// The one list in which a workbook keeps the texts of all its sheets. Of a long list only those in use are kept.
/// </summary>
internal sealed class SharedStrings(WorkbookPackage package, string? part)
{
    /// <summary>A list up to this size is read once and whole, which is quicker than once for each sheet.</summary>
    private const int ShortListBytes = 4 << 20;

    private readonly Dictionary<int, string> texts = [];

    /// <summary>It must have been loaded.</summary>
    public string this[int position] => texts[position];

    public void Load(IEnumerable<int> positions)
    {
        var wanted = positions.Where(position => !texts.ContainsKey(position)).ToHashSet();
        if (wanted.Count > 0 && part is not null)
        {
            var keepsAll = package.SizeOf(part) <= ShortListBytes;
            using var xml = package.Open(part);
            for (var position = 0; (keepsAll || wanted.Count > 0) && xml.Next();)
            {
                if (xml.Name != "si")
                    continue;
                if (wanted.Remove(position) || keepsAll)
                    texts[position] = xml.RichText();
                position++;
            }
        }

        if (wanted.Count > 0)
            throw new InvalidDataException("It lacks the text of a cell.");
    }
}
