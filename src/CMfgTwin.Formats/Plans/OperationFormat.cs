using System.Globalization;
using System.Text.Json;

namespace CMfgTwin.Formats;

internal static class OperationFormat
{
    public static Operation Read(Field item) => Read(item, timeOfDate: null);

    /// <param name="item">An operation.</param>
    /// <param name="timeOfDate">Reads a date that stands in place of a number. Null where there is no clock for that.</param>
    public static Operation Read(Field item, Func<string, double>? timeOfDate) =>
        item.Map(
            keys => new Operation(
                keys["order"].Required("\"A1\"").Text() ?? "",
                keys["step"].Required("\"housing\"").Text() ?? "",
                keys["service"].Required("\"mill-1\"").Text() ?? "",
                DateIn(keys, "start", timeOfDate) ?? keys["start"].Required("0").Number() ?? 0
            )
            {
                End = DateIn(keys, "end", timeOfDate) ?? keys["end"].Number(),
                Option = keys["option"].Count(),
                Pass = keys["pass"].Count(),
                Unit = keys["unit"].Count(),
                With = keys["with"].OneOrMore(ReadHeldUnit),
                SetupWith = keys["setup_with"].OneOrMore(ReadHeldUnit),
                Batch = keys["batch"].Count(),
                Turn = keys["turn"].Count(),
            },
            allowsOtherKeys: true
        );

    public static void WriteOperations(this Utf8JsonWriter json, string key, IEnumerable<Operation> operations, Dates? dates) =>
        json.WriteObjects(key, operations, operation =>
        {
            json.WriteString("order", operation.Order);
            json.WriteString("step", operation.Step);
            json.WriteIfGiven("pass", operation.Pass);
            json.WriteString("service", operation.Service);
            json.WriteIfGiven("unit", operation.Unit);
            json.WriteIfGiven("option", operation.Option);
            json.WriteAny("with", operation.With, json.WriteHeldUnit);
            json.WriteAny("setup_with", operation.SetupWith, json.WriteHeldUnit);
            json.WriteIfGiven("batch", operation.Batch);
            json.WriteIfGiven("turn", operation.Turn);
            json.WriteInstant("start", operation.Start, dates);
            json.WriteInstant("end", operation.End, dates);
        });

    /// <summary>The time of a date under a key or, without that key, under its "_date" twin. Null if there is no date.</summary>
    private static double? DateIn(Fields keys, string key, Func<string, double>? timeOfDate)
    {
        var field = keys[key].IsGiven ? keys[key] : keys[key + "_date"];
        if (timeOfDate is null || !field.IsGiven || field.Node is not ScalarNode { Text: var text })
            return null;
        if (double.TryParse(text, CultureInfo.InvariantCulture, out _))
            return null;
        try
        {
            return timeOfDate(text);
        }
        catch (FormatException)
        {
            // The key is then refused as one that is missing or no number.
            return null;
        }
    }

    private static void WriteHeldUnit(this Utf8JsonWriter json, HeldUnit held)
    {
        json.WriteString("service", held.Service);
        json.WriteIfGiven("unit", held.Unit);
    }

    public static HeldUnit ReadHeldUnit(Field item) =>
        item is { IsGiven: true, Node: ScalarNode }
            ? new HeldUnit(item.Text() ?? "")
            : item.Object(keys => new HeldUnit(keys["service"].Required("\"anna\"").Text() ?? "")
            {
                Unit = keys["unit"].Count(),
            });
}
