namespace CMfgTwin.Tests;

public class ExactPlantTests
{
    private const string Days = "calendars: [{ id: days, shifts: [{ from: '08:00', to: '16:00' }] }]\n";

    [Fact]
    public void Waits_and_releases_decide_who_goes_first() =>
        // o first: 2 + 5 + 1 + 3 = 11. p first would make it 14.
        IsProved(
            11,
            """
            services: [A, B]
            orders:
              - { id: p, steps: [{ id: a, on: "A 3" }, { id: b, on: "B 1", release: 9 }] }
              - { id: o, steps: [{ id: a, on: "A 2", wait: 5 }, { id: b, on: "B 1", wait: 3 }] }
            """
        );

    [Fact]
    public void No_wait_costs_what_a_queue_would_save() =>
        // With a queue before B, o p q ends at 10. Without, p/a must end at 5, so q/a ends at 11.
        // q first or second gives 15 or 12.
        IsProved(
            12,
            """
            services: [A, B]
            orders:
              - { id: o, steps: [{ id: a, on: "A 1", max_wait: 0 }, { id: b, on: "B 4" }] }
              - { id: p, steps: [{ id: a, on: "A 1", max_wait: 0 }, { id: b, on: "B 4" }] }
              - { id: q, steps: [{ id: a, on: "A 6", max_wait: 0 }, { id: b, on: "B 1" }] }
            """
        );

    [Fact]
    public void Overlap_over_a_night() =>
        // Nine of twelve hours are done at 33, and b takes six more.
        IsProved(
            39,
            Days
                + """
                services: [{ id: A, calendar: days }, B]
                orders: [{ id: o, steps: [{ id: a, on: "A 12", overlap: 0.75 }, { id: b, on: "B 6" }] }]
                """
        );

    [Fact]
    public void Two_operators_for_three_machines() =>
        // 5 beside 4 and 3.
        IsProved(
            7,
            """
            services: [A, B, C, { id: crew, capacity: 2 }]
            orders:
              - { id: o, steps: [{ id: a, options: [{ service: A, time: 3, with: [crew] }] }] }
              - { id: p, steps: [{ id: a, options: [{ service: B, time: 4, with: [crew] }] }] }
              - { id: q, steps: [{ id: a, options: [{ service: C, time: 5, with: [crew] }] }] }
            """
        );

    [Fact]
    public void Skill_goes_to_whoever_ends_the_work_soonest() =>
        // Ben alone would need 21 hours. Anna's day holds the 8, and he does the 13.
        IsProved(
            16,
            Days
                + """
                services: [A, B, { id: anna, calendar: days, offers: { turning: {} } }, { id: ben, offers: { turning: {} } }]
                orders:
                  - { id: o, steps: [{ id: a, options: [{ service: A, time: 8, with: [{ needs: turning }] }] }] }
                  - { id: p, steps: [{ id: a, options: [{ service: B, time: 13, with: [{ needs: turning }] }] }] }
                """
        );

    [Fact]
    public void Setter_begins_with_the_step_that_starts_later() =>
        // A from 0 to 5 and B from 5 to 6: o ends at 10, and p at 9. B is free only from 5, so B first would end at 13.
        IsProved(
            10,
            """
            services:
              - { id: A, family: x, setups: [{ time: 5 }] }
              - { id: B, family: x, setups: [{ time: 1 }], maintenance: [{ from: 0, to: 5 }] }
              - ben
            orders:
              - id: o
                steps:
                  - { id: a, family: y, release: 8, options: [{ service: A, time: 2, with: [{ service: ben, during: setup }] }] }
              - id: p
                steps: [{ id: b, family: y, options: [{ service: B, time: 3, with: [{ service: ben, during: setup }] }] }]
            """
        );

    [Fact]
    public void Long_steps_share_a_batch_and_so_do_short_ones() =>
        // Two fit together: 9 with 8, and 2 with 1.
        IsProved(
            11,
            """
            services: [{ id: oven, batch: 2 }]
            orders:
              - { id: o, steps: [{ id: a, on: "oven 1" }] }
              - { id: p, steps: [{ id: a, on: "oven 8" }] }
              - { id: q, steps: [{ id: a, on: "oven 2" }] }
              - { id: r, steps: [{ id: a, on: "oven 9" }] }
            """
        );

    [Fact]
    public void Order_that_another_awaits_goes_first() =>
        // o, then p on B beside q on A: 2 + 5.
        IsProved(
            7,
            """
            services: [A, B]
            orders:
              - { id: q, steps: [{ id: a, on: "A 4" }] }
              - { id: o, steps: [{ id: a, on: "A 2" }] }
              - { id: p, after: [o], steps: [{ id: b, on: "B 5" }] }
            """
        );

    [Fact]
    public void Longest_wait_that_no_plan_keeps_is_ruled_out()
    {
        // Both next steps need B, so one of them waits 3 hours.
        var front = Solve(
            """
            services: [A, B]
            orders:
              - { id: o, steps: [{ id: a, on: "A 2", max_wait: 1 }, { id: b, on: "B 3" }, { id: c, after: [a], on: "B 3" }] }
            """
        );

        Assert.True(front.LimitsRuledOut);
        Assert.Equal(3, Assert.Single(front.Plans[0].Breaches).Value);
    }

    private static Front Solve(string yaml) =>
        new CpSatSolver().Solve(Problem.From(Shop.Of(yaml).Scenario), new Budget(), seed: 1);

    private static void IsProved(double makespan, string yaml)
    {
        var front = Solve(yaml);

        Assert.Equal(makespan, front.Plans[0].ValueOf(Objective.Makespan));
        Assert.True(front.IsExact);
    }
}
