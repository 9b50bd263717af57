namespace CMfgTwin.Tests;

public class ConventionKeyTests
{
    private const string Silent = """
        services: [A]
        orders: [{ id: o, steps: [{ id: s, on: "A 3" }] }]
        """;

    [Theory]
    [InlineData("due_at_end_of_day", 0)]
    [InlineData("ranges_include_last_day", 1)]
    [InlineData("closed_days_remove_shifts", 2)]
    [InlineData("setups_just_in_time", 3)]
    [InlineData("outages_spare_paused_work", 4)]
    public void Each_key_sets_its_own_convention_and_no_other(string key, int position)
    {
        var read = Shop.Of(Silent, $"conventions.{key}=true").Scenario.Conventions;

        Assert.Equal(
            Enumerable.Range(0, 5).Select(index => index == position),
            [
                read.DueAtEndOfDay,
                read.RangesIncludeLastDay,
                read.ClosedDaysRemoveShifts,
                read.SetupsJustInTime,
                read.OutagesSparePausedWork,
            ]
        );
    }

    [Fact]
    public void A_scenario_that_states_nothing_plans_on_modes_and_is_written_without_the_keys()
    {
        var scenario = Shop.Of(Silent).Scenario;

        Assert.Equal(PlanOn.Mode, scenario.PlanOn);
        Assert.DoesNotMatch("conventions|plan_on", ScenarioFile.ToJson(scenario));
    }

    [Theory]
    [InlineData("shop.yaml")]
    [InlineData("shop.json")]
    [InlineData("shop.xlsx")]
    [InlineData("tables")]
    public void What_is_stated_survives_each_format_be_it_true_or_false(string name)
    {
        using var workspace = new Workspace();
        var stated = new Conventions { DueAtEndOfDay = true, SetupsJustInTime = false };

        ScenarioFile.Write(Shop.Of(Silent).Scenario with { Conventions = stated, PlanOn = PlanOn.Mean }, workspace.PathOf(name));
        var read = ScenarioFile.Read(workspace.PathOf(name));

        Assert.Equal([(Convention.DueAtEndOfDay, true), (Convention.SetupsJustInTime, false)], read.Conventions.Stated);
        Assert.Equal(PlanOn.Mean, read.PlanOn);
    }

    [Theory]
    [InlineData("shop.yaml")]
    [InlineData("shop.json")]
    [InlineData("shop.xlsx")]
    [InlineData("tables")]
    public async Task Init_sets_all_five(string name)
    {
        using var workspace = new Workspace();

        await workspace.Run("init", workspace.PathOf(name));

        Assert.Equal(5, ScenarioFile.Read(workspace.PathOf(name)).Conventions.Stated.Count(stated => stated.Value));
    }

    [Theory]
    [InlineData("conventions.due_at_end_of_days=true", "Did you mean \"due_at_end_of_day\"?")]
    [InlineData("conventions.setups_just_in_time=soon", "conventions.setups_just_in_time: expected true or false")]
    [InlineData("plan_on=means", "plan_on: no value to plan on \"means\". Did you mean \"mean\"?")]
    public void A_slip_is_refused_with_its_key(string setting, string message) =>
        Assert.Contains(message, Shop.Errors(Silent, setting));
}
