namespace CMfgTwin.Core;

/// <summary>Checks that the steps which a state lists for an order lie on one route, and follow what they wait for.</summary>
/// <param name="layout">Of the order.</param>
/// <param name="listed">By their numbers in the layout.</param>
/// <param name="hasBatches">Whether a service has.</param>
/// <param name="instant">Puts a time into words.</param>
/// <param name="faults">Gets what is wrong.</param>
internal sealed class PastRouteValidator(
    StepLayout layout,
    SortedDictionary<int, StateEntry> listed,
    Func<string, bool> hasBatches,
    Func<double, string> instant,
    Faults faults
)
{
    private readonly ILookup<int, Link> inbound = layout.Links.ToLookup(link => link.To);
    private readonly Dictionary<int, int> settled = [];

    /// <summary>For each step, the last stated times that cannot lie after its start, and after its end.</summary>
    private readonly Dictionary<int, (StatedTime? ByStart, StatedTime? ByEnd)> latest = [];

    public void Check()
    {
        foreach (var (number, entry) in listed)
        {
            var links = inbound[number].ToArray();
            CheckRoute(entry, layout.Steps[number].Needs, links);
            CheckTimes(number, entry, Array.FindAll(links, HasPieces));
        }
    }

    private static string NameOf(StateEntry entry) => $"{entry.Work.Order}/{entry.Work.Step}";

    private static StatedTime? LastOf(IEnumerable<StatedTime?> times) => times.OfType<StatedTime>().MaxBy(stated => stated.Time);

    private bool Overlaps(Link link) =>
        Handover.Of(link, layout, waitBetween: null).Overlaps
        && !hasBatches(listed[link.From].Work.Service)
        && !hasBatches(listed[link.To].Work.Service);

    /// <summary>A step that is finished has had all its pieces. One that runs may have had only the first.</summary>
    private bool HasPieces(Link link) =>
        listed.TryGetValue(link.From, out var maker) && (maker.IsFinished || (!listed[link.To].IsFinished && Overlaps(link)));

    private int? SettledRoute(int fork) => settled.TryGetValue(fork, out var route) ? route : null;

    private void CheckRoute(StateEntry entry, Branch[] needs, Link[] links)
    {
        bool HasGiven(int maker) => Array.Exists(links, link => link.From == maker && HasPieces(link));
        if (PastSteps.RoutesInto(needs, links, SettledRoute, HasGiven) is { } routes)
        {
            foreach (var route in routes)
                settled[route.Choice] = route.Number;
        }
        else if (Array.FindAll(needs, need => (SettledRoute(need.Choice) ?? need.Number) != need.Number) is [var clash, ..])
        {
            faults.Add(
                entry.Path["step"],
                $"{NameOf(entry)} is on another route of \"{layout.Forks[clash.Choice].Id}\" than the order has taken. Remove it."
            );
        }
        else
        {
            var open = links.Where(link => link.From != Link.Outside && !HasPieces(link));
            var ids = string.Join(" or ", open.Select(link => layout.Steps[link.From].Step.Id).Distinct());
            var fix = "List that under state.finished";
            if (entry is { IsFinished: false, Work.Done: null })
                fix += ", or give this step its pieces done";
            faults.Add(entry.Path["step"], $"{NameOf(entry)} waits for {ids}, which is not finished. {fix}.");
        }
    }

    private void CheckTimes(int number, StateEntry entry, Link[] links)
    {
        var work = entry.Work;
        var byStart = LastOf(links.Select(link => Overlaps(link) ? latest[link.From].ByStart : latest[link.From].ByEnd));
        var byEnd = LastOf(links.Select(link => latest[link.From].ByEnd));
        void Reject(string key, double time, StatedTime other)
        {
            var (own, earlier) = (instant(time), instant(other.Time));
            faults.Add(entry.Path[key], $"{NameOf(entry)} {key}s at {own}, before {other.Event} at {earlier}.");
        }

        if (byStart?.Time > work.Start)
            Reject("start", work.Start.Value, byStart);
        else if (byEnd?.Time > work.End && !(work.End < work.Start))
            Reject("end", work.End.Value, byEnd);

        if (work.Start is { } start)
            byStart = new StatedTime($"{work.Step} starts", start);
        latest[number] = (byStart, work.End is { } end ? new StatedTime($"{work.Step} ends", end) : LastOf([byStart, byEnd]));
    }

    private sealed record StatedTime(string Event, double Time);
}
