using MathNet.Numerics.Distributions;

namespace CMfgTwin.Tests;

/// <summary>An invented production log without dates, in hours from a Monday at 00:00. Each row is an order of its own.</summary>
internal sealed class MachineLog(int seed = 1)
{
    private const double Hour = 3600;
    private const int MinutesPerWeek = 7 * 24 * 60;

    public ProductionLog Log { get; init; } = new();

    public Random Random { get; } = new(seed);

    public FitSettings Settings { get; init; } = new(new Units());

    /// <summary>It is learnt from the rows that there are when it is first asked for.</summary>
    public WorkingHours Hours => field ??= WorkingHours.Of(Log, Settings);

    public ShopFit Fit => field ??= new ShopFit(Log, [.. Operations()], Hours, Settings);

    /// <summary>
    /// Whether an hour lies in a shift that begins on one of the days, of which 0 is Monday.
    /// It may end after 24.
    /// </summary>
    public static Func<double, bool> Shift(double from, double to, string days = "01234") =>
        hour => days.Any(day => (hour - 24 * (day - '0') - from + 168) % 168 < to - from);

    public MachineLog Row(
        string service,
        double start,
        double end,
        string step = "s",
        double quantity = 1,
        string product = null
    )
    {
        var line = Log.Reports.Count;
        var order = Log.Orders.NumberOf($"W{line}");
        var (kind, where) = (Log.Steps.NumberOf(step), Log.Services.NumberOf(service));
        var row = new WorkReport(order, kind, where, start * Hour, end * Hour, (float)quantity, ReportKind.Production, line);
        Log.Reports.Add(row with { Product = product is null ? -1 : Log.Products.NumberOf(product) });
        if (product is not null)
            Log.ProductOf[order] = Log.Products.NumberOf(product);
        return this;
    }

    public MachineLog Down(string service, double start, double end)
    {
        Log.Reports.Add(
            new WorkReport(-1, -1, Log.Services.NumberOf(service), start * Hour, end * Hour, 0, ReportKind.Breakdown, 0)
        );
        return this;
    }

    /// <summary>One more row, from the end of the last.</summary>
    public MachineLog Lot(double hours, double quantity = 1, string step = "s", string service = "A", string product = null)
    {
        var start = Log.Reports.Count == 0 ? 0 : Log.Reports[^1].End / Hour;
        return Row(service, start, start + hours, step, quantity, product);
    }

    /// <summary>A factor with a median of 1, whose logarithm has this standard deviation.</summary>
    public double Noise(double spread) => LogNormal.Sample(Random, 0, spread);

    /// <summary>
    /// A machine, minute by minute.
    /// Jobs come at random round the clock, and it works them off while it is open.
    /// </summary>
    /// <param name="service">Its name.</param>
    /// <param name="isOpen">By the hour.</param>
    /// <param name="spans">Whether a row runs on through closed hours, or stops and is followed by another.</param>
    /// <param name="jobsPerWeek">On average.</param>
    /// <param name="meanHours">Of a job. They are uniform, from half to one and a half times that.</param>
    /// <param name="weeks">The length of the log.</param>
    public MachineLog Works(
        string service,
        Func<double, bool> isOpen,
        bool spans,
        double jobsPerWeek = 25,
        double meanHours = 1.2,
        int weeks = 8
    )
    {
        const int Step = 5;
        var (arrival, left, began) = (0.0, 0, -1);
        for (var minute = 0; minute < weeks * MinutesPerWeek; minute += Step)
        {
            var works = isOpen((minute + 0.5) / 60);
            if (works && left == 0 && arrival <= minute)
            {
                left = Math.Max(1, (int)Math.Round(60 * meanHours * (0.5 + Random.NextDouble()) / Step));
                arrival += Exponential.Sample(Random, jobsPerWeek / MinutesPerWeek);
            }

            if (works && left > 0)
            {
                began = began < 0 ? minute : began;
                left--;
            }

            if (began >= 0 && (left == 0 || (!works && !spans)))
            {
                Row(service, began / 60.0, (works ? minute + Step : minute) / 60.0);
                began = -1;
            }
        }

        return this;
    }

    /// <summary>As in "Mon-Fri 06:00-14:00". It is empty for a service that works round the clock.</summary>
    public string ShiftsOf(string service)
    {
        var ids = Hours.CalendarIdsOf(Log.Services.NumberOf(service));
        return HoursText.Of(Hours.Calendars.Where(calendar => ids.Contains(calendar.Id)).SelectMany(calendar => calendar.Shifts));
    }

    /// <summary>The hours of work in each row, in the order in which they were added.</summary>
    public double[] Worked() => [.. Operations().Select(operation => Math.Round(operation.Work / Hour, 4))];

    public FittedOffer OfferOf(string step = "s", string service = "A") =>
        Fit.Offers.Single(offer => Log.Steps[offer.Step] == step && Log.Services[offer.Service] == service);

    public FittedService ServiceOf(string service) => Fit.Services.Single(fitted => Log.Services[fitted.Service] == service);

    private IEnumerable<LoggedOperation> Operations() =>
        from row in Log.Reports
        where row.Kind == ReportKind.Production
        select new LoggedOperation(
            row.Order,
            row.Step,
            row.Service,
            row.Start,
            row.End,
            (float)Hours.Worked(row, row.Start),
            0,
            row.Quantity
        );
}
