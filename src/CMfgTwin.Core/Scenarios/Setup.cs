namespace CMfgTwin.Core;

/// <summary>The change from one family of steps to the next. An end that is null stands for any other family.</summary>
public sealed record Setup(string? From, string? To, Estimate Time)
{
    public Estimate Cost { get; init; } = 0;
}
