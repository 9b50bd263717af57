namespace CMfgTwin.Tests;

public sealed class RouteFileTests : IDisposable
{
    private const string Log = "order,step,machine,start,end\nW1,wash,M,2026-03-02T06:00+01:00,2026-03-02T08:00+01:00";

    private readonly LogReading reading = new();

    public void Dispose() => reading.Dispose();

    [Theory]
    [InlineData("order,step\nW1,wash\nW2,pack\nW1,paint\nW1,paint\nW1,wash")]
    [InlineData("order,step,status\nW1,wash,S\nW1,paint,B\nW1,paint,\nW1,wash,down")]
    [InlineData("order,step\nW1,Wash.\nW1,paint\nW1,paint\nW1,ｗａｓｈ")]
    [InlineData("Routing\nWork order;Op no;Operation\nW1;100;wash\nW1;9;wash\nW1;20;paint\nW1;30;paint\nW1;30;paint")]
    [InlineData("工单编号,工序号,工序名称\nW1,4,wash\nW1,3,paint\nW1,2,paint\nW1,1,wash")]
    public void Steps_come_in_the_order_of_their_rows_or_numbers(string text) =>
        Assert.Equal(["wash", "paint", "paint", "wash"], Read(text)["W1"].Steps);

    [Fact]
    public void Terms_are_read_on_the_logs_clock_and_a_due_day_lasts_to_its_end()
    {
        var routes = Read(
            """
            order,step,Release date,Due date,Qty,Item
            W1,wash,2026-03-02,2026-03-05,12,shaft
            W1,paint,,,,
            W2,wash,,2026-03-05 14:00,,
            W3,wash,,9999-12-31,,
            """
        );

        Assert.Equal((2, 12, "shaft"), (routes["W1"].Line, routes["W1"].Quantity, routes["W1"].Product));
        Assert.Equal(LogReading.Utc("2026-03-01T23:00"), routes["W1"].Release);
        Assert.Equal(
            [LogReading.Utc("2026-03-05T23:00"), LogReading.Utc("2026-03-05T13:00"), null],
            routes.Values.Select(route => route.Due)
        );
    }

    [Fact]
    public void A_log_gives_its_own_routes_and_its_ends_are_no_due_dates()
    {
        var route = Read(
            """
            order,product,step,service,start,finish,quantity,type
            W1,shaft,paint,B,2026-03-02T09:00,2026-03-02T10:00,5,production
            W1,shaft,dry,D,2026-03-02T05:00,2026-03-02T06:00,5,setup
            W1,shaft,wash,M,2026-03-02T06:00,2026-03-02T07:00,5,production
            ,,,M,2026-03-02T07:00,2026-03-02T08:00,,breakdown
            W1,shaft,wash,M,2026-03-02T08:00,2026-03-02T09:00,5,production
            W1,shaft,wash,M,2026-03-02T10:00,2026-03-02T11:00,5,production
            """
        )["W1"];

        Assert.Equal(["wash", "paint", "wash"], route.Steps);
        Assert.Null(route.Due);
    }

    [Fact]
    public void A_log_with_days_and_times_apart_is_a_log_too()
    {
        var route = Read(
            """
            order,step,machine,start date,start time,end time,end date
            W1,turn,L,2026-03-02,06:00,14:00,2026-03-02
            W1,turn,L,2026-03-03,06:00,10:00,2026-03-03
            """
        )["W1"];

        Assert.Equal(("turn", null), (Assert.Single(route.Steps), route.Due));
    }

    [Fact]
    public void Steps_of_a_log_that_overlap_come_once() =>
        Assert.Equal(
            ["turn", "grind"],
            Read(
                """
                order,step,machine,start,end
                W1,turn,L,2026-03-02T06:00,2026-03-02T14:00
                W1,grind,G,2026-03-02T10:00,2026-03-02T14:00
                W1,turn,L,2026-03-03T06:00,2026-03-03T10:00
                W1,grind,G,2026-03-03T07:00,2026-03-03T14:00
                """
            )["W1"].Steps
        );

    [Theory]
    [InlineData("order,what\nW1,wash", "no column gives the step.*order, what")]
    [InlineData("order,step", "there are no routes")]
    [InlineData("order,step\nW1,wash\n,paint", "cell A3: the cell is empty")]
    [InlineData("order,step,sequence\nW1,wash,1\nW1,paint,1", "cell C3: \"wash\" on line 2 has this number too")]
    [InlineData("order,step,sequence\nW1,wash,first", "cell C2: \"first\" is not a number")]
    [InlineData("order,step,due\nW1,wash,12", "cell C2: \"12\" is not a date")]
    [InlineData("order,step,quantity\nW1,wash,0", "cell C2: \"0\" must be above 0")]
    [InlineData("order,step,product\nW1,wash,a\nW1,paint,b", "cell C3: an earlier row")]
    public void An_error_names_its_cell(string text, string error) =>
        Assert.Matches(error, Assert.Throws<InputException>(() => Read(text)).Message);

    private IReadOnlyDictionary<string, PlannedRoute> Read(string text)
    {
        var (file, _) = reading.Open(reading.Write("log.csv", Log));
        var path = reading.Write("routes.csv.gz", LogReading.Gzip(text));
        return new RouteFile(path, reading.Options, file).Read(CancellationToken.None).ByOrder;
    }
}
