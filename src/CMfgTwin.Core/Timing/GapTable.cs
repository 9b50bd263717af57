using System.Runtime.CompilerServices;

namespace CMfgTwin.Core;

/// <summary>Where a step could go: on a unit, in one of its gaps or behind all its work. The start is in open time.</summary>
internal struct Slot
{
    public const int BehindAll = -1;

    public int Unit;
    public int Gap;
    public double Start;

    /// <summary>By how much the unit's set-ups get longer.</summary>
    public double AddedSetup;
}

/// <summary>
/// A timetable that puts each step into any gap that holds it, and never delays a step that is placed. It can go back
/// to an earlier state and resume from there. Times are open times.
/// </summary>
internal sealed class GapTable
{
    private readonly Problem problem;
    private readonly OpenTimes times;
    private readonly double[] durations;
    private readonly UnitEnd[] ends;

    /// <summary>Per unit, in the order of time.</summary>
    private readonly Gap[][] gaps;

    /// <summary>
    /// Per lane. A gap that is shorter than all its steps is forgotten. But a unit that mixes steps with and without a family
    /// keeps even the empty ones: there the gaps must tell the families of all steps.
    /// </summary>
    private readonly double[] shortest;
    private readonly List<Filling> fillings = [];

    public GapTable(Problem problem, OpenTimes times)
    {
        (this.problem, this.times, durations) = (problem, times, problem.Nominal.Duration);
        ends = new UnitEnd[times.UnitFree.Length];
        gaps = new Gap[ends.Length][];
        Array.Fill(gaps, []);
        shortest = new double[problem.LaneCount];
        Array.Fill(shortest, Ticks.Never);
        for (var option = 0; option < problem.OptionCount; option++)
        {
            ref var least = ref shortest[problem.LaneOf[option]];
            var keepsAll = !problem.IsSkip(option) && times.MixesFamilies[times.LaneOf[option].FirstUnit];
            least = keepsAll ? double.NegativeInfinity : double.MinNative(least, Ticks.Later(1, durations[option]));
        }
    }

    /// <summary>If not, each step goes behind all that its unit has. That is much quicker, and in a flow shop no worse.</summary>
    public bool FillsGaps { get; set; } = true;

    public void Clear()
    {
        fillings.Clear();
        for (var unit = 0; unit < ends.Length; unit++)
        {
            ends[unit] = new UnitEnd
            {
                Free = times.UnitFree[unit],
                Family = times.UnitFamily[unit],
                LastInstant = times.UnitFreeByClock[unit],
            };
        }
    }

    public Bookmark NewBookmark() => new(ends.Length);

    public void Save(Bookmark bookmark)
    {
        ends.AsSpan().CopyTo(bookmark.Ends);
        bookmark.Fillings = fillings.Count;
    }

    /// <summary>Takes back all that has been placed since the bookmark was saved.</summary>
    public void Resume(Bookmark bookmark)
    {
        for (var index = fillings.Count - 1; index >= bookmark.Fillings; index--)
        {
            var (unit, position, gap, pieces, countAfter) = fillings[index];
            var list = gaps[unit].AsSpan();
            if (pieces != 1)
                list[(position + pieces)..countAfter].CopyTo(list[(position + 1)..]);
            list[position] = gap;
        }

        fillings.RemoveRange(bookmark.Fillings, fillings.Count - bookmark.Fillings);
        bookmark.Ends.AsSpan().CopyTo(ends);
    }

    /// <summary>The slot on an option's lane with the least sum of the start and the weighted set-up time that it adds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Slot Find(int step, int option, double ready, double setupWeight)
    {
        var lane = times.LaneOf[option];
        var unit = lane.UnitCount == 1 ? lane.FirstUnit : BestFit(lane, ready);
        var setup = lane.Setups is { } setups ? setups.NominalTime(ends[unit].Family, problem.FamilyOf[step]) : 0;
        var best = new Slot
        {
            Unit = unit,
            Gap = Slot.BehindAll,
            Start = times.FirstStart(step, option, Ticks.Later(ready, ends[unit].Free + setup)),
            AddedSetup = setup,
        };
        for (unit = lane.FirstUnit; unit < lane.FirstUnit + lane.UnitCount; unit++)
        {
            if (ends[unit].LastGapEnd >= ready + durations[option])
                TryGaps(step, option, unit, ready, setupWeight, ref best);
        }

        return best;
    }

    /// <summary>The sum of the times at which the units are free, each by a weight. One that is gone must have none.</summary>
    public double TimeUsed(ReadOnlySpan<double> weights)
    {
        var sum = 0.0;
        for (var unit = 0; unit < ends.Length; unit++)
            sum += weights[unit] * double.MinNative(ends[unit].Free, double.MaxValue);
        return sum;
    }

    /// <summary>What taking a slot adds to the cost of set-ups.</summary>
    public double AddedSetupCost(int step, in Slot slot)
    {
        var (unit, family) = (slot.Unit, problem.FamilyOf[step]);
        if (slot.Gap == Slot.BehindAll)
            return times.SetupCost(unit, ends[unit].Family, family);
        var familyAfter = GapOfNextSetup(unit, slot.Gap)?.FamilyAfter ?? 0;
        return times.DetourCost(unit, FamilyBefore(unit, slot.Gap), family, familyAfter);
    }

    /// <summary>As <see cref="OpenEnds.ClockEndUnder"/> takes it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LastInstantBefore(in Slot slot) =>
        slot.Gap == Slot.BehindAll ? ends[slot.Unit].LastInstant : gaps[slot.Unit][slot.Gap].LastInstant;

    /// <summary>Puts a step into a slot, and gives it its end. It must have its option.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Take(int step, int option, in Slot slot, OpenEnds stepEnds)
    {
        var (end, family) = (slot.Start + durations[option], problem.FamilyOf[step]);
        var least = shortest[problem.LaneOf[option]];
        var lastInstant = stepEnds.Set(step, end, LastInstantBefore(slot));
        if (slot.Gap != Slot.BehindAll)
        {
            Fill(slot, end, lastInstant, family, least);
            return;
        }

        ref var unit = ref ends[slot.Unit];
        if (FillsGaps && slot.Start - unit.Free >= least + slot.AddedSetup)
        {
            RoomFor(slot.Unit)[unit.GapCount++] = new Gap(unit.Free, slot.Start, unit.Family, family, unit.LastInstant);
            unit.LastGapEnd = slot.Start;
        }

        (unit.Free, unit.Family, unit.LastInstant) = (end, SetupTable.FamilyAfter(unit.Family, family), lastInstant);
    }

    /// <summary>Puts each step of a chain behind all that its unit has, and notes its end. No gaps must be filled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Append(ReadOnlySpan<ChainLink> chain, Span<double> stepEnds)
    {
        var (units, end) = (ends, 0.0);
        stepEnds = stepEnds[..chain.Length];
        for (var index = 0; index < chain.Length; index++)
        {
            ref readonly var link = ref chain[index];
            ref var unit = ref units[link.Unit];
            var free = unit.Free;
            if (link.Setups is { } setups)
            {
                free += setups.NominalTime(unit.Family, link.Family);
                unit.Family = SetupTable.FamilyAfter(unit.Family, link.Family);
            }

            // The part's own way is the long chain of sums, so all else is added aside.
            end = Ticks.Later(end + link.LagAndDuration, Ticks.Later(free, link.Release) + link.Duration);
            unit.Free = stepEnds[index] = end;
        }
    }

    /// <summary>Of the units that are free in time, the one that would idle least. If there is none, the first to be free.</summary>
    private int BestFit(Lane lane, double ready)
    {
        var best = lane.FirstUnit;
        for (var unit = best + 1; unit < lane.FirstUnit + lane.UnitCount; unit++)
        {
            var (free, bestFree) = (ends[unit].Free, ends[best].Free);
            if (bestFree > ready ? free < bestFree : free > bestFree && free <= ready)
                best = unit;
        }

        return best;
    }

    private void TryGaps(int step, int option, int unit, double ready, double setupWeight, ref Slot best)
    {
        var (duration, family, setups) = (durations[option], problem.FamilyOf[step], times.UnitSetups[unit]);
        var list = gaps[unit];
        for (var index = ends[unit].GapCount - 1; index >= 0 && list[index].To >= ready + duration; index--)
        {
            ref readonly var gap = ref list[index];
            if (gap.To - gap.From < duration)
                continue;
            var (before, after, replaced, furtherOn) = (0.0, 0.0, 0.0, 0.0);
            if (setups is not null && (family != 0 || gap.FamilyAfter != 0))
            {
                var familyBefore = FamilyBefore(unit, index);
                before = setups.NominalTime(familyBefore, family);
                after = setups.NominalTime(SetupTable.FamilyAfter(familyBefore, family), gap.FamilyAfter);
                replaced = setups.NominalTime(familyBefore, gap.FamilyAfter);
                if (gap.FamilyAfter == 0 && GapOfNextSetup(unit, index) is { } later)
                {
                    // The step changes a set-up further on. As below, the step behind that one must keep its start.
                    var setup = setups.NominalTime(family, later.FamilyAfter);
                    furtherOn = setup - setups.NominalTime(familyBefore, later.FamilyAfter);
                    if (furtherOn < 0 || later.From + setup > later.To)
                        continue;
                }
            }

            var start = times.FirstStart(step, option, Ticks.Later(ready, gap.From + before));
            var nextReady = start + duration + after;

            // The next step must neither be delayed nor be able to start sooner, or its times would be out of date.
            if (start >= gap.To || nextReady > gap.To || nextReady < gap.From + replaced)
                continue;
            var added = before + after - replaced + furtherOn;
            if (start + setupWeight * added <= best.Start + setupWeight * best.AddedSetup)
                best = new Slot { Unit = unit, Gap = index, Start = start, AddedSetup = added };
        }
    }

    /// <summary>What a unit is set up for when one of its gaps begins.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int FamilyBefore(int unit, int index)
    {
        var list = gaps[unit];
        if (!times.MixesFamilies[unit])
            return list[index].FamilyBefore;
        while (index > 0 && list[index - 1].FamilyAfter == 0)
            index--;
        return index > 0 ? list[index - 1].FamilyAfter : times.UnitFamily[unit];
    }

    /// <summary>The first gap, from a given one on, that ends at a step with a family. Null if there is none.</summary>
    private Gap? GapOfNextSetup(int unit, int index)
    {
        var list = gaps[unit];
        while (times.MixesFamilies[unit] && index < ends[unit].GapCount && list[index].FamilyAfter == 0)
            index++;
        return index < ends[unit].GapCount ? list[index] : null;
    }

    /// <summary>A gap leaves up to two smaller ones.</summary>
    private void Fill(in Slot slot, double end, double lastInstant, int family, double least)
    {
        ref var unit = ref ends[slot.Unit];
        var list = RoomFor(slot.Unit).AsSpan();
        var (position, gap) = (slot.Gap, list[slot.Gap]);
        if (family != 0 && gap.FamilyAfter == 0 && GapOfNextSetup(slot.Unit, position) is null)
            unit.Family = family;
        var (keepsFront, keepsBack) = (slot.Start - gap.From >= least, gap.To - end >= least);
        var pieces = (keepsFront ? 1 : 0) + (keepsBack ? 1 : 0);
        if (pieces != 1)
            list[(position + 1)..unit.GapCount].CopyTo(list[(position + pieces)..]);
        unit.GapCount += pieces - 1;
        fillings.Add(new Filling(slot.Unit, position, gap, pieces, unit.GapCount));
        if (keepsFront)
            list[position++] = gap with { To = slot.Start, FamilyAfter = family };
        if (keepsBack)
            list[position] = gap with { From = end, FamilyBefore = family, LastInstant = lastInstant };
        unit.LastGapEnd = unit.GapCount > 0 ? list[unit.GapCount - 1].To : 0;
    }

    /// <summary>A unit's gaps, with room for one more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Gap[] RoomFor(int unit)
    {
        if (ends[unit].GapCount == gaps[unit].Length)
            Array.Resize(ref gaps[unit], 2 * gaps[unit].Length + 8);
        return gaps[unit];
    }

    /// <summary>A state of the table to resume from.</summary>
    internal sealed class Bookmark(int units)
    {
        public UnitEnd[] Ends { get; } = new UnitEnd[units];

        public int Fillings { get; set; }
    }

    /// <summary>A unit behind all its work.</summary>
    internal struct UnitEnd
    {
        public double Free;
        public double LastGapEnd;
        public double LastInstant;
        public int Family;
        public int GapCount;
    }

    /// <summary>From the end of one step to the start of the next, with the set-up between them, and the families of the two.</summary>
    private readonly record struct Gap(double From, double To, int FamilyBefore, int FamilyAfter, double LastInstant);

    /// <summary>A gap that a step went into, and how many pieces of it were left.</summary>
    private readonly record struct Filling(int Unit, int Position, Gap Gap, int Pieces, int CountAfter);
}
