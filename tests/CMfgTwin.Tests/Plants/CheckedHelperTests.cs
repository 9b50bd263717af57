namespace CMfgTwin.Tests;

/// <summary>The checker on the people and tools that operations hold.</summary>
public class CheckedHelperTests
{
    private const string Operators = """
        services:
          - A
          - B
          - { id: anna, offers: { running: {} } }
          - { id: ben, offers: { running: {} }, maintenance: [{ from: 11, to: 15 }] }
          - { id: jig, capacity: 2 }
        orders:
          - { id: x, steps: [{ id: s, options: [{ service: A, time: 3, with: [{ needs: running }] }] }] }
          - { id: y, steps: [{ id: s, options: [{ service: B, time: 2, with: [anna, jig, jig] }] }] }
          - { id: z, steps: [{ id: s, on: "jig 1" }] }
        """;

    // Each machine needs a set-up of 2 before its one step.
    private const string Setters = """
        services:
          - { id: A, family: old, setups: [{ time: 2 }] }
          - { id: B, family: old, setups: [{ time: 2 }] }
          - anna
        orders:
          - id: x
            steps: [{ id: s, family: new, options: [{ service: A, time: 3, with: [{ service: anna, during: setup }] }] }]
          - id: y
            steps: [{ id: s, family: new, options: [{ service: B, time: 3, with: [{ service: anna, during: setup }] }] }]
          - { id: z, steps: [{ id: s, on: "anna 4" }] }
        """;

    [Theory]
    [InlineData("x/s A 0 +ben, y/s B 0 +jig@2 +anna +jig@1, z/s jig 2", "")]
    [InlineData("x/s A 2 +anna, y/s B 0, z/s jig 2", "")]
    [InlineData("x/s A 1 +anna, y/s B 0, z/s jig 2", "with: x/s needs anna at 1, which y/s holds from 0 to 2.")]
    [InlineData("x/s A 0 +ben, y/s B 0, z/s jig 1", "with: z/s needs jig at 1, which y/s holds from 0 to 2.")]
    [InlineData("x/s A 0 +ben, y/s B 0 +anna +jig@1 +jig@1, z/s jig 2", "with: y/s holds one unit of jig twice.")]
    [InlineData(
        "x/s A 0 +ben, y/s B 0 +anna +jig@1 +jig@3, z/s jig 2",
        "unit: y/s holds unit 3 of jig, which has a capacity of 2."
    )]
    [InlineData("x/s A 0, y/s B 3, z/s jig 0", "with: x/s needs someone for running on A. Say under \"with\" who helps.")]
    [InlineData("x/s A 0 +jig, y/s B 3, z/s jig 0", "with: x/s is done with jig, but on A it needs someone for running.")]
    [InlineData("x/s A 0 +ben, y/s B 3 +anna, z/s jig 0", "with: y/s is done with anna, but on B it needs anna and jig and jig.")]
    [InlineData("x/s A 0 +ben, y/s B 3, z/s jig 0 +anna", "with: z/s is done with anna, but on jig it needs nobody.")]
    // Ben is away from 11 to 15: one hour before, and two after.
    [InlineData("x/s A 10 17 +ben, y/s B 0, z/s jig 2", "")]
    [InlineData("x/s A 10 13 +ben, y/s B 0, z/s jig 2", "duration: x/s lasts 1 of open time, but takes 3 on A.")]
    [InlineData("x/s A 12 18 +ben, y/s B 0, z/s jig 2", "calendar: x/s starts at 12, when ben is closed.")]
    public void Helpers_must_be_able_free_and_open(string plan, string findings) =>
        Assert.Equal(findings, Shop.Of(Operators).Check(plan).InWords());

    [Theory]
    [InlineData("x/s A 2, y/s B 4, z/s anna 4", true)]
    [InlineData("x/s A 2, y/s B 3, z/s anna 4", false)]
    // Anna sets B up from 2 to 4, long before it starts, and is then free for her own step.
    [InlineData("x/s A 2 ^anna, y/s B 9 ^anna, z/s anna 4", true)]
    // The hour from 2 to 3 is too short, so B is set up from 7 to 9.
    [InlineData("x/s A 2, y/s B 9, z/s anna 3", true)]
    [InlineData("x/s A 2, y/s B 8, z/s anna 3", false)]
    public void A_setter_attends_one_set_up_at_a_time(string plan, bool isValid) =>
        Assert.Equal(
            isValid ? [] : [("setup", 1)],
            Shop.Of(Setters).Check(plan).Findings.Select(finding => (finding.Rule, finding.OperationIndex.Value))
        );

    [Fact]
    public void Set_ups_need_not_come_in_the_order_of_their_steps()
    {
        // A is there from 1 on. Its set-up from 1 to 3 would leave B no room, but 2 to 4 leaves it 0 to 2.
        var shop = Shop.Of(Setters, "services[A].maintenance=[{ from: 0, to: 1 }]");

        Assert.Equal("", shop.Check("x/s A 4, y/s B 5, z/s anna 4").InWords());
    }

    [Theory]
    [InlineData("x/s A 6, y/s B 11, z/s anna 0", "")]
    [InlineData("x/s A 5, y/s B 11, z/s anna 0", "setup: x/s starts at 5, but A with anna needs 2 from 4 to be set up for new.")]
    public void A_helper_of_the_work_attends_its_set_up_too(string plan, string findings)
    {
        var shop = Shop.Of(Setters, "orders[x].steps[s].options=[{ service: A, time: 3, with: [anna] }]");

        Assert.Equal(findings, shop.Check(plan).InWords());
    }

    [Fact]
    public void A_helper_without_a_stated_unit_leaves_alone_the_one_that_must_be_set_up()
    {
        // Unit 1 of B is set up from 0 to 4, so unit 2 helps.
        var shop = Shop.Of(
            """
            services: [A, { id: B, capacity: 2, family: old, setups: [{ time: 4 }] }]
            orders:
              - { id: x, steps: [{ id: s, options: [{ service: A, time: 3, with: [B] }] }] }
              - { id: y, steps: [{ id: s, family: new, on: "B 1" }] }
            """
        );

        Assert.Equal("", shop.Check("x/s A 0, y/s B 4 @1").InWords());
    }

    [Fact]
    public void At_high_values_a_set_up_waits_for_the_unit_that_is_stated_to_help()
    {
        // Unit 1 of B is busy until 5 then, and the set-up and the step take 2 + 1 more. Unit 2 would have been free.
        var shop = Shop.Of(
            """
            services: [{ id: A, family: old, setups: [{ time: 2 }] }, { id: B, capacity: 2, setups: [{ time: 1 }] }]
            orders:
              - { id: x, steps: [{ id: s, family: any, on: "B [1, 1, 5]" }] }
              - id: y
                steps: [{ id: s, family: new, options: [{ service: A, time: 1, with: [{ service: B, during: setup }] }] }]
            limits: { makespan: 7 }
            limits_at: high
            """
        );

        Assert.Equal("", shop.Check("x/s B 0 @1, y/s A 3 ^B@2").InWords());
        Assert.EndsWith("the plan has 8: it misses by 1.", shop.Check("x/s B 0 @1, y/s A 3 ^B@1").InWords());
    }

    [Theory]
    [InlineData(2, true)]
    [InlineData(1, false)]
    public void A_helper_may_do_work_of_no_length_between_a_set_up_and_its_step(int instant, bool isValid)
    {
        var shop = Shop.Of(
            Setters,
            "orders[x].steps[s].options=[{ service: A, time: 3, with: [anna] }]",
            "orders[z].steps[s].options=[{ service: anna, time: 0 }]"
        );

        Assert.Equal(isValid, shop.Check($"x/s A 2, y/s B 7, z/s anna {instant}").IsValid);
    }

    [Fact]
    public void A_helpers_time_counts_in_the_load_balance()
    {
        // In 8 h, A and B work 2 + 3 and anna 2 + 2 + 4. The variance of 5/8, 5/8 and 1 is 3/64.
        var verdict = Shop.Of(Setters, "objectives=[load_balance]").Check("x/s A 2, y/s B 4, z/s anna 4");

        Assert.Equal(3.0 / 64, verdict.Objectives[Objective.LoadBalance], 1e-9);
    }

    [Theory]
    [InlineData(4, "")]
    [InlineData(3, "with: y/s starts at 3, but anna is expected to be busy or down until 4.")]
    public void Running_work_keeps_its_helpers(int start, string findings)
    {
        var shop = Shop.Of(Operators, "state={ now: 2, running: [{ order: x, step: s, service: A, start: 1, with: [anna] }] }");

        Assert.Equal(findings, shop.Check($"y/s B {start}, z/s jig 2").InWords());
    }

    [Theory]
    // Ben is down from 1 to 3.
    [InlineData("x/s A 0 5 +ben@1", "")]
    [InlineData("x/s A 0 3 +ben@1", "duration: x/s is worked on for 1, outside the range of its estimate.")]
    [InlineData("x/s A 2 6 +ben@1", "outage: x/s starts at 2, while ben is down.")]
    public void In_a_trace_an_outage_of_a_helper_stops_the_work(string operation, string findings)
    {
        var shop = Shop.Of(Operators, "disruptions.outages=[{ service: ben, at: 1, duration: 2 }]");
        var trace = new Trace
        {
            Operations = StatedPlans.Read($"{operation}, y/s B 0 2, z/s jig 2 3"),
            Outages = [new TracedOutage("ben", 1, 3)],
        };

        Assert.Equal(findings, PlanChecker.Check(shop.Scenario, trace).InWords());
    }

    [Fact]
    public void In_a_trace_a_pinned_route_is_excused_once_its_helper_is_gone()
    {
        var shop = Shop.Of(
            """
            services: [A, anna]
            orders:
              - id: o
                steps:
                  - id: way
                    one_of:
                      - steps: [{ id: helped, options: [{ service: A, time: 1, with: [anna] }] }]
                      - steps: [{ id: alone, on: "A 2" }]
            pins: [{ order: o, step: helped, service: A }]
            """
        );
        var trace = new Trace { Operations = StatedPlans.Read("o/alone A 1 3") };

        Assert.Equal("pin", Assert.Single(PlanChecker.Check(shop.Scenario, trace).Findings).Rule);
        Assert.Empty(PlanChecker.Check(shop.Scenario, trace with { Outages = [new TracedOutage("anna", 0, null)] }).Findings);
    }

    [Theory]
    [InlineData("y/s B 2 4 +anna@1", "")]
    [InlineData("y/s B 2 4", "with: the set-up for y/s at 2 needs anna, and no one else.")]
    [InlineData("y/s B 1 3 +anna@1", "with: the set-up for y/s needs anna at 1, which the set-up for x/s holds until 2.")]
    public void In_a_trace_each_set_up_has_its_setter(string setup, string findings)
    {
        var trace = new Trace
        {
            Operations = StatedPlans.Read("x/s A 2 5, y/s B 4 7, z/s anna 4 8"),
            Setups = StatedPlans.Read($"x/s A 0 2 +anna@1, {setup}"),
        };

        Assert.Equal(findings, PlanChecker.Check(Shop.Of(Setters).Scenario, trace).InWords());
    }
}
