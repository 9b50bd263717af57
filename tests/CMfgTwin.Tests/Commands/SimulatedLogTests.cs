namespace CMfgTwin.Tests;

public sealed class SimulatedLogTests : IDisposable
{
    private const string Looping = """
        services: [{ id: A, family: blue, setups: [{ to: red, time: 1 }] }, B, C]
        products: [{ id: "=p", steps: [{ id: cut, family: red, on: "A 1" }, { id: "dip, dry", repeat: 2, on: "B 2" }] }]
        orders: [{ id: "-o", product: "=p", quantity: 2 }]
        disruptions:
          outages: [{ service: B, at: 4, duration: 1.5, interrupted: restart }]
          joins: [{ service: C, at: 2 }]
          leaves: [{ service: C, at: 6 }]
        """;

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task Log_has_set_ups_breakdowns_and_every_attempt_by_start()
    {
        // Set-up 0–1, cut 1–3. The first dip is spoilt at 4, and goes again when B is back. C is only absent.
        Assert.Equal(
            """
            order,product,step,service,start (h),end (h),quantity,type
            '-o,'=p,cut,A,0,1,2,setup
            '-o,'=p,cut,A,1,3,2,production
            '-o,'=p,"dip, dry",B,3,4,2,production
            ,,,B,4,5.5,,breakdown
            '-o,'=p,"dip, dry",B,5.5,9.5,2,production
            '-o,'=p,"dip, dry",B,9.5,13.5,2,production

            """,
            await LogOf(Looping)
        );
    }

    [Fact]
    public async Task Log_of_a_dated_shop_has_dates_and_its_stated_past()
    {
        // The clocks go forward in the night to 29 March.
        var log = await LogOf(
            """
            start: 2026-03-28T20:00
            time_zone: Europe/Berlin
            services: [A]
            orders: [{ id: o, steps: [{ id: s, on: "A 1" }, { id: t, on: "A 10" }] }]
            state: { now: 2, finished: [{ order: o, step: s, service: A, start: 0.5, end: 2 }] }
            """
        );

        Assert.Equal(
            """
            order,product,step,service,start,end,quantity,type
            o,,s,A,2026-03-28T20:30:00+01:00,2026-03-28T22:00:00+01:00,1,production
            o,,t,A,2026-03-28T22:00:00+01:00,2026-03-29T09:00:00+02:00,1,production

            """,
            log
        );
    }

    [Theory]
    [InlineData("log.xlsx", "ends in .csv")]
    [InlineData("there.csv", "add --force")]
    public async Task Log_that_cannot_be_written_is_refused_before_any_work(string name, string advice)
    {
        workspace.Write("there.csv", "kept");

        var outcome = await workspace.Run("simulate", workspace.Write("shop.yaml", Looping), "--log", workspace.PathOf(name));

        Assert.Equal(2, outcome.Code);
        Assert.Contains(advice, outcome.Error);
        Assert.Equal("kept", workspace.Read("there.csv"));
        Assert.Empty(Directory.GetDirectories(workspace.Folder));
    }

    private async Task<string> LogOf(string shop)
    {
        var path = workspace.Write("shop.yaml", shop);
        var outcome = await workspace.Run("simulate", path, "--policy", "keep", "--log", workspace.PathOf("log.csv"));
        Assert.True(outcome.Code == 0, outcome.Error);
        return workspace.Read("log.csv");
    }
}
