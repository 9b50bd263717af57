using static CMfgTwin.Studies.FittedEstimate;

namespace CMfgTwin.Studies;

/// <summary>
/// The times of one step on its services.
/// They share an exponent, and each has a level and a spread of its own.
/// </summary>
internal sealed class StepTimes
{
    /// <summary>The other services of a step say as much of one service's spread as so many of its own lots would.</summary>
    private const double MostBorrowed = 10;

    /// <summary>So much of a degree of freedom is always left, since a variance from less would be boundless.</summary>
    private const double LeastFreedom = 0.5;

    private readonly Dictionary<int, LotGroup> services;
    private readonly int count;

    /// <summary>
    /// What the error of the exponent adds to the variance of a log time, for quantities like those that were seen.
    /// </summary>
    private readonly double lawError;

    /// <param name="lots">At least one, without any fixed time.</param>
    /// <param name="exponent">Of the quantity.</param>
    public StepTimes(List<Lot> lots, FittedExponent exponent)
    {
        (Lots, Exponent, count) = (lots, exponent.Value, lots.Count);
        services = lots.GroupBy(lot => lot.Service).ToDictionary(own => own.Key, own => new LotGroup(own, Exponent));
        var scatter = Scatter.Sum(services.Values.Where(own => !own.Repeats).Select(own => own.Scatter));
        Scatter = scatter with
        {
            Freedom = Math.Max(scatter.Freedom - exponent.OwnShare, Math.Min(scatter.Freedom, LeastFreedom)),
        };
        var quantities = Scatter.Of(lots.Select(lot => (double)lot.Pieces));
        lawError = exponent.Variance * quantities.Variance * (1 + 1.0 / count);
    }

    public List<Lot> Lots { get; }

    public double Exponent { get; }

    /// <summary>Within the services whose times are not certain.</summary>
    public Scatter Scatter { get; }

    public int CountOf(int service) => services.GetValueOrDefault(service)?.Times.Count ?? 0;

    /// <summary>Whether a service has too few lots for a form of its own, and others add to them.</summary>
    private bool IsPooled(int service) => CountOf(service) < Math.Min(Fewest, count);

    /// <summary>The time of the next lot of one piece on each of some services, which may be without lots of their own.</summary>
    /// <param name="wanted">The services.</param>
    /// <param name="usual">What the other steps say of the spread.</param>
    /// <param name="shopVaries">Whether any step shows spread. If none does, times are taken as they are.</param>
    /// <param name="wantsIntervals">Whether they are to be triangles.</param>
    public Dictionary<int, FittedEstimate> Next(IEnumerable<int> wanted, Scatter usual, bool shopVaries, bool wantsIntervals)
    {
        bool IsCertain(LotGroup own) => own.Repeats || (own.SameTime is not null && !shopVaries);
        Scatter ScatterOf(Scatter own) => own + (Scatter - own + usual).AtMost(MostBorrowed);
        Measured LevelOf(LotGroup own) => own.LevelGiven(IsCertain(own) ? 0 : ScatterOf(own.Scatter).Variance);

        var levels = new Levels([.. services.Values.Select(LevelOf)], Levels.OfTimes);
        var shrunk = services
            .Where(own => !IsCertain(own.Value))
            .ToDictionary(own => own.Key, own => levels.Of(LevelOf(own.Value)));

        // Shrinking works on logarithms, which keeps no sum. This factor gives the step its logged work again.
        var expected = shrunk.Sum(own => Math.Exp(own.Value.Value) * services[own.Key].Size);
        var shift = shrunk.Count == 0 ? 0 : Math.Log(shrunk.Keys.Sum(service => services[service].Work) / expected);
        var pooled = new Lazy<TimeShape>(() => new TimeShape(LotGroup.Shares(services.Values), wantsIntervals));

        FittedEstimate NextOn(int service)
        {
            if (!services.TryGetValue(service, out var own))
            {
                var another = levels.OfAnother;
                return shopVaries
                    ? pooled.Value.Next(another, ScatterOf(default), count)
                    : Certain(Math.Exp(another.Value), count);
            }

            if (IsCertain(own))
                return Certain(own.SameTime ?? own.Mean, own.Times.Count);
            var shape = IsPooled(service) ? pooled.Value : new TimeShape(own.Times, wantsIntervals);
            var level = new Measured(shrunk[service].Value + shift, shrunk[service].Variance + lawError);
            return shape.Next(level, ScatterOf(own.Scatter), IsPooled(service) ? count : own.Times.Count);
        }

        return wanted.ToDictionary(service => service, NextOn);
    }

    public bool Repeats(int service) => services.GetValueOrDefault(service)?.Repeats ?? false;
}
