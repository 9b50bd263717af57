namespace CMfgTwin.Studies;

/// <summary>How often an order was judged against each due date. A change of date reaches it only in the futures where it is still open.</summary>
internal sealed class DueTally
{
    /// <summary>By the date, in ticks.</summary>
    private readonly Dictionary<double, long> times = [];

    public void Add(double due, long more) => times[due] = times.GetValueOrDefault(due) + more;

    public void Merge(DueTally other)
    {
        foreach (var (due, more) in other.times)
            Add(due, more);
    }

    public void Write(BinaryWriter writer) =>
        writer.WriteNumbers([.. times.SelectMany(entry => new[] { entry.Key, entry.Value })]);

    public void Read(BinaryReader reader)
    {
        foreach (var entry in reader.ReadNumbers().Chunk(2))
        {
            if (entry is not [var due, >= 1 and var more] || !double.IsFinite(due))
                throw new InvalidDataException("an order has a due date that cannot be.");
            Add(due, (long)more);
        }
    }

    /// <summary>The most frequent first.</summary>
    public List<JudgedDue> Shares()
    {
        double all = times.Values.Sum();
        return
        [
            .. times
                .OrderBy(entry => (-entry.Value, entry.Key))
                .Select(entry => new JudgedDue(Ticks.ToUnits(entry.Key), Rounding.Tidy(entry.Value / all))),
        ];
    }
}
