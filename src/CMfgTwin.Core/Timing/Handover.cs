namespace CMfgTwin.Core;

/// <summary>The rules for one part between the step that makes it and where it goes next.</summary>
/// <param name="Wait">Clock time before it may leave, if there is any.</param>
/// <param name="MaxWait">In ticks, from the maker's end to the next step's start. Never, where there is no limit.</param>
/// <param name="Overlap">The share of the maker's work after which the first pieces are made. 1 without overlap.</param>
internal sealed record Handover(Estimate? Wait, double MaxWait, double Overlap)
{
    public static readonly Handover Plain = new(null, Ticks.Never, 1);

    public bool Overlaps => Overlap < 1;

    public Traits Traits =>
        (Wait is null ? Traits.None : Traits.Waits)
        | (MaxWait == Ticks.Never ? Traits.None : Traits.LongestWaits)
        | (Overlaps ? Traits.Overlap : Traits.None);

    public static Handover Of(Link link, StepLayout layout, Estimate? waitBetween)
    {
        if (link.From == Link.Outside)
            return Plain;
        var maker = layout.Steps[link.From];
        if (link.To == Link.Outside)
            return Of(maker.Step.Wait, null, null);

        // Chance picks only once the step is done, so no piece knows its way before.
        bool IsStillToPick(Branch route) => layout.Forks[route.Choice].Chances is not null && !maker.Needs.Contains(route);
        var awaitsChance = maker.Step.Overlap is not null && Array.Exists(link.Needs, IsStillToPick);
        return Of(maker.Step.Wait ?? waitBetween, maker.Step.MaxWait, awaitsChance ? null : maker.Step.Overlap);
    }

    public double WaitAt(Level level) => Wait is null ? 0 : Ticks.From(Wait.At(level));

    /// <summary>The work after which the first pieces are made, given all the work. Both are in ticks.</summary>
    public double FirstWorkOf(double work) => Math.Round(Overlap * work);

    private static Handover Of(Estimate? wait, double? maxWait, double? overlap)
    {
        var handover = new Handover(wait?.Maximum > 0 ? wait : null, Ticks.From(maxWait ?? Ticks.Never), overlap ?? 1);
        return handover == Plain ? Plain : handover;
    }
}
