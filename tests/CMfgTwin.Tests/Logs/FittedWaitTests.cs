namespace CMfgTwin.Tests;

public sealed class FittedWaitTests : IDisposable
{
    private readonly HourlyLog log = new();

    public void Dispose() => log.Dispose();

    [Fact]
    public async Task A_wait_before_a_free_machine_is_learnt_and_is_forecast_under_first_come()
    {
        var scenario = await log.Orders(10, "cut paint test", wait: 7).Fitted();

        Assert.Equal((true, 7), (scenario.WaitBetween.IsCertain, scenario.WaitBetween.Nominal));
        Assert.Equal(["first-come"], scenario.Study.Policies);
    }

    [Fact]
    public async Task Time_in_a_queue_is_no_wait()
    {
        // Three orders are cut in three hours, and then take turns on the lathe for five hours each.
        for (var order = 0; order < 18; order++)
        {
            var (batch, turn) = (100 * (order / 3), order % 3);
            log.Row($"W{order}", "cut", batch + turn, batch + turn + 1)
                .Row($"W{order}", "turn", batch + 1 + 5 * turn, batch + 6 + 5 * turn);
        }

        Assert.Null((await log.Fitted()).WaitBetween);
    }

    [Fact]
    public async Task A_night_is_no_wait()
    {
        // Each order is cut until the shift ends at 14:00, and painted from 06:00 the next morning.
        var rows = Enumerable
            .Range(2, 8)
            .Select(day =>
                $"W{day},cut,saw,2026-03-{day:00} 13:00,2026-03-{day:00} 14:00\n"
                + $"W{day},paint,booth,2026-03-{day + 1:00} 06:00,2026-03-{day + 1:00} 07:00"
            );
        var path = log.Workspace.Write("dated.csv", "order,step,machine,start,end\n" + string.Join('\n', rows));

        async Task<Estimate> WaitUnder(string calendar)
        {
            (
                await log.Workspace.Run(
                    "fit",
                    path,
                    "--out",
                    log.Workspace.PathOf("shop.json"),
                    "--force",
                    "--calendar",
                    calendar
                )
            ).AssertCode(0);
            return log.Scenario.WaitBetween;
        }

        Assert.Null(await WaitUnder("mon-sun 06:00-14:00"));
        Assert.Equal(16, (await WaitUnder("24/7")).Nominal);
    }

    [Fact]
    public async Task A_step_whose_waits_differ_gets_its_own_but_never_as_a_last_step()
    {
        for (var order = 0; order < 30; order++)
        {
            log.Order($"W{order}", 100 * order, "cut paint", product: "door")
                .Order($"W{order}", 100 * order + 26, "fit test", product: "door");
        }

        for (var order = 30; order < 40; order++)
            log.Order($"W{order}", 100 * order, "cut paint", product: "panel");

        var scenario = await log.Fitted();

        Assert.Null(scenario.WaitBetween);
        Assert.Equal([null, 24, null, null], scenario.Products[0].Steps.Select(step => step.Wait?.Nominal));
        Assert.Equal([null, null], scenario.Products[1].Steps.Select(step => step.Wait?.Nominal));
    }

    [Fact]
    public async Task A_wait_for_one_step_is_found_whichever_step_comes_before_it()
    {
        // Coating is done elsewhere, and begins 30 h after any of ten other steps. All else follows at once.
        for (var order = 0; order < 40; order++)
        {
            log.Order($"W{order}", 100 * order, $"cut mill{order % 10}", product: $"P{order % 10}")
                .Order($"W{order}", 100 * order + 32, "coat test");
        }

        var scenario = await log.Fitted();

        Assert.Null(scenario.WaitBetween);
        Assert.All(scenario.Products, product =>
            Assert.Equal([null, 30, null, null], product.Steps.Select(step => step.Wait?.Nominal))
        );
    }

    [Fact]
    public async Task A_pause_within_a_step_is_a_wait_and_an_overlap_shortens_the_next()
    {
        // Each order takes 18 h, with 8 h of work in three steps. So its two waits must add up to 10 h.
        // Only every other order overlaps its steps.
        for (var order = 0; order < 40; order++)
        {
            var start = 100 * order;
            log.Row($"W{order}", "cut", start, start + 2).Row($"W{order}", "cut", start + 3, start + 5);
            log.Row($"W{order}", "turn", start + 1 + 3 * (order % 2), start + 4 + 3 * (order % 2))
                .Row($"W{order}", "test", start + 17, start + 18);
        }

        var scenario = await log.Fitted();

        var waits = scenario.Products.Single().Steps.SkipLast(1).Select(step => step.Wait ?? scenario.WaitBetween ?? 0);
        Assert.Equal([0, 10], waits.Select(wait => wait.Nominal));
    }

    [Fact]
    public async Task Waits_that_are_still_open_count()
    {
        // Ten waits ended after 2 h. Ten more have lasted 100 h and longer, so half of all waits are that long.
        log.Orders(10, "cut test", wait: 2);
        for (var order = 10; order < 20; order++)
            log.Order($"W{order}", 900 + order, "cut");

        var scenario = await log.Fitted("--as-of", "1030", "--done-at", "test");

        Assert.True(scenario.WaitBetween.Quantile(0.55) > 100);
        Assert.InRange(scenario.WaitBetween.Quantile(0.4), 0, 2);
    }

    [Fact]
    public async Task A_log_of_the_twin_gives_back_its_waits_its_chances_and_its_arrivals()
    {
        var path = log.Workspace.PathOf("twin.csv");
        (
            await log.Workspace.Run(
                "simulate",
                Repository.PathOf("scenarios/open-shop.yaml"),
                "--policy",
                "first-come",
                "--log",
                path
            )
        ).AssertCode(0);

        (await log.Workspace.Run("fit", path, "--out", log.Workspace.PathOf("shop.json"))).AssertCode(0);

        // A lognormal wait with a mean of 16 and a deviation of 20 has its median at 10.0 and its 90% quantile at 34.6.
        // The margins are three standard errors, for some 750 waits, 150 shafts and 300 orders.
        var scenario = log.Scenario;
        Assert.Equal(10, scenario.WaitBetween.Quantile(0.5), 2.0);
        Assert.Equal(34.6, scenario.WaitBetween.Quantile(0.9), 7.0);
        var shaft = scenario.Products.Single(product => product.Id == "shaft").Steps;
        Assert.Equal(["saw", "turn", "choice", "pack"], shaft.Select(step => step.Id));
        Assert.Equal(0.6, shaft[2].OneOf.Single(route => route.Steps is [{ Id: "grind" }]).Chance.Value, 0.12);
        Assert.Equal(11, Assert.Single(scenario.Disruptions.Arrivals).Timing.Every.Nominal, 2.0);
        Assert.All(scenario.Products.SelectMany(product => Step.WorkIn(product.Steps)), step => Assert.Null(step.Wait));
    }

    [Fact]
    public async Task A_step_whose_next_always_begins_before_it_ends_gets_an_overlap()
    {
        // Grinding begins when a quarter of the turning is done. So A ends 2 + 8 h after its turning begins.
        for (var order = 0; order < 10; order++)
        {
            var (id, start) = ($"W{order}", 100 * order);
            log.Row(id, "cut", start, start + 1).Row(id, "turn", start + 1, start + 9).Row(id, "grind", start + 3, start + 11);
        }

        await log.Order("A", 999, "cut").Fitted("--as-of", "1000");

        Assert.Equal([1010], log.EndsOf("A"));
    }

    [Fact]
    public async Task Lots_that_are_split_over_machines_get_a_warning()
    {
        // Two lathes turn a lot in 5 h, where the twin needs 10 h on one.
        var rows = Enumerable.Range(0, 11).Select(order =>
            $"W{order},cut,saw,{100 * order},{100 * order + 1}\n"
            + $"W{order},turn,L1,{100 * order + 1},{100 * order + 6}\nW{order},turn,L2,{100 * order + 1},{100 * order + 6}\n"
            + $"W{order},test,bench,{100 * order + 6},{100 * order + 7}\n"
        );
        var path = log.Workspace.Write("split.csv", "order,step,machine,start,end\n" + string.Concat(rows));

        var run = await log.Workspace.Run("fit", path, "--as-of", "1001", "--out", log.Workspace.PathOf("shop.json"));

        Assert.Contains("its dates may be late by about 5 h", run.Error);
    }
}
