using System.Globalization;
using Microsoft.AspNetCore.Http;
using Prometheus;

namespace CMfgTwin.Telemetry;

/// <summary>The metrics of one run. Each is made when it is first set.</summary>
internal sealed class RunMetrics
{
    private const string Prefix = "cmfgtwin_";

    private readonly CollectorRegistry registry = Metrics.NewCustomRegistry();
    private readonly MetricFactory factory;

    public RunMetrics(RunInfo run, Scenario scenario)
    {
        factory = Metrics.WithCustomRegistry(registry);
        Set(
            "run_info",
            "Names the run. It is always 1.",
            1,
            ("run", run.Id),
            ("scenario", scenario.Name),
            ("command", run.Command),
            ("time_unit", scenario.Units.Time),
            ("money", scenario.Units.Money ?? "")
        );
    }

    public void Set(string name, string help, double? value, params (string Name, string Value)[] labels)
    {
        if (value is { } number)
        {
            factory
                .CreateGauge(Prefix + name, help, [.. labels.Select(label => label.Name)])
                .WithLabels([.. labels.Select(label => label.Value)])
                .Set(number);
        }
    }

    public void Count(string name, string help, double total, params (string Name, string Value)[] labels) =>
        factory
            .CreateCounter(Prefix + name, help, [.. labels.Select(label => label.Name)])
            .WithLabels([.. labels.Select(label => label.Value)])
            .IncTo(total);

    public void SetMean(int plan, string policy, Kpi kpi, (double? Mean, double? Low, double? High) statistic)
    {
        (string, string)[] labels =
        [
            ("plan", plan.ToString(CultureInfo.InvariantCulture)),
            ("policy", policy),
            ("kpi", kpi.Name()),
        ];
        Set("kpi_mean", "A KPI's mean so far, in the scenario's units.", statistic.Mean, labels);
        Set("kpi_ci_low", "The low end of that mean's 95% interval.", statistic.Low, labels);
        Set("kpi_ci_high", "The high end of that mean's 95% interval.", statistic.High, labels);
    }

    public void SetShop(ShopState state)
    {
        var snapshot = new ShopSnapshot(state);
        Set("shop_time", "The shop's clock, in the scenario's unit.", Ticks.ToUnits(state.Now));
        Set("shop_orders_in_progress", "The orders that are released and not complete.", snapshot.WorkInProgress);
        Set("shop_steps_queued", "The steps that have their parts and wait for a service.", snapshot.Queues.Sum());
        Set("shop_cost", "The cost so far.", snapshot.Cost);
        Set("shop_units_down", "The units that are down, gone or yet to join.", state.Units.Count(unit => unit.IsDown));
    }

    /// <summary>No order has a label of its own, since a real shop's orders never end.</summary>
    public void SetForecast(IEnumerable<OrderResult> open)
    {
        var chances = open.Select(order => order.OnTime?.Mean).OfType<double>().ToList();
        Set(
            "forecast_orders_at_risk",
            "The open orders with less than a 90% chance of being on time.",
            chances.Count(chance => chance < OrderRisk.Safe)
        );
        Set(
            "forecast_on_time_ratio",
            "The mean chance of being on time, of the open orders with a date.",
            chances.DefaultIfEmpty(1).Average()
        );
    }

    /// <summary>The dates are the simulated or the corrected ones. What is not known reads NaN, so no old value stays.</summary>
    public void SetPromises(string dates, PromiseScore score)
    {
        foreach (var level in score.UsualLevels)
        {
            (string, string)[] labels = [("dates", dates), ("level", level.Percent.ToString(CultureInfo.InvariantCulture))];
            var coverage = level.Coverage;
            Set("promises_judged", "The promises whose date of this chance has come.", coverage?.N ?? 0, labels);
            Set("promises_held_ratio", "The share of those that held.", coverage?.Mean ?? double.NaN, labels);
            Set("promises_held_ci_low", "The low end of that share's 95% interval.", coverage?.CiLow ?? double.NaN, labels);
            Set("promises_held_ci_high", "The high end of that share's 95% interval.", coverage?.CiHigh ?? double.NaN, labels);
        }

        Set("promises_loss", "The mean pinball loss, in the scenario's unit.", score.Loss.Mean ?? double.NaN, ("dates", dates));
    }

    public Task ServeAsync(HttpContext context)
    {
        context.Response.ContentType = "text/plain; version=0.0.4; charset=utf-8";
        return registry.CollectAndExportAsTextAsync(context.Response.Body, context.RequestAborted);
    }
}
