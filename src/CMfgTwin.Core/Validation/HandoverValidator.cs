namespace CMfgTwin.Core;

/// <summary>Checks what a step says of the time around it: its release, its waits and its overlap.</summary>
internal static class HandoverValidator
{
    public static void Check(KeyPath path, Step step, Scenario scenario, Faults faults)
    {
        faults.Instant(path["release"], step.Release, scenario);
        faults.Time(path["wait"], step.Wait);
        faults.Time(path["max_wait"], step.MaxWait);
        faults.Share(path["overlap"], step.Overlap);
        if (step.Wait is { } wait && IsAboveMaxWait(wait, step))
        {
            const string Fix = "The wait counts toward that limit: shorten it, or raise max_wait.";
            faults.Add(path["wait"], $"the wait of {wait.Nominal} is above the step's max_wait of {step.MaxWait}. {Fix}");
        }
    }

    /// <summary>For the steps that have no wait of their own, and a step after them.</summary>
    public static void CheckWaitBetween(Estimate wait, StepLayout layout, Func<Step, KeyPath> pathOf, Faults faults)
    {
        var makers = layout
            .Links.Where(link => link is { From: not Link.Outside, To: not Link.Outside })
            .Select(link => layout.Steps[link.From].Step)
            .DistinctBy(step => step.Id);
        foreach (var step in makers.Where(step => step.Wait is null && IsAboveMaxWait(wait, step)))
        {
            const string Fix = "Raise max_wait, or give the step a shorter wait of its own, such as wait: 0.";
            faults.Add(pathOf(step)["max_wait"], $"wait_between is {wait.Nominal}, above this max_wait of {step.MaxWait}. {Fix}");
        }
    }

    private static bool IsAboveMaxWait(Estimate wait, Step step) =>
        step.MaxWait is >= 0 and var most && Ticks.From(wait.Nominal) > Ticks.From(most);
}
