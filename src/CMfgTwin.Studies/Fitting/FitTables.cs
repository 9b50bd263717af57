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
            "Times for each piece",
            ["step", "service", "form", "n", "low", "nominal", "high", "ks_distance", "setup"],
            [
                .. fit.Offers.Select<FittedOffer, object?[]>(offer =>
                    [
                        log.Steps[offer.Step],
                        log.Services[offer.Service],
                        offer.IsFlat
                            ? "fixed, per operation"
                            : offer.Time.Estimate.Form.Name + (offer.IsPooled ? ", pooled" : ""),
                        .. Figures(offer.Time),
                        offer.Setup,
                    ]
                ),
            ]
        )
        {
            Note =
                "A KS distance above about 1 / √n is a poor fit. Pooled: too few operations on this service, so all services of the step count. A row that spans a night or a weekend counts that as work.",
        };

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

    private static object?[] Figures(FittedEstimate time) =>
        [
            time.N,
            FittedEstimate.Short(time.Estimate.Low),
            FittedEstimate.Short(time.Estimate.Nominal),
            FittedEstimate.Short(time.Estimate.High),
            time.Distance,
        ];
}
