namespace CMfgTwin.Tests;

/// <summary>Headings, units and cells as ERP systems write them.</summary>
public sealed class ExportColumnTests : IDisposable
{
    private readonly Export export = new Export()
        .With("orders", "id,product,quantity|W1,shaft,10")
        .With("routes", "product,step,machine,time|shaft,turn,L1,1");

    public void Dispose() => export.Dispose();

    [Theory]
    [InlineData("Order No,Part No,Order Qty,Due Date")]
    [InlineData("WorkOrderID,ItemCode,OrderQuantity,DueDate")]
    [InlineData("wo_number,sku,planned_qty,delivery_date")]
    [InlineData("Job,Material,Qty (pcs),Promised date")]
    [InlineData("Auftrag,Artikel,Menge,Liefertermin")]
    [InlineData("订单号,产品,数量,交期")]
    [InlineData("生产订单编号,物料编码,计划数量（件）,交货日期")]
    public void The_usual_words_for_an_order_are_understood(string header)
    {
        var order = export.With("orders", $"{header}|W1,shaft,500,40").Read().Orders[0];

        Assert.Equal(("W1", "shaft", 500, 40), (order.Id, order.Product, order.Quantity, order.Due));
        Assert.Empty(export.Warnings);
        export.AssertNoted("orders.csv: read", " as ");
    }

    // Each case is 10 pieces of 45 minutes, and most have a set-up of 30: 7.5 h or 8 h.
    [Theory]
    [InlineData("Item,Operation,Work Center,Processing Time|shaft,turn,L1,0.75", 7.5)]
    [InlineData("Product,Operation,Machine,Time,SetupTime|shaft,turn,L1,0.75,0.5", 8)]
    [InlineData("item_no,op,machine_id,run_time_min,setup_minutes|shaft,turn,L1,45,30", 8)]
    [InlineData("Item,Op,Machine,CycleTimeSec,SetupHrs|shaft,turn,L1,2700,0.5", 8)]
    [InlineData("Item,Op,Machine,Minutes per piece|shaft,turn,L1,45", 7.5)]
    [InlineData("Item,Op,Machine,Machine hours|shaft,turn,L1,0.75", 7.5)]
    [InlineData("Item,Op,Machine,Run (h/100 pcs)|shaft,turn,L1,75", 7.5)]
    [InlineData("Item,Op,Machine,Hours per 100|shaft,turn,L1,75", 7.5)]
    [InlineData("Item,Op,Machine,time_min,time_max|shaft,turn,L1,0.5,1", 7.5)]
    [InlineData("产品,工序,设备,单件工时（分钟）,准备时间/小时|shaft,车,L1,45,0.5", 8)]
    [InlineData("product,step,machine,time,unit|shaft,turn,L1,45,MIN", 7.5)]
    [InlineData("product,step,machine,setup,time,UoM|shaft,turn,L1,30,45,min", 8)]
    [InlineData("product,step,machine,setup,Unit,time,Unit|shaft,turn,L1,0.5,H,45,MIN", 8)]
    [InlineData("product,step,machine,time,setup,Setup unit,Time unit|shaft,turn,L1,2700,30,min,s", 8)]
    [InlineData("product,step,machine,time,setup|,,,min,[h]|shaft,turn,L1,45,0.5", 8)]
    [InlineData("product,step,machine,cycle time (min)|shaft,turn,L1,45:00", 7.5)]
    [InlineData("product,step,machine,time (mm:ss)|shaft,turn,L1,45:00", 7.5)]
    [InlineData("product,step,machine,time (min)|shaft,turn,L1,0:45", 0.125)]
    [InlineData("Material,Operation,Work center,Setup (min),Machine (min),Base Quantity|shaft,0010,L1,30,4500,100", 8)]
    [InlineData("Material,Operation,Work center,Setup,Unit,Machine,Unit|shaft,0010,L1,0.5,H,45,MIN", 8)]
    [InlineData("Item,Op,Machine,Setup Std,Run Std,Fmt|shaft,turn,L1,30,45,min", 8)]
    [InlineData("Item,Op,WC,Setup Time,Run Time,Setup Time Unit of Meas. Code,Run Time UoM|shaft,a,L1,0.5,45,HOURS,MINUTES", 8)]
    [InlineData("Item,Op,Machine,time per piece (s),Minutes setup|shaft,turn,L1,2700,30", 8)]
    [InlineData("Item,Op,Machine,Run Rate (Min/Unit)|shaft,turn,L1,45", 7.5)]
    [InlineData("Item,Op,Machine,Time (h/lot)|shaft,turn,L1,7.5", 7.5)]
    [InlineData("产品,工序,设备,工时(小时/千件)|shaft,车,L1,750", 7.5)]
    [InlineData("Routing (all times in minutes)|product,step,machine,time,setup|shaft,turn,L1,45,30", 8)]
    [InlineData("单位：分钟|产品,工序,设备,工时|shaft,车,L1,45", 7.5)]
    public void A_time_is_read_in_its_unit(string routes, double hours)
    {
        Assert.Equal(hours, export.With("routes", routes).Makespan(), 6);
        Assert.Empty(export.Warnings);
    }

    // 10 pieces at 30 an hour.
    [Theory]
    [InlineData("rate (pcs/min)", "0.5")]
    [InlineData("Pcs per hour", "30")]
    [InlineData("UPH", "30")]
    [InlineData("LineSpeed (m/min)", "0.5")]
    [InlineData("速度（件/小时）", "30")]
    public void A_speed_is_read_in_its_unit(string heading, string value) =>
        Assert.Equal(1.0 / 3, export.With("routes", $"product,step,machine,{heading}|shaft,turn,L1,{value}").Makespan(), 6);

    [Theory]
    [InlineData("time,unit|shaft,turn,L1,45,MIN|shaft,grind,L1,1,shifts", "cell E3", "\"shifts\" cannot be used")]
    [InlineData("time,unit|shaft,turn,L1,45,pcs/h", "cell E2", "\"pcs/h\" cannot be used")]
    [InlineData("time,setup (min/100)|shaft,turn,L1,1,45", "cell E1", "cannot be used")]
    public void A_unit_that_does_not_fit_is_refused(string rest, params string[] parts) =>
        Assert.All(parts, part => Assert.Contains(part, export.With("routes", "product,step,machine," + rest).Errors()));

    [Theory]
    [InlineData("orders", "id,product,ipgm|W1,shaft,500", "cell C1", "a quantity", "Each order counts as one piece")]
    [InlineData("orders", "id,product,qty,Open qty|W1,shaft,10,4", "\"Open qty\"", "taken from \"qty\" alone")]
    [InlineData("orders", "id,product,qty,납기|W1,shaft,10,2026-03-05", "a date", "No order has a due date")]
    [InlineData("orders", "id,product,qty,UoM|W1,shaft,10,kg", "cell D1", "a unit")]
    [InlineData("orders", "id,product,qty,Closed|W1,shaft,10,yes", "cell D1", "a status")]
    [InlineData("orders", "id,product,qty,Priority|W1,shaft,10,1", "All orders count alike")]
    [InlineData("routes", "product,step,machine,time,Queue hrs|shaft,turn,L1,1,8", "cell E1", "a time")]
    [InlineData("routes", "product,step,machine,time,unit|shaft,turn,L1,1,h|shaft,mill,L1,1,", "cell E3", "unit is missing")]
    [InlineData("routes", "product,step,machine,time (min)|shaft,turn,L1,1:30:00", "cell D2", "counts as hours")]
    [InlineData("machines", "machine,capacity|L1,16", "cell B1", "so many machines")]
    [InlineData("orders", "id,product,qty,Qty Completed|W1,shaft,10,4", "what is done", "still to make")]
    [InlineData("orders", "id,product,qty,作废|W1,shaft,10,是", "a status")]
    [InlineData("routes", "product,step,machine,time,S/U|shaft,turn,L1,1,8", "cell E1", "a time")]
    [InlineData("routes", "product,step,machine,time,Basis|shaft,turn,L1,1,Lot", "cell E1", "for one piece")]
    [InlineData("routes", "product,step,machine,Setup (min),Run|shaft,turn,L1,30,2", "cell E1", "others are in min")]
    [InlineData("routes", "product,step,machine,Setup|shaft,turn,L1,30", "cell D1", "takes only this")]
    [InlineData("routes", "order,step,machine,Planned Hours|W1,turn,L1,5", "cell D1", "lot_time")]
    [InlineData("Rush orders", "id,product|W9,shaft", "Its orders are not planned")]
    public void What_looks_as_if_it_mattered_gets_a_warning(string table, string lines, params string[] parts)
    {
        export.With(table, lines).Read();
        export.AssertWarned(parts);
    }

    [Theory]
    [InlineData("capacity (hours)")]
    [InlineData("Capacity [h/day]")]
    [InlineData("capacity_hours")]
    [InlineData("capacity|,h")]
    public void Hours_of_capacity_are_no_machines(string heading)
    {
        export
            .With("orders", "id,product,quantity|W1,shaft,10|W2,shaft,10|W3,shaft,10")
            .With("machines", $"machine,{heading}|L1,16");

        Assert.Equal(30, export.Makespan());
        export.AssertWarned("cell B1", "Each row counts as one machine");
    }

    [Fact]
    public void Columns_without_a_bearing_get_no_warning()
    {
        export.With("orders", "id,product,qty,Customer,Finish,UoM,Width|W1,shaft,10 pcs,Invented Ltd,matt,EA,120");

        Assert.Equal(10, export.Makespan());
        Assert.Empty(export.Warnings);
        export.AssertNoted("not used: Customer, Finish, UoM, Width");
    }

    [Theory]
    [InlineData("Total,,10")]
    [InlineData(",Grand total:,10")]
    [InlineData("合计,,10")]
    public void A_row_of_totals_is_passed_over(string row)
    {
        Assert.Equal(10, export.With("orders", $"id,product,quantity|W1,shaft,5|W2,shaft,5|{row}").Makespan());
        export.AssertNoted("orders.csv:4", "totals");
    }

    [Fact]
    public void An_order_may_be_called_total() =>
        Assert.Equal("Total", export.With("orders", "id,product|Total,shaft").Read().Orders[0].Id);

    [Theory]
    [InlineData("9999-12-31")]
    [InlineData("31.12.9999")]
    [InlineData("12/31/9999 12:00:00 AM")]
    [InlineData("99991231")]
    [InlineData("2958465")]
    [InlineData("0000-00-00")]
    [InlineData("1900-01-01 00:00:00")]
    public void The_ends_of_a_calendar_mean_no_date(string due)
    {
        Assert.Null(export.Dated().With("orders", $"id,product,due|W1,shaft,{due}").Read().Orders[0].Due);
        export.AssertNoted("counts as no date");
    }

    [Theory]
    [InlineData("done (%)|W1,turn,L1,20", "cell D1")]
    [InlineData("done|W1,turn,L1,20%", "cell D2")]
    public void What_is_done_counts_in_pieces_alone(string rest, string cell) =>
        Assert.Contains(
            $"{cell}: this must be the number of pieces",
            export.With("running", "order,step,machine," + rest).Errors()
        );

    [Fact]
    public void Pieces_done_beside_an_open_quantity_get_a_warning()
    {
        export.With("orders", "id,product,Open qty|W1,shaft,10").With("running", "order,step,machine,pieces done|W1,turn,L1,4");

        Assert.Equal(6, export.Makespan());
        export.AssertWarned("running.csv:1:4", "Open qty");
    }

    [Theory]
    [InlineData("Time (s/pc),Cavities|shaft,turn,L1,2700,4")]
    [InlineData("单件工时(秒),模穴数|shaft,turn,L1,2700,4")]
    [InlineData("Hours per 100,Base Quantity|shaft,turn,L1,75,100")]
    public void A_heading_that_says_what_its_times_are_for_is_believed(string rest)
    {
        Assert.Equal(7.5, export.With("routes", "product,step,machine," + rest).Makespan(), 6);
        export.AssertWarned("cell E1", "what the times are for");
    }

    [Theory]
    [InlineData("数量(万件)|W1,shaft,5", "cell C1")]
    [InlineData("Qty (kpcs)|W1,shaft,5", "cell C1")]
    [InlineData("due|W1,shaft,260305", "many years ahead")]
    public void A_figure_that_would_be_far_off_is_refused(string rest, string message) =>
        Assert.Contains(message, export.Dated().With("orders", "id,product," + rest).Errors());

    [Fact]
    public void Yields_above_one_are_percentages() =>
        Assert.Equal(12.5, export.With("routes", "product,step,machine,time,yield|shaft,turn,L1,1,80").Makespan());
}
