using System.Text;
using CMfgTwin.Live;

namespace CMfgTwin.Tests;

public sealed class LiveProperties
{
    public static TheoryData<int> Seeds => RandomScenario.Seeds(120);

    /// <summary>The shop follows a policy and plans of its own, so the live twin must plan around it all the time.</summary>
    [Theory]
    [MemberData(nameof(Seeds))]
    public Task The_live_twin_follows_any_simulated_shop(int seed) => Follow(new RandomScenario(seed).Create(), seed);

    [Fact]
    public Task The_live_twin_follows_any_simulated_plant() =>
        Assert.AllAsync(PlantHindsightProperties.Seeds.Where(seed => seed % 2 == 0), seed =>
            Follow(new RandomPlant(seed, isCertain: seed % 4 == 0).Create(), seed)
        );

    /// <summary>
    /// Set-ups are not reported, and no trip is inferred that would settle the planner's route.
    /// So both are left out.
    /// </summary>
    [Fact]
    public void While_a_plant_goes_as_planned_the_live_plan_keeps_its_dates() =>
        Assert.All(PlantHindsightProperties.Seeds.Where(seed => seed % 2 == 0), seed =>
        {
            var plant = new RandomPlant(seed, isCertain: true, hasDisruptions: false).Create();
            var withoutSetups = plant.WithServices(service => service with { Setups = [] });
            var plan = PlantRules.QuickPlanFor(withoutSetups with { State = new() });
            if (!plan.IsFeasible || (plan.Problem.Choices.Count > 0 && plant.Logistics is not null))
                return;
            var batches = new List<string>();
            Replication.Run(plan, Policy.Keep, seed, Future.Nominal, [new EventSender("e", batches.Add)], default);
            var (reader, settings) = (new EventReader(plan.Problem.Model), new LiveSettings(Policy.Keep, 1, 1, 1));
            var shop = new LiveShop(plan.Problem.Model);
            shop.Apply(new LogEntry(1, 0, null, new StoredPlan(0, PlanOutline.Of(plan))), null);

            foreach (var batch in batches)
            {
                foreach (var report in reader.Read(Encoding.UTF8.GetBytes(batch), 0, needsIds: true))
                    shop.Apply(new LogEntry(2, report.At, report), []);
                Assert.Equal(plan.Completions(), new Outlook(shop.State.Copy(), settings).Plan.Completions());
            }
        });

    private static async Task Follow(Scenario made, int seed)
    {
        var scenario = made with { Study = made.Study with { ReplanEvaluations = 30 } };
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
                var first = scenario.FirstOfPast();
                Assert.All(await new Outlook(timeline.Shop.State.Copy(), settings).ForecastAsync(default), order =>
                    Assert.False(order.Completion.Min < first)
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
