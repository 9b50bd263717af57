namespace CMfgTwin.Tests;

/// <summary>What a scenario that is learnt from a log relies on, in a shop that works first come, first served.</summary>
public sealed class LoggedWaitTests
{
    /// <summary>Every step takes 1 h. Only the middle one is sure; a chance of 1 or 0 decides on each of the others.</summary>
    public static TheoryData<string, string> Routes =>
        new(
            from done in new[] { "", "a", "b", "d", "e", "ab", "ae", "bd", "de", "abde" }
            from policy in new[] { "first-come", "keep" }
            select (done, policy)
        );

    [Theory]
    [MemberData(nameof(Routes))]
    public void Wait_between_counts_once_between_the_steps_that_are_done_and_not_after_the_last(string done, string policy)
    {
        string Maybe(char id) =>
            $$"""
            { id: maybe-{{id}}, one_of: [{ chance: {{(done.Contains(id) ? 1 : 0)}}, steps: [{ id: {{id}}, on: "A 1" }] },
                  { chance: {{(done.Contains(id) ? 0 : 1)}}, steps: [] }] }
            """;

        var shop = Shop.Of(
            $$"""
            services: [A]
            wait_between: 10
            products: [{ id: p, steps: [{{Maybe('a')}}, {{Maybe('b')}}, { id: c, on: "A 1" }, {{Maybe('d')}}, {{Maybe('e')}}] }]
            disruptions: { arrivals: [{ id: new, at: 0, products: { p: 1 } }] }
            """
        );

        // n + 1 steps, with n waits between them.
        Assert.Equal(done.Length + 1 + 10 * done.Length, shop.Under(policy).Makespan());
    }

    [Fact]
    public void Drawn_route_has_its_waits_whether_it_was_the_likelier_or_not()
    {
        var shop = Shop.Of(
            """
            services: [{ id: A, capacity: 9 }]
            wait_between: 10
            products:
              - id: p
                steps:
                  - { id: a, on: "A 1" }
                  - { id: x, one_of: [{ chance: 0.6, steps: [{ id: b, on: "A 1" }] }, { chance: 0.4, steps: [] }] }
                  - { id: y, one_of: [{ chance: 0.4, steps: [{ id: c, on: "A 1" }] }, { chance: 0.6, steps: [] }] }
            disruptions: { arrivals: [{ id: new, every: 1, until: 60, products: { p: 1 } }] }
            """
        );

        var trace = shop.Under("first-come").Trace;

        // One, two or three steps.
        int StepsOf(TracedOrder order) => trace.Operations.Count(operation => operation.Order == order.Id);
        Assert.All(trace.Orders, order => Assert.Equal(11 * StepsOf(order) - 10, order.Completion - order.Release));
        Assert.Equal([1, 2, 3], trace.Orders.Select(StepsOf).Distinct().Order());
        Assert.Empty(trace.Notices);
    }

    [Theory]
    [InlineData(30, 42)]
    [InlineData(5, 20)]
    public void Own_wait_of_a_finished_step_counts_from_its_stated_end(int wait, double start)
    {
        // It ended at 12, and now is 20. Its own wait stands in for the 100 h between steps.
        var shop = Shop.Of(
            $$"""
            services: [A]
            wait_between: 100
            orders: [{ id: o, steps: [{ id: s, wait: { empirical: [{{wait}}, {{wait}}] }, on: "A 1" }, { id: t, on: "A 1" }] }]
            state: { now: 20, finished: [{ order: o, step: s, service: A, start: 2, end: 12 }] }
            """
        );

        Assert.Equal(start, shop.Under("first-come").Ran("o/t").Start);
    }

    [Fact]
    public void Orders_that_wait_already_queue_by_when_they_became_ready()
    {
        // Ready at 3 + 9, 6 + 1, 9 and 8: neither the order of the list, nor that of the steps' ends.
        var shop = Shop.Of(
            """
            services: [A, B]
            orders:
              - { id: a, steps: [{ id: s, wait: 9, on: "A 1" }, { id: t, on: "B 1" }] }
              - { id: b, steps: [{ id: s, on: "A 1" }, { id: t, on: "B 1" }] }
              - { id: c, steps: [{ id: s, wait: 1, on: "A 1" }, { id: t, on: "B 1" }] }
              - { id: d, release: 8, steps: [{ id: t, on: "B 1" }] }
            state:
              now: 20
              finished:
                - { order: a, step: s, service: A, start: 2, end: 3 }
                - { order: c, step: s, service: A, start: 5, end: 6 }
                - { order: b, step: s, service: A, start: 8, end: 9 }
            """
        );

        Assert.Equal(["c", "d", "b", "a"], shop.Under("first-come").Trace.Operations.Select(operation => operation.Order));
    }

    [Fact]
    public void Long_empirical_estimate_fills_its_lines_and_reads_back()
    {
        var values = Enumerable.Range(100, 200).Select(value => value + 0.5).ToArray();
        var scenario = Shop.WithOneStep("1").Scenario with { WaitBetween = Estimate.Empirical(values) };
        using var stream = new MemoryStream();

        ScenarioFile.WriteYaml(scenario, stream, "");

        // 200 values of 7 characters, with their commas, fill 12 lines of 120.
        var text = System.Text.Encoding.UTF8.GetString(stream.ToArray());
        Assert.InRange(text.Split('\n').Count(line => line.Contains(".5")), 11, 13);
        Assert.Equal(values, ScenarioFile.Parse(text, "shop.yaml", []).WaitBetween.Parameters);
    }
}
