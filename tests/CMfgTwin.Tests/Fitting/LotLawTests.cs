namespace CMfgTwin.Tests;

public sealed class LotLawTests
{
    private static readonly FitSettings NeverClosed = new(new Units()) { Calendars = new GivenCalendars([]) { ForOthers = [] } };

    private readonly MachineLog log = new() { Settings = NeverClosed };

    [Theory]
    [InlineData(1)]
    [InlineData(0.5)]
    [InlineData(0.25)]
    [InlineData(0)]
    [InlineData(1.2)]
    public void Exact_data_give_the_exact_law_with_a_level_for_each_service(double exponent)
    {
        foreach (var quantity in new[] { 4, 9, 50, 200 })
            log.Lot(2 * Math.Pow(quantity, exponent), quantity).Lot(3 * Math.Pow(quantity, exponent), quantity, service: "B");

        Assert.Equal(("2", exponent, 0), Terms(log.OfferOf().Offer));
        Assert.Equal(("3", exponent, 0), Terms(log.OfferOf(service: "B").Offer));
    }

    [Fact]
    public void Two_lots_at_the_same_pace_give_that_pace() =>
        Assert.Equal(("0.1", 1, 0), Terms(log.Lot(20, 200).Lot(14, 140).OfferOf().Offer));

    [Theory]
    [InlineData(1, 0)]
    [InlineData(0, 0)]
    [InlineData(0.6, 0.05)]
    public void Noisy_lots_give_their_exponent_and_their_load(double exponent, double tolerance)
    {
        var work = 0.0;
        for (var lot = 0; lot < 200; lot++)
        {
            var quantity = log.Random.Next(1, 100);
            var hours = 2 * Math.Pow(quantity, exponent) * log.Noise(0.3);
            log.Lot(hours, quantity);
            work += hours;
        }

        var offer = log.OfferOf().Offer;
        var size = log.Log.Reports.Sum(row => Math.Pow(row.Quantity, offer.LotExponent));

        Assert.Equal(exponent, offer.LotExponent, tolerance);
        Assert.Equal((0, 1), (offer.FixedTime, Math.Round(offer.Time.Mean * size / work, 2)));
    }

    [Fact]
    public void A_step_whose_quantities_hardly_vary_takes_the_shops_exponent()
    {
        for (var lot = 0; lot < 100; lot++)
        {
            var quantity = log.Random.Next(1, 100);
            foreach (var step in new[] { "a", "b", "c" })
                log.Lot(Math.Sqrt(quantity) * log.Noise(0.2), quantity, step);
        }

        log.Lot(3, 10, "same").Lot(4, 10, "same").Lot(3, 10, "near").Lot(5, 11, "near").Lot(2.5, 9, "near");

        Assert.All(["same", "near"], step => Assert.Equal(0.5, log.OfferOf(step).LotExponent, tolerance: 0.1));
        Assert.Equal(0.5, log.Fit.OfferForUnknownStep.LotExponent, tolerance: 0.05);
        Assert.True(log.Fit.OfferForUnknownStep.Time.High > 5 * log.Fit.OfferForUnknownStep.Time.Low);
    }

    [Fact]
    public void Rows_that_fill_whole_shifts_last_alike_but_are_no_fixed_time()
    {
        // Each shift of eight hours makes 80 pieces. Orders take from one to five shifts.
        var rows =
            from shifts in Enumerable.Range(1, 5)
            from shift in Enumerable.Range(0, shifts)
            let start = 24 * (5 * shifts + shift)
            select $"W{shifts},s,A,{start + 6},{start + 14},{80 * shifts}";
        using var reading = new LogReading();
        var booked = reading.Read(string.Join('\n', rows.Prepend("order,step,service,start,end,quantity")));
        var history = new ShopHistory(booked, NeverClosed, double.PositiveInfinity);
        var fit = new ShopFit(history.Log, history.Operations, history.Hours, NeverClosed);

        Assert.Equal(("0.1", 1, 0), Terms(fit.Offers.Single().Offer));
    }

    [Fact]
    public void Without_evidence_the_exponent_is_one() => Assert.Equal(1, log.Lot(4, 10).Lot(5, 20).OfferOf().LotExponent);

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.25, 0.1)]
    public void A_fixed_time_and_a_time_for_each_piece_are_told_from_a_power(double spread, double tolerance)
    {
        for (var lot = 0; lot < 150; lot++)
        {
            var quantity = log.Random.Next(1, 60);
            log.Lot(1.5 + 0.1 * quantity * log.Noise(spread), quantity);
        }

        var offer = log.OfferOf().Offer;

        Assert.Equal(1, offer.LotExponent);
        Assert.Equal(1.5, offer.FixedTime, tolerance);
        Assert.Equal(0.1, offer.Time.Nominal, tolerance / 10);
    }

    [Fact]
    public void Rework_does_not_turn_a_power_into_a_fixed_time()
    {
        // Of each quantity, one lot in six is made twice.
        foreach (var quantity in new[] { 10, 20, 30, 50 })
        {
            for (var lot = 0; lot < 60; lot++)
                log.Lot(Math.Pow(quantity, 0.75) * (lot % 6 == 0 ? 2 : 1) * (0.9 + 0.05 * (lot % 5)), quantity);
        }

        Assert.Equal((0.75, 0), (log.OfferOf().LotExponent, log.OfferOf().Offer.FixedTime));
    }

    [Fact]
    public void Widely_scattered_lots_keep_a_power_that_only_just_allows_zero()
    {
        // Log times are off by 1, and log quantities by 1.15. The slope's standard error is 1 / (1.15 × √48) = 0.125.
        for (var lot = 0; lot < 48; lot++)
        {
            var (quantity, noise) = (lot % 2 == 0 ? 10 : 100, Math.Exp(lot % 4 < 2 ? 1 : -1));
            log.Lot(Math.Pow(quantity, 0.25) * noise, quantity).Lot(Math.Pow(quantity, 0.85) * noise, quantity, "other");
        }

        Assert.InRange(log.OfferOf().LotExponent, 0.25, 0.4);
    }

    [Fact]
    public void A_quick_product_in_large_lots_gets_its_own_time_and_does_not_bend_the_law()
    {
        // Taken together, lots of 10 and of 100 last alike.
        for (var lot = 0; lot < 40; lot++)
        {
            var quantity = log.Random.Next(5, 20);
            log.Lot(quantity * log.Noise(0.1), quantity, product: "slow")
                .Lot(quantity * log.Noise(0.1), 10 * quantity, product: "quick");
            log.Lot(log.Noise(0.3), step: "alike", product: lot % 2 == 0 ? "slow" : "quick");
        }

        var offer = log.OfferOf();
        var (slow, quick) = (log.Fit.OfferFor(offer, 0).Time, log.Fit.OfferFor(offer, 1).Time);

        Assert.Equal((1, true, false), (offer.LotExponent, offer.DiffersByProduct, log.OfferOf("alike").DiffersByProduct));
        Assert.Equal(1, slow.Nominal, tolerance: 0.05);
        Assert.Equal(0.1, quick.Nominal, tolerance: 0.005);

        // What is left is e^(2 × 1.645 × 0.1) = 1.39 from the 5% to the 95% quantile.
        Assert.Equal(1.39, quick.High / quick.Low, tolerance: 0.1);
        Assert.Same(offer.Offer.Time, log.Fit.OfferFor(offer, product: 7).Time);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(5)]
    [InlineData(10)]
    [InlineData(30)]
    public void The_interval_of_ninety_percent_holds_so_many_of_the_next_operations(int count)
    {
        // Steps differ in their spread, from 0.1 to 0.6. Twenty of them are well known.
        const int Steps = 300;
        var spreads = Enumerable.Range(0, Steps + 20).Select(_ => 0.1 + 0.5 * log.Random.NextDouble()).ToList();
        foreach (var (step, spread) in spreads.Index())
        {
            for (var lot = 0; lot < (step < Steps ? count : 10); lot++)
                log.Lot(2 * log.Noise(spread), step: $"s{step}");
        }

        double Below(double time, int step) => MathNet.Numerics.Distributions.LogNormal.CDF(Math.Log(2), spreads[step], time);
        var held = log
            .Fit.Offers.Take(Steps)
            .Average(offer => Below(offer.Offer.Time.High, offer.Step) - Below(offer.Offer.Time.Low, offer.Step));

        Assert.Equal(0.9, held, tolerance: 0.03);
    }

    [Theory]
    [InlineData(false, "lognormal")]
    [InlineData(true, "triangular")]
    public void Three_times_that_differ_leave_room_beyond_the_least_and_the_most(bool wantsIntervals, string form)
    {
        var few = new MachineLog { Settings = NeverClosed with { WantsIntervals = wantsIntervals } };
        var time = few.Lot(4).Lot(5).Lot(6).OfferOf().Offer.Time;

        Assert.Equal(form, time.Form.Name);
        Assert.Equal(5, time.Nominal, tolerance: 0.1);
        Assert.True(time.Quantile(0.05) < 3.8 && time.Quantile(0.95) > 6.5, time.ToString());
    }

    [Fact]
    public void A_single_time_is_uncertain_where_other_steps_vary_but_one_that_repeats_is_not()
    {
        log.Lot(4).Lot(5).Lot(7).Lot(2, step: "once").Lot(3, step: "same").Lot(3, step: "same").Lot(3, step: "same");

        Assert.Equal((2, false), (log.OfferOf("once").Offer.Time.Nominal, log.OfferOf("once").Offer.Time.IsCertain));
        Assert.Equal("3", log.OfferOf("same").Offer.Time.ToString());
    }

    [Fact]
    public void A_service_with_one_lot_lies_between_that_lot_and_the_others()
    {
        for (var lot = 0; lot < 60; lot++)
            log.Lot(2 * log.Noise(0.5), service: lot % 2 == 0 ? "A" : "B");
        var rare = log.Lot(5, service: "C").OfferOf(service: "C");

        Assert.True(rare.IsPooled);
        Assert.InRange(rare.Offer.Time.Nominal, log.OfferOf().Offer.Time.Nominal, 3.5);
    }

    private static (string, double, double) Terms(Offer offer) => (offer.Time.ToString(), offer.LotExponent, offer.FixedTime);
}
