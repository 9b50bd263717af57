namespace CMfgTwin.Simulation;

/// <summary>Writes down the set-ups and the attempts at steps in one replication, with their helpers and batches.</summary>
internal sealed class AttemptRecorder
{
    private readonly List<(int Turn, Operation Operation)> operations = [];
    private readonly List<Operation> lostWork = [];
    private readonly List<Operation> rework = [];
    private readonly List<Operation> setups = [];

    /// <summary>For each unit, its set-up, its step or the members of its batch.</summary>
    private List<OpenAttempt>[] open = [];

    /// <summary>The option under which a step's latest set-up was made. Only for those with helpers.</summary>
    private readonly Dictionary<StepState, RecipeOption> setUpUnder = [];
    private int starts;
    private int batches;

    public void Begin(ShopState state)
    {
        operations.Clear();
        lostWork.Clear();
        rework.Clear();
        setups.Clear();
        setUpUnder.Clear();
        batches = 0;
        open = Array.ConvertAll(state.Units, _ => new List<OpenAttempt>(1));
        foreach (var unit in state.Units)
        {
            foreach (var step in unit.Steps)
                Open(step, unit, state.Model.Network);
        }
    }

    public void Hear(in ShopEvent happened, ShopState state)
    {
        switch (happened.Kind, happened.Subject)
        {
            case (EventKind.StepStarted or EventKind.SetupStarted, StepState step) when happened.Detail is UnitState unit:
                Open(step, unit, state.Model.Network);
                break;
            case (EventKind.StepEnded or EventKind.StepFailed or EventKind.StepAbandoned, StepState step)
                when step.Start.Unit is { } unit:
                Close(unit, step, happened.Kind, state);
                break;
            case (EventKind.SetupEnded or EventKind.SetupDropped or EventKind.WorkSpoilt, UnitState unit):
                foreach (var attempt in open[unit.Number])
                    Write(attempt, unit, happened.Kind, state);
                open[unit.Number].Clear();
                break;
        }
    }

    public Trace ToTrace() =>
        new()
        {
            Operations = [.. operations.OrderBy(entry => entry.Turn).Select(entry => entry.Operation)],
            LostWork = [.. lostWork],
            Rework = [.. rework],
            Setups = [.. setups],
        };

    /// <summary>A set-up that was under way at the start may be for a step that is planned elsewhere, or not at all.</summary>
    private static RecipeOption OptionOn(UnitState unit, StepState step) =>
        step.Option != StepState.Unplanned && step.Planned.Service == unit.Lane.Service
            ? step.Planned
            : step.Step.Options.First(option => option.Service == unit.Lane.Service);

    private static IEnumerable<Helper> WorkHelpersOf(RecipeOption option) => option.Helpers.Where(helper => !helper.IsForSetup);

    private void Open(StepState step, UnitState unit, Network network)
    {
        // A re-plan may move a step while a unit is being set up for it, so the option is noted now.
        var isSetup = unit.Setup is not null;
        var attempt = new OpenAttempt(starts++, step, OptionOn(unit, step), isSetup ? unit.Start : step.Start.At, isSetup)
        {
            With =
            [
                .. from helper in unit.Helpers
                where helper.Helped == step
                select HeldUnit.Of(network, helper.Lane.Service, helper.Number),
            ],
            Batch = isSetup ? null : BatchOn(unit),
        };
        open[unit.Number].Add(attempt);
    }

    private int? BatchOn(UnitState unit)
    {
        if (!unit.Lane.HasBatches)
            return null;
        return open[unit.Number] is [var first, ..] ? first.Batch : ++batches;
    }

    private void Close(UnitState unit, StepState step, EventKind how, ShopState state)
    {
        var attempts = open[unit.Number];
        var index = attempts.FindIndex(attempt => attempt.Step == step && !attempt.IsSetup);
        if (index < 0)
            return;
        Write(attempts[index], unit, how, state);
        attempts.RemoveAt(index);
    }

    private void Write(OpenAttempt attempt, UnitState unit, EventKind how, ShopState state)
    {
        var operation = Operation.Of(state.Model, attempt.Step, attempt.Option, unit.Number, attempt.Start, state.Now) with
        {
            With = attempt.With,
            SetupWith = attempt.IsSetup ? [] : SetupHelpersOf(attempt, state.Model.Network),
            Batch = attempt.Batch,
        };
        if (how == EventKind.StepEnded)
        {
            operations.Add((attempt.Turn, operation));
        }
        else if (how == EventKind.SetupEnded)
        {
            setups.Add(operation);
            if (attempt.Option.HasSetupHelpers)
                setUpUnder[attempt.Step] = attempt.Option;
        }
        else if (!attempt.IsSetup)
        {
            (how == EventKind.StepFailed ? rework : lostWork).Add(operation);
        }
    }

    /// <summary>
    /// Those who did set up for it, though others may have been chosen since.
    /// If its work then got other helpers, the two make no team, and only the entry of the set-up names them.
    /// </summary>
    private HeldUnit[] SetupHelpersOf(OpenAttempt attempt, Network network)
    {
        var option = attempt.Option;
        if (!option.HasSetupHelpers)
            return [];
        var then = setUpUnder.GetValueOrDefault(attempt.Step, option);
        if ((then.Lane, then.Position) != (option.Lane, option.Position))
            then = option;
        if (!WorkHelpersOf(then).SequenceEqual(WorkHelpersOf(option)))
            return [];
        return [.. then.Helpers.Where(helper => helper.IsForSetup).Select(helper => HeldUnit.Of(network, helper))];
    }

    private sealed record OpenAttempt(int Turn, StepState Step, RecipeOption Option, double Start, bool IsSetup)
    {
        public required HeldUnit[] With { get; init; }

        public int? Batch { get; init; }
    }
}
