namespace CMfgTwin.Core;

/// <summary>Collects what is wrong with a scenario, with the checks that many keys share.</summary>
internal sealed class Faults
{
    /// <summary>Leaves the simulator's clock room for several such times in a row.</summary>
    public const double LongestTime = 1e9;

    /// <summary>Real lots have exponents near 1. One far above it is a slip, such as 80 for 0.8.</summary>
    private const double MostLotExponent = 4;

    // Suggestions take time in proportion to the known ids, and nobody reads thousands of them.
    private const int MostSuggestions = 500;

    private readonly List<(KeyPath Path, string Message)> found = [];

    public IReadOnlyList<(KeyPath Path, string Message)> Found => found;

    public void Add(KeyPath path, FormattableString message) => found.Add((path, FormattableString.Invariant(message)));

    public void Unknown(KeyPath path, string kind, string id, IEnumerable<string> known) =>
        Add(path, $"no {kind} \"{id}\".{(found.Count < MostSuggestions ? " " + Suggestion.For(id, known) : "")}");

    public void Id(KeyPath path, string kind, string id, HashSet<string> taken)
    {
        if (string.IsNullOrWhiteSpace(id))
            Add(path, $"the id is empty. Give the {kind} a name.");
        else if (!taken.Add(id))
            Add(path, $"there is another {kind} \"{id}\". Give each its own id.");
    }

    public void Amount(KeyPath path, double? value, double most = Estimate.Largest)
    {
        if (value is not { } number)
            return;
        if (!double.IsFinite(number))
            Add(path, $"{number} is not a finite number.");
        else if (number < 0)
            Add(path, $"{number} is negative. Use 0 or more.");
        else if (number > most)
            Add(path, $"{number} is too large. Use a larger unit, so that it is at most {most:0e0}.");
    }

    public void Positive(KeyPath path, double? value)
    {
        if (value <= 0)
            Add(path, $"{value} is not above 0. Give a positive number.");
        else
            Amount(path, value);
    }

    public void Time(KeyPath path, double? value) => Amount(path, value, LongestTime);

    public void Time(KeyPath path, Estimate? estimate) =>
        Time(path, estimate is null ? (double?)null : Math.Max(estimate.High, estimate.Nominal));

    /// <summary>It may lie before time 0 where that is a date.</summary>
    public void Instant(KeyPath path, double? value, Scenario scenario)
    {
        if (value < 0 && scenario.Start is not null)
            Time(path, -value);
        else
            Time(path, value);
    }

    public void Instant(KeyPath path, Estimate estimate, Scenario scenario) =>
        Instant(path, Math.Max(estimate.High, estimate.Nominal), scenario);

    /// <summary>One before time 0 is overdue.</summary>
    public void DueDate(KeyPath path, double? value) => Amount(path, value < 0 ? -value : value);

    public void Share(KeyPath path, double? value)
    {
        if (value is > 1 and <= 100)
            Add(path, $"{value} is above 1. For {value}% write {Rounding.Tidy(value.Value / 100)}.");
        else if (value is not (null or (>= 0 and <= 1)))
            Add(path, $"{value} is not between 0 and 1.");
    }

    public void Count(KeyPath path, int? value, int most)
    {
        if (value < 1 || value > most)
            Add(path, $"{value} is not a whole number from 1 to {most}.");
    }

    public void Attributes(KeyPath path, IReadOnlyDictionary<string, string> attributes)
    {
        foreach (var (name, value) in attributes)
        {
            if (string.IsNullOrWhiteSpace(name) || string.IsNullOrWhiteSpace(value))
                Add(path[name], $"an attribute needs a name and a value, such as colour: red.");
        }
    }

    public void Offer(KeyPath path, Offer offer)
    {
        if (offer.Time is TimeAtRate atRate)
            Rate(path["rate"], atRate);
        else
            Time(path["time"], offer.Time);
        if (offer.LotExponent is not (>= 0 and <= MostLotExponent))
            Add(path["lot_exponent"], $"{offer.LotExponent} is not between 0 and {MostLotExponent}. The usual one is 1.");
        Time(path["fixed_time"], offer.FixedTimeEstimate);
        Amount(path["fixed_cost"], offer.FixedCost);
        Share(path["quality"], offer.Quality);
        Share(path["reliability"], offer.Reliability);
        Share(path["flexibility"], offer.Flexibility);
    }

    private void Rate(KeyPath path, TimeAtRate time)
    {
        if (time.CanStall)
        {
            Add(
                path,
                $"a rate of {time.Rate} can be 0 or all but 0. Give a number or a range above 0, or a lognormal rate."
            );
        }
        else if (Math.Max(time.High, time.Nominal) > LongestTime)
        {
            Add(path, $"{time.Rate} is too slow. Use a larger time unit, so that a piece takes at most {LongestTime:0e0}.");
        }
    }
}
