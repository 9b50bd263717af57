namespace CMfgTwin.Tests;

/// <summary>Routes, orders and whole exports that have no mapping. Unless a case says otherwise, it makes 10 shafts.</summary>
public sealed class ExportRouteTests : IDisposable
{
    private const string Routes = "product,step,machine,time";

    private readonly Export export = new Export()
        .With("orders", "id,product,quantity|W1,shaft,10")
        .With("routes", Routes + "|shaft,turn,L1,1");

    public void Dispose() => export.Dispose();

    [Theory]
    [InlineData(
        Routes + "|shaft,turn,L,1|shaft,wash,W,0.5|shaft,grind,G,1|shaft,wash,W,0.5",
        "turn L, wash W, grind G, wash-2 W"
    )]
    [InlineData(Routes + "|shaft,wash,\"W1,W2\",1|shaft,grind,G,1|shaft,wash,W2,1", "wash W1 W2, grind G, wash-2 W2")]
    [InlineData(
        "part,sequence,operation,machine,time|shaft,30,grind,G,1|shaft,5,cut,S,1|shaft,20,turn,L,1",
        "cut S, turn L, grind G"
    )]
    [InlineData("part,Op No,Op Name,machine,time|shaft,0020,turn,L2,1|shaft,0010,turn,L1,1", "turn L1, turn-2 L2")]
    [InlineData("part,Operation No,machine,time|shaft,20,L,1|shaft,10,S,1|shaft,20,M,1", "10 S, 20 L M")]
    [InlineData("产品,工序号,设备,工时|shaft,20,L,1|shaft,10,S,1", "10 S, 20 L")]
    [InlineData("part,seq,step,machine,time|shaft,1,cut,S,1|shaft,2,cut,T,1|pin,3,cut,S,1", "cut S T")]
    [InlineData("part,Sequence,step,machine,time|shaft,0,cut,S,1|shaft,0,turn,L,1", "cut S, turn L")]
    [InlineData("part,machine,time|shaft,S,1|shaft,\"L1,L2\",1|shaft,S,1", "1 S, 2 L1 L2, 3 S")]
    [InlineData(Routes + ",status|shaft,cut,S,1,Complete|shaft,cut,T,1,Obsolete", "cut S")]
    [InlineData("Item,Oper Num,WC,Run Hours|shaft,20,G,1|shaft,10,S,1", "10 S, 20 G")]
    [InlineData(Routes + "|shaft,cut,\"Saw (1,5 m)\",1|shaft,小计,,1", "cut Saw (1,5 m)")]
    public void Steps_come_in_their_order_and_may_come_twice(string routes, string steps)
    {
        Assert.Equal(steps, StepsOf(routes));
        Assert.Empty(export.Warnings);
    }

    [Theory]
    [InlineData("shaft,30,G,1|shaft,10,S,1", "30 G, 10 S", "cell B2", "name the column sequence")]
    [InlineData("shaft,cut,S,1|shaft,turn,L,1|shaft,cut,T,1", "cut S T, turn L", "cell B4", "another way")]
    [InlineData("shaft,cut,S,1|shaft,cut,S,2", "cut S S", "cell C3", "done once")]
    [InlineData("shaft,turn,lathe,1|shaft,turn,operator,1", "turn lathe operator", "cell C3", "a column with")]
    [InlineData("SHAFT,cut,S,1|shaft,turn,L,1", "cut S, turn L", "cell A2", "counts as the product \"shaft\"")]
    [InlineData("shaft,cut,L1,1|shaft,turn,l1,1", "cut L1, turn L1", "cell C3", "counts as the service \"L1\"")]
    [InlineData("shaft,cut,Saw/Drill,1", "cut Saw/Drill", "cell C2", "one machine")]
    [InlineData("shaft,cut,\"Lathe, large\",1", "cut Lathe large", "cell C2", "several machines")]
    [InlineData("shaft,OP30,G,1|shaft,OP10,S,1", "OP30 G, OP10 S", "cell B2", "name the column sequence")]
    public void What_can_be_read_in_two_ways_gets_a_warning(string rows, string steps, params string[] warning)
    {
        Assert.Equal(steps, StepsOf($"{Routes}|{rows}"));
        export.AssertWarned(warning);
    }

    [Fact]
    public void Numbers_that_count_the_rows_make_no_step_of_an_option()
    {
        Assert.Equal("turn L1 L2, grind G", StepsOf($"序号,{Routes}|1,shaft,turn,L1,1|2,shaft,turn,L2,1|3,shaft,grind,G,1"));
        export.AssertWarned("cell A3", "its number differs");
    }

    [Fact]
    public void Steps_of_one_number_run_side_by_side()
    {
        // 10 h of cutting, then the longer of 20 h and 30 h, then 10 h.
        export.With("routes", "part,seq,step,machine,time|shaft,1,cut,S,1|shaft,2,a,A,2|shaft,2,b,B,3|shaft,3,pack,S,1");

        Assert.Equal(50, export.Makespan());
        export.AssertWarned("cell B4", "side by side");
    }

    [Theory]
    [InlineData("\"L1, L2\"")]
    [InlineData("L1;L2")]
    [InlineData("L1/L2")]
    [InlineData("L1，L2")]
    [InlineData("L1、L2")]
    [InlineData("[L1 L2]")]
    [InlineData("\"['L1', 'L2']\"")]
    [InlineData("L1 or L2")]
    public void A_cell_may_list_machines(string cell) => Assert.Equal("turn L1 L2", StepsOf($"{Routes}|shaft,turn,{cell},1"));

    [Theory]
    [InlineData("L1/L2")]
    [InlineData("a; b")]
    public void A_listed_service_is_never_taken_apart(string id)
    {
        export.With("services", $"id,provider|{id},plant");
        Assert.Equal($"turn {id}", StepsOf($"{Routes}|shaft,turn,{id},1"));
    }

    // Two orders of ten pieces. The booth takes 1 h for each, and the second order's drying ends 6 h after its painting.
    [Theory]
    [InlineData("shaft,paint,booth,0.1,|shaft,dry,,,6", 8)]
    [InlineData("shaft,paint,booth,0.1,|shaft,dry,-,0,4|shaft,cool,,,2", 8)]
    [InlineData("shaft,paint,booth,0.1,|shaft,dry,,0.6,", 8)]
    [InlineData("shaft,thaw,,,6|shaft,paint,booth,0.1,", 8)]
    public void A_step_without_a_machine_takes_time_and_holds_nothing(string rows, double hours)
    {
        export.With("orders", "id,product,quantity|W1,shaft,10|W2,shaft,10").With("routes", $"{Routes},fixed_time|{rows}");

        Assert.Equal(hours, export.Makespan(), 6);
        export.AssertWarned("names no machine");
    }

    [Fact]
    public void A_column_says_that_a_person_is_needed_beside_the_machine()
    {
        // Two lathes, but one operator: 10 h and 10 h.
        export
            .With("orders", "id,product,quantity|W1,shaft,10|W2,shaft,10")
            .With("routes", Routes + ",Resource type|shaft,turn,setter 1,1,Labor|shaft,turn,\"L1, L2\",1,Machine");

        Assert.Equal(20, export.Makespan());
    }

    [Theory]
    [InlineData("time,per|shaft,turn,L1,30,100", 3)]
    [InlineData("Cycle (min),Cavities|shaft,turn,L1,24,4", 1)]
    [InlineData("Total hours|shaft,turn,L1,7", 7)]
    [InlineData("Setup|shaft,turn,L1,7", 7)]
    public void A_time_may_be_for_several_pieces_or_for_all(string rest, double hours) =>
        Assert.Equal(hours, export.With("routes", "product,step,machine," + rest).Makespan(), 6);

    [Theory]
    [InlineData("speed (pcs/h)|L1,2|L2,5", "product,step,machine|shaft,turn,L1;L2", 2)]
    [InlineData("capacity (pcs/min)|L1,0.5", "product,step,machine,pieces|shaft,turn,L1,3", 1)]
    [InlineData("speed|L1,2", Routes + "|shaft,turn,L1,1", 5)]
    [InlineData("Efficiency|L1,80", Routes + "|shaft,turn,L1,1", 12.5)]
    [InlineData("speed|L1,3000", Routes + "|shaft,turn,L1,1", 10)]
    public void A_machine_may_have_a_speed(string machines, string routes, double hours) =>
        Assert.Equal(hours, export.With("machines", "machine," + machines).With("routes", routes).Makespan(), 6);

    [Theory]
    [InlineData("Closed")]
    [InlineData("cancelled")]
    [InlineData("REL TECO")]
    [InlineData("已完工")]
    public void An_order_that_is_over_is_left_out_with_all_that_names_it(string status)
    {
        export
            .With("orders", $"id,product,quantity,status,after|W1,gone,x,{status},|W2,shaft,5,Open,W1")
            .With("finished", "order,step,machine|W1,turn,L1");

        Assert.Equal(5, export.Makespan());
        export.AssertNoted("cell D2", "left out");
    }

    [Theory]
    [InlineData("quantity,status|W1,shaft,5,On hold", 5, "cell D2", "\"On hold\" counts as open")]
    [InlineData("quantity,status|W1,shaft,5,Partially completed", 5, "cell D2", "from its beginning")]
    [InlineData("quantity|W1,shaft,500|W2,shaft,", 501, "cell C3", "one piece")]
    [InlineData("quantity,status|W1,shaft,5,25% complete|W2,shaft,9,100% complete", 5, "cell D2", "from its beginning")]
    public void An_order_in_doubt_is_planned_with_a_warning(string rest, double hours, params string[] warning)
    {
        Assert.Equal(hours, export.With("orders", "id,product," + rest).Makespan());
        export.AssertWarned(warning);
    }

    [Fact]
    public void Operations_may_name_both_their_order_and_its_product()
    {
        // W1 has two steps of 10 h, and W2 only one.
        export
            .With("orders", "id,product,quantity|W1,shaft,10|W2,shaft,10")
            .With("routes", "Work order,Item,Operation,Machine,Time|W1,shaft,turn,L1,1|W1,shaft,mill,L1,1|W2,shaft,turn,L1,1");

        Assert.Equal(30, export.Makespan());
    }

    // Changing from a to b takes 1 h, and from b to a 4 h. Each of the two orders takes 1 h.
    [Theory]
    [InlineData("setups", ",a,b|a,,1|b,4,")]
    [InlineData("Changeover matrix", "Changeovers|from/to (min),a,b|a,0,60|b,240,0")]
    [InlineData("换型时间", "to\\from,a,b|a,-,4|b,1,-")]
    [InlineData("setups", "machine,from,a,b|L1,a,,1|,b,4,")]
    [InlineData("changeovers", "From item,To item,Minutes|a,b,60|b,a,240")]
    public void Set_ups_may_be_a_matrix_of_products(string name, string lines)
    {
        export.With("orders", "id,product|W1,a|W2,b").With("routes", Routes + "|a,turn,L1,1|b,turn,L1,1").With(name, lines);

        var setups = export.Read().Services[0].Setups.Select(setup => (setup.From, setup.To, setup.Time.Nominal));
        Assert.Equal([("a", "b", 1), ("b", "a", 4)], setups.Order());
        Assert.Equal(3, export.Makespan());
    }

    [Fact]
    public void A_closed_orders_step_on_a_machine_with_set_ups_gets_a_warning()
    {
        export
            .With("orders", "id,product,status|W1,a,closed|W2,b,open")
            .With("routes", Routes + "|a,turn,L1,1|b,turn,L1,1")
            .With("setups", ",a,b|a,,1|b,4,")
            .With("finished", "order,step,machine|W1,turn,L1")
            .Read();

        export.AssertWarned("finished.csv:2:3", "its first set-up may be wrong");
    }

    [Fact]
    public void A_matrix_may_forbid_a_change_and_names_its_cells()
    {
        export.With("orders", "id,product|W1,a|W2,b").With("routes", Routes + "|a,turn,L1,1|b,turn,L1,1");

        Assert.Equal(6, export.With("setups", ",a,b|a,-1,-1|b,4,-1").Makespan());
        Assert.Contains("setups.csv:3:2", export.With("setups", ",a,b|a,,1|b,long,").Errors());
    }

    [Theory]
    [InlineData("16:00,20:00", 5 * 24 + 16, 5 * 24 + 20)]
    [InlineData("22:00,06:00", 5 * 24 + 22, 6 * 24 + 6)]
    public void A_shift_with_a_date_holds_on_that_day_alone(string hours, double from, double to)
    {
        export.Dated().With("shifts", $"name,days,date,start,end|day,mon-fri,,08:00,16:00|day,,2026-03-07,{hours}");

        var calendar = export.Read().Calendars[0];
        Assert.Equal((1, new Stretch(from, to)), (calendar.Shifts.Count, Assert.Single(calendar.Extra)));
    }

    [Theory]
    [InlineData("班次,星期,开始时间,结束时间|day,周一至周五,08:00,16:00")]
    [InlineData("Schicht,Tage,von,bis|day,Mo – Fr,08:00,16:00")]
    [InlineData("Shift,Weekday,Start time,End time|day,Weekdays,08:00,16:00")]
    public void The_days_of_a_shift_have_their_usual_names(string shifts) =>
        Assert.Equal([1, 2, 3, 4, 5], export.With("shifts", shifts).Read().Calendars[0].Shifts[0].Days.Select(day => (int)day));

    [Fact]
    public void Dates_without_a_start_are_refused_once_and_a_setting_mends_them()
    {
        export.With("orders", "id,product,due|W1,shaft,2026-03-03|W2,shaft,2026-03-04");

        Assert.Contains("--set start=", Assert.Single(export.Errors().Split('\n')));
        Assert.Equal(48, export.Read("", "start=2026-03-02").Orders[1].Due);
    }

    [Fact]
    public void A_setting_of_the_unit_counts_for_the_cells() =>
        Assert.Equal(
            90,
            export
                .With("routes", Routes + "|shaft,turn,L1,1.5 h")
                .Read("", "units.time=min")
                .Products[0]
                .Steps[0]
                .Options[0]
                .Offer.Time.Nominal
        );

    /// <summary>As in "cut S, turn L1 L2": each step of the first order with its machines.</summary>
    private string StepsOf(string routes)
    {
        var scenario = export.With("routes", routes).Read();
        var steps = scenario.StepsOf(scenario.Orders[0]);
        return string.Join(
            ", ",
            steps.Select(step => string.Join(' ', step.Options.Select(option => option.Service).Prepend(step.Id)))
        );
    }
}
