namespace CMfgTwin.Tests;

public sealed class FittedRouteTests : IDisposable
{
    private readonly HourlyLog log = new();

    public void Dispose() => log.Dispose();

    [Fact]
    public async Task A_step_that_is_visited_twice_comes_twice_with_the_time_of_one_visit()
    {
        var scenario = await log.Orders(10, "wash paint wash").Fitted();

        Assert.Equal(["wash", "paint", "wash"], scenario.Products.Single().Steps.Select(step => step.Needs));
        Assert.Equal(1, scenario.Services[0].Offers["wash"].Time.Nominal);
    }

    [Fact]
    public async Task Rows_that_take_turns_with_the_next_step_are_one_visit_until_all_pieces_are_made()
    {
        for (var order = 0; order < 10; order++)
        {
            foreach (var (index, step) in "cut test cut test".Split(' ').Index())
                log.Row($"W{order}", step, 100 * order + index, 100 * order + index + 1, quantity: 10, pieces: 5);
        }

        var scenario = await log.Fitted();

        Assert.Equal(["cut", "test"], scenario.Products.Single().Steps.Select(step => step.Needs));
        Assert.Equal(0.2, scenario.Services[0].Offers["cut"].Time.Nominal);
    }

    [Fact]
    public async Task A_quantity_that_differs_between_the_rows_of_an_operation_is_the_pieces_made()
    {
        // 200 pieces in 20 h, 140 in 14 h, and 160 in two equal shifts of 8 h.
        log.Row("W1", "turn", 6, 14, quantity: 80)
            .Row("W1", "turn", 30, 38, quantity: 80)
            .Row("W1", "turn", 54, 58, quantity: 40);
        log.Row("W2", "turn", 78, 86, quantity: 80).Row("W2", "turn", 102, 108, quantity: 60);
        log.Row("W3", "turn", 126, 134, quantity: 80).Row("W3", "turn", 150, 158, quantity: 80);

        var scenario = await log.Fitted();

        Assert.Equal(0.1, scenario.Services[0].Offers["turn"].Time.Nominal);
        Assert.Equal([200, 140, 160], scenario.Orders.Select(order => order.Quantity));
    }

    [Fact]
    public async Task Steps_that_only_some_orders_have_become_choices_with_their_shares()
    {
        // Every fourth order is deburred, and every fifth is coated where the others are painted.
        for (var order = 0; order < 40; order++)
        {
            var steps = $"cut {(order % 4 == 0 ? "deburr " : "")}drill {(order % 5 == 0 ? "coat" : "paint")} test";
            log.Order($"W{order}", 100 * order, steps, product: "plate");
        }

        var route = (await log.Fitted()).Products.Single().Steps;

        string Words(Step step) =>
            step.Needs
            ?? string.Join(
                " | ",
                step.OneOf.Select(way =>
                    $"{Math.Round(100 * way.Chance.Value)}% {string.Join(' ', way.Steps.Select(Words))}".Trim()
                )
            );
        Assert.Equal(["cut", "75% | 25% deburr", "drill", "80% paint | 20% coat", "test"], route.Select(Words));
    }

    [Fact]
    public async Task A_step_that_all_orders_need_is_kept_wherever_in_the_route_they_have_it()
    {
        string[] ways = ["cut mark drill grind test", "cut drill mark grind test", "cut drill grind mark test"];
        for (var order = 0; order < 30; order++)
            log.Order($"W{order}", 100 * order, ways[order % 3], product: "plate");

        var route = (await log.Fitted()).Products.Single().Steps;

        double Visits(IEnumerable<Step> steps, string kind) =>
            steps.Sum(step => step.Needs == kind ? 1 : step.OneOf.Sum(way => way.Chance.Value * Visits(way.Steps, kind)));
        Assert.All(ways[0].Split(' '), kind => Assert.Equal(1, Visits(route, kind), 0.005));
    }

    [Fact]
    public async Task Orders_that_are_under_way_when_the_log_ends_shorten_no_route()
    {
        // By 195, eight orders have had all three steps, six have had two, and six have had one.
        for (var order = 0; order < 20; order++)
            log.Order($"W{order}", 10 * order, "cut drill test", wait: 60, product: "plate");

        var route = (await log.Fitted("--until", "195")).Products.Single().Steps;

        Assert.Equal(["cut", "drill", "test"], route.Select(step => step.Needs));
    }

    [Fact]
    public async Task Products_keep_their_own_machines_and_times_where_steps_have_only_numbers()
    {
        // Step 10 of a pin takes 1 h on the lathe, and that of a plate 5 h on the mill.
        var rows = Enumerable
            .Range(0, 30)
            .Select(order =>
                order % 2 == 0
                    ? $"W{order},pin,10,lathe,{10 * order},{10 * order + 1}"
                    : $"W{order},plate,10,mill,{10 * order},{10 * order + 5}"
            );
        var path = log.Workspace.Write("numbered.csv", "order,product,step,machine,start,end\n" + string.Join('\n', rows));

        (await log.Workspace.Run("fit", path, "--out", log.Workspace.PathOf("shop.json"))).AssertCode(0);

        var options = log.Scenario.Products.Select(product => product.Steps.Single().Options.Single());
        Assert.Equal([("lathe", 1), ("mill", 5)], options.Select(option => (option.Service, option.Offer.Time.Nominal)));
    }

    [Fact]
    public async Task Products_with_other_lots_arrive_in_streams_of_their_own()
    {
        // One order every 10 h: a lot of 2 and a lot of 500 by turns.
        for (var order = 0; order < 60; order++)
            log.Row($"W{order}", "cut", 10 * order, 10 * order + 1, order % 2 == 0 ? "pump" : "pin", order % 2 == 0 ? 2 : 500);

        var streams = (await log.Fitted()).Disruptions.Arrivals;

        Assert.Equal(
            [("pump", 2, 20), ("pin", 500, 20)],
            streams.Select(stream => (stream.Products.Keys.Single(), stream.Quantity.Nominal, stream.Timing.Every.Nominal))
        );
    }

    [Fact]
    public async Task Equal_quantities_that_add_up_to_that_of_the_next_step_are_the_pieces_made()
    {
        // 100 pieces in 4 h.
        log.Row("W1", "turn", 0, 2, quantity: 50).Row("W1", "turn", 3, 5, quantity: 50).Row("W1", "wash", 5, 6, quantity: 100);

        var scenario = await log.Fitted();

        Assert.Equal((0.04, 100), (scenario.Services[0].Offers["turn"].Time.Nominal, scenario.Orders[0].Quantity));
    }

    [Fact]
    public async Task Products_that_came_only_twice_keep_their_machines_if_all_of_them_did()
    {
        // Each of six products had step 10 twice on its own machine. Alone, that has a chance of 1 in 36.
        var rows = Enumerable.Range(0, 12).Select(order => $"W{order},P{order % 6},10,M{order % 6},{order},{order + 1}");
        var path = log.Workspace.Write("numbered.csv", "order,product,step,machine,start,end\n" + string.Join('\n', rows));

        (await log.Workspace.Run("fit", path, "--out", log.Workspace.PathOf("shop.json"))).AssertCode(0);

        var machines = log.Scenario.Products.Select(product => product.Steps.Single().Options.Single().Service);
        Assert.Equal(["M0", "M1", "M2", "M3", "M4", "M5"], machines);
    }
}
