using System.Text.Json;

namespace CMfgTwin.Formats;

/// <summary>A study's results in JSON.</summary>
internal static class StudyFormat
{
    private const string CorrectedKey = "corrected_promise";

    public static void WriteResults(this Utf8JsonWriter json, StudyResult study, Dates? dates)
    {
        json.WriteBoolean("complete", study.IsComplete);
        json.WriteObjects("results", study.Results, result =>
        {
            json.WriteNumber("plan", result.PlanIndex);
            json.WriteString("policy", result.Policy);
            json.WriteNumber("replications", result.Replications);
            json.WriteBoolean("dropped", result.WasDropped);
            json.WriteMap("planned", result.Planned.ByName(), json.WriteNumberOrNull);
            json.WriteMap("kpis", result.Kpis.ByName(), (kpi, statistic) =>
                json.WriteMap(kpi, statistic.KpiParts(), json.WriteNumberOrNull)
            );
            json.WritePromises(result.Promises.Select(promise => (promise.Key, promise.Value)), dates);
            json.WriteStatistic("slip", result.Slip);
            json.WriteMap("within_limits", result.WithinLimits.Parts(), json.WriteNumberOrNull);
            json.WriteObjects("critical_steps", result.CriticalSteps, step =>
            {
                json.WriteString("order", step.Order);
                json.WriteString("step", step.Step);
                json.WriteIfGiven("pass", step.Pass);
                json.WriteNumber("share", step.Share);
            });
            json.WriteObjects("orders", result.Orders, order => WriteOrder(json, order, dates));
            json.WriteObjects("services", result.Services, service =>
            {
                json.WriteString("id", service.Id);
                json.WriteNumber("planned", service.Planned);
                json.WriteNumberOrNull("utilisation", service.Utilisation);
                json.WriteNumberOrNull("critical", service.Critical);
            });
            json.WriteMap("histograms", result.Histograms.ByName(), (kpi, bins) => json.WriteObject(kpi, () =>
                {
                    json.WriteNumber("start", bins.Start);
                    json.WriteNumber("width", bins.Width);
                    json.WriteValues("counts", bins.Counts, json.WriteNumberValue);
                }));
            json.WriteNumber("typical_replication", result.TypicalReplication);
            json.WriteNumber("bad_replication", result.BadReplication);
        });
        json.WriteConclusions(study);
    }

    public static StudyResult Read(Fields keys) =>
        ConclusionFormat.Read(
            keys,
            new StudyResult(keys["results"].Required("[...]").Objects(ReadResult), keys["complete"].Flag() ?? true)
        );

    public static Dictionary<Kpi, T> ByKpi<T>(Field map, Func<Field, T> read) =>
        map.Entries()
            .Where(entry => entry.Key.Word<Kpi>("KPI") is not null)
            .ToDictionary(entry => entry.Key.Word<Kpi>("KPI") ?? default, entry => read(entry.Value));

    private static void WriteStatistic(this Utf8JsonWriter json, string key, Statistic statistic) =>
        json.WriteMap(key, statistic.Parts(), json.WriteNumberOrNull);

    public static void WriteOrder(Utf8JsonWriter json, OrderResult order, Dates? dates)
    {
        json.WriteString("id", order.Id);
        json.WriteBoolean("urgent", order.IsUrgent);
        json.WriteBoolean("done", order.IsDone);
        json.WriteIfGiven("stream", order.Stream);
        json.WriteInstant("due", order.Due, dates);
        if (order.FirstDue is not null)
            json.WriteInstant("first_due", order.FirstDue, dates);
        json.WriteAny("dues", order.Dues, judged =>
        {
            json.WriteInstant("due", judged.Due, dates);
            json.WriteNumber("share", judged.Share);
        });
        json.WriteInstant("planned", order.PlannedCompletion, dates);
        json.WriteMap("on_time", order.OnTime.Parts(), json.WriteNumberOrNull);
        json.WriteMap("finishes", order.Finishes.Parts(), json.WriteNumberOrNull);
        json.WriteNumber("cancelled", order.CancelledShare);
        json.WriteStatistic("completion", order.Completion);
        json.WritePromises(order.Promises, dates);
        if (order.CorrectedPromises.Count > 0)
            json.WritePromises(order.CorrectedPromises, dates, CorrectedKey);
        if (order.LeadTime is { } lead)
            json.WriteMap("lead_time", [("n", lead.N), ("total", lead.Total), .. lead.Parts.ByName()], json.WriteNumber);
        json.WriteAny("holdups", order.LeadTime?.Holdups ?? [], holdup =>
        {
            json.WriteString("kind", holdup.Kind.Name());
            json.WriteString("name", holdup.Name);
            json.WriteNumber("time", holdup.Time);
        });
    }

    public static string KeyOf(int percent) => FormattableString.Invariant($"p{percent}");

    public static void WritePromises(
        this Utf8JsonWriter json,
        IEnumerable<(int Percent, double? Time)> promises,
        Dates? dates,
        string key = "promise"
    ) =>
        json.WriteObject(key, () =>
        {
            foreach (var (percent, time) in promises)
                json.WriteInstant(KeyOf(percent), time, dates);
        });

    /// <summary>The first release stored none. The makespan's quantiles stand in, if all of its futures were finished.</summary>
    private static Dictionary<int, double?> ReadPromises(Field field, PolicyResult result)
    {
        var makespan = result.Kpis.GetValueOrDefault(Kpi.Makespan) ?? new Statistic();
        if (!field.IsGiven)
            return makespan.N == result.Replications ? makespan.UpperQuantiles() : [];
        return field.Object(keys =>
            makespan.UpperQuantiles().Keys.ToDictionary(percent => percent, percent => keys[KeyOf(percent)].Number())
        );
    }

    private static PolicyResult ReadResult(Fields keys)
    {
        var kpis = keys["kpis"].Required("{...}");
        var planned = keys["planned"].Required("{...}");
        var result = new PolicyResult(keys["policy"].Required("keep").Text() ?? "", keys["replications"].WholeNumber() ?? 0)
        {
            PlanIndex = keys["plan"].Count() ?? 0,
            WasDropped = keys["dropped"].Flag() ?? false,
            CriticalSteps = keys["critical_steps"]
                .Objects(step => new CriticalStep(
                    step["order"].Text() ?? "",
                    step["step"].Text() ?? "",
                    step["pass"].Count(),
                    step["share"].Number() ?? 0
                )),
            Planned = ByKpi(planned, value => value.Number()),
            Kpis = ByKpi(kpis, ReadStatistic),
            Orders = keys["orders"].Objects(ReadOrder),
            Services = keys["services"]
                .Objects(service => new ServiceResult(
                    service["id"].Text() ?? "",
                    service["planned"].Number() ?? 0,
                    service["utilisation"].Number()
                )
                {
                    Critical = service["critical"].Number(),
                }),
            Histograms = ByKpi(keys["histograms"], field =>
                field.Object(bins => new Bins(
                    bins["start"].Number() ?? 0,
                    bins["width"].Number() ?? 1,
                    bins["counts"].List(count => count.Number() ?? 0)
                ))
            ),
            TypicalReplication = keys["typical_replication"].WholeNumber() ?? 0,
            BadReplication = keys["bad_replication"].WholeNumber() ?? 0,
        };
        if (
            Enum.GetValues<Kpi>()
                .Any(kpi => kpi <= Kpi.Unfinished && !(result.Kpis.ContainsKey(kpi) && result.Planned.ContainsKey(kpi)))
        )
        {
            kpis.Reject("some KPIs are missing. Run the study again.");
        }

        return result with { Promises = ReadPromises(keys["promise"], result) };
    }

    private static OrderResult ReadOrder(Fields keys) =>
        new(keys["id"].Text() ?? "", keys["urgent"].Flag() ?? false, ReadStatistic(keys["completion"]))
        {
            LeadTime = keys["lead_time"].Object(lead => ReadLeadTime(lead, keys["holdups"])),
            IsDone = keys["done"].Flag() ?? false,
            Stream = keys["stream"].Text(),
            Due = keys["due"].Number(),
            FirstDue = keys["first_due"].Number(),
            Dues = keys["dues"].Objects(judged => new JudgedDue(judged["due"].Number() ?? 0, judged["share"].Number() ?? 0)),
            PlannedCompletion = keys["planned"].Number(),
            OnTime = keys["on_time"].Object(ReadChance),
            Finishes = keys["finishes"].Object(ReadChance),
            CancelledShare = keys["cancelled"].Number() ?? 0,
            CorrectedPromises = keys[CorrectedKey].IsGiven ? keys[CorrectedKey].Object(ReadCorrected) : [],
        };

    private static (int, double?)[] ReadCorrected(Fields keys) =>
        [.. OrderResult.PromiseLevels.Select(percent => (percent, keys[KeyOf(percent)].Number()))];

    private static LeadTime? ReadLeadTime(Fields keys, Field holdups)
    {
        if (keys["n"].WholeNumber() is not { } traced)
            return null;
        var parts = Enum.GetValues<LeadTimePart>().Where(part => part <= LeadTimePart.Rework || keys[part.Name()].IsGiven);
        return new LeadTime(traced, parts.ToDictionary(part => part, part => keys[part.Name()].Number() ?? 0))
        {
            Holdups = holdups.Objects(holdup => new HoldupTime(
                holdup["kind"].Word<HoldupKind>("kind") ?? default,
                holdup["name"].Text() ?? "",
                holdup["time"].Number() ?? 0
            )),
        };
    }

    private static Chance? ReadChance(Fields keys) =>
        keys["mean"].Number() is { } mean
            ? new Chance(keys["n"].WholeNumber() ?? 0, mean, keys["ci_low"].Number() ?? 0, keys["ci_high"].Number() ?? 1)
            : null;

    private static Statistic ReadStatistic(Field field) => field.Object(keys => StatisticParts.From(key => keys[key].Number()));
}
