namespace CMfgTwin.Tests;

public class CoupledTimetableTests
{
    private const string Days = "calendars: [{ id: days, shifts: [{ from: '08:00', to: '16:00' }] }]\n";

    [Fact]
    public void Wait_holds_no_service_and_counts_after_a_last_step()
    {
        // a ends at 2 and waits 5, b runs from 7 to 8 and waits 3. A is free for p meanwhile.
        var plan = Decode(
            """
            services: [A, B]
            orders:
              - { id: o, steps: [{ id: a, on: "A 2", wait: 5 }, { id: b, on: "B 1", wait: 3 }] }
              - { id: p, steps: [{ id: a, on: "A 4" }] }
            """,
            "o/a p/a o/b"
        );

        Assert.Equal(["o/a 0-2", "p/a 2-6", "o/b 7-8"], Spans(plan));
        Assert.Equal(11, plan.ValueOf(Objective.Makespan));
    }

    [Fact]
    public void Wait_between_yields_to_a_steps_own_and_follows_no_last_step()
    {
        var plan = Decode(
            """
            services: [A]
            wait_between: 10
            orders: [{ id: o, steps: [{ id: a, on: "A 1" }, { id: b, on: "A 1", wait: 0 }, { id: c, on: "A 1", release: 15 }] }]
            """,
            "o/a o/b o/c"
        );

        Assert.Equal(["o/a 0-1", "o/b 11-12", "o/c 15-16"], Spans(plan));
        Assert.Equal(16, plan.ValueOf(Objective.Makespan));
    }

    [Fact]
    public void Longest_wait_puts_a_whole_chain_off()
    {
        // C is busy until 10. So b ends at 9, an hour before c, and a ends as b starts.
        var plan = Decode(
            """
            services: [A, B, C]
            orders:
              - { id: p, steps: [{ id: c, on: "C 10" }] }
              - { id: o, steps: [{ id: a, on: "A 2", max_wait: 0 }, { id: b, on: "B 3", max_wait: 1 }, { id: c, on: "C 1" }] }
            """,
            "p/c o/a o/b o/c"
        );

        Assert.Equal(["p/c 0-10", "o/a 4-6", "o/b 6-9", "o/c 10-11"], Spans(plan));
        Assert.True(plan.IsFeasible);
    }

    [Fact]
    public void Sequence_that_cannot_keep_a_longest_wait_is_gathered()
    {
        // With p between them on A, o/b could never follow o/a at once.
        var plan = Decode(
            """
            services: [A]
            orders:
              - { id: o, steps: [{ id: a, on: "A 2", max_wait: 0 }, { id: b, on: "A 3" }] }
              - { id: p, steps: [{ id: a, on: "A 4" }] }
            """,
            "o/a p/a o/b"
        );

        Assert.Equal(["o/a 0-2", "o/b 2-5", "p/a 5-9"], Spans(plan));
    }

    [Fact]
    public void Longest_wait_that_no_plan_keeps_is_a_breach()
    {
        // Both next steps need B, so one of them waits 3 hours.
        var plan = Decode(
            """
            services: [A, B]
            orders:
              - { id: o, steps: [{ id: a, on: "A 2", max_wait: 1 }, { id: b, on: "B 3" }, { id: c, after: [a], on: "B 3" }] }
            """,
            "o/a o/b o/c"
        );

        Assert.Equal(["o/a 0-2", "o/b 2-5", "o/c 5-8"], Spans(plan));
        Assert.Equal(new Breach("orders[o].steps[a].max_wait", Objective.Makespan, 1, 3), Assert.Single(plan.Breaches));
    }

    [Fact]
    public void Part_whose_trip_is_too_long_waits_no_longer_than_that()
    {
        // B is free at 10, and the trip takes 3.
        var plan = Decode(
            """
            services: [A, B]
            logistics: { default: { time: 3 } }
            orders:
              - { id: p, steps: [{ id: b, on: "B 10" }] }
              - { id: o, steps: [{ id: a, on: "A 2", max_wait: 1 }, { id: b, on: "B 1" }] }
            """,
            "p/b o/a o/b"
        );

        Assert.Equal(["p/b 0-10", "o/a 5-7", "o/b 10-11"], Spans(plan));
        Assert.Equal(3, Assert.Single(plan.Breaches).Value);
    }

    [Fact]
    public void Step_that_is_put_off_into_the_night_ends_in_the_next_shift()
    {
        // B is free at 20, when A is closed. So a does two hours before 16 and its last from 32 to 33.
        var plan = Decode(
            Days
                + """
                services: [{ id: A, calendar: days }, B]
                orders:
                  - { id: p, steps: [{ id: b, on: "B 20" }] }
                  - { id: o, steps: [{ id: a, on: "A 3", max_wait: 0 }, { id: b, on: "B 1" }] }
                """,
            "p/b o/a o/b"
        );

        Assert.Equal(["p/b 0-20", "o/a 14-33", "o/b 33-34"], Spans(plan));
    }

    [Theory]
    [InlineData(10, "o/b 2-12")] // A quarter of 8 hours.
    [InlineData(3, "o/b 5-8")] // It must not end before a does.
    public void Overlap_starts_the_next_step_on_the_first_pieces(int time, string span)
    {
        var plan = Decode(
            $$"""
            services: [A, B]
            orders: [{ id: o, steps: [{ id: a, on: "A 8", overlap: 0.25 }, { id: b, on: "B {{time}}" }] }]
            """,
            "o/a o/b"
        );

        Assert.Equal(["o/a 0-8", span], Spans(plan));
    }

    [Fact]
    public void Overlap_counts_work_and_not_the_night()
    {
        // Nine of twelve hours are done at 33: eight on the first day, and one on the second.
        var plan = Decode(
            Days
                + """
                services: [{ id: A, calendar: days }, B]
                orders: [{ id: o, steps: [{ id: a, on: "A 12", overlap: 0.75 }, { id: b, on: "B 6" }] }]
                """,
            "o/a o/b"
        );

        Assert.Equal(["o/a 8-36", "o/b 33-39"], Spans(plan));
    }

    [Fact]
    public void Work_goes_on_only_while_its_helper_is_there()
    {
        // Anna works from 8 to 16: ten hours end at 34, and she comes to B only then.
        var plan = Decode(
            Days
                + """
                services: [A, B, { id: anna, calendar: days }]
                orders:
                  - { id: o, steps: [{ id: a, options: [{ service: A, time: 10, with: [anna] }] }] }
                  - { id: p, steps: [{ id: b, options: [{ service: B, time: 1, with: [anna] }] }] }
                """,
            "o/a p/b"
        );

        Assert.Equal(["o/a 8-34", "p/b 34-35"], Spans(plan));
        Assert.Equal([new HeldUnit("anna") { Unit = 1 }], plan.Operations[0].With);
    }

    [Fact]
    public void Setter_goes_on_when_the_setup_ends_and_his_turns_survive_a_file()
    {
        // He sets up A from 0 to 5 and B from 5 to 6. o waits until 8, so p starts first.
        var plan = Decode(
            """
            services:
              - { id: A, family: x, setups: [{ time: 5 }] }
              - { id: B, family: x, setups: [{ time: 1 }] }
              - { id: ben, offers: { setting: {} } }
            orders:
              - id: o
                steps:
                  - id: a
                    family: y
                    release: 8
                    options: [{ service: A, time: 2, with: [{ needs: setting, during: setup }] }]
              - id: p
                steps: [{ id: b, family: y, options: [{ service: B, time: 3, with: [{ needs: setting, during: setup }] }] }]
            """,
            "o/a p/b"
        );

        Assert.Equal(["p/b 6-9", "o/a 8-10"], Spans(plan));
        Assert.Equal([("ben", 0.0), ("ben", 5)], plan.Setups.Select(one => (one.With[0].Service, one.Start)));
        Assert.Equal(6, plan.Setups[1].End);
        Assert.Equal(6, Ticks.ToUnits(plan.Nominal.Busy[2]));
        Assert.Equal(plan.Operations, Plan.From(plan.Problem, plan.Operations).Operations);
    }

    [Theory]
    [InlineData("operation")]
    [InlineData("setup")]
    public void Helper_whose_units_have_setups_keeps_its_unit_when_the_plan_is_read_again(string during)
    {
        // The second option has the second unit of B, which is free while the first does p.
        var plan = Decode(
            $$"""
            services: [{ id: A, family: x, setups: [{ time: 1 }] }, { id: B, capacity: 2, setups: [{ time: 1 }] }]
            orders:
              - { id: p, steps: [{ id: b, on: "B 9" }] }
              - id: o
                steps: [{ id: a, family: y, options: [{ service: A, time: 2, with: [{ service: B, during: {{during}} }] }] }]
            """,
            "p/b +o/a"
        );

        Assert.Equal(["p/b 0-9", "o/a 1-3"], Spans(Plan.From(plan.Problem, plan.Operations)));
    }

    [Fact]
    public void Batch_waits_for_its_last_member_and_lasts_as_long_as_the_longest()
    {
        // o and p fill the oven at 3. q finds no room, and r is of another family.
        var plan = Decode(
            """
            services: [{ id: oven, batch: 10 }]
            orders:
              - { id: o, steps: [{ id: a, size: 6, on: "oven 2" }] }
              - { id: p, release: 3, quantity: 2, steps: [{ id: a, size: 2, on: "oven 2" }] }
              - { id: q, steps: [{ id: a, on: "oven 1" }] }
              - { id: r, steps: [{ id: a, family: glue, on: "oven 1" }] }
            """,
            "o/a +p/a +q/a +r/a"
        );

        Assert.Equal(["o/a 3-7", "p/a 3-7", "q/a 7-8", "r/a 8-9"], Spans(plan));
        Assert.Equal([1, 1, 2, 3], plan.Operations.Select(operation => operation.Batch.Value));
        Assert.Equal(6, Ticks.ToUnits(plan.Nominal.Busy[0]));
    }

    [Fact]
    public void Step_cannot_join_the_batch_that_it_waits_for()
    {
        var plan = Decode(
            """
            services: [{ id: oven, batch: 10 }, A]
            orders: [{ id: o, steps: [{ id: a, on: "oven 2" }, { id: b, on: "A 1" }, { id: c, on: "oven 2" }] }]
            """,
            "o/a o/b +o/c"
        );

        Assert.Equal(["o/a 0-2", "o/b 2-3", "o/c 3-5"], Spans(plan));
    }

    [Fact]
    public void Order_starts_once_the_one_before_it_is_delivered()
    {
        // o ends at 2, waits 1 and travels 4. Its trip is paid once.
        var plan = Decode(
            """
            services: [A, B]
            logistics: { destination: shop, default: { time: 4, cost: 10 } }
            orders:
              - { id: o, steps: [{ id: a, on: "A 2", wait: 1 }] }
              - { id: p, after: [o], steps: [{ id: b, on: "B 1" }] }
            """,
            "o/a p/b"
        );

        Assert.Equal(["o/a 0-2", "p/b 7-8"], Spans(plan));
        Assert.Equal(20, plan.ValueOf(Objective.Cost));
    }

    /// <summary>Each step takes its first option. One with a plus takes the second, which on a batch service joins.</summary>
    private static Plan Decode(string yaml, string turns)
    {
        var problem = Problem.From(Shop.Of(yaml).Scenario);
        var names = problem.OpenSteps.Select(step => $"{step.Order}/{step.Step}").ToList();
        var words = turns.Split(' ');
        int[] options = [.. names.Select(name => words.Contains($"+{name}") ? 1 : 0)];
        return new PlanDecoder(problem).Decode([.. words.Select(word => names.IndexOf(word.TrimStart('+')))], options);
    }

    private static string[] Spans(Plan plan) =>
        [.. plan.Operations.Select(one => FormattableString.Invariant($"{one.Order}/{one.Step} {one.Start}-{one.End}"))];
}
