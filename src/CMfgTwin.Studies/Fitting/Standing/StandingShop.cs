namespace CMfgTwin.Studies;

/// <summary>A shop as it stood at the end of its history, as a scenario from which its open orders can be promised.</summary>
internal sealed class StandingShop
{
    /// <summary>The policy under which the learnt waits mean what they meant in the log.</summary>
    public const string PolicyName = "first-come";

    private readonly ScenarioTime time;

    private StandingShop(ShopHistory history, string name)
    {
        var doubts = new HistoryDoubts(history);
        var routes = new RouteDoubts(history);
        routes.RefuseOtherShop();
        doubts.RefuseTooLittle();

        Learnt = new LearntShop(history);
        var frame = new FittedScenario(Learnt, goesOn: true);
        var open = new OpenOrders(Learnt, frame, history.Orders.Where(order => order.IsOpen && !RouteDoubts.Contradicts(order)));
        var scenario = frame.With(name, open.Orders, [.. open.Unseen.Orders]);
        time = frame.Time;
        Warnings =
        [
            .. history.Warnings,
            .. history.Hours.Warnings,
            .. doubts.Of(Learnt),
            .. routes.Of(frame.Services.Untimed),
            .. frame.Products.Doubts(history.Orders.Where(order => order.IsOpen)),
        ];
        Scenario = scenario with
        {
            State = new StartingState { Now = frame.Now, Finished = open.Finished, Running = open.Running },
            Objectives = [open.Orders.Exists(order => order.Due is not null) ? Objective.Tardiness : Objective.FlowTime],
            Disruptions = scenario.Disruptions with { LateMaterial = open.NotBegun },
            Study = scenario.Study with { Policies = [PolicyName] },
        };
    }

    public LearntShop Learnt { get; }

    /// <summary>It has no orders if none was open.</summary>
    public Scenario Scenario { get; }

    public IReadOnlyList<string> Warnings { get; }

    /// <exception cref="InputException">The history is too short to promise from, or the routes are not this shop's.</exception>
    public static StandingShop Of(ShopHistory history, string name) => new(history, name);

    /// <summary>The log's instant for a time of the scenario.</summary>
    public double SecondsOf(double scenarioTime) => time.SecondsOf(scenarioTime);
}
