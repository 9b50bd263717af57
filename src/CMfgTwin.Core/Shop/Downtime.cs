namespace CMfgTwin.Core;

/// <summary>One outage of some of a service's units, which are given by their numbers in the shop.</summary>
internal sealed class Downtime(int service, int[] units, double since, Estimate? duration) : Wait(since, duration)
{
    public int Service => service;

    public int[] Units => units;

    /// <summary>For one that is stated or reported: the position of the scenario's recurring outage that it belongs to.</summary>
    public int? Source { get; private init; }

    /// <summary>Whether it stands for a service that has yet to join, or has left.</summary>
    public bool IsAbsence { get; init; }

    /// <summary>Whether it is the absence before a service joins.</summary>
    public bool EndsByJoining { get; init; }

    /// <summary>From its start to its end, in the scenario's unit. Null if it never ends.</summary>
    public double? MeanLength => Duration?.Mean - Ticks.ToUnits(Since - CountsFrom);

    /// <summary>One that a scenario states, or that a shop reports.</summary>
    public static Downtime Reported(ShopState state, int service, int[] units, double since, Estimate? duration) =>
        new Downtime(service, units, since, duration).WithSourceIn(state);

    /// <summary>The same for one that is given by the instant of its end.</summary>
    public static Downtime ReportedUntil(ShopState state, int service, int[] units, double since, Estimate until) =>
        new Downtime(service, units, since, until) { CountsFrom = 0 }.WithSourceIn(state);

    private Downtime WithSourceIn(ShopState state) =>
        new(service, units, Since, Duration) { CountsFrom = CountsFrom, Source = OutageBlame.SourceOf(state, this) };
}
