using ClosedXML.Excel;

namespace CMfgTwin.Tests;

/// <summary>A scenario file that says under "tables" where its rows are.</summary>
public sealed class MappingTests : IDisposable
{
    private const string Orders = "orders: { file: wo.csv, columns: { id: A, product: B, quantity: C } }";
    private const string Routes = "routes: { file: rt.csv, columns: { product: P, step: S, service: M, time: T } }";

    private readonly Export export = new Export().With("wo", "A,B,C|W1,shaft,10").With("rt", "P,S,M,T|shaft,turn,L1,2");

    public void Dispose() => export.Dispose();

    [Fact]
    public void Columns_where_join_sequence_and_per_work_together()
    {
        using (var book = new XLWorkbook())
        {
            object[][] rows =
            [
                ["Open orders"],
                ["Order no", "Item", "Qty", "Open qty", "Finish", "Status"],
                ["W1", "shaft", 100, 40, new DateTime(2026, 3, 3, 6, 0, 0), "Released"],
                ["W2", "shaft", 100, 100, null, "planned"],
            ];
            book.AddWorksheet("Other");
            book.AddWorksheet("Work orders").Cell("A1").InsertData(rows);
            book.SaveAs(export.Workspace.PathOf("export.xlsx"));
        }

        export
            .With("routing", "item,seq,process|shaft,20,grind|shaft,10,turn|pin,10,turn")
            .With(
                "speeds",
                "item;process;machine;Cycle (min);Pieces per cycle|shaft;turn;L1;6;4|shaft;turn;L2;9;4|shaft;grind;G;3;1"
            );
        var scenario = Read(
            """
            orders:
              file: export.xlsx#Work orders
              columns: { id: Order no, product: Item, quantity: Open qty, due: Finish }
              where: { Status: [open, released] }
            routes:
              file: routing.csv
              join: [{ file: speeds.csv, on: [item, process] }]
              columns: { product: item, step: process, sequence: seq, service: machine, time: Cycle (min), per: Pieces per cycle }
            """,
            "start: 2026-03-02T06:00"
        );

        // 40 pieces: ten cycles of 6 minutes on L1, then forty of 3.
        Assert.Equal(("W1", 40, 24), (scenario.Orders.Single().Id, scenario.Orders[0].Quantity, scenario.Orders[0].Due));
        Assert.Equal(["turn", "grind"], scenario.Products.Single().Steps.Select(step => step.Id));
        Assert.Equal(1 + 2, export.Makespan("shop.yaml"), 6);
        export.AssertNoted("where leaves out 1 of 2 rows", "\"planned\"");
        export.AssertNoted("1 of 3 rows had no partner in", "speeds.csv");
        Assert.Empty(export.Warnings);
    }

    [Theory]
    [InlineData("units: { time: min }", "P,S,M,T|shaft,turn,L1,30", 5)]
    [InlineData("values: { fixed_time: 30 min }", "P,S,M,T|shaft,turn,L1,2", 20.5)]
    [InlineData("values: { per: 4 }", "P,S,M,T|shaft,turn,L1,2", 5)]
    [InlineData("decimal: comma", "P;S;M;T|shaft;turn;L1;1,250", 12.5)]
    [InlineData("ignore: Setup", "P,S,M,T,Setup|shaft,turn,L1,2,9", 20)]
    [InlineData("all_products: false", "P,S,M,T,Setup|shaft,turn,L1,2,9|pin,turn,L1,broken,", 29)]
    [InlineData("where: { V: { not: [old] } }", "P,S,M,T,V|,,,min,|shaft,turn,L1,6,Old|shaft,turn,L1,30,", 5)]
    [InlineData("fill_down: V, where: { V: 2 }", "P,S,M,T,V|shaft,turn,L1,9,1|shaft,turn,L1,1,2|shaft,mill,L1,1,", 20)]
    public void A_mapping_says_what_the_file_does_not(string keys, string routes, double hours)
    {
        export.With("rt", routes);
        Read($"{Orders}\n{Routes[..^1]}, {keys} }}");

        Assert.Equal(hours, export.Makespan("shop.yaml"), 6);
        Assert.Empty(export.Warnings);
    }

    [Theory]
    [InlineData("orders: { file: wo.csv, columns: { id: A, product: Bee } }", "shop.yaml:3:54", "no column \"Bee\"", "A, B, C")]
    [InlineData("orders: { file: wo.csv, columns: { id: A, quantiy: C } }", "shop.yaml:3:45", "Did you mean \"quantity\"")]
    [InlineData("orders: { file: wo.csv, colums: { id: A } }", "shop.yaml:3:27", "Did you mean \"columns\"")]
    [InlineData("orders: { columns: { id: A } }", "tables.orders.file", "missing")]
    [InlineData("order: wo.csv", "shop.yaml:3:3", "Did you mean \"orders\"")]
    [InlineData("orders: wa.csv", "no such file", "wo.csv")]
    [InlineData("orders: { file: wo.csv, columns: { id: A, product: B, quantity: A } }", "wo.csv:2:1", "cell A2", "not a number")]
    [InlineData("orders: { file: wo.csv, join: { file: rt.csv, on: B } }", "no column \"B\"", "rt.csv")]
    [InlineData("orders: { file: wo.csv, columns: { id: A, product: B }, units: { due: d } }", "no column is read as due")]
    public void What_is_wrong_is_named_in_the_mapping_or_in_its_cell(string orders, params string[] parts)
    {
        var message = Assert.Throws<InputException>(() => Read($"{orders}\n{Routes}")).Message;
        Assert.All(parts, part => Assert.Contains(part, message));
    }

    [Fact]
    public void A_joined_cell_is_located_in_its_own_file()
    {
        export.With("rt", "P,S|shaft,turn").With("times", "Item,M,T|pin,L1,1|SHAFT,L1,slow");

        var errors = Assert.Throws<InputException>(() =>
            Read($"{Orders}\n{Routes[..^1]}, join: {{ file: times.csv, on: P = Item }} }}")
        );
        Assert.Contains("times.csv:3:3: time: cell C3", errors.Message);
    }

    [Fact]
    public void A_step_that_a_join_leaves_without_a_time_gets_a_warning()
    {
        export.With("rt", "P,S|shaft,turn|shaft,slit").With("times", "P,S,M,T|shaft,turn,L1,2");
        Read($"{Orders}\n{Routes[..^1]}, join: {{ file: times.csv, on: [P, S] }} }}");

        Assert.Equal(20, export.Makespan("shop.yaml"));
        export.AssertWarned("rt.csv:3:2", "left out of its route");
    }

    [Theory]
    [InlineData("routes: { file: all.csv, columns: { order: A, product: B, quantity: C, step: S, service: M, time: T } }")]
    [InlineData("orders: { file: all.csv, columns: { id: A, product: B, quantity: C, step: S, service: M, time: T } }")]
    [InlineData(
        "orders: { file: all.csv, columns: { id: A, product: B, quantity: C } }\n"
            + "routes: { file: all.csv, columns: { order: A, step: S, service: M, time: T } }"
    )]
    public void A_flat_sheet_is_mapped_as_orders_as_routes_or_as_both(string tables)
    {
        export.With("all", "A,B,C,S,M,T|W1,shaft,5,turn,L1,1|W1,shaft,5,grind,G1,2");

        Assert.Equal("shaft", Read(tables).Orders.Single().Product);
        Assert.Equal(15, export.Makespan("shop.yaml"));
        Assert.Empty(export.Warnings);
    }

    [Fact]
    public void Machines_get_their_shifts_from_the_mapping_unless_they_have_their_own()
    {
        export.With("rt", "P,S,M,T|shaft,turn,L1,1|shaft,mill,L2,1");
        var scenario = Read(
            $"{Orders}\n{Routes}\nservices: {{ values: {{ calendar: days }} }}",
            "services: [{ id: L2, calendar: nights }]\n"
                + "calendars: [{ id: days, shifts: [{ from: '06:00', to: '14:00' }] }, "
                + "{ id: nights, shifts: [{ from: '22:00', to: '06:00' }] }]"
        );

        Assert.Equal([("L2", "nights"), ("L1", "days")], scenario.Services.Select(service => (service.Id, service.Calendar)));
    }

    [Fact]
    public void Settings_may_name_another_file_and_add_an_order_for_any_product()
    {
        export.With("rt", "P,S,M,T|shaft,turn,L1,1|pin,turn,L1,1|bolt,turn,L1,1").With("tuesday", "A,B,C|W7,shaft,1");
        Read($"{Orders}\n{Routes}");

        var scenario = export.Read("shop.yaml", "tables.orders.file=tuesday.csv", "orders[1]={ id: new, product: pin }");
        Assert.Equal(["W7", "new"], scenario.Orders.Select(order => order.Id));
        Assert.Equal(["shaft", "pin"], scenario.Products.Select(product => product.Id));
    }

    [Fact]
    public void Bookings_of_orders_that_are_gone_are_passed_over()
    {
        export.With("done", "order,step,machine|W0,turn,L1|W1,turn,L1");

        Assert.Equal("W1", Read($"{Orders}\n{Routes}\nfinished: done.csv", "state: { now: 30 }").State.Finished.Single().Order);
        export.AssertWarned("done.csv:2:1", "\"W0\" is not among the orders");
    }

    [Fact]
    public void A_text_opens_no_table() =>
        Assert.Contains("only a scenario that is read from", Shop.Errors("tables: { orders: wo.csv }"));

    [Fact]
    public void Every_table_can_be_mapped() =>
        Assert.Equal(TableKind.All.Select(kind => kind.Name), MappingShapes.Tables.Keys.Select(key => key.Name));

    private Scenario Read(string tables, string rest = "name: shop")
    {
        var text = $"{rest}\ntables:\n  {tables.ReplaceLineEndings("\n  ")}";
        File.WriteAllText(export.Workspace.PathOf("shop.yaml"), text);
        return export.Read("shop.yaml");
    }
}
