namespace CMfgTwin.Core;

/// <summary>Work that is lost takes with it the steps that began on its first pieces.</summary>
internal static class Spoilage
{
    /// <summary>Spoils the work that a unit does or helps with.</summary>
    public static void Spoil(UnitState unit, double at, Action<ShopEvent> emit)
    {
        var main = unit.Main;
        if (main is { Setup: null, Step: { } step })
            SpoilFollowers(step, at, emit);
        emit(new ShopEvent(EventKind.WorkSpoilt, at, main));
    }

    /// <summary>
    /// For a step that is about to be spoilt or to fail. The last are spoilt first, so each goes again after its maker.
    /// </summary>
    public static void SpoilFollowers(StepState step, double at, Action<ShopEvent> emit)
    {
        foreach (var link in step.Step.Outbound)
        {
            var part = step.Order.Parts[link];
            if (part is { IsAhead: true, IsNeeded: true, Consumer: { IsUnderWay: true, Start.Unit: { } unit } })
                Spoil(unit, at, emit);
        }
    }
}
