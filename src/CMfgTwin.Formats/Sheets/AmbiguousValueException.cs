namespace CMfgTwin.Formats;

/// <summary>A value that can be read in two ways. Its message names the option that settles it.</summary>
internal sealed class AmbiguousValueException(string message) : FormatException(message);
