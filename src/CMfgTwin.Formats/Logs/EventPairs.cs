using System.Runtime.InteropServices;

namespace CMfgTwin.Formats;

/// <summary>What an event does to the work on its step.</summary>
internal enum Transition : byte
{
    /// <summary>Such as schedule or assign, which say nothing of the work.</summary>
    Other,

    /// <summary>Start or resume.</summary>
    Begin,

    /// <summary>Suspend or complete.</summary>
    End,

    /// <summary>Complete, in a row that has its own start.</summary>
    Whole,
    Abort,
}

/// <summary>Makes rows with a start and an end of events that each have one instant. The events may come in any order.</summary>
/// <param name="log">It gets the remarks.</param>
/// <param name="add">Takes a row, with the offset at its end. One whose start is not known has NaN there.</param>
internal sealed class EventPairs(ProductionLog log, Action<WorkReport, TimeSpan?> add)
{
    private const string NeverEnds = "set aside: it starts and never ends";

    /// <summary>Of one step of one order. With more starts open, the ends of the oldest are surely missing.</summary>
    private const int MostOpen = 100;

    /// <summary>Orders are paired so many at a time. One list of all events would take twice the memory as it grows.</summary>
    private const int OrdersTogether = 256;

    private readonly SortedDictionary<int, List<Event>> batches = [];
    private readonly Dictionary<string, int> instances = [];
    private readonly List<Event> open = [];

    /// <summary>The words of the standard's lifecycle, and those that shops have for them. No word is "complete".</summary>
    public static Transition TransitionOf(string word) =>
        word.ToLowerInvariant() switch
        {
            "start" or "started" or "begin" or "resume" or "resumed" or "beginn" or "开始" or "开工" or "恢复" => Transition.Begin,
            "" or "complete" or "completed" or "end" or "ended" or "finish" or "finished" or "stop" => Transition.End,
            "suspend" or "suspended" or "pause" or "paused" or "ende" or "完成" or "完工" or "结束" or "暂停" => Transition.End,
            "ate_abort" or "pi_abort" or "abort" or "aborted" or "withdraw" => Transition.Abort,
            _ => Transition.Other,
        };

    /// <param name="row">Its end is the event's instant. Its service is -1 if it names none.</param>
    /// <param name="offset">That of the instant.</param>
    /// <param name="transition">What it does.</param>
    /// <param name="instance">Empty for none.</param>
    public void Add(WorkReport row, TimeSpan? offset, Transition transition, string instance)
    {
        if (instance.Length > 0)
            instances.TryAdd(instance, instances.Count + 1);
        var batch = row.Order / OrdersTogether;
        if (!batches.TryGetValue(batch, out var events))
        {
            batches.GetValueOrDefault(batch - 1)?.TrimExcess();
            batches[batch] = events = [];
        }

        events.Add(new Event(row, instances.GetValueOrDefault(instance), (short?)offset?.TotalMinutes, transition));
    }

    /// <summary>Pairs the events so far, which must be all those of their orders.</summary>
    public void Pair()
    {
        log.Reports.EnsureCapacity(log.Reports.Count + batches.Values.Sum(events => events.Count) / 2);
        foreach (var events in batches.Values)
            Pair(CollectionsMarshal.AsSpan(events));
        batches.Clear();
        instances.Clear();
    }

    private void Pair(Span<Event> all)
    {
        all.Sort((a, b) => (a.Work, a.Row.End, a.Row.Line).CompareTo((b.Work, b.Row.End, b.Row.Line)));
        for (int first = 0, next; first < all.Length; first = next)
        {
            next = first + 1;
            while (next < all.Length && all[next].Work == all[first].Work && all[next].Row.End == all[first].Row.End)
                next++;
            PairAtOneInstant(all[first..next]);
            if (next < all.Length && all[next].Work == all[first].Work)
                continue;
            open.ForEach(start => log.Remark(NeverEnds, start.Row.Line));
            open.Clear();
        }
    }

    /// <summary>What was open ends before anything starts. An end that is left over may be that of such a start.</summary>
    private void PairAtOneInstant(Span<Event> together)
    {
        foreach (ref var end in together)
        {
            if (end.Transition != Transition.Begin && Close(end))
                end = end with { Transition = Transition.Other };
        }

        foreach (var start in together)
        {
            if (start.Transition == Transition.Begin)
                Open(start);
        }

        foreach (var end in together)
        {
            if (end.Transition is not (Transition.Begin or Transition.Other) && !Close(end))
                Finish(end.Row, end);
        }
    }

    private void Open(Event start)
    {
        if (open.Count == MostOpen)
        {
            log.Remark(NeverEnds, open[0].Row.Line);
            open.RemoveAt(0);
        }

        open.Add(start);
    }

    /// <summary>
    /// Returns whether it had a start. That is the latest one, since an earlier one may have lost its end.
    /// It is on the same service, unless one of them names none or an instance ties them.
    /// </summary>
    private bool Close(Event end)
    {
        var last = end.Row;
        var index = open.FindLastIndex(start => start.Row.Service == last.Service && start.Row.Kind == last.Kind);
        if (index < 0)
            index = open.FindLastIndex(start => start.Row.Service == last.Service);
        if (index < 0)
            index = open.FindLastIndex(start => start.Row.Service < 0 || last.Service < 0 || end.Instance > 0);
        if (index < 0)
            return false;

        var first = open[index].Row;
        open.RemoveAt(index);
        var both = last with
        {
            Start = end.Transition == Transition.Whole ? last.Start : first.End,
            Service = first.Service < 0 ? last.Service : first.Service,
            Product = last.Product < 0 ? first.Product : last.Product,
            Quantity = last.Quantity > 0 ? last.Quantity : first.Quantity,
            Kind = last.Kind == ReportKind.Production ? first.Kind : last.Kind,
        };
        Finish(both, end);
        return true;
    }

    private void Finish(WorkReport row, Event end)
    {
        if (end.Transition == Transition.Abort)
            log.Remark("set aside: it was aborted", row.Line);
        else
            add(row, end.OffsetMinutes is { } minutes ? TimeSpan.FromMinutes(minutes) : null);
    }

    private readonly record struct Event(WorkReport Row, int Instance, short? OffsetMinutes, Transition Transition)
    {
        /// <summary>The same for events that may belong together. A breakdown has only its service.</summary>
        public (int, int, int) Work => (Row.Order, Row.Order < 0 ? Row.Service : Row.Step, Instance);
    }
}
