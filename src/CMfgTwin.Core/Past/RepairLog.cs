using System.Collections.Immutable;

namespace CMfgTwin.Core;

/// <summary>When each unit last came back from each of the scenario's recurring outages, as far as that was reported.</summary>
internal sealed class RepairLog
{
    private readonly ImmutableDictionary<(int Source, int Unit), (double At, double Wear)> repairs;

    private RepairLog(ImmutableDictionary<(int, int), (double, double)> repairs) => this.repairs = repairs;

    public static RepairLog Empty { get; } = new([]);

    public RepairLog With(int source, UnitState unit, double now) =>
        new(repairs.SetItem((source, unit.Number), (now, unit.WearBy(now))));

    /// <summary>Null if no outage of that entry has ended.</summary>
    public double? LastEnd(int source) =>
        repairs.IsEmpty ? null : repairs.Where(repair => repair.Key.Source == source).Max(repair => (double?)repair.Value.At);

    /// <summary>The unit's working time at its last repair, or 0 if it has had none.</summary>
    public double WearAtLast(int source, UnitState unit) => repairs.GetValueOrDefault((source, unit.Number)).Wear;
}
