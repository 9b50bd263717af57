namespace CMfgTwin.Tests;

/// <summary>What a policy of the user's own can see and do, and what a study tells of it.</summary>
public class OwnPolicyTests
{
    // Planned: o on A from 2 to 5. A is down from 1 to 11, so o ends at 14 if it stays, and at 6 on B.
    private static readonly Shop Failing = Shop.Of(
        """
        services: [A, B]
        orders: [{ id: o, release: 2, due: 7, steps: [{ id: s, on: "A 3 | B 4" }] }]
        disruptions: { outages: [{ service: A, at: 1, duration: 10 }] }
        """
    );

    [Fact]
    public void A_situation_tells_what_is_down_and_what_that_does_to_the_orders()
    {
        var seen = new List<string>();
        Replication.Run(
            Failing.Plan(),
            new Watcher(situation =>
                seen.AddRange(
                    situation.Orders.Select(order =>
                        $"{situation.Now} {situation.Triggers} [{string.Join(' ', situation.ServicesDown)}] {order.Id} {order.Due} {order.PlannedCompletion} {order.ExpectedCompletion}"
                    )
                )
            ),
            1,
            0
        );

        Assert.Equal(["1 ServiceDown [A] o 7 5 14", "11 ServiceUp [] o 7 5 14"], seen);
    }

    [Fact]
    public async Task A_policy_with_a_memory_begins_afresh_in_each_replication_and_keeps_its_given_name()
    {
        var study = await new Study(Failing.Scenario, Failing.Plan())
        {
            Replications = 200,
            Policies = [Policy.Keep, new Once().WithName("mine")],
        }.RunAsync();

        Assert.Equal(
            [("keep", 14, 0), ("mine", 6, 1)],
            study.Results.Select(result => (result.Policy, result.Kpis[Kpi.Makespan].Mean, result.Kpis[Kpi.Reschedules].Mean))
        );
        Assert.Equal(
            ("mine", 8, null),
            (
                study.Best.Policy,
                study.Ranking.Rivals[0].DifferenceIn(Kpi.Makespan).Mean,
                study.Ranking.Rivals[0].UtilityDifference
            )
        );
    }

    [Fact]
    public async Task Two_policies_of_one_name_are_refused()
    {
        var refusal = await Assert.ThrowsAnyAsync<ArgumentException>(() =>
            new Study(Failing.Scenario, Failing.Plan()) { Policies = [new Once(), new Once()] }.RunAsync()
        );

        Assert.Contains("WithName", refusal.Message);
    }

    [Fact]
    public void Periodic_and_drift_take_terms_of_their_own()
    {
        double? MakespanUnder(Policy policy) => Replication.Run(Failing.Plan(), policy, 1, 0).Makespan();
        var solver = new MemeticSolver();

        // The first period ends at 3, and B then needs 4. The outage makes the forecast 9 later.
        Assert.Equal(7, MakespanUnder(Policy.Periodic(solver, period: 3)));
        Assert.Equal(
            (6, 14),
            (MakespanUnder(Policy.Drift(solver, threshold: 8)), MakespanUnder(Policy.Drift(solver, threshold: 10)))
        );
    }

    [Fact]
    public async Task Each_replications_row_is_handed_over_once()
    {
        var shop = Shop.WithOneStep("[2, 8]");
        var plan = shop.Plan();
        var rows = new List<ReplicationRow>();
        await new Study(shop.Scenario, plan)
        {
            Replications = 5000,
            Seed = 3,
            Policies = [Policy.Keep],
            OnReplication = rows.Add,
        }.RunAsync();

        Assert.Equal(Enumerable.Range(0, 5000), rows.Select(row => (int)row.Number));
        Assert.Equal(Replication.Run(plan, Policy.Keep, 3, 4321).Makespan(), rows[4321].Kpis[Kpi.Makespan]);
    }

    private sealed class Watcher(Action<Situation> look) : Policy("watcher")
    {
        protected internal override Plan React(Situation situation)
        {
            look(situation);
            return null;
        }
    }

    private sealed class Once() : Policy("once")
    {
        private bool hasPlanned;

        protected internal override Policy ForReplication() => new Once();

        protected internal override Plan React(Situation situation)
        {
            if (hasPlanned)
                return null;
            hasPlanned = true;
            return situation.Solve(new MemeticSolver());
        }
    }
}
