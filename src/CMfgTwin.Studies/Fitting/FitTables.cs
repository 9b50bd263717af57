using static System.FormattableString;

namespace CMfgTwin.Studies;

/// <summary>What a fit has to say for itself.</summary>
internal static class FitTables
{
    public static Table Rows(ProductionLog log) =>
        new(
            "rows",
            "Rows that were not taken as they stand",
            ["what", "first_lines", "rows"],
            [
                .. log.Remarks.Select(remark =>
                    new object?[] { remark.Key, string.Join(", ", remark.Value.Lines), remark.Value.Rows }
                ),
            ]
        );

    public static Table Times(ProductionLog log, ShopFit fit) =>
        new(
            "times",
            "Times for a lot of one piece",
            ["step", "service", "form", "n", "low", "nominal", "high", "ks_distance", "setup", "lot_exponent", "fixed_work"],
            [
                .. fit.Offers.Select<FittedOffer, object?[]>(offer =>
                    [
                        log.Steps[offer.Step],
                        log.Services[offer.Service],
                        FormOf(offer),
                        .. Figures(offer.Time),
                        offer.Setup,
                        offer.LotExponent,
                        FittedEstimate.Short(offer.FixedWork),
                    ]
                ),
            ]
        )
        {
            Note =
                "A lot takes this time × its quantity to the lot exponent, plus set-up and fixed work. "
                + "A KS distance above about 1 / √n is a poor fit. "
                + "Pooled: too few operations on this service, so all services of the step count. "
                + "By product: products clearly differ, and have times of their own.",
        };

    /// <summary>A row for each set of services with the same calendars.</summary>
    public static Table Shifts(ProductionLog log, WorkingHours hours)
    {
        var calendars = hours.Calendars.ToDictionary(calendar => calendar.Id);
        var rows =
            from own in hours.Loads().OrderBy(own => log.Services[own.Service], StringComparer.Ordinal)
            let name = log.Services[own.Service] + (own.Load.Capacity > 1 ? Invariant($" ×{own.Load.Capacity}") : "")
            let ids = hours.CalendarIdsOf(own.Service)
            group (Name: name, Ids: ids) by string.Join(", ", ids) into alike
            orderby alike.Key.Length == 0, alike.Key.Length
            let shifts = alike.First().Ids.SelectMany(id => calendars[id].Shifts)
            select new object?[]
            {
                alike.Key.Length == 0 ? null : alike.Key,
                alike.Key.Length == 0 ? "round the clock" : HoursText.Of(shifts),
                string.Join(", ", alike.Select(service => service.Name)),
            };
        var holidays = hours.Holidays.Select(days => HoursText.OfDays(days.From, days.To, log.Clock));
        return new Table("shifts", "Working hours, and services with their units", ["calendar", "hours", "services"], [.. rows])
        {
            Note =
                hours.Holidays.Count == 0
                    ? null
                    : $"Taken as holidays, since the whole shop stood still: {string.Join(", ", holidays)}.",
        };
    }

    public static Table Failures(ProductionLog log, ShopFit fit) =>
        new(
            "failures",
            "Failures and their repair times",
            ["service", "form", "n", "low", "nominal", "high", "ks_distance", "busy_between"],
            [
                .. fit.Services.SelectMany<FittedService, object?[]>(service =>
                    service.Repair is { } repair
                        ?
                        [
                            [
                                log.Services[service.Service],
                                repair.Estimate.Form.Name,
                                .. Figures(repair),
                                service.BusyBetweenFailures,
                            ],
                        ]
                        : []
                ),
            ]
        );

    public static Table BackTest(ShopFit fit, IEnumerable<LoggedOperation> laterOperations)
    {
        var later = fit.BackTest(laterOperations);
        var inside = later[true].Count();
        var tested = later[true].Count() + later[false].Count();
        return new Table(
            "back_test",
            "Later operations against the fitted 90% intervals",
            ["tested", "inside", "share_inside", "without_interval"],
            [
                [tested, inside, tested == 0 ? null : (double)inside / tested, later[null].Count()],
            ]
        );
    }

    private static string FormOf(FittedOffer offer) =>
        offer.IsFlat
            ? "fixed, per operation"
            : offer.Time.Estimate.Form.Name + (offer.IsPooled ? ", pooled" : "") + (offer.DiffersByProduct ? ", by product" : "");

    private static object?[] Figures(FittedEstimate time) =>
        [
            time.N,
            FittedEstimate.Short(time.Estimate.Low),
            FittedEstimate.Short(time.Estimate.Nominal),
            FittedEstimate.Short(time.Estimate.High),
            time.Distance,
        ];
}
