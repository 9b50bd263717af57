namespace CMfgTwin.Core;

/// <summary>The time in ticks and the price of the trip between any two places, at one level of the estimates.</summary>
internal sealed class TravelTable
{
    private readonly int placeCount;
    private readonly double[] times;
    private readonly double[] costs;

    public TravelTable(Network network, Level level)
    {
        placeCount = network.Places.Count;
        times = new double[placeCount * placeCount];
        costs = new double[placeCount * placeCount];
        for (var cell = 0; cell < times.Length; cell++)
        {
            if (network.TripBetween(cell / placeCount, cell % placeCount) is { } trip)
            {
                times[cell] = Ticks.From(trip.Time.At(level));
                costs[cell] = trip.Cost.At(level);
            }
        }
    }

    public IEnumerable<double> AllTimes => times;

    public double Time(int from, int to) => times[from * placeCount + to];

    public double Cost(int from, int to) => costs[from * placeCount + to];
}
