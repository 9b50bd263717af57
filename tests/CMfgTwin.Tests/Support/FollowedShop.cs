using System.Text;
using System.Text.Json.Nodes;
using CMfgTwin.Live;

namespace CMfgTwin.Tests;

/// <summary>The live twin without its server. It re-plans after each report.</summary>
internal sealed class FollowedShop
{
    private readonly LiveSettings settings;
    private readonly EventReader reader;
    private readonly Timeline timeline;
    private int entries;

    public FollowedShop(Shop shop, string policy = "reschedule", int replications = 16)
    {
        var plan = shop.Plan();
        settings = new LiveSettings(Policy.Named(policy, new MemeticSolver()), Seed: 1, replications, Threads: 1);
        reader = new EventReader(plan.Problem.Model);
        timeline = new Timeline(plan.Problem.Model, []);
        Adopt(PlanOutline.Of(plan));
    }

    private Outlook Outlook => new(timeline.Shop.State.Copy(), settings);

    /// <summary>Each event is the inside of a JSON object without its id. Single quotes stand for double ones.</summary>
    public FollowedShop Hear(params string[] events)
    {
        foreach (var keys in events)
        {
            var json = $"{{'id':'e{entries}',{keys}}}".Replace('\'', '"');
            var report = reader.Read(Encoding.UTF8.GetBytes(json), timeline.Shop.State.Now, needsIds: true).Single();
            timeline.Add([new LogEntry(++entries, report.At, report)], () => { });
            if ((timeline.Shop.News & Triggers.Disruptions) != 0)
                Adopt(Outlook.React(timeline.Shop.News, default));
        }

        return this;
    }

    /// <summary>Lines such as "o/s A 3", by start.</summary>
    public string[] Plan() =>
        [.. Outlook.Plan.Operations.Select(step => $"{step.Order}/{step.Step} {step.Service} {step.Start}")];

    /// <summary>What GET /state answers.</summary>
    public JsonNode State()
    {
        var state = timeline.Shop.State;
        var writer = new LiveJson(state.Model.Scenario, settings);
        var snapshot = new LiveSnapshot(state, 0, 0, Triggers.None);
        return JsonNode.Parse(Formats.Json.ToBytes(json => writer.WriteState(json, snapshot)));
    }

    /// <summary>Without a forecast.</summary>
    public string Page() => LivePage.Of(new Forecast(Outlook, []), settings).Content;

    public async Task<Statistic> CompletionOf(string order) =>
        (await Outlook.ForecastAsync(default)).Single(result => result.Id == order).Completion;

    private void Adopt(PlanOutline outline)
    {
        var basis = entries;
        timeline.Add([new LogEntry(++entries, timeline.Shop.State.Now, null, new StoredPlan(basis, outline))], () => { });
    }
}
