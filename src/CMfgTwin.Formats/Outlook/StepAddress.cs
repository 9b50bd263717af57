namespace CMfgTwin.Formats;

/// <summary>Names one step of one order. It has a pass only where the step is repeated.</summary>
internal readonly record struct StepAddress(string Order, string Step, int? Pass)
{
    public string Label => Pass is { } pass ? FormattableString.Invariant($"{Step} ({pass})") : Step;

    public static StepAddress Of(Operation operation) => new(operation.Order, operation.Step, operation.Pass);

    public static StepAddress Of(StepState step) => new(step.Order.Order.Id, step.Step.Id, step.Step.Pass);

    public static StepAddress Of(Supply supply) => new(supply.Order, supply.Step, supply.Pass);
}
