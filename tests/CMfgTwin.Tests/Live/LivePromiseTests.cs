using System.Text;
using System.Text.Json.Nodes;
using CMfgTwin.Live;
using CMfgTwin.Reports;

namespace CMfgTwin.Tests;

/// <summary>The live twin's promises, without its server. The test says when the recorder has its turn.</summary>
public sealed class LivePromiseTests : IAsyncLifetime
{
    // Each order has a machine of its own, so all its dates are now + 10 h for as long as it has not started.
    private const string Shop = """
        services: [A, B]
        products: [{ id: p, steps: [{ id: s, on: "B 10" }] }]
        orders: [{ id: o, steps: [{ id: s, on: "A 10" }] }]
        """;

    private const string Arrives = "'type':'order_arrived','order':{'id':'<n>','product':'p'}";

    private readonly Workspace workspace = new();
    private Func<Task> stop;
    private LiveTwin twin;
    private PromiseBook book;
    private PromiseRecorder recorder;
    private int events;

    public ValueTask InitializeAsync() => ValueTask.CompletedTask;

    public async ValueTask DisposeAsync()
    {
        await stop();
        workspace.Dispose();
    }

    [Fact]
    public async Task An_order_is_promised_when_it_is_first_known_and_then_once_a_day()
    {
        await Start();
        Hear("'at':3,'type':'tick'");
        await HearAndRecord($"'at':5,{Arrives}");
        Hear("'at':23,'type':'tick'");
        await HearAndRecord("'at':26,'type':'tick'");

        Assert.Equal(["o 0 10", "<n> 5 15", "o 26 36", "<n> 26 36"], Promised());
    }

    [Fact]
    public async Task No_later_event_reaches_a_promise_that_waits_for_its_forecast()
    {
        await Start();
        Hear($"'at':24,{Arrives}");
        Hear("'at':25,'type':'service_down','service':'B','duration':100");
        await recorder.RecordNextAsync(default);

        Assert.Equal(["o 0 10", "o 24 34", "<n> 24 34"], Promised());
    }

    [Fact]
    public async Task A_what_if_is_no_promise_and_a_restart_repeats_none()
    {
        await Start();
        await twin.Imagine(Read($"'at':30,{Arrives}"), default).ForecastAsync(default);
        Hear("'at':4,'type':'tick'");
        var before = Answer().ToString();
        await stop();
        await Start();

        Assert.Equal(["o 0 10"], Promised());
        Assert.Equal(before, Answer().ToString());
    }

    [Fact]
    public async Task An_open_order_misses_a_date_that_has_passed_until_a_late_booking_shows_that_it_held()
    {
        await Start();
        await HearAndRecord("'at':30,'type':'tick'");
        Assert.Equal(["open missed", "open undecided"], Outcomes());
        Assert.Equal(0, book.Review().Score.At(80).Coverage.Mean);

        Work("o", "A", from: 0, to: 8);

        // The promise of hour 30 came after the end. The other was 2 h too late: (0.5 + 0.2 + 0.05) × 2 / 3.
        var score = Answer()["score"];
        Assert.Equal(["finished held", "hindsight void"], Outcomes());
        Assert.Equal(
            (1, 1.0, 2.0),
            ((int)score["promises"], (double)score["levels"][1]["coverage"]["mean"], (double)score["bias"]["mean"])
        );
        Assert.Equal(0.5, (double)score["loss"]["mean"], 1e-9);
    }

    [Fact]
    public async Task A_cancelled_order_does_not_count_nor_a_promise_that_is_over_a_year_old()
    {
        await Start();
        await HearAndRecord($"'at':1,{Arrives}");
        Hear("'at':20,'type':'order_cancelled','order':'o'");
        Assert.Equal(["cancelled void", "open missed"], Outcomes());
        Assert.Equal(1, book.Review().Score.Promises);

        // 365 days are 8,760 h.
        Hear("'at':8760.5,'type':'tick'");
        Assert.Equal(["<n> 1 11"], Promised());
    }

    [Fact]
    public async Task Corrected_dates_are_promised_and_scored_beside_the_simulated_ones()
    {
        var factors = new CorrectionFactors(new Dictionary<int, double> { [50] = 1, [80] = 1.5, [95] = 2 }, Orders: 20);
        await Start(new PromiseCorrection(factors, "log", "keep"));
        await HearAndRecord($"'at':2,{Arrives}");
        Work("o", "A", from: 2, to: 12);
        Work("<n>", "B", from: 12, to: 22);
        await stop();
        await Start();

        // o was promised for 10, 15 and 20, and ended at 12. The urgent order was promised for 12, 17 and 22, and ended at 22.
        var answer = Answer();
        double[] CoverageOf(string key) =>
            [.. answer[key]["levels"].AsArray().Select(level => (double)level["coverage"]["mean"])];
        Assert.Equal([12, 17, 22], answer["promises"][1]["corrected_promise"].AsObject().Select(date => (double)date.Value));
        Assert.Equal([0, 0, 0], CoverageOf("score"));
        Assert.Equal([0, 0.5, 1], CoverageOf("corrected_score"));
    }

    [Fact]
    public async Task The_page_judges_a_date_when_it_comes_and_keeps_names_as_text()
    {
        await Start();
        await HearAndRecord($"'at':5,{Arrives}");
        Work("<n>", "B", from: 5, to: 11);

        // At 11 the date of o has come and is missed. That of the other order is 15, and is met early.
        var text = Page();
        Assert.Contains("It is too early to judge the dates.</strong> This rests on 2 promises for 2 orders.", text);
        Assert.Contains("80% sure|1|0|0%|0% to 100%|1|0", text);
        Assert.Contains("&lt;n&gt;|11|15, held", text);
    }

    [Fact]
    public async Task The_page_says_so_when_dates_are_missed_beyond_chance()
    {
        await Start();
        var orders = Enumerable.Range(0, 30).Select(number => $"'at':1,'type':'order_arrived','order':'n{number}','product':'p'");
        twin.Take([.. orders.SelectMany(Read)]);
        await recorder.RecordNextAsync(default);

        // No work is reported, so all 31 orders miss their dates, of which the last is 1 + 30 × 10.
        Hear("'at':302,'type':'tick'");

        Assert.Contains("The 50%, 80% and 95% dates hold less often than they say.", Page());
    }

    [Fact]
    public async Task The_answer_has_the_keys_that_its_description_requires()
    {
        await Start();
        var description = JsonNode.Parse(File.ReadAllText(Repository.PathOf("src/CMfgTwin.Live/Web/openapi.json")));
        var answer = Answer();
        (string Schema, JsonNode Value)[] objects =
        [
            ("Promise", answer["promises"][0]),
            ("Dates", answer["promises"][0]["promise"]),
            ("Score", answer["score"]),
            ("Level", answer["score"]["levels"][0]),
            ("Mean", answer["score"]["loss"]),
        ];

        Assert.All(objects, entry =>
            Assert.Equal(
                description["components"]["schemas"][entry.Schema]["required"].AsArray().Select(key => (string)key),
                entry.Value.AsObject().Select(key => key.Key)
            )
        );
    }

    /// <summary>The recorder has had its first turn by then.</summary>
    private Task<TimeSpan> Start(PromiseCorrection correction = null)
    {
        var scenario = ScenarioFile.Read(workspace.Write("shop.yaml", Shop));
        var plan = new MemeticSolver().Solve(Problem.From(scenario), Budget.Evaluations(10), seed: 1).Plans[0];
        var store = new EventStore(workspace.PathOf("data"), scenario);
        var settings = new LiveSettings(Policy.Keep, Seed: 1, Replications: 4, Threads: 1) { Correction = correction };
        twin = new LiveTwin(plan.Problem.Model, store, settings, () => plan);
        var forecaster = new Forecaster(twin, CancellationToken.None);
        book = new PromiseBook(twin, new PromiseStore(store), TimeProvider.System);
        recorder = new PromiseRecorder(twin, forecaster, book);
        var closing = new CancellationTokenSource();
        var planning = twin.PlanAsync(closing.Token);
        stop = async () =>
        {
            await closing.CancelAsync();
            await planning.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            Array.ForEach<IDisposable>([recorder, forecaster, store], part => part.Dispose());
        };
        return recorder.RecordNextAsync(default);
    }

    /// <summary>The inside of a JSON object without its id. Single quotes stand for double ones.</summary>
    private List<LiveEvent> Read(string keys) =>
        twin.Reader.Read(Encoding.UTF8.GetBytes($"{{'id':'e{++events}',{keys}}}".Replace('\'', '"')), twin.Now, needsIds: true);

    private void Hear(string keys) => twin.Take(Read(keys));

    private Task<TimeSpan> HearAndRecord(string keys)
    {
        Hear(keys);
        return recorder.RecordNextAsync(default);
    }

    private void Work(string order, string service, int from, int to)
    {
        Hear($"'at':{from},'type':'step_started','order':'{order}','step':'s','service':'{service}'");
        Hear($"'at':{to},'type':'step_ended','order':'{order}','step':'s'");
    }

    /// <summary>With bars between the cells of its tables.</summary>
    private string Page()
    {
        var page = new HtmlPage("", "");
        new PromiseSection(book.Review(), new Formats.Readout(twin.Model.Scenario)).AddTo(page);
        return page.Content.Replace("</td><td>", "|");
    }

    private JsonNode Answer() =>
        JsonNode.Parse(Formats.Json.ToBytes(json => new PromiseJson(twin.Model.Scenario).Write(json, book.Review(), null)));

    /// <summary>Lines such as "o 0 10": the order, the instant of the promise, and its 80% date.</summary>
    private IEnumerable<string> Promised() =>
        Answer()["promises"].AsArray().Select(promise => $"{promise["order"]} {promise["made"]} {promise["promise"]["p80"]}");

    private IEnumerable<string> Outcomes() =>
        Answer()["promises"].AsArray().Select(promise => $"{promise["status"]} {promise["outcome"]["p80"]}");
}
