using System.Text.Json;

namespace CMfgTwin.Formats;

internal static class OperationFormat
{
    public static Operation Read(Field item) => item.Map(
        keys => new Operation(
            keys["order"].Required("\"A1\"").Text() ?? "",
            keys["step"].Required("\"housing\"").Text() ?? "",
            keys["service"].Required("\"mill-1\"").Text() ?? "",
            keys["start"].Required("0").Number() ?? 0)
        {
            End = keys["end"].Number(),
            Option = keys["option"].WholeNumber() is { } option ? int.CreateSaturating(option) : null,
        },
        allowsOtherKeys: true);

    public static void WriteOperations(this Utf8JsonWriter json, string key, IEnumerable<Operation> operations) => json.WriteObjects(key, operations, operation =>
    {
        json.WriteString("order", operation.Order);
        json.WriteString("step", operation.Step);
        json.WriteString("service", operation.Service);
        json.WriteIfGiven("option", operation.Option);
        json.WriteNumber("start", operation.Start);
        json.WriteIfGiven("end", operation.End);
    });
}
