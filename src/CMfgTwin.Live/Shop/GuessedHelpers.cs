namespace CMfgTwin.Live;

/// <summary>
/// A start need not say who helps.
/// If a helper that was guessed then turns up elsewhere, another takes its place.
/// </summary>
internal sealed class GuessedHelpers
{
    private readonly ShopState state;

    /// <summary>By the numbers of the steps: what was said of their helpers. Only steps that have any are here.</summary>
    private readonly Dictionary<int, Naming> namings;

    public GuessedHelpers(ShopState state, GuessedHelpers? other)
    {
        this.state = state;
        namings = new(other?.namings ?? []);
        if (other is not null || state.Model.Scenario.State.Running.Count == 0)
            return;
        var orders = state.Orders.ToDictionary(order => order.Order.Id);
        foreach (var work in state.Model.Past.Operations.Where(work => work.HelperUnits.Length > 0))
            Note(orders[work.Order.Id].Steps[work.StepNumber], work.Stated.With, []);
    }

    public void Note(StepState step, IReadOnlyList<string> ids, UnitState[] units) =>
        namings[step.Number] = new Naming(ids, Array.ConvertAll(units, unit => unit.Number));

    public void Forget(StepState step) => namings.Remove(step.Number);

    /// <summary>How the step that a unit helps with can go on without some units. Null if it cannot.</summary>
    public Posting? PostingWithout(UnitState helper, IReadOnlyCollection<UnitState> wanted)
    {
        if (helper is not { Helped: { } step, Lead: { IsWorking: true } lead })
            return null;
        if (!namings.TryGetValue(step.Number, out var naming))
            return null;
        var named = Array.ConvertAll(naming.Units, number => state.Units[number]);
        Obstacle ObstacleTo(UnitState unit) =>
            !wanted.Contains(unit) && (unit.IsIdle || unit.Helped == step) ? Obstacle.None : Obstacle.Final;
        foreach (var (index, option) in step.Step.Options.Index().Where(entry => MayStandIn(entry.Item, step, lead, naming)))
        {
            if (TeamPicker.Pick(state, option, named, ObstacleTo) is { } units)
                return new Posting(lead, index, new Team(option.WorkLane, units));
        }

        return null;
    }

    private bool MayStandIn(RecipeOption option, StepState step, UnitState lead, Naming naming) =>
        (option.Position, option.Lane) == (step.Planned.Position, step.Planned.Lane)
        && (lead.Steps.Length == 1 || option.WorkLane.Hours == lead.WorkLane.Hours)
        && option.WorkHelpers().Include(naming.Ids, state.Model.Network);

    private sealed record Naming(IReadOnlyList<string> Ids, int[] Units);
}
