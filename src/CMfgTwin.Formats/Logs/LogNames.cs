namespace CMfgTwin.Formats;

/// <summary>
/// Numbers the services, the steps or the products of a log. Names that differ only in case or spacing are one.
/// It is spelt as in the row that ended first, so that no later row changes it.
/// </summary>
internal sealed class LogNames(ProductionLog log)
{
    private readonly Dictionary<string, int> byWriting = [];
    private readonly Dictionary<string, int> byFolding = [];
    private readonly List<(string First, string Earliest, double End)> names = [];

    public List<string> All => names.ConvertAll(name => name.Earliest);

    /// <summary>As the file first writes it.</summary>
    public string this[int number] => names[number].First;

    public int NumberOf(string written, double end, int line)
    {
        if (!byWriting.TryGetValue(written, out var number))
        {
            var folded = Notation.Folded(written);
            if (byFolding.TryAdd(folded, names.Count))
                names.Add((written, written, end));
            number = byWriting[written] = byFolding[folded];
        }

        if (end < names[number].End)
            names[number] = (names[number].First, written, end);
        if (written != names[number].First)
            log.Remark("renamed: a name differed only in case or spacing", line);
        return number;
    }

    public void CopyTo(NameList list) => All.ForEach(name => list.NumberOf(name));
}
