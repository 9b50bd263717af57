namespace CMfgTwin.Live;

internal static class StepNames
{
    /// <summary>As in "A1/cut".</summary>
    public static string Name(this StepState step) => $"{step.Order.Order.Id}/{step.Step.Id}";
}
