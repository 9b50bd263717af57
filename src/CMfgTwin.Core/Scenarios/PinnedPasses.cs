namespace CMfgTwin.Core;

internal static class PinnedPasses
{
    /// <summary>Whether a pin bears on a pass of its step. One that names none ties all to its service, and the first to its start.</summary>
    public static bool Binds(this Pin pin, int pass) =>
        pin.Pass is { } named ? named == pass : pin.Service is not null || pass == 1;
}
