using System.Text;
using CMfgTwin.Live;

namespace CMfgTwin.Tests;

public sealed class LiveProperties
{
    public static TheoryData<int> Seeds => RandomScenario.Seeds(120);

    /// <summary>The shop follows a policy and plans of its own, so the live twin must plan around it all the time.</summary>
    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task The_live_twin_follows_any_simulated_shop(int seed)
    {
        var scenario = new RandomScenario(seed).Create() is var made
            ? made with
            {
                Study = made.Study with { ReplanEvaluations = 30 },
            }
            : null;
        var plan = new Shop(scenario).Solve(200).Plans[0];
        var batches = new List<string>();
        var trace = Replication
            .Run(
                plan,
                Policy.Named(Policy.Names[seed % Policy.Names.Count], new MemeticSolver()),
                seed,
                0,
                [new EventSender("e", batches.Add)],
                default
            )
            .Trace;
        var model = plan.Problem.Model;
        var settings = new LiveSettings(Policy.Named(Policy.Names[seed % 5], new MemeticSolver()), 1, 2, 1);
        var entries = new List<LogEntry>();
        var reader = new EventReader(model);
        var timeline = new Timeline(model, []);
        void Add(params List<LogEntry> fresh) => timeline.Add(fresh, () => entries.AddRange(fresh));
        void Adopt(PlanOutline outline, long basis) =>
            Add(new LogEntry(entries.Count + 1, timeline.Shop.State.Now, null, new StoredPlan(basis, outline)));

        Adopt(PlanOutline.Of(plan), 0);
        foreach (var (index, batch) in batches.Index())
        {
            // Every other plan comes late, when the shop has moved on.
            var outline =
                index < 30 ? new Outlook(timeline.Shop.State.Copy(), settings).React(timeline.Shop.News, default) : null;
            var basis = entries.Count;
            if (outline is not null && index % 2 == 0)
                Adopt(outline, basis);
            Add([
                .. reader
                    .Read(Encoding.UTF8.GetBytes(batch), 0, needsIds: true)
                    .Select((report, position) => new LogEntry(entries.Count + position + 1, report.At, report)),
            ]);
            if (outline is not null && index % 2 == 1)
                Adopt(outline, basis);
            if (index is 1 or 4)
            {
                Assert.All(await new Outlook(timeline.Shop.State.Copy(), settings).ForecastAsync(default), order =>
                    Assert.False(order.Completion.Min < 0)
                );
            }
        }

        var done = timeline
            .Shop.State.Orders.SelectMany(order => order.Steps)
            .Where(step => step.Status == StepStatus.Done && step.End > Ticks.From(scenario.State.Now));
        Assert.Equal(
            trace
                .Operations.Where(operation => operation.End > scenario.State.Now)
                .Select(operation => (operation.Order, operation.Step, operation.Pass, operation.Service, operation.End.Value))
                .Order(),
            done.Select(step =>
                    (
                        step.Order.Order.Id,
                        step.Step.Id,
                        step.Step.Pass,
                        scenario.Services[step.Planned.Service].Id,
                        Ticks.ToUnits(step.End)
                    )
                )
                .Order()
        );
        Assert.Equal(Describe(timeline.Shop.State), Describe(new Timeline(model, entries).Shop.State.Copy()));

        string Describe(ShopState state) =>
            Encoding.UTF8.GetString(
                Formats.Json.ToBytes(json =>
                    new LiveJson(scenario, settings).WriteState(json, new LiveSnapshot(state, 0, 0, Triggers.None))
                )
            );
    }
}
