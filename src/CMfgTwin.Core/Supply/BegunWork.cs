using System.Collections.Frozen;

namespace CMfgTwin.Core;

/// <summary>The orders and steps that a state lists. Those steps have taken their materials.</summary>
internal sealed class BegunWork
{
    public static readonly BegunWork None = new(new StartingState());

    private readonly Dictionary<string, HashSet<(string Step, int Pass)>> steps;
    private readonly HashSet<string> named = [];

    public BegunWork(StartingState state)
    {
        var halfDone = PastSteps.Progress(state).Where(made => made.Pieces > 0);
        steps = PastSteps
            .Number(state)
            .Select(entry => (entry.Work.Order, entry.Work.Step, entry.Pass))
            .Concat(halfDone.Select(made => (made.Order, made.Step, made.Pass)))
            .GroupBy(entry => entry.Order, entry => (entry.Step, entry.Pass))
            .ToDictionary(order => order.Key, order => order.ToHashSet());
        foreach (var id in steps.Keys)
        {
            for (var length = id.Length; length > 0; length = id.LastIndexOf('/', length - 1))
                named.Add(id[..length]);
        }
    }

    public IReadOnlySet<(string Step, int Pass)> StepsOf(string order) =>
        steps.TryGetValue(order, out var own) ? own : FrozenSet<(string, int)>.Empty;

    /// <summary>Whether it lists work of that order, or of one that is made for it.</summary>
    public bool Names(string order) => named.Contains(order);
}
