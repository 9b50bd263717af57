using System.Text;
using ClosedXML.Excel;

namespace CMfgTwin.Tests;

[Trait("Speed", "Slow")]
public sealed class TableTests : IDisposable
{
    private const string Routes = "product,step,service,time\np,s,A,1";
    private const string Dated = "key,value\nstart,2026-03-02";

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData("shop.xlsx")]
    [InlineData("shop")]
    [InlineData("shop.yaml")]
    public void Every_form_reads_back_as_the_same_scenario(string name)
    {
        var odd = Shop.Of(
            """
            services: ["007", "no", "=1+1", "'=x", "a,b", "车床", "'q", "[z"]
            orders:
              - id: "-1"
                due: 46083.5
                steps: [{ id: "a, b", options: [{ service: "007", time: 0.1234567, cost: 0.30000000000000004 }, { service: "'=x", time: 1.234 }] }, { id: "[z", after: [], on: "no 1" }, { id: "1.50", after: ["a, b", "[z"], on: "no 2" }]
            """
        ).Scenario;
        foreach (
            var scenario in Enumerable
                .Range(0, 60)
                .Select(seed => new RandomScenario(seed).Create())
                .Concat(Directory.GetFiles(Repository.PathOf("scenarios")).Select(file => ScenarioFile.Read(file)))
                .Append(odd)
        )
        {
            ScenarioOutput.Write(scenario, workspace.PathOf(name), force: true);
            Assert.Equal(ScenarioFile.ToJson(scenario), ScenarioFile.ToJson(ScenarioFile.Read(workspace.PathOf(name))));
        }
    }

    [Theory]
    [InlineData("product;step;service;time\np;s;A;1,5", 1.5)]
    [InlineData(
        "sep=;\r\nOur routes\r\n\r\n Product ; STEP ;Machine;Time;Remark\r\n;;;;\r\np;s;A;\"1.234,5\";soon, please\r\n",
        1234.5
    )]
    [InlineData("product\tstep\tservice\ttime\np\ts\tA\t1 234.5", 1234.5)]
    [InlineData("product,step,service,time,cost\np,s,A,\"1,234\",2.5", 1234)]
    [InlineData("product;step;service;time;cost\np;s;A;1,234;2,5 €", 1.234)]
    [InlineData("product,step,service,time\np,s,A,1.234", 1.234)]
    [InlineData("product,step,service,time\np,s,A,90 min", 1.5)]
    [InlineData("product,step,service,time\np,s,A,1:30", 1.5)]
    [InlineData("product,step,service,time\np,s,A,1h30", 1.5)]
    [InlineData("product,step,service,time\np,s,A,1 d 2 h", 26)]
    [InlineData("product,step,service,time\np,s,A,１．５", 1.5)]
    [InlineData("product,step,service,Time (min)\np,s,A,90", 1.5)]
    [InlineData("product,step,service,time [min/pc]\np,s,A,90", 1.5)]
    public void A_time_is_read_as_people_write_it(string routes, double hours) =>
        Assert.Equal(hours, Read(("routes", routes)).Products[0].Steps[0].Options[0].Offer.Time.Nominal);

    [Theory]
    [InlineData("2026-03-13 12:00")]
    [InlineData("2026/3/13 12:00:00.000")]
    [InlineData("13.03.2026 12:00")]
    [InlineData("13/03/2026 12:00")]
    [InlineData("3/13/26 12:00 PM")]
    [InlineData("\"Fri, Mar 13, 2026 12 pm\"")]
    [InlineData("13-Mar-26 12:00")]
    [InlineData("2026年3月13日 12:00")]
    [InlineData("2026-03-13T13:00+01:00")]
    [InlineData("46094.5")]
    [InlineData("276")]
    public void A_date_is_read_as_people_write_it(string due) =>
        Assert.Equal(11 * 24 + 12, Read(("settings", Dated), ("orders", $"id,product,due\no,p,{due}")).Orders[0].Due);

    [Theory]
    [InlineData("id,product,due\no,p,03/04/2026", "orders.csv:2:3", "cell C2", "--dates")]
    [InlineData("id,product,quantity\no,p,\"1,234\"", "orders.csv:2:3", "cell C2", "--decimal")]
    [InlineData("id;product;quantity\no;p;1.234", "orders.csv:2:3", "cell C2", "--decimal")]
    [InlineData("id,product,due\no,p,40000", "orders.csv:2:3", "cell C2", "--serials")]
    [InlineData("id,product,quantity\no,p,1,234", "orders.csv:2:4", "cell D2", "more values")]
    [InlineData("id,product,quantity\no,p,n/a", "orders.csv:2:3", "cell C2", "not a number")]
    [InlineData("id,product,late cost (€/day)\no,p,240", "orders.csv:1:3", "cell C1", "cannot be used")]
    [InlineData("", "orders.csv:1", "no header")]
    [InlineData("id,product,quantiy\no,p,1", "orders.csv:1:3", "cell C1", "Did you mean \"quantity\"")]
    [InlineData("id,product\no,p\n\nq,pp", "orders.csv:4:2", "cell B4", "no product")]
    [InlineData("id,product\n\"o,p\nq,p", "orders.csv:2", "quote", "not closed")]
    public void Doubt_and_faults_name_the_cell(string orders, params string[] parts)
    {
        var message = Assert.Throws<InputException>(() => Read(("settings", Dated), ("orders", orders))).Message;
        Assert.All(parts, part => Assert.Contains(part, message));
    }

    [Fact]
    public void A_setting_without_a_key_is_refused_as_such() =>
        Assert.Contains(
            "cell A2: the value has no key",
            Assert.Throws<InputException>(() => Read(("settings", "key,value\n,true"))).Message
        );

    [Fact]
    public void An_option_or_another_value_settles_doubt()
    {
        Assert.Equal(
            32 * 24,
            Read(("settings", Dated), ("orders", "id,product,due\no,p,03/04/2026\nq,p,25/04/2026")).Orders[0].Due
        );
        workspace.Write("orders.csv", "id;product;due;quantity;min quality\no;p;03/04/2026;1,234;95 %");
        var order = ScenarioFile
            .Read(workspace.Folder, new ReadOptions { DateOrder = DateOrder.Mdy, DecimalMark = DecimalMark.Point })
            .Orders[0];

        Assert.Equal((48, 1234, 0.95), (order.Due, order.Quantity, order.MinQuality));
    }

    [Theory]
    [InlineData("utf-16", "Fräse", null)]
    [InlineData("utf-16BE", "车床", null)]
    [InlineData("windows-1252", "Größe", null)]
    [InlineData("gb18030", "车床", null)]
    [InlineData("windows-1251", "Станок", "windows-1251")]
    [InlineData("windows-1250", "Łódź", "cp1250")]
    public void An_encoding_is_told_or_asked_for(string encoding, string id, string option)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        workspace.Write("routes.csv", Routes);
        File.WriteAllBytes(workspace.PathOf("orders.csv"), Encoding.GetEncoding(encoding).GetBytes($"id,product\r\n{id},p\r\n"));

        Assert.Equal(id, ScenarioFile.Read(workspace.Folder, new ReadOptions { Encoding = option }).Orders[0].Id);
        if (option is not null)
        {
            Assert.Matches(
                "orders.csv:2:1.*--encoding",
                Assert.Throws<InputException>(() => ScenarioFile.Read(workspace.Folder)).Message
            );
        }
    }

    [Fact]
    public void A_workbook_may_have_formulas_times_and_merged_cells()
    {
        using var book = new XLWorkbook();
        var routes = book.AddWorksheet("Routes ");
        var orders = book.AddWorksheet("ORDERS");
        routes
            .Cell("B3")
            .InsertData(
                new object[][]
                {
                    ["product", "step", "service", "time"],
                    [7, "cut", "A", TimeSpan.FromHours(25.5)],
                    [null, "bend", "A", 2],
                }
            );
        routes.Range("B4:B5").Merge().Style.NumberFormat.Format = "000";
        orders.Cell("A1").InsertData(new object[][] { ["id", "product", "quantity"], ["no", "007"] });
        orders.Cell("C2").FormulaA1 = "3*4";
        book.SaveAs(workspace.PathOf("book.xlsx"));
        var scenario = ScenarioFile.Read(workspace.PathOf("book.xlsx"));
        orders.Cell("C2").FormulaA1 = "1/0";
        book.SaveAs(workspace.PathOf("broken.xlsx"));

        Assert.Equal(("no", "007", 12), (scenario.Orders[0].Id, scenario.Orders[0].Product, scenario.Orders[0].Quantity));
        Assert.Equal([25.5, 2], scenario.Products[0].Steps.Select(step => step.Options[0].Offer.Time.Nominal));
        Assert.Contains(
            "cell C2",
            Assert.Throws<InputException>(() => ScenarioFile.Read(workspace.PathOf("broken.xlsx"))).Message
        );
    }

    [Fact]
    public void A_file_may_point_at_tables_but_a_text_may_not()
    {
        ScenarioOutput.Write(Shop.Shipped("starter").Scenario, workspace.PathOf("book.xlsx"), force: false);
        workspace.Write("mine.csv", "order,product,qty\nX,plate,5");
        const string Yaml =
            "start: 2026-03-02\ncalendars: book.xlsx\nservices: book.xlsx#Services\nproducts: book.xlsx\nlogistics: { routes: book.xlsx }\ndisruptions: book.xlsx\norders: mine.csv";
        var scenario = ScenarioFile.Read(workspace.Write("shop.yaml", Yaml), "orders[X].due=9");

        Assert.Equal(
            (4, 2, 1, 5, 9),
            (
                scenario.Services.Count,
                scenario.Products.Count,
                scenario.Disruptions.Outages.Count,
                scenario.Orders[0].Quantity,
                scenario.Orders[0].Due
            )
        );
        Assert.Contains("expected a list", Shop.Errors($"orders: {workspace.PathOf("mine.csv")}"));
    }

    [Fact]
    public void Loops_and_job_shops_that_are_too_large_are_refused()
    {
        var orders = string.Join(", ", Enumerable.Range(0, 21).Select(order => $"{{ id: o{order}, product: p }}"));

        Assert.Contains(
            "more than 200000 steps",
            Shop.Errors(
                $"services: [A]\nproducts: [{{ id: p, steps: [{{ id: s, repeat: 10000, on: \"A 1\" }}] }}]\norders: [{orders}]"
            )
        );
        Assert.Contains(
            "more than 1000000 numbers",
            Assert
                .Throws<InputException>(() =>
                    ScenarioFile.Parse("1 2\n400000" + string.Concat(Enumerable.Repeat(" 1 1 3", 400_000)), "wide.fjs")
                )
                .Message
        );
    }

    [Theory]
    [InlineData("shop.xlsx")]
    [InlineData("shop.yaml")]
    public async Task The_example_runs_and_its_results_have_a_work_list_for_each_service(string name)
    {
        await workspace.Run("init", workspace.PathOf(name));
        var run = await workspace.Run(
            "run",
            workspace.PathOf(name),
            "--replications",
            "20",
            "--workbook",
            "--json",
            "--out",
            workspace.PathOf("out")
        );
        using var book = new XLWorkbook(workspace.PathOf("out/results.xlsx"));

        Assert.Equal((0, 2), (run.Code, (await workspace.Run("init", workspace.PathOf(name))).Code));
        Assert.Equal(["A1", "A3"], book.Worksheet("press").Column(3).CellsUsed().Skip(1).Select(cell => cell.GetText()).Order());
        Assert.Equal(XLDataType.DateTime, book.Worksheet("promises").Cell("G2").DataType);
    }

    private Scenario Read(params (string Name, string Text)[] tables)
    {
        foreach (
            var (name, text) in (IEnumerable<(string, string)>)[("routes", Routes), ("orders", "id,product\no,p"), .. tables]
        )
        {
            workspace.Write(name + ".csv", text);
        }

        return ScenarioFile.Read(workspace.Folder);
    }
}
