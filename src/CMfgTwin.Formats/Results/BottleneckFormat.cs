using System.Text.Json;

namespace CMfgTwin.Formats;

/// <summary>A study's bottleneck in JSON.</summary>
internal static class BottleneckFormat
{
    public static void WriteBottleneck(this Utf8JsonWriter json, Bottleneck bottleneck)
    {
        json.WriteRelief(bottleneck.Best ?? new Relief([], 0));
        json.WriteString("kpi", bottleneck.Kpi.Name());
        json.WriteNumber("mean_without", bottleneck.Value);
        json.WriteNumber("replications", bottleneck.Replications);
        json.WriteIfGiven("rule", bottleneck.Rule);
        json.WriteObjects("tried", bottleneck.Tried, relief =>
        {
            json.WriteString("service", relief.Services[0]);
            json.WriteNumber("gain", relief.Gain);
        });
    }

    public static void WriteRelief(this Utf8JsonWriter json, Relief relief)
    {
        json.WriteValues("services", relief.Services, json.WriteStringValue);
        json.WriteNumber("gain", relief.Gain);
    }

    /// <summary>Null for results that have none, such as those of the first release.</summary>
    public static Bottleneck? Read(Fields keys)
    {
        if (keys["kpi"].Word<Kpi>("KPI") is not { } kpi)
            return null;
        var services = keys["services"].List(service => service.Text() ?? "");
        var tried = keys["tried"].Objects(one => new Relief([one["service"].Text() ?? ""], one["gain"].Number() ?? 0));
        return new Bottleneck(kpi, keys["mean_without"].Number() ?? 0, keys["replications"].WholeNumber() ?? 0, tried)
        {
            Rule = keys["rule"].Text(),
            Best = services.Count == 0 ? null : new Relief(services, keys["gain"].Number() ?? 0),
        };
    }
}
