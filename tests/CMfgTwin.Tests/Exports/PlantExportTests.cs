namespace CMfgTwin.Tests;

/// <summary>
/// Two real exports, each read through its mapping in docs/mappings.
/// Expected values are worked out from their cells.
/// </summary>
public sealed class PlantExportTests : IDisposable
{
    private readonly Export export = new();

    public void Dispose() => export.Dispose();

    [Fact]
    public void The_coating_plant_has_its_speeds_ageing_yields_and_both_changeovers()
    {
        var scenario = Read("coating", "coating-export");
        var plan = Solve(scenario);

        // 105 m are wanted, and each of two steps yields 95.78%. The lines run at 10 and 8 m/min, with 120 h of ageing between.
        var steps = plan.Operations.Where(operation => operation.Order == "SW1250911101").OrderBy(step => step.Start).ToList();
        Assert.Equal(["23311", "12400"], steps.Select(step => step.Step));
        Assert.True(steps[1].Start - steps[0].End >= 120 - 1e-6);
        var open = Problem.From(scenario).OpenSteps.Where(step => step.Order == "SW1250911101");
        Assert.Equal([105 / 0.9578 / 0.9578 / 10 / 60, 105 / 0.9578 / 8 / 60], open.Select(step => step.Options[0].Time), Close);

        // The 27 orders' lengths add up to 24,368 m.
        Assert.Equal((27, 24_368), (scenario.Orders.Count, scenario.Orders.Sum(order => order.Quantity)));
        var setups = scenario.Services.Single(service => service.Id == "C2260").Setups;
        Assert.Equal(2, setups.Single(setup => setup is { From: "안료", To: "SR" }).Time.Nominal);
        Assert.Equal([2, 2], setups.Where(setup => setup.Attribute == "width").Select(setup => setup.Time.Nominal));
        Assert.Equal("1220", scenario.Orders.Single(order => order.Id == "SW1250911101").Attributes["width"]);
        Assert.Empty(export.Warnings);
    }

    [Fact]
    public void Tasks_take_their_pieces_at_each_machines_speed_and_set_ups_come_from_the_matrix()
    {
        var scenario = Read("speeds-and-matrix", "speeds-and-matrix");
        Solve(scenario);

        // Task 0 of job 0 is 19,116 pieces, on machine 4 at 111 a minute or on 5 at 100. Tasks 2 and 3 share their number.
        var tasks = Problem.From(scenario).OpenSteps;
        Assert.Equal(222, tasks.Count);
        Assert.Equal([19_116 / 111.0, 191.16], tasks[0].Options.Select(option => option.Time), Close);
        Assert.Equal(["1", "1", "2 3"], scenario.Orders[0].Steps.Skip(2).Take(3).Select(step => string.Join(' ', step.After)));

        // A row of the matrix is the task that follows: 0_1 follows 0_0 after 1 minute, and 0_0 cannot follow 0_1.
        var setups = scenario.Services.Single(service => service.Id == "4").Setups;
        Assert.Equal(1, setups.Single(setup => setup is { From: "0_0", To: "0_1" }).Time.Nominal);
        Assert.True(setups.Single(setup => setup is { From: "0_1", To: "0_0" }).Forbidden);
    }

    private static bool Close(double expected, double actual) => Math.Abs(expected - actual) < 1e-6;

    private static Plan Solve(Scenario scenario)
    {
        var plan = new MemeticSolver().Solve(Problem.From(scenario), Budget.Evaluations(200), seed: 1).Plans[0];
        Assert.True(plan.IsFeasible);
        Assert.Empty(PlanChecker.Check(scenario, plan.Operations).Findings);
        return plan;
    }

    private Scenario Read(string mapping, string folder)
    {
        var text = File.ReadAllText(Repository.PathOf($"docs/mappings/{mapping}.yaml"));
        File.WriteAllText(export.Workspace.PathOf("shop.yaml"), text.Replace(folder + "/", Repository.Plant(folder) + "/"));
        return export.Read("shop.yaml");
    }
}
