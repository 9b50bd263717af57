namespace CMfgTwin.Core;

/// <summary>One outage of some of a service's units, which are given by their numbers in the shop.</summary>
internal sealed class Downtime(int service, int[] units, double since, Estimate? duration) : Wait(since, duration)
{
    public int Service => service;

    public int[] Units => units;

    /// <summary>Whether it stands for a service that has yet to join, or has left.</summary>
    public bool IsAbsence { get; init; }

    /// <summary>Whether it is the absence before a service joins.</summary>
    public bool EndsByJoining { get; init; }
}
