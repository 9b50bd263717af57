using CMfgTwin.Reports;

namespace CMfgTwin.Tests;

/// <summary>Every plan gets a report, so the chart and the lists must hold for any shop.</summary>
public class WorkListProperties
{
    private const int Seeds = 15;

    [Fact]
    public void The_lists_hold_the_whole_plan_and_its_parts_and_set_ups_join_up()
    {
        var coverage = new Coverage();
        var scenarios = Enumerable
            .Range(1, Seeds)
            .SelectMany(seed => new[] { new RandomScenario(seed).Create(), new RandomPlant(seed).Create() });
        Assert.All(scenarios, scenario =>
        {
            var outlook = new PlanOutlook(PlantRules.AnyPlanFor(Problem.From(scenario), new Random(1)));
            var own = new WorkLists(outlook)
                .In(new WorkPeriod(outlook))
                .SelectMany(list => list.Entries.OfType<JobEntry>().Where(job => job.Service == list.Service))
                .ToList();
            var steps = own.FindAll(job => !job.IsSetup);

            Assert.Equal(
                outlook.Plan.Operations.Select(StepAddress.Of).ToHashSet(),
                [.. steps.Where(job => job.Status == WorkStatus.Planned).Select(job => StepAddress.Of(job.Operation))]
            );
            EachPartComesFromWhereItWasSent(steps);
            EachSetUpStartsFromWhatTheLastOneLeft(own.FindAll(job => job.IsSetup), scenario);
            Assert.NotEmpty(Formats.Json.ToBytes(json => GanttData.Write(json, outlook.Plan, [])));
            coverage.Count("running", steps.Exists(job => job.Status != WorkStatus.Planned));
            coverage.Count("set-up", own.Exists(job => job.Changes.Count > 0));
        });

        coverage.HasOfEach(3);
    }

    private static void EachPartComesFromWhereItWasSent(List<JobEntry> steps)
    {
        var jobs = steps.ToDictionary(job => StepAddress.Of(job.Operation));
        foreach (var (address, job) in jobs)
        {
            Assert.NotEmpty(job.From);
            Assert.True(job.To.Count > 0 || job.Order.Fate == OrderFate.Stuck, $"{address} goes nowhere");
            foreach (var next in job.To.Where(waypoint => waypoint.Step is not null))
            {
                Assert.Equal(next.Place, jobs[next.Step.Value].Service);
                Assert.Contains(new Waypoint(job.Service, address), jobs[next.Step.Value].From);
            }
        }
    }

    /// <summary>That holds where every change of family needs a set-up. Otherwise a unit may change without one.</summary>
    private static void EachSetUpStartsFromWhatTheLastOneLeft(List<JobEntry> setups, Scenario scenario)
    {
        static bool AlwaysNeedsOne(Service service) =>
            service.Setups.Any(setup => setup is { From: null, To: null })
            && service.Setups.All(setup => setup.Attribute is null);

        var services = scenario.Services.Where(AlwaysNeedsOne).Select(service => service.Id).ToHashSet();
        foreach (var unit in setups.Where(job => services.Contains(job.Service)).GroupBy(job => (job.Service, job.Unit)))
        {
            var changes = unit.Select(job => Assert.Single(job.Changes)).ToList();
            Assert.Equal(changes.SkipLast(1).Select(change => change.To), changes.Skip(1).Select(change => change.From));
        }
    }
}
