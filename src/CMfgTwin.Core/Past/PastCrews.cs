namespace CMfgTwin.Core;

/// <summary>Fills in who helps with the work that is under way, once each step and outage has its units.</summary>
internal sealed class PastCrews
{
    /// <summary>
    /// Taking the first free helpers nearly always works.
    /// Where there are too few, to try all ways would never end.
    /// </summary>
    private const int MostTries = 100_000;

    private readonly Network network;

    /// <summary>For each unit of the shop, the work that has it.</summary>
    private readonly PastOperation?[] holders;
    private readonly bool[] isDown;
    private readonly bool[] isGone;
    private readonly List<PastOperation> needy;
    private int tries;
    private PastConflict? firstConflict;

    public PastCrews(Network network, List<PastOperation> underWay, List<PastDowntime> outages, IEnumerable<string> absent)
    {
        this.network = network;
        holders = new PastOperation?[network.UnitCount];
        isDown = new bool[network.UnitCount];
        isGone = new bool[network.UnitCount];
        foreach (var work in underWay)
            holders[work.Lane.FirstUnit + work.Unit] = work;
        foreach (var outage in outages)
            TakeDown(outage);
        foreach (var service in absent.Select(id => network.ServiceNumbers[id]))
            isGone.AsSpan(network.LaneOf(service).FirstUnit, network.Services[service].Capacity).Fill(true);

        // Those with the least choice pick first. In a batch all count, since they must have the same hours.
        var helped = underWay.Where(work => Array.Exists(work.Candidates, option => option.Helpers.Length > 0)).ToHashSet();
        var concerned = underWay.Where(work => helped.Contains(work) || work.Batch?.Members.Exists(helped.Contains) == true);
        needy = [.. concerned.Where(work => !work.IsSetup || work.Stated.End is null).OrderBy(work => work.Candidates.Length)];
    }

    /// <summary>The options that some work may have, the likeliest first: their helpers were at work when it started.</summary>
    public static IEnumerable<RecipeOption> ByLikelihood(PastOperation work, double start) =>
        work
            .Candidates.Where(option => option.Position == work.Candidates[0].Position)
            .OrderBy(option => (work.IsSetup ? option.SetupLane : option.WorkLane).NextOpen(start) > start);

    /// <summary>Returns null if all work has got its helpers.</summary>
    public PastConflict? FillIn() => TryFrom(0) ? null : firstConflict;

    private void TakeDown(PastDowntime outage)
    {
        var first = network.LaneOf(network.ServiceNumbers[outage.Stated.Service]).FirstUnit;
        foreach (var unit in outage.Units)
        {
            isDown[first + unit] = true;
            isGone[first + unit] |= outage.Stated.IsForGood;
        }
    }

    private bool TryFrom(int position)
    {
        if (position == needy.Count)
            return true;
        var work = needy[position];
        var mate = work.Batch is null ? null : needy.Take(position).FirstOrDefault(other => other.Batch == work.Batch);
        bool SuitsBatch(RecipeOption option) => mate is null || option.WorkLane.Hours == mate.Lane.Hours;
        var options = ByLikelihood(work, work.Start).Where(SuitsBatch).ToList();
        var choices = options.Select(option => (Option: option, Units: FreeUnitsFor(work.HelpersUnder(option))));
        foreach (var (option, units) in choices.OrderBy(choice => choice.Units?.Any(unit => isDown[unit])).ToList())
        {
            if (units is null || tries++ > MostTries)
                continue;
            (work.Option, work.HelperUnits) = (option, units);
            Array.ForEach(units, unit => holders[unit] = work);
            if (TryFrom(position + 1))
                return true;
            Array.ForEach(units, unit => holders[unit] = null);
        }

        firstConflict ??= options.Count == 0 ? OtherHours(work, mate) : Shortage(work, options);
        return false;
    }

    /// <summary>Null if some helper has none. Those that are up come first, and then the lowest numbers.</summary>
    private int[]? FreeUnitsFor(Helper[] helpers)
    {
        var units = new List<int>();
        foreach (var helper in helpers)
        {
            var free = UnitsOf(helper).Where(unit => holders[unit] is null && !isGone[unit]).Except(units).ToList();
            if (free.Count == 0)
                return null;
            units.Add(free.MinBy(unit => isDown[unit]));
        }

        return [.. units];
    }

    private IEnumerable<int> UnitsOf(Helper helper) =>
        Enumerable.Range(network.Lanes[helper.Lane].FirstUnit, network.Lanes[helper.Lane].UnitCount);

    private static PastConflict OtherHours(PastOperation work, PastOperation? mate) =>
        new(work, "with", $"{work.Name} runs in one batch with {mate?.Name}, but their helpers keep other hours. Remove one.");

    private PastConflict Shortage(PastOperation work, List<RecipeOption> options)
    {
        var obstacles = options.SelectMany(work.HelpersUnder).Distinct().SelectMany(UnitsOf, ObstacleTo);
        var causes = string.Join(", ", obstacles.OfType<string>().Distinct().Take(3));
        return new(work, "with", $"{work.Name} cannot have its helpers: {causes}. Remove an entry, or raise a capacity.");
    }

    private string? ObstacleTo(Helper helper, int unit)
    {
        var id = network.Services[helper.Service].Id;
        if (holders[unit] is { } holder)
            return $"{id} is busy with {holder.Name}";
        return isGone[unit] ? $"{id} is gone or has yet to join" : null;
    }
}
