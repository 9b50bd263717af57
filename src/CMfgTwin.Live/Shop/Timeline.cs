namespace CMfgTwin.Live;

/// <summary>The log's entries in the order of their times, and the shop that they lead to. A late entry is put in its place, and what follows is folded again from a checkpoint.</summary>
internal sealed class Timeline
{
    private const int EntriesPerCheckpoint = 1000;
    private const int CheckpointsKept = 8;

    private readonly List<LogEntry> entries;

    /// <summary>The shop after so many entries. The first, after none, always stays.</summary>
    private readonly List<(int Count, LiveShop Shop)> checkpoints;

    public Timeline(ShopModel model, List<LogEntry> stored)
    {
        (entries, checkpoints) = (stored, [(0, new LiveShop(model))]);
        var settled = Math.Max(0, entries.Count - EntriesPerCheckpoint);
        if (settled > 0)
            checkpoints.Add((settled, After(settled)));
        Shop = After(entries.Count);
    }

    public LiveShop Shop { get; private set; }

    /// <summary>The shop as it would be with these entries too.</summary>
    public LiveShop With(List<LogEntry> fresh)
    {
        var (position, tail) = Place(fresh);
        return Fold(position == entries.Count ? Shop.Copy() : After(position), tail, fresh, []);
    }

    /// <summary>Takes all of them, or none if one is refused or the commit fails. Returns what they bring that is worth telling.</summary>
    public List<(Notice Notice, double At)> Add(List<LogEntry> fresh, Action commit)
    {
        var (position, tail) = Place(fresh);
        var notices = new List<(Notice Notice, double At)>();
        var shop = position == entries.Count ? Shop : After(position);
        try
        {
            Fold(shop, tail, fresh, notices);
            commit();
        }
        catch when (shop == Shop)
        {
            Shop = After(entries.Count);
            throw;
        }

        entries.RemoveRange(position, entries.Count - position);
        entries.AddRange(tail);
        checkpoints.RemoveAll(checkpoint => checkpoint.Count > position);
        if (entries.Count >= checkpoints[^1].Count + EntriesPerCheckpoint)
            checkpoints.Add((entries.Count, shop.Copy()));
        if (checkpoints.Count > CheckpointsKept)
            checkpoints.RemoveAt(1);
        Shop = shop;
        return notices;
    }

    private static LiveShop Fold(
        LiveShop shop,
        List<LogEntry> tail,
        List<LogEntry> fresh,
        List<(Notice Notice, double At)> notices
    )
    {
        foreach (var entry in tail)
        {
            var isFresh = entry.Number >= fresh[0].Number;
            try
            {
                shop.Apply(entry, isFresh ? notices : null);
            }
            catch (RefusalException refusal)
            {
                var id = entry.Event?.Id;
                throw isFresh
                    ? new RefusalException(refusal.Status, $"event {id}: {refusal.Message}")
                    : RefusalException.Conflict($"this would make the later event {id} impossible: {refusal.Message}");
            }
        }

        return shop;
    }

    /// <summary>Entries of one time keep the order in which they came.</summary>
    private (int Position, List<LogEntry> Tail) Place(List<LogEntry> fresh)
    {
        var earliest = fresh.Select(entry => entry.At).DefaultIfEmpty(Ticks.Never).Min();
        var position = entries.FindLastIndex(entry => entry.At <= earliest) + 1;
        return (position, [.. entries[position..].Concat(fresh).OrderBy(entry => entry.At)]);
    }

    private LiveShop After(int count)
    {
        var (from, checkpoint) = checkpoints.FindLast(checkpoint => checkpoint.Count <= count);
        var shop = checkpoint.Copy();
        for (var position = from; position < count; position++)
            shop.Apply(entries[position], null);
        return shop;
    }
}
