namespace CMfgTwin.Studies;

/// <summary>One order's lead times, summed over the replications that were traced.</summary>
internal sealed class LeadTimeTally
{
    private LeadTimeSplit? sum;
    private long count;

    public void Add(LeadTimeSplit split) => Add(split, times: 1);

    public void Merge(LeadTimeTally other)
    {
        if (other.sum is not null)
            Add(other.sum, other.count);
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt64(count);
        writer.WriteNumbers(sum?.Parts);
        if (sum is not { HasHoldups: true })
            return;
        writer.WriteList(sum.Holdups, entry =>
        {
            writer.Write((byte)entry.Key.Kind);
            writer.Write(entry.Key.Name);
            writer.Write(entry.Value);
        });
    }

    public void Read(BinaryReader reader)
    {
        count = reader.Read7BitEncodedInt64();
        var parts = reader.ReadNumbers(count == 0 ? 0 : null);
        if (count == 0)
            return;
        if (parts.Length is not (LeadTimeSplit.UsualParts or LeadTimeSplit.AllParts))
            throw new InvalidDataException($"a lead time has {parts.Length} parts.");
        sum = new LeadTimeSplit(parts.Length);
        parts.CopyTo(sum.Parts, 0);
        foreach (var (holdup, time) in sum.HasHoldups ? reader.ReadList(() => ReadHoldup(reader)) : [])
            sum.Blame(holdup, time);
    }

    /// <summary>Null if no replication was traced.</summary>
    public LeadTime? ToResult()
    {
        if (sum is null)
            return null;
        var parts = sum.Parts.Index().ToDictionary(part => (LeadTimePart)part.Index, part => MeanOf(part.Item));
        var holdups = sum.Holdups.Select(entry => new HoldupTime(entry.Key.Kind, entry.Key.Name, MeanOf(entry.Value)));
        return new LeadTime(count, parts) { Holdups = HoldupTime.LongestFirst(holdups) };
    }

    private static (Holdup, double) ReadHoldup(BinaryReader reader)
    {
        var kind = (HoldupKind)reader.ReadByte();
        if (!Enum.IsDefined(kind))
            throw new InvalidDataException("a holdup is of no known kind.");
        return (new Holdup(kind, reader.ReadString()), reader.ReadDouble());
    }

    private void Add(LeadTimeSplit split, long times)
    {
        sum ??= new LeadTimeSplit(split.Parts.Length);
        sum.Add(split);
        count += times;
    }

    private double MeanOf(double ticks) => Rounding.Tidy(Ticks.ToUnits(ticks) / count);
}
