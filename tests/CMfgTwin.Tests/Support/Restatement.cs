namespace CMfgTwin.Tests;

/// <summary>Two scenarios that say one thing in two ways, and how to turn a result of the first into one of the second.</summary>
internal sealed record Restatement(Scenario Original, Scenario Other)
{
    /// <summary>The other's time units in one of the original's.</summary>
    public double Scale { get; init; } = 1;

    /// <summary>How much later the other's instants are.</summary>
    public double Shift { get; init; }

    /// <summary>Gives an operation the other's ids.</summary>
    public Func<Operation, Operation> Renamed { get; init; } = operation => operation;

    /// <summary>Those under which the twin must do the same in both.</summary>
    public IReadOnlyList<string> Policies { get; init; } = Policy.Names;

    /// <summary>The KPIs that measure something else in the second.</summary>
    public IReadOnlyList<Kpi> OtherKpis { get; init; } = [];

    /// <summary>False where a planner knows more in the second, so that only the futures are the same.</summary>
    public bool KeepsPlans { get; init; } = true;

    /// <summary>The second against itself, by which its own results are described.</summary>
    public Restatement OtherAlone => new(Other, Other) { OtherKpis = OtherKpis };

    /// <summary>False where the second may run a plan of the first sooner.</summary>
    public bool KeepsTimes { get; init; } = true;

    public Operation Translated(Operation operation) =>
        Renamed(operation) with
        {
            Start = operation.Start * Scale + Shift,
            End = operation.End * Scale + Shift,
        };

    public double? Translated(Kpi kpi, double? value) =>
        kpi switch
        {
            // A makespan over no orders is 0 wherever time begins.
            Kpi.Makespan when value is { } end => Math.Max(end * Scale + Shift, Other.State.Now),
            Kpi.FlowTime or Kpi.Tardiness or Kpi.StartShift => value * Scale,
            _ => value,
        };
}
