using System.Text.Json;

namespace CMfgTwin.Formats;

internal static class OperationFormat
{
    public static Operation Read(Field item) =>
        item.Map(
            keys => new Operation(
                keys["order"].Required("\"A1\"").Text() ?? "",
                keys["step"].Required("\"housing\"").Text() ?? "",
                keys["service"].Required("\"mill-1\"").Text() ?? "",
                keys["start"].Required("0").Number() ?? 0
            )
            {
                End = keys["end"].Number(),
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
