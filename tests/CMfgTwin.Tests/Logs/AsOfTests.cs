namespace CMfgTwin.Tests;

public sealed class AsOfTests : IDisposable
{
    private readonly HourlyLog log = new();

    public void Dispose() => log.Dispose();

    [Fact]
    public async Task Open_orders_go_on_from_where_they_stood()
    {
        // A was cut until 998, and its wait of 7 h lasts until 1005. Then come paint, another wait, and the test: 1 + 7 + 1 h.
        log.Orders(10, "cut paint test", wait: 7).Order("A", 997, "cut paint test", wait: 7).Order("Later", 1001, "cut");

        var scenario = await log.Fitted("--as-of", "1000");

        Assert.Equal([("A", 997)], scenario.Orders.Select(order => (order.Id, order.Release)));
        Assert.Equal(
            (1000, new PastWork("A", "cut", "cut-machine") { Start = 997, End = 998 }),
            (scenario.State.Now, scenario.State.Finished.Single())
        );
        Assert.Equal([1014], log.EndsOf("A"));
    }

    [Fact]
    public async Task Rows_that_had_not_ended_change_nothing()
    {
        log.Order("First in the file", 5000, "weld test", product: "frame")
            .Orders(30, "cut paint test", wait: 7)
            .Order("A", 2997, "cut");
        await log.Fitted("--as-of", "3000");
        var before = log.Workspace.Read("shop.json");

        log.Row("A", "paint", 2999, 3001, "door", quantity: 9).Row("B", "cut", 2990, 3050).Order("W3", 3100, "repair");
        await log.Fitted("--as-of", "3000");

        Assert.Equal(before, log.Workspace.Read("shop.json"));
        Assert.DoesNotContain("weld", before);
    }

    [Fact]
    public async Task An_order_that_has_waited_long_is_not_given_a_short_wait()
    {
        // Waits are 2 h or 20 h. A has waited for 10 h beside a free machine, so its wait is a long one: 10 h more, and the test.
        for (var order = 0; order < 60; order++)
            log.Order($"W{order}", 100 * order, "cut test", wait: order % 2 == 0 ? 2 : 20);
        await log.Order("A", 5989, "cut").Fitted("--as-of", "6000");

        var ends = log.EndsOf("A", futures: 21);

        Assert.Equal((6011, 6011), (ends[0], ends[10]));
    }

    [Fact]
    public async Task A_step_that_must_be_under_way_takes_only_the_rest_of_its_time()
    {
        // Orders never wait here, and turning takes 10 h. So A has been on the lathe since 996, and B is next.
        for (var order = 0; order < 10; order++)
            log.Row($"W{order}", "cut", 100 * order, 100 * order + 1).Row($"W{order}", "turn", 100 * order + 1, 100 * order + 11);

        var scenario = await log.Order("B", 996, "cut").Order("A", 995, "cut").Fitted("--as-of", "1000");

        Assert.Empty(scenario.State.Running);
        Assert.Equal((1006, 1016), (log.EndsOf("A").Single(), log.EndsOf("B").Single()));
    }

    [Fact]
    public async Task Orders_whose_first_step_has_not_ended_are_expected_by_Littles_law()
    {
        // An order comes every 10 h and soaks for 50 h, so five are always in the bath unseen.
        for (var order = 0; order < 100; order++)
            log.Row($"W{order}", "soak", 10 * order, 10 * order + 50).Row($"W{order}", "test", 10 * order + 50, 10 * order + 55);

        var scenario = await log.Fitted("--as-of", "901");

        var unseen = scenario.Disruptions.Arrivals.Single(stream => stream.Id == "unseen").Timing;
        Assert.Equal(5, (unseen.Until.Value - 901) / unseen.Every.Nominal, 1.0);
        Assert.Equal(["W85"], scenario.Orders.Select(order => order.Id));
    }

    [Fact]
    public async Task Only_the_pieces_that_are_left_take_time()
    {
        // 0.1 h a piece. A has 40 of its 100 left to turn, and then 1 h of testing.
        for (var order = 0; order < 10; order++)
        {
            log.Row($"W{order}", "turn", 100 * order, 100 * order + 10, quantity: 100, pieces: 100);
            log.Row($"W{order}", "test", 100 * order + 10, 100 * order + 11, quantity: 100, pieces: 100);
        }

        var scenario = await log.Row("A", "turn", 994, 1000, quantity: 100, pieces: 60).Fitted("--as-of", "1000");

        Assert.Equal([("turn", 60)], scenario.State.Running.Select(work => (work.Step, work.Done.Value)));
        Assert.Equal(1005, log.EndsOf("A").Single(), 1e-6);
    }

    [Fact]
    public async Task An_order_is_done_at_its_first_packing_whatever_is_booked_later()
    {
        for (var order = 0; order < 10; order++)
            log.Order($"W{order}", 100 * order, order % 2 == 0 ? "cut check packing check" : "cut check packing", wait: 1);

        var run = await log.Order("A", 990, "cut check").Order("B", 997, "cut check packing").Fit("--as-of", "1000");

        Assert.Equal(["A"], log.Scenario.Orders.Select(order => order.Id));
        Assert.Equal(["cut", "check", "packing"], log.Scenario.Orders[0].Steps.Select(step => step.Needs));
        Assert.Contains("finished with its first row of \"packing\"", run.Output);
    }

    [Fact]
    public async Task A_step_that_ends_one_product_does_not_end_another()
    {
        for (var order = 0; order < 20; order++)
        {
            log.Order(
                $"W{order}",
                100 * order,
                order % 2 == 0 ? "cut bend" : "cut bend weld",
                3,
                order % 2 == 0 ? "clip" : "frame"
            );
        }

        log.Order("Clip", 1993, "cut bend", 3, "clip").Order("Frame", 1994, "cut bend", 3, "frame");

        Assert.Equal(["Frame"], (await log.Fitted("--as-of", "2000")).Orders.Select(order => order.Id));
    }

    [Fact]
    public async Task An_order_that_was_given_up_long_ago_is_named_and_lengthens_no_wait()
    {
        var run = await log.Orders(30, "cut paint test", wait: 7)
            .Order("Old", 50, "cut")
            .Order("A", 2997, "cut")
            .Fit("--as-of", "3000");

        Assert.Matches("given up.*: Old", run.Error);
        Assert.Equal(("A", 7), (log.Scenario.Orders.Single().Id, log.Scenario.WaitBetween.Maximum));
    }

    [Fact]
    public async Task A_given_route_prevails_and_an_order_that_has_not_begun_needs_a_release()
    {
        log.Orders(10, "cut paint test", wait: 7).Order("A", 997, "cut");
        log.Route("A", "CUT paint cut test")
            .Route("Released", "paint", release: 999)
            .Route("Future", "cut", release: 1001)
            .Route("Unknown", "cut");

        var run = await log.Fit("--as-of", "1000");

        // A goes on at 1005, with three steps and two waits. Released is taken to wait 7 h from 999.
        Assert.Contains("no date for Unknown, of which no row had ended", run.Error);
        Assert.Equal(["A", "Released"], log.Scenario.Orders.Select(order => order.Id));
        Assert.Equal([1022], log.EndsOf("A"));
        Assert.Equal([1007], log.EndsOf("Released"));
    }

    [Theory]
    [InlineData("cut - by hand", "cut")]
    [InlineData("cut", "cut - cut-machine")]
    [InlineData("cut", "cut - machine 19")]
    [InlineData("10", "0010")]
    public async Task A_step_is_found_on_its_route_with_or_without_the_name_of_a_machine(string logged, string planned)
    {
        log.Orders(20, "cut test", wait: 7).Row("A", logged, 1997, 1998).Route("A", [planned, "test"]);

        var run = await log.Fit("--as-of", "2000");

        Assert.DoesNotContain("Warning", run.Error);
        Assert.Equal([2006], log.EndsOf("A"));
    }

    [Theory]
    [InlineData("cut", "paint test", "routes.csv:22: A was at \"cut\".*contradicts the log, so A is left out", false)]
    [InlineData("cut weld", "cut paint test", "routes.csv:22: A was at \"weld\", which its route lacks", true)]
    [InlineData("paint", "cut paint test", "routes.csv:22: A began \"paint\" with no row of \"cut\"", true)]
    [InlineData("cut", "test paint cut", "routes.csv:22: A began \"cut\" with no row of \"test\".*counts as finished", false)]
    [InlineData("cut weld", "cut", "routes.csv:22: A was at \"weld\".*counts as finished", false)]
    [InlineData("cut", "cut piant test", "no time of the step \"piant\".*dates of A. Is it \"paint\"", true)]
    public async Task A_route_that_contradicts_the_log_is_named(string had, string route, string message, bool getsDate)
    {
        log.Orders(6, "cut paint test", wait: 7).Order("B", 596, "cut").Route("B", "cut test");
        for (var order = 0; order < 6; order++)
            log.Route($"W{order}", "cut paint test");

        var run = await log.Order("A", 597, had).Route("A", route).Fit("--as-of", "600");

        Assert.Matches(message, run.Error);
        Assert.Equal(getsDate, log.Scenario.Orders.Any(order => order.Id == "A"));
    }

    [Theory]
    [InlineData("X1", "cut", "routes.csv: none of its orders had a row in the log. It has X1, and the log has W0")]
    [InlineData("W0", "sawing painting", "routes.csv:2:1: 1 of 1 route.* contradict the log")]
    public async Task Routes_of_another_shop_are_refused(string order, string route, string cause)
    {
        var run = await log.Orders(10, "cut paint").Route(order, route).Fit("--as-of", "901");

        run.AssertCode(2);
        Assert.Matches(cause, run.Error);
    }

    [Theory]
    [InlineData("log.csv: too little history: no row .* by 0.5 h", "--as-of", "0.5")]
    [InlineData("log.csv: too little history: only 3 orders had finished by 302 h", "--as-of", "302")]
    [InlineData("--done-at: no order had finished: no row of a step \"test\"", "--as-of", "10", "--done-at", "test")]
    [InlineData("no open order is left to promise at 950 h", "--as-of", "950")]
    [InlineData("leave out --until", "--as-of", "902", "--until", "500")]
    public async Task A_history_that_can_give_no_date_is_refused(string cause, params string[] options)
    {
        var run = await log.Orders(10, "cut paint test", wait: 7).Fit(options);

        run.AssertCode(2);
        Assert.Matches(cause, run.Error);
        Assert.False(File.Exists(log.Workspace.PathOf("shop.json")));
    }

    [Fact]
    public async Task A_log_in_which_no_route_was_finished_is_refused()
    {
        for (var order = 0; order < 10; order++)
            log.Route($"W{order}", "cut paint test");

        var run = await log.Orders(10, "cut paint").Fit("--as-of", "1000");

        run.AssertCode(2);
        Assert.Contains("no order had finished by 1000 h", run.Error);
    }

    [Theory]
    [InlineData("902", "little history: only 9 orders had finished")]
    [InlineData("5000", "the last row before 5000 h ended at 917 h")]
    public async Task A_short_or_an_old_history_gets_a_warning(string date, string warning)
    {
        var run = await log.Orders(10, "cut paint test", wait: 7).Order("A", 900, "cut").Fit("--as-of", date);

        run.AssertCode(0);
        Assert.Contains(warning, run.Error);
    }

    [Fact]
    public async Task A_released_order_without_a_quantity_gets_the_median_lot_and_a_warning()
    {
        for (var order = 0; order < 9; order++)
        {
            log.Row($"W{order}", "cut", 100 * order, 100 * order + 1 + order, quantity: 10 * (1 + order))
                .Route($"W{order}", "cut");
        }

        var run = await log.Route("New", "cut", release: 899).Fit("--as-of", "900");

        Assert.Contains("has no quantity for New", run.Error);
        Assert.Equal(50, log.Scenario.Orders.Single().Quantity);
    }

    [Fact]
    public async Task Without_products_the_machine_tells_whether_a_numbered_step_is_the_last()
    {
        // Step 20 ends the orders that have it on the lathe. After the press, 30 follows.
        string Rows(int order, string machines) =>
            string.Concat(
                machines
                    .Split(' ')
                    .Select(
                        (machine, step) =>
                            $"W{order},{10 * (step + 1)},{machine},{100 * order + 5 * step},{100 * order + 5 * step + 1}\n"
                    )
            );
        var rows = Enumerable.Range(0, 30).Select(order => Rows(order, order % 3 == 2 ? "saw press oven" : "saw lathe"));
        var path = log.Workspace.Write("numbered.csv", "order,step,machine,start,end\n" + string.Concat(rows));

        var run = await log.Workspace.Run(
            "fit",
            path,
            "--as-of",
            "2907",
            "--calendar",
            "24/7",
            "--out",
            log.Workspace.PathOf("shop.json")
        );

        run.AssertCode(0);
        Assert.Equal(["W29"], log.Scenario.Orders.Select(order => order.Id));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_last_step_that_has_had_one_of_its_two_shifts_is_half_done(bool countsPieces)
    {
        // Turning takes two rows of 4 h, with a night between them. A has had the first, so 4 h are left.
        int? Pieces(int count) => countsPieces ? count : null;
        for (var order = 0; order <= 10; order++)
        {
            var (id, start) = (order < 10 ? $"W{order}" : "A", 100 * order);
            log.Row(id, "cut", start, start + 1, quantity: 100, pieces: Pieces(100));
            log.Row(id, "turn", start + 1, start + 5, quantity: 100, pieces: Pieces(50));
            log.Row(id, "turn", start + 21, start + 25, quantity: 100, pieces: Pieces(50));
        }

        var scenario = await log.Fitted("--as-of", "1015");

        Assert.Equal([("A", "turn", 50)], scenario.State.Running.Select(work => (work.Order, work.Step, work.Done.Value)));
        Assert.Equal(1019, log.EndsOf("A").Single(), 1e-6);
    }

    [Fact]
    public async Task A_new_product_whose_numbered_step_could_be_on_any_machine_gets_a_warning()
    {
        string Rows(int order, string product, string machine) =>
            $"W{order},{product},10,saw,{10 * order},{10 * order + 1}\n"
            + $"W{order},{product},20,{machine},{10 * order + 1},{10 * order + 3}\n";
        var rows = Enumerable.Range(0, 30).Select(order => Rows(order, $"P{order % 2}", order % 2 == 0 ? "lathe" : "mill"));
        var text = "order,product,step,machine,start,end\n" + string.Concat(rows) + Rows(30, "New", "press");
        string[] command = ["fit", log.Workspace.Write("numbered.csv", text), "--out", log.Workspace.PathOf("shop.json")];

        var known = await log.Workspace.Run([.. command, "--as-of", "291.5"]);
        var unknown = await log.Workspace.Run([.. command, "--as-of", "301.5", "--force"]);

        known.AssertCode(0);
        Assert.DoesNotContain("too little history", known.Error);
        Assert.Contains("too little history for the dates of W30", unknown.Error);
    }
}
