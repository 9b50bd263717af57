namespace CMfgTwin.Core;

/// <summary>The units that help with one set-up or one step.</summary>
/// <param name="Lane">That of the unit which they help, with the hours in which all are open.</param>
/// <param name="Helpers">In the order of the option's demands.</param>
internal sealed record Team(Lane Lane, UnitState[] Helpers)
{
    /// <summary>The lowest idle units for an option's work. Null if it needs no helpers, or if some are not free.</summary>
    public static Team? ForWork(ShopState state, RecipeOption option) =>
        option.Helpers.Length == 0 ? null : Pick(state, option, isSetup: false);

    /// <summary>The same for its set-up, which all of its helpers attend.</summary>
    public static Team? ForSetup(ShopState state, RecipeOption option) =>
        option.Helpers.Length == 0 ? null : Pick(state, option, isSetup: true);

    /// <summary>How many units of a lane help with an option's set-up, or with its work.</summary>
    public static int CountIn(int lane, RecipeOption option, bool isSetup)
    {
        var count = 0;
        foreach (var helper in option.Helpers)
            count += helper.Lane == lane && (isSetup || !helper.IsForSetup) ? 1 : 0;
        return count;
    }

    private static Team? Pick(ShopState state, RecipeOption option, bool isSetup)
    {
        var picked = new List<UnitState>(option.Helpers.Length);
        foreach (var helper in option.Helpers)
        {
            if (helper.IsForSetup && !isSetup)
                continue;
            if (FirstIdle(state, state.Model.Network.Lanes[helper.Lane], picked) is not { } unit)
                return null;
            picked.Add(unit);
        }

        return new Team(isSetup ? option.SetupLane : option.WorkLane, [.. picked]);
    }

    private static UnitState? FirstIdle(ShopState state, Lane lane, List<UnitState> picked)
    {
        foreach (var unit in state.Units.AsSpan(lane.FirstUnit, lane.UnitCount))
        {
            if (unit.IsIdle && !picked.Contains(unit))
                return unit;
        }

        return null;
    }
}
