namespace CMfgTwin.Formats;

/// <summary>Finds when a shop's clocks changed, from the offsets at the ends of its log's rows.</summary>
internal sealed class SeenOffsets
{
    /// <summary>
    /// A row that spans a change may be written with the old offset at its end.
    /// So long after a change, that is passed over.
    /// </summary>
    private const double Settling = 7 * 86_400;

    /// <summary>No country keeps an offset for less. Morocco's month of Ramadan is the shortest.</summary>
    private const double ShortestSeason = 21 * 86_400;

    private readonly List<(double End, int Seconds, int Line)> seen = [];

    public void Add(double end, TimeSpan offset, int line) => seen.Add((end, (int)offset.TotalSeconds, line));

    /// <summary>A new offset holds from just after the last end with the old one, so that it covers the starts since.</summary>
    public List<LogOffset> Changes(Sheet sheet)
    {
        seen.Sort();
        var changes = new List<LogOffset>();
        var previous = double.NegativeInfinity;
        foreach (var (end, seconds, line) in seen)
        {
            var age = changes.Count > 1 ? end - changes[^1].SeenAt : double.PositiveInfinity;
            if (changes.Count == 0 || (seconds != changes[^1].Seconds && age > Settling))
            {
                if (age < ShortestSeason)
                {
                    throw sheet
                        .At(line)
                        .Exception(
                            "the offsets from UTC change to and fro, so they do not show the shop's clock. "
                                + "Name its zone, such as --time-zone Europe/Berlin."
                        );
                }

                changes.Add(new LogOffset(Math.Min(previous + 1, end), end, seconds));
            }

            previous = end;
        }

        seen.Clear();
        seen.TrimExcess();
        return changes;
    }
}
