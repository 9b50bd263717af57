namespace CMfgTwin.Core;

/// <summary>Which operations are done together, and whether they may be.</summary>
internal static class CheckedBatches
{
    /// <summary>A batch shares a number; or, where none is stated, a unit and a start. It lasts as long as its longest.</summary>
    public static void Form(CheckSheet sheet)
    {
        var past = sheet.Past.Where(work => work.Service.Batch is not null);
        foreach (var members in past.GroupBy(work => (work.Service.Id, work.Unit, work.Start, work.End, work.IsFinished)))
            Unite([.. members]);

        var listed = sheet.Listed.Where(work => work.Service.Batch is not null).GroupBy(work => work.Service.Id);
        foreach (var members in listed.SelectMany(ofService => BatchesAmong(sheet, ofService)))
        {
            Unite([.. members.OrderBy(work => work.Stated.Turn ?? work.Index)]);
            foreach (var work in members)
                work.End = work.Stated.End ?? work.EndAfter(work.Start, work.BatchTimeAt(Level.Nominal));
        }
    }

    /// <summary>The first of a batch answers for its size, and each of the others for being like the first.</summary>
    public static void Check(CheckSheet sheet, CheckedWork work)
    {
        if (work.Batch is not [var first, _, ..])
            return;
        if (work == first)
        {
            var (size, room) = (work.Batch.Sum(member => member.Room), work.Service.Batch ?? 0);
            var others = string.Join(", ", work.Batch.Skip(1));
            if (CheckSheet.Before(room, size))
                sheet.Report("batch", work, $"and {others} have a size of {size}, but a batch of {work.Service.Id} holds {room}");
        }
        else if (Difference(sheet, work, first) is { } difference)
        {
            sheet.Report("batch", work, $"is in a batch with {first}, but {difference}");
        }
        else if (!CheckSheet.Same(work.Start, first.Start) || !CheckSheet.Same(work.End, first.End))
        {
            sheet.Report(
                "batch",
                work,
                $"runs from {work.Start} to {work.End}, but {first} in the same batch from {first.Start} to {first.End}"
            );
        }
    }

    private static void Unite(CheckedWork[] members) => Array.ForEach(members, member => member.Batch = members);

    /// <summary>What keeps two operations from sharing a batch, whatever their sizes and times.</summary>
    private static string? Difference(CheckSheet sheet, CheckedWork work, CheckedWork other)
    {
        var (wanted, otherWanted) = (sheet.Setups.WantedBy(work), sheet.Setups.WantedBy(other));
        if (!MayShareUnit(work, other))
            return "on another unit";
        if (work.Step.Family != other.Step.Family)
            return "of another family";
        if (!CheckedSetups.Holds(wanted, otherWanted) || !CheckedSetups.Holds(otherWanted, wanted))
            return "needs another set-up";
        if (work.Step.Split != other.Step.Split)
            return "only one of them may be split";
        return work.Hours.IsSameAs(other.Hours) ? null : "their helpers have other hours";
    }

    private static bool MayShareUnit(CheckedWork work, CheckedWork other) =>
        (work.Stated.Unit ?? other.Stated.Unit) == (other.Stated.Unit ?? work.Stated.Unit);

    /// <summary>The largest are placed first, which wastes the least room where the units are not stated.</summary>
    private static List<List<CheckedWork>> BatchesAmong(CheckSheet sheet, IEnumerable<CheckedWork> ofService)
    {
        var numbered = ofService.Where(work => work.Stated.Batch is not null).GroupBy(work => work.Stated.Batch);
        var batches = numbered.Select(members => members.ToList()).OrderBy(members => members[0].Start).ToList();
        foreach (var work in ofService.Where(work => work.Stated.Batch is null).OrderByDescending(work => work.Room))
        {
            var atOnce = batches.FindAll(batch => CheckSheet.Same(batch[0].Start, work.Start));
            if ((atOnce.Find(batch => Suits(sheet, batch, work)) ?? ForcedOn(work, atOnce)) is { } joined)
                joined.Add(work);
            else
                batches.Add([work]);
        }

        return batches;
    }

    private static bool Suits(CheckSheet sheet, List<CheckedWork> batch, CheckedWork work)
    {
        bool EndsWith(CheckedWork member) => work.Stated.End is not { } end || CheckSheet.Same(end, member.Stated.End ?? end);
        bool IsInSeries(CheckedWork member) => work.Stop.After.Contains(member.Stop) || member.Stop.After.Contains(work.Stop);
        return batch.TrueForAll(member => Difference(sheet, work, member) is null && EndsWith(member) && !IsInSeries(member))
            && !CheckSheet.Before(work.Service.Batch ?? 0, work.Room + batch.Sum(member => member.Room));
    }

    /// <summary>The batch that some work must be in, since no other unit is left. Work of no length can go before.</summary>
    private static List<CheckedWork>? ForcedOn(CheckedWork work, List<List<CheckedWork>> atOnce)
    {
        var lasting = atOnce.FindAll(batch => batch.Exists(member => member.End > member.Start));
        if (work.End <= work.Start)
            return null;
        var onItsUnit = lasting.Find(batch => work.Stated.Unit is { } unit && batch.Exists(member => member.Stated.Unit == unit));
        return onItsUnit ?? (lasting.Count >= work.Service.Capacity ? lasting.Find(batch => MayShareUnit(work, batch[0])) : null);
    }
}
