using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace CMfgTwin.Formats;

/// <summary>Short ways to write JSON.</summary>
internal static class Json
{
    private static readonly JsonWriterOptions Options = new()
    {
        Indented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>Writes one document, whose root is an object with the keys that the action writes.</summary>
    public static void Write(Stream stream, Action<Utf8JsonWriter> writeKeys)
    {
        using (var json = new Utf8JsonWriter(stream, Options))
        {
            json.WriteStartObject();
            writeKeys(json);
            json.WriteEndObject();
        }

        stream.WriteByte((byte)'\n');
        stream.Flush();
    }

    /// <summary>The same without white space.</summary>
    public static byte[] ToBytes(Action<Utf8JsonWriter> writeKeys)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            writeKeys(json);
            json.WriteEndObject();
        }

        return buffer.WrittenSpan.ToArray();
    }

    public static void WriteObject(this Utf8JsonWriter json, string key, Action writeKeys)
    {
        json.WriteStartObject(key);
        writeKeys();
        json.WriteEndObject();
    }

    public static void WriteMap<T>(
        this Utf8JsonWriter json,
        string key,
        IEnumerable<(string Key, T Value)> entries,
        Action<string, T> write
    ) => json.WriteObject(key, () =>
        {
            foreach (var entry in entries)
                write(entry.Key, entry.Value);
        });

    public static void WriteValues<T>(this Utf8JsonWriter json, string key, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray(key);
        foreach (var item in items)
            write(item);
        json.WriteEndArray();
        if (json.BytesPending > 1 << 16)
            json.Flush();
    }

    public static void WriteNumbers(this Utf8JsonWriter json, IEnumerable<double> numbers)
    {
        json.WriteStartArray();
        foreach (var number in numbers)
            json.WriteNumberValue(number);
        json.WriteEndArray();
    }

    public static void WriteObjects<T>(this Utf8JsonWriter json, string key, IEnumerable<T> items, Action<T> writeKeys) =>
        json.WriteValues(key, items, item =>
        {
            json.WriteStartObject();
            writeKeys(item);
            json.WriteEndObject();
        });

    /// <summary>Leaves the key out where there are no items.</summary>
    public static void WriteAny<T>(this Utf8JsonWriter json, string key, IReadOnlyList<T> items, Action<T> writeKeys)
    {
        if (items.Count > 0)
            json.WriteObjects(key, items, writeKeys);
    }

    /// <summary>Leaves the key out where there are no names.</summary>
    public static void WriteAny(this Utf8JsonWriter json, string key, IReadOnlyList<string> names)
    {
        if (names.Count > 0)
            json.WriteValues(key, names, json.WriteStringValue);
    }

    public static void WriteNumberOrNull(this Utf8JsonWriter json, string key, double? value)
    {
        if (value is { } number)
            json.WriteNumber(key, number);
        else
            json.WriteNull(key);
    }

    /// <summary>A number or null, and beside it the date, where the scenario has dates.</summary>
    public static void WriteInstant(this Utf8JsonWriter json, string key, double? time, Dates? dates)
    {
        json.WriteNumberOrNull(key, time);
        if (dates is not null)
            json.WriteString(key + "_date", time is { } instant ? dates.Iso(instant) : null);
    }

    /// <summary>Leaves the key out where it has no value, or the one that a reader would assume.</summary>
    public static void WriteIfGiven(this Utf8JsonWriter json, string key, double? value, double? assumed = null)
    {
        if (value is { } number && number != assumed)
            json.WriteNumber(key, number);
    }

    public static void WriteIfGiven(this Utf8JsonWriter json, string key, string? value)
    {
        if (value is not null)
            json.WriteString(key, value);
    }

    public static IEnumerable<(string Key, TValue Value)> ByName<TKey, TValue>(
        this IEnumerable<KeyValuePair<TKey, TValue>> entries
    )
        where TKey : struct, Enum => entries.Select(entry => (entry.Key.Name(), entry.Value));
}
