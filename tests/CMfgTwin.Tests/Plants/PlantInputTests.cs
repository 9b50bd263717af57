namespace CMfgTwin.Tests;

/// <summary>What is refused, and what is noted, of waits, helpers and batches.</summary>
public class PlantInputTests
{
    // The lathe works from 6 to 14, anna from 12 to 20 and the owl from 22 to 4. So the lathe and anna share two hours.
    private const string Plant = """
        calendars:
          - { id: early, shifts: [{ from: "06:00", to: "14:00" }] }
          - { id: late, shifts: [{ from: "12:00", to: "20:00" }] }
          - { id: night, shifts: [{ from: "22:00", to: "04:00" }] }
        services:
          - { id: lathe, calendar: early, offers: { turning: { time: 1 } } }
          - { id: anna, calendar: late, offers: { setting: {} } }
          - { id: owl, calendar: night, offers: { watching: {} } }
          - { id: crew, capacity: 2, offers: { lifting: {} } }
          - { id: oven, batch: 10, offers: { curing: { time: 0, fixed_time: 4 } } }
        orders:
          - id: o
            quantity: 3
            steps: [{ id: a, on: "lathe 1" }, { id: b, on: "lathe 1" }, { id: c, needs: curing }]
        """;

    private const string A = "orders[o].steps[a]";
    private const string C = "orders[o].steps[c]";
    private const string With = A + ".options[0].with";

    [Theory]
    [InlineData(A + ".max_wait: -1 is negative", A + ".max_wait=-1")]
    [InlineData(A + ".wait: 2000000000 is too large", A + ".wait=2e9")]
    [InlineData("wait_between: 2000000000 is too large", "wait_between=2e9")]
    [InlineData(A + ".overlap: 25 is above 1. For 25% write 0.25", A + ".overlap=25")]
    [InlineData(A + ".release: -2 is negative", A + ".release=-2")]
    [InlineData(C + ".size: 0 is not above 0", C + ".size=0")]
    [InlineData("services[oven].batch: 0 is not above 0", "services[oven].batch=0")]
    [InlineData(A + ".wait: a step with \"steps\"", A + "={ id: a, wait: 1, steps: [{ id: x, needs: turning }] }")]
    [InlineData(A + ".wait: the wait of 6 is above the step's max_wait of 5", A + ".wait=[4, 6, 7]", A + ".max_wait=5")]
    [InlineData(A + ".max_wait: wait_between is 2, above this max_wait of 0", "wait_between=2", A + ".max_wait=0")]
    [InlineData(C + ".size: o/c fits no batch: size × pieces is 12, and the largest, on oven, holds 10", C + ".size=4")]
    [InlineData("o/c fits no batch: size × pieces is 12", C + ".yield=0.25")]
    [InlineData("u/x fits no batch", "disruptions.urgent_orders=[{ id: u, at: 1, steps: [{ id: x, size: 11, needs: curing }] }]")]
    [InlineData(C + ".needs: anna offers \"setting\" without terms", C + ".needs=setting")]
    [InlineData(With + "[0]: no service \"ana\". Did you mean \"anna\"?", With + "=[ana]")]
    [InlineData(With + "[0]: \"setting\" is a kind of work", With + "=[setting]")]
    [InlineData(With + "[0]: lathe does the step itself", With + "=[lathe]")]
    [InlineData(With + "[1]: oven works in batches", With + "=[anna, oven]")]
    [InlineData(With + "[0].service: the entry names nobody", With + "=[{ during: setup }]")]
    [InlineData(With + "[0].needs: the entry has both", With + "=[{ service: anna, needs: setting }]")]
    [InlineData(With + "[0].needs: no service offers \"welding\"", With + "=[{ needs: welding }]")]
    [InlineData(With + "[0].needs: \"anna\" is a service", With + "=[{ needs: anna }]")]
    [InlineData("lathe offers it, but does the step itself", With + "=[{ needs: turning }]")]
    [InlineData(With + ": it holds 3 units of crew at once, but crew has 2", With + "=[crew, crew, crew]")]
    [InlineData("2 units that offer \"setting\" at once, but the shop has 1", With + "=[{ needs: setting }, { needs: setting }]")]
    [InlineData(With + ": each entry holds a unit of its own", With + "=[anna, { needs: setting }]")]
    [InlineData(With + ": the shifts of lathe and owl never meet", With + "=[{ needs: watching }]")]
    [InlineData("offers.turning.with: the shifts of lathe and owl never meet", "services[lathe].offers.turning.with=owl")]
    [InlineData(A + ".split: o/a must not be split, but never fits: it takes at least 3", With + "=anna", A + ".split=false")]
    [InlineData("nobody can do o/a at the start: anna is gone", With + "=anna", "state.down=[{ service: anna }]")]
    [InlineData("at the start: crew is gone", With + "=[crew, crew]", "state.down=[{ service: crew, units: 1 }]")]
    [InlineData("at 7 lathe with its helpers is closed", With + "=anna", "pins=[{ order: o, step: a, start: 7 }]")]
    [InlineData("o/a has its release at 8", A + ".release=8", "pins=[{ order: o, step: a, start: 7 }]")]
    public void Bad_input_is_refused_once_with_its_place_and_its_cause(string error, params string[] settings) =>
        Assert.Contains(error, Assert.Single(Shop.Errors(Plant, settings).Split('\n')));

    [Theory]
    [InlineData(A + ".wait=5", A + ".max_wait=5")]
    [InlineData("wait_between=2", A + ".max_wait=0", A + ".wait=0")]
    [InlineData(C + ".size=2", "orders[o].quantity=5")]
    [InlineData(With + "=[crew, { needs: lifting }]")]
    [InlineData(With + "=anna", A + ".split=false", "orders[o].quantity=2")]
    [InlineData(With + "=anna", "pins=[{ order: o, step: a, start: 12 }]")]
    public void What_just_fits_is_taken_without_a_note(params string[] settings) =>
        Assert.Empty(IdleKeyNotes.Of(Shop.Of(Plant, settings).Scenario));

    [Fact]
    public void An_urgent_order_may_come_after_an_ordinary_one()
    {
        // o takes 3 + 3 h on the lathe from 6, and 4 h in the oven, until 16. Only then does u take the idle crew.
        const string Urgent =
            "disruptions.urgent_orders=[{ id: u, at: 1, steps: [{ id: x, options: [{ service: crew, time: 1 }] }] }]";

        var future = Shop.Of(Plant, Urgent, "disruptions.urgent_orders[u].after=o").Keep();

        Assert.Equal(("crew", 16, 17), future.Ran("u/x"));
        Assert.Contains("[u].after[0]: no order \"p\"", Shop.Errors(Plant, Urgent, "disruptions.urgent_orders[u].after=p"));
    }

    [Theory]
    [InlineData("'size':11,'needs':'curing'", "n/x fits no batch")]
    [InlineData("'options':[{'service':'lathe','time':1,'with':['owl']}]", "the shifts of lathe and owl never meet")]
    public void An_order_that_arrives_live_passes_the_same_checks(string step, string error)
    {
        var live = new FollowedShop(Shop.Of(Plant));
        var arrival = $"'type':'order_arrived','order':{{'id':'n','steps':[{{'id':'x',{step}}}]}}";

        Assert.Contains(error, Assert.Throws<Live.RefusalException>(() => live.Hear(arrival)).Message);
    }

    [Fact]
    public void Too_many_ways_to_pick_helpers_are_refused()
    {
        // 4 of 16 people can be picked in 1,820 ways, and 5 in 4,368.
        static string Yaml(int hands) =>
            $$"""
            services: [A, {{string.Join(", ", Enumerable.Range(1, 16).Select(n => $"{{ id: p{n}, offers: {{ k: {{}} }} }}"))}}]
            orders:
              - id: o
                steps:
                  - id: s
                    options: [{ service: A, time: 1, with: [{{string.Join(", ", Enumerable.Repeat("{ needs: k }", hands))}}] }]
            """;

        Assert.Single(Shop.Of(Yaml(4)).Scenario.Orders);
        Assert.Contains("options[0].with: there are more than 2000 ways to pick", Shop.Errors(Yaml(5)));
    }

    [Theory]
    [InlineData("o/c: overlap has no effect, since no step of the same order follows", C + ".overlap=0.5")]
    [InlineData("o/b: overlap has no effect, since the next step is done in batches", "orders[o].steps[b].overlap=0.5")]
    [InlineData("o/a: overlap has no effect, since the step is done in batches", A + "={ id: a, needs: curing, overlap: 0 }")]
    [InlineData("o/c: max_wait has no effect", C + ".max_wait=1", "wait_between=2")]
    [InlineData("o/a: the wait can turn out longer than max_wait", A + ".wait=[1, 2, 6]", A + ".max_wait=5")]
    [InlineData("o/a: size has no effect", A + ".size=2")]
    [InlineData("o/a: during: setup has no effect, since lathe has no setups", With + "=[{ service: owl, during: setup }]")]
    [InlineData("crew offers turning without terms", "services[crew].offers.turning={}", A + "={ id: a, needs: turning }")]
    public void A_key_without_effect_gets_a_note(string note, params string[] settings) =>
        Assert.StartsWith(note, Assert.Single(IdleKeyNotes.Of(Shop.Of(Plant, settings).Scenario)));
}
