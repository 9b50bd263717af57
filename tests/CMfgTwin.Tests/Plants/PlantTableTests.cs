namespace CMfgTwin.Tests;

/// <summary>Waits, helpers, batches and materials in tables.</summary>
public sealed class PlantTableTests : IDisposable
{
    private const string Routes = "product;step;service;time";

    private readonly Workspace workspace = new();
    private readonly List<string> notes = [];

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void Each_key_is_read_under_its_own_name_as_a_planner_types_it()
    {
        var scenario = Read(
            ("settings", "key;value\nstart;2026-03-02 06:00\nwait_between;30 min"),
            ("services", "id;Batch (kg)\nA;\noven;100"),
            ("orders", "id;product;after\nm;p;\nn;p;\no;p;m, n"),
            (
                "routes",
                Routes + ";Wait;Max wait (d);Overlap;Release;Size\np;s;A;1;90 min;1;25%;13.03.2026 06:00\np;t;oven;1;;;;;2,5"
            ),
            ("materials", "Material;On hand;Lead time\nbar;40;5 d"),
            ("receipts", "material;at_low;at_high;qty\nbar;20;30;100")
        );

        var (first, bar) = (scenario.Products[0].Steps[0], scenario.Materials[0]);
        Assert.Equal((0.5, 100), (scenario.WaitBetween.Nominal, scenario.Services[1].Batch));
        Assert.Equal(["m", "n"], scenario.Orders[2].After);
        Assert.Equal((1.5, 24, 0.25, 11 * 24), (first.Wait.Nominal, first.MaxWait, first.Overlap, first.Release));
        Assert.Equal(2.5, scenario.Products[0].Steps[1].Size);
        Assert.Equal((40, 120, 25, 100), (bar.Stock, bar.LeadTime.Nominal, bar.Receipts[0].At.Nominal, bar.Receipts[0].Quantity));
        Assert.Contains(notes, note => note.Contains("services.csv: read batch as the room for steps"));
        Assert.Contains(notes, note => note.Contains("; size as the room of each piece in a batch. If a column means"));
    }

    [Theory]
    [InlineData("jig", "jig")]
    [InlineData("jig, any setting (set-up)", "jig, setting?!")]
    [InlineData("\"jig\nneeds: setting during setup\"", "jig, setting?!")]
    [InlineData("\"2 x crew; anna (Setup)\"", "crew, crew, anna!")]
    [InlineData("{ needs: setting, during: setup }", "setting?!")]
    [InlineData("jig, { needs: setting }", "jig, setting?")]
    [InlineData("[jig, anna]", "jig, anna")]
    public void Helpers_are_read_from_one_cell(string cell, string expected)
    {
        // In what is expected, ? marks a skill and ! a helper of the set-up.
        static string InShort(Demand demand) => (demand.Service ?? demand.Needs + "?") + (demand.IsForSetup ? "!" : "");

        var scenario = Read(
            ("services", "id;capacity\nA;\njig;\nanna;\ncrew;2"),
            ("offers", "service;kind\nanna;setting"),
            ("routes", $"{Routes};with\np;s;A;1;{cell}")
        );

        Assert.Equal(expected, string.Join(", ", scenario.Products[0].Steps[0].Options[0].Offer.With.Select(InShort)));
    }

    [Fact]
    public void Without_a_table_of_services_helpers_are_services_too() =>
        Assert.Equal(["A", "jig"], Read(("routes", Routes + ";with\np;s;A;1;jig")).Services.Select(service => service.Id));

    [Theory]
    [InlineData("bar: 0.5, bolt: 4")]
    [InlineData("bar = 0,5, bolt = 4")]
    [InlineData("\"0,5 x bar\n4 x bolt\"")]
    [InlineData("{ bar: 0.5, bolt: 4 }")]
    public void What_a_step_uses_is_read_from_one_cell(string cell) =>
        Assert.Equal(
            new Dictionary<string, double> { ["bar"] = 0.5, ["bolt"] = 4 },
            Read(("materials", "id;stock;colour\nbar;9;\nbolt;9;red"), ("routes", $"{Routes};uses\np;s;A;1;{cell}"))
                .Products[0]
                .Steps[0]
                .Uses
        );

    [Theory]
    [InlineData(";uses\np;s;A;1;bar", "\"bar\" is not a name with an amount")]
    [InlineData(";uses\np;s;A;1;bar: 1,250", "\"1,250\" is ambiguous")]
    [InlineData(";wait\np;s;A;1;2 weks", "\"2 weks\" is not a length of time")]
    [InlineData(";wait\np;s;A;1;2\np;t;A;1;long", "\"long\" is not a number")]
    [InlineData(";overlap\np;s;A;1;25", "For 25% write 0.25")]
    public void A_cell_that_could_be_misread_is_refused(string rest, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(("routes", Routes + rest))).Message);

    [Fact]
    public void A_receipt_must_name_its_material()
    {
        (string, string)[] tables = [("routes", Routes + "\np;s;A;1"), ("receipts", "material;at;quantity\n;20;5")];

        Assert.Contains("the row names no material", Assert.Throws<InputException>(() => Read(tables)).Message);
    }

    [Fact]
    public void Columns_and_sheets_that_show_another_meaning_change_nothing()
    {
        var plain = ScenarioFile.ToJson(Read(("services", "id\nA"), ("routes", Routes + "\np;s;A;1")));

        var exported = Read(
            ("services", "id;Batch no\nA;4711"),
            ("routes", Routes + ";Size;Release date;Overlap (pcs)\np;s;A;1;M8;13.03.2019;1"),
            ("materials", "Material;Density\nsteel;7,85\nsteel;7,9")
        );

        Assert.Equal(plain, ScenarioFile.ToJson(exported));
        Assert.Equal(3, notes.Count(note => note.Contains("not used")));
    }

    [Theory]
    [InlineData("shop.xlsx")]
    [InlineData("shop")]
    public void Ids_and_amounts_that_look_like_the_notation_read_back(string name)
    {
        var scenario = Shop.Of(
            """
            services: [A, "any one", "2 x 4", "a, b", "c (setup)", { id: anna, offers: { "x; y": {} } }]
            materials: [{ id: "m: 1", stock: 9 }, { id: bar, stock: 9, receipts: [{ at: 46083, quantity: 1 }] }]
            orders:
              - id: o
                steps:
                  - id: s
                    uses: { "m: 1": 2 }
                    options:
                      - { service: A, time: 1, with: ["any one"] }
                      - { service: A, time: 2, with: ["2 x 4", "a, b"] }
                      - { service: A, time: 3, with: ["c (setup)"] }
                      - { service: A, time: 4, with: [{ needs: "x; y", during: setup }] }
                  - { id: t, uses: { bar: 1.125 }, on: "A 1" }
            """
        ).Scenario;

        ScenarioOutput.Write(scenario, workspace.PathOf(name), force: true);

        Assert.Equal(ScenarioFile.ToJson(scenario), ScenarioFile.ToJson(ScenarioFile.Read(workspace.PathOf(name))));
    }

    private Scenario Read(params (string Name, string Text)[] tables)
    {
        workspace.Write("orders.csv", "id;product\no;p");
        foreach (var (name, text) in tables)
            workspace.Write(name + ".csv", text);
        return ScenarioFile.Read(workspace.Folder, new ReadOptions { Note = notes.Add });
    }
}
