namespace CMfgTwin.Simulation;

/// <summary>
/// Names the draws of outages, which have no ids. One is known by its service and its set time, and among its likes by
/// its position. So the keys of one kind must be taken in the order in which the outages are listed.
/// </summary>
internal sealed class OutageKeys
{
    // These stand in for the set time of outages that have none.
    private const double Recurring = -1;
    private const double Ongoing = -2;
    private const double Wear = -3;

    private readonly HashSet<ulong> taken = [];

    public ulong TakeForTimed(Outage outage) => Take(outage.Service ?? outage.Provider ?? "", outage.Timing.At ?? Recurring);

    /// <summary>Each unit has its own.</summary>
    public ulong TakeForWear(string service) => Take(service, Wear);

    /// <summary>Only one that has a duration takes a key.</summary>
    public ulong TakeForOngoing(string service) => Take(service, Ongoing);

    private ulong Take(string owner, double at)
    {
        var key = Hashing.Combine(Hashing.Of(owner), BitConverter.DoubleToUInt64Bits(at));
        while (!taken.Add(key))
            key = Hashing.Mix(key);
        return key;
    }
}
