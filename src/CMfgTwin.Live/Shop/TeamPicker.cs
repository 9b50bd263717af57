namespace CMfgTwin.Live;

/// <summary>Finds units for an option's helpers.</summary>
internal static class TeamPicker
{
    /// <summary>Null if some helper gets no unit, or some unit that is named has no place.</summary>
    /// <param name="state">The shop.</param>
    /// <param name="option">Whose work it is.</param>
    /// <param name="named">The units that must be among them.</param>
    /// <param name="obstacleTo">Of several units, that with the least is taken, and then the lowest.</param>
    public static UnitState[]? Pick(ShopState state, RecipeOption option, UnitState[] named, Func<UnitState, Obstacle> obstacleTo)
    {
        var picked = new List<UnitState>();
        foreach (var helper in option.WorkHelpers())
        {
            var lane = state.Model.Network.Lanes[helper.Lane];
            var units = state.Units[lane.FirstUnit..(lane.FirstUnit + lane.UnitCount)].Except(picked);
            var unit = units.MinBy(unit => (!named.Contains(unit), obstacleTo(unit)));
            if (unit is null || obstacleTo(unit) == Obstacle.Final)
                return null;
            picked.Add(unit);
        }

        return named.All(picked.Contains) ? [.. picked] : null;
    }
}

/// <summary>What must be believed if a unit is to take work that is reported. The likeliest comes first.</summary>
internal enum Obstacle
{
    None,

    /// <summary>Its outage is over.</summary>
    Outage,

    /// <summary>The work that it was kept for is given up, since that waits for a unit which may never be back.</summary>
    LostWork,

    /// <summary>It does not help where it was taken to, and another does.</summary>
    WrongGuess,

    /// <summary>It cannot.</summary>
    Final,
}
