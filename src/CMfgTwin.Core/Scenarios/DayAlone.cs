namespace CMfgTwin.Core;

/// <summary>A day that a file gave without a time, at a place where a convention could make it mean that day's end.</summary>
/// <param name="Convention">The one that decides.</param>
/// <param name="Path">Where it stands.</param>
/// <param name="Text">As it was written.</param>
/// <param name="Day">From its start to its end.</param>
internal sealed record DayAlone(Convention Convention, KeyPath Path, string Text, Stretch Day);
