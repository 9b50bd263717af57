namespace CMfgTwin.Core;

/// <summary>One way to go on with a plan that is being built.</summary>
public sealed class Placement
{
    internal Placement(Operation operation, Problem problem, int step, int option) =>
        (Operation, Key) = (operation, (problem, step, option));

    /// <summary>With the times that it would get.</summary>
    public Operation Operation { get; }

    public OpenStep Step => Key.Problem.OpenSteps[Key.Step];

    public OpenOption Option => Step.Options[Key.Option - Key.Problem.FirstOption[Key.Step]];

    internal (Problem Problem, int Step, int Option) Key { get; }
}
