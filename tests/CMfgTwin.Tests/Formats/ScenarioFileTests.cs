using System.Text;

namespace CMfgTwin.Tests;

public class ScenarioFileTests
{
    private const string Valid = """
        services: [{ id: mill, provider: north, offers: { milling: { time: 4 } } }, lathe]
        products: [{ id: gearbox, steps: [{ id: a, needs: milling }, { id: b, options: [{ service: lathe, time: 3 }] }] }]
        orders: [{ id: A1, product: gearbox }]
        """;

    public static TheoryData<int> Seeds => RandomScenario.Seeds(40);

    [Fact]
    public void All_errors_come_at_once_with_place_cause_and_fix()
    {
        const string yaml = """
            services:
              - { id: mill-2, offers: { milling: { time: [7, 4] } } }
              - { id: mill-2 }
            products:
              - { id: gearbox, steps: [{ id: a, needs: miling }] }
            orders:
              - { id: A7, product: gearbx, quantity: -2 }
              - { id: A8, prodcut: gearbox }
            """;

        Assert.Equal(
            """
            shop.yaml:2:46: services[mill-2].offers.milling.time: [7, 4] has its low end above its high end. Write [4, 7].
            shop.yaml:3:11: services[mill-2].id: there is another service "mill-2". Give each its own id.
            shop.yaml:5:44: products[gearbox].steps[a].needs: no service offers "miling". Did you mean "milling"?
            shop.yaml:7:24: orders[A7].product: no product "gearbx". Did you mean "gearbox"?
            shop.yaml:7:42: orders[A7].quantity: -2 is not above 0. Give a positive number.
            shop.yaml:8:15: orders[A8].prodcut: unknown key "prodcut". Did you mean "product"?
            """,
            Assert.Throws<InputException>(() => Shop.Of(yaml)).Message
        );
    }

    [Theory]
    [InlineData("version=2", "version: the file has format version 2")]
    [InlineData("units.time=hours", "no time unit \"hours\"")]
    [InlineData("orders=[]", "there are no orders")]
    [InlineData("orders=5", "expected a list")]
    [InlineData("orders[1]={ product: gearbox }", "orders[1].id: this is missing")]
    [InlineData("orders[1]={ id: A1, product: gearbox }", "there is another order \"A1\"")]
    [InlineData("orders[A1].due=.inf", "not a finite number")]
    [InlineData("orders[A1].due=NaN", "not a finite number")]
    [InlineData("orders[A1].due=1e999", "not a finite number")]
    [InlineData("orders[A1].due=soon", "\"soon\" is not a number")]
    [InlineData("orders[A1].release=-1", "-1 is negative")]
    [InlineData("orders[A1].min_quality=95", "For 95% write 0.95")]
    [InlineData("orders[A1].quantity=1e9", "Use a larger time unit")]
    [InlineData("products[0].steps[a].after=[b]", "in a cycle: a after b after a")]
    [InlineData("products[0].steps[a].after=[a]", "in a cycle: a after a")]
    [InlineData("products[0].steps[b].after=[c]", "no step \"c\"")]
    [InlineData("products[0].steps[b].options=[]", "nobody can do this step")]
    [InlineData("products[0].steps[b].options[0].service=lath", "Did you mean \"lathe\"?")]
    [InlineData("services[mill].offers.milling.time=[4, 9, 7]", "most likely value outside its ends")]
    [InlineData("services[mill].offers.milling.time=[1, 2, 3, 4]", "this is not an estimate")]
    [InlineData("services[mill].offers.milling.time={ lognorm: { mean: 1 } }", "Did you mean \"lognormal\"?")]
    [InlineData("services[mill].offers.milling.time={ gamma: { mean: 1 } }", "time.gamma.sd: this is missing")]
    [InlineData("services[mill].offers.milling.time={ exponential: { mean: 0 } }", "must be above 0")]
    [InlineData("services[mill].offers.milling.time={ empirical: [] }", "the list is empty")]
    [InlineData("logistics={ routes: [] }", "no route from \"north\" to \"lathe\"")]
    [InlineData("logistics={ default: { time: 1 }, routes: [{ from: mill, to: lathe, time: 1 }] }", "Did you mean \"north\"?")]
    [InlineData("objectives=[makespan, costs]", "Did you mean \"cost\"?")]
    [InlineData("preference.weights.cost=1", "cost is not among the objectives")]
    [InlineData("limits.quality=2", "is above 1")]
    [InlineData("disruptions.outages=[{ service: mil, at: 1 }]", "Did you mean \"mill\"?")]
    [InlineData("disruptions.outages=[{ service: mill }]", "it never happens")]
    [InlineData("disruptions.outages=[{ service: mill, every: 0, duration: 0 }]", "no time would pass")]
    [InlineData("disruptions.outages=[{ service: mill, at: 1, interrupted: stop }]", "Choose from resume, restart, finish")]
    [InlineData("disruptions.urgent_orders=[{ id: u, every: 5, product: gearbox }]", "the stream never ends")]
    [InlineData("study.replications=2.5", "expected a whole number")]
    [InlineData("study.policies=[keeep]", "Did you mean \"keep\"?")]
    [InlineData("orders[A2].due=9", "orders has no item \"A2\". Did you mean \"A1\"?")]
    [InlineData("orders[5].due=9", "orders has no item 5")]
    [InlineData("orders.due=9", "orders is a list")]
    [InlineData("nonsense", "write KEY.PATH=VALUE")]
    public void One_fault_gives_one_error(string setting, string message) =>
        Assert.Contains(message, Assert.Single(Assert.Throws<InputException>(() => Shop.Of(Valid, setting)).Errors).ToString());

    [Theory]
    [InlineData("shop.yaml", "", 1, "the file is empty")]
    [InlineData("shop.yaml", "# nothing", 1, "nothing but comments")]
    [InlineData("shop.yaml", "- a\n- b", 1, "but this is a list")]
    [InlineData("shop.yaml", "name: x\nservices: [a, b\norders: []", 2, "not valid YAML")]
    [InlineData("shop.yaml", "units:\n\ttime: h", 2, "Indent with spaces")]
    [InlineData("shop.yaml", "name: x\nname: y", 2, "the key stands twice")]
    [InlineData("shop.yaml", "name: x\n---\nname: y", 2, "a second document")]
    [InlineData("shop.yaml", "name: x\norders: *all", 2, "no anchor \"all\"")]
    [InlineData("shop.json", "{\n  \"name\": \"x\"\n  \"orders\": []\n}", 3, "not valid JSON")]
    [InlineData("shop.json", "{\n  \"name\": \"齿轮\",\n  \"order\": []\n}", 3, "3:3: order: unknown key")]
    public void A_broken_document_is_refused_with_its_line(string name, string text, int line, string message) =>
        Assert.Contains(Assert.Throws<InputException>(() => ScenarioFile.Parse(text, name)).Errors, error =>
            error.Line == line && error.ToString().Contains(message)
        );

    [Fact]
    public void Deep_nesting_and_alias_bombs_are_refused()
    {
        var bomb =
            "a0: &a0 [x, x]\n"
            + string.Concat(Enumerable.Range(1, 40).Select(level => $"a{level}: &a{level} [*a{level - 1}, *a{level - 1}]\n"));

        Assert.Contains("the aliases stand for more than", Assert.Throws<InputException>(() => ScenarioFile.Parse(bomb)).Message);
        Assert.Contains(
            "nested",
            Assert.Throws<InputException>(() => ScenarioFile.Parse("a: " + new string('[', 500) + new string(']', 500))).Message
        );
    }

    [Fact]
    public void Ids_stay_text_and_anchors_merge()
    {
        var scenario = Shop.Of(
            """
            services: [007, no, 1.50]
            orders:
              - &first { id: 01, due: 9, steps: [{ id: 1, on: "007 1" }] }
              - { <<: *first, id: 02 }
            """
        ).Scenario;

        Assert.Equal(["007", "no", "1.50"], scenario.Services.Select(service => service.Id));
        Assert.Equal(("02", 9), (scenario.Orders[1].Id, scenario.Orders[1].Due));
    }

    [Fact]
    public void Settings_create_keys_and_pick_items_by_id_or_position()
    {
        var scenario = Shop.Of(
            Valid,
            "orders[A1].due=90",
            "services[lathe].load=0.5",
            "services[0].load=0.25",
            "disruptions.outages[0].service=mill",
            "disruptions.outages[0].at=3",
            "name=a: b"
        ).Scenario;

        Assert.Equal(
            (90, 0.25, 0.5, 3, "a: b"),
            (
                scenario.Orders[0].Due,
                scenario.Services[0].Load,
                scenario.Services[1].Load,
                scenario.Disruptions.Outages[0].Timing.At,
                scenario.Name
            )
        );
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    public void Encodings_and_line_ends_give_the_same_scenario(string name, bool isMarked)
    {
        using var workspace = new Workspace();
        var encoding = Encoding.GetEncoding(name);
        File.WriteAllBytes(
            workspace.PathOf("shop.yaml"),
            [
                .. isMarked ? encoding.GetPreamble() : [],
                .. encoding.GetBytes(("name: 齿轮箱\n" + Valid).ReplaceLineEndings("\r\n")),
            ]
        );

        Assert.Equal("齿轮箱", ScenarioFile.Read(workspace.PathOf("shop.yaml")).Name);
    }

    [Fact]
    public void Text_in_a_code_page_that_cannot_be_told_is_refused_where_it_goes_wrong()
    {
        using var workspace = new Workspace();
        File.WriteAllBytes(workspace.PathOf("shop.yaml"), Encoding.Latin1.GetBytes(Valid + "\nname: Møller"));

        Assert.Contains(
            "shop.yaml:4:8: the text is not UTF-8",
            Assert.Throws<InputException>(() => ScenarioFile.Read(workspace.PathOf("shop.yaml"))).Message
        );
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_written_scenario_reads_back_with_the_same_plan_and_future(int seed)
    {
        var original = new Shop(new RandomScenario(seed).Create());
        using var stream = new MemoryStream();
        ScenarioFile.Write(original.Scenario, stream);
        var copy = new Shop(ScenarioFile.Parse(Encoding.UTF8.GetString(stream.ToArray()), "copy.json"));

        Assert.Equal(original.Plan().Objectives, copy.Plan().Objectives);
        Assert.Equal(original.Reschedule().Kpis, copy.Reschedule().Kpis);
    }

    [Fact]
    public void A_damaged_file_gives_a_scenario_or_located_errors_and_nothing_else()
    {
        var text = File.ReadAllText(Repository.PathOf("scenarios/three-orders.yaml"));
        var random = new Random(1);
        const string damage = "{}[]:,-&*\"'#|>\n 0x!?%";
        for (var trial = 0; trial < 3000; trial++)
        {
            var at = random.Next(text.Length - 9);
            var mutant =
                text[..at] + (random.Next(2) == 0 ? damage[random.Next(damage.Length)] : "") + text[(at + random.Next(9))..];
            var failure = Record.Exception(() => Problem.From(ScenarioFile.Parse(mutant, "shop.yaml")));
            if (failure is not null)
            {
                Assert.All(Assert.IsType<InputException>(failure).Errors, error =>
                    Assert.True(error is { Line: > 0, Column: > 0 })
                );
            }
        }
    }
}
