namespace CMfgTwin.Live;

/// <summary>A request that is refused, with its HTTP status.</summary>
internal sealed class RefusalException(int status, string message) : Exception(message)
{
    public int Status => status;

    /// <summary>The event names something that the shop does not have.</summary>
    public static RefusalException Unknown(string what, string? name, IEnumerable<string> known) =>
        new(422, $"no {what} \"{name}\". {Suggestion.WithChoices(name ?? "", known)}");

    /// <summary>The event cannot have happened, given the others.</summary>
    public static RefusalException Conflict(string message) => new(409, message);
}
