using System.Text.Json;

namespace CMfgTwin.Reports;

/// <summary>The closed hours in a Gantt chart. They are written once for all rows that share them.</summary>
internal sealed class GanttClosures(Utf8JsonWriter json, Network network)
{
    /// <summary>More closed stretches in a row than this would only be a grey haze.</summary>
    private const int MostStretches = 2000;

    public void Write(double from, double until)
    {
        var alike = network.Lanes.Where(lane => lane.Hours is not null).GroupBy(lane => lane.Hours!);
        json.WriteObjects("closed", alike, lanes =>
        {
            var rows = lanes.SelectMany(lane => Enumerable.Range(lane.FirstUnit, lane.UnitCount));
            var closed = ClosedIn(lanes.Key, Ticks.From(Math.Max(0, from)), Ticks.From(until)).Take(MostStretches + 1).ToList();
            json.WriteValues("rows", rows, json.WriteNumberValue);
            json.WriteObjects("stretches", closed.Count > MostStretches ? [] : closed, stretch =>
            {
                json.WriteNumber("start", Ticks.ToUnits(stretch.From));
                json.WriteNumber("end", Ticks.ToUnits(Math.Min(stretch.To, Ticks.From(until))));
            });
        });
    }

    private static IEnumerable<(double From, double To)> ClosedIn(OpenHours hours, double from, double until)
    {
        for (var time = from; time < until; time = hours.NextChange(time))
        {
            if (hours.NextOpen(time) > time)
                yield return (time, hours.NextOpen(time));
        }

        if (hours.OutlastedAt < until)
            yield return (hours.OutlastedAt, until);
    }
}
