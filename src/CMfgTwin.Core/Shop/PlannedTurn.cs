using System.Text.Json.Serialization;

namespace CMfgTwin.Core;

/// <summary>A step of a stored plan. The option is its position as written, and the lane is counted within its service.</summary>
internal sealed record PlannedTurn(string Order, string Step, int? Pass, int Option, int Lane, double Start)
{
    /// <summary>In the order of the option's demands. Null where it has none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public PlannedHelper[]? With { get; init; }

    /// <inheritdoc cref="StepState.Batch"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int Batch { get; init; }

    public static PlannedTurn Of(StepState step, Network network)
    {
        var option = step.Planned;
        var start = Math.Min(step.PlannedStart, double.MaxValue);
        return new PlannedTurn(step.Order.Order.Id, step.Step.Id, step.Step.Pass, option.Position, LaneOf(option, network), start)
        {
            With = option.Helpers.Length == 0 ? null : [.. HelpersOf(option, network)],
            Batch = step.Batch,
        };
    }

    /// <summary>Whether that is the one of its step's options that it takes.</summary>
    public bool Names(RecipeOption option, Network network) =>
        option.Position == Option && LaneOf(option, network) == Lane && HelpersOf(option, network).SequenceEqual(With ?? []);

    private static int LaneOf(RecipeOption option, Network network) => option.Lane - network.FirstLane[option.Service];

    private static IEnumerable<PlannedHelper> HelpersOf(RecipeOption option, Network network) =>
        option.Helpers.Select(helper => new PlannedHelper(
            network.Services[helper.Service].Id,
            helper.Lane - network.FirstLane[helper.Service]
        ));
}

/// <summary>A person or a tool of a stored plan. The lane is counted within its service.</summary>
internal sealed record PlannedHelper(string Service, int Lane);
