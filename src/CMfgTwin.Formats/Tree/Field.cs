using System.Globalization;

namespace CMfgTwin.Formats;

/// <summary>A value that is being read, or its absence. A value of the wrong kind is noted as an error and read as absent.</summary>
internal readonly record struct Field(Node? Node, KeyPath Path, ErrorList Errors)
{
    public bool IsGiven => Node is not (null or ScalarNode { IsNull: true });

    public void Reject(string message) => Errors.AddUnreadable(Path, message, Node?.At);

    public Field Required(string example)
    {
        if (!IsGiven)
            Errors.AddMissing(Path, $"this is missing. Add it, such as {Path.Key}: {example}.");
        return this;
    }

    public string? Text() =>
        !IsGiven ? null
        : Node is ScalarNode scalar ? scalar.Text.Trim()
        : Mismatch<string>("a name");

    public double? Number()
    {
        if (!IsGiven)
            return null;
        if (Node is not ScalarNode { Text: var text })
            return Mismatch<double?>("one number");
        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
        if (isNumber && double.IsFinite(number))
            return number;
        Reject(
            isNumber || text.TrimStart('+', '-').ToUpperInvariant() is ".INF" or ".NAN"
                ? $"{text} is not a finite number. Give an ordinary one."
                : $"{Node.Kind} is not a number. Write digits and a decimal point only, such as 1250.5."
        );
        return null;
    }

    public long? WholeNumber()
    {
        if (
            Node is ScalarNode scalar
            && long.TryParse(scalar.Text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var whole)
        )
        {
            return whole;
        }

        return Number() is not { } number ? null
            : double.IsInteger(number) && Math.Abs(number) < 1e15 ? (long)number
            : Mismatch<long?>("a whole number");
    }

    public int? Count() => WholeNumber() is { } whole ? int.CreateSaturating(whole) : null;

    public bool? Flag() =>
        !IsGiven
            ? null
            : (Node as ScalarNode)?.Text.Trim().ToUpperInvariant() switch
            {
                "TRUE" or "YES" => true,
                "FALSE" or "NO" => false,
                _ => Mismatch<bool?>("true or false"),
            };

    public T? Word<T>(string kind)
        where T : struct, Enum
    {
        if (Text() is not { } word)
            return null;
        if (Names.Find<T>(word) is null)
            Reject($"no {kind} \"{word}\". {Suggestion.WithChoices(word, Names.Of<T>())}");
        return Names.Find<T>(word);
    }

    public List<T> List<T>(Func<Field, T> read)
    {
        if (Node is not ListNode list)
            return IsGiven ? Mismatch<List<T>>("a list, with a dash before each item or in [ ]") ?? [] : [];
        var items = new List<T>(list.Items.Count);
        foreach (var item in list.Items)
            items.Add(read(new Field(item, Path.At(items.Count, ((item as MapNode)?["id"] as ScalarNode)?.Text.Trim()), Errors)));
        return items;
    }

    /// <summary>A list of names, of which a single one may stand alone.</summary>
    public List<T> OneOrMore<T>(Func<Field, T> read) =>
        IsGiven && Node is ScalarNode ? [read(this with { Path = Path.At(0) })] : List(read);

    /// <summary>Reads the keys that the reader asks for, and rejects all others unless told to let them be.</summary>
    public T Map<T>(Func<Fields, T> read, bool allowsOtherKeys = false)
    {
        var fields = new Fields(Node as MapNode ?? (IsGiven ? Mismatch<MapNode>("keys with values") : null), Path, Errors);
        var result = read(fields);
        if (!allowsOtherKeys)
            fields.RejectOtherKeys();
        return result;
    }

    public List<T> Maps<T>(Func<Fields, T> read) => List(item => item.Map(read));

    /// <summary>Reads a map that a program wrote, passing over the keys that the reader does not know.</summary>
    public T Object<T>(Func<Fields, T> read) => Map(read, allowsOtherKeys: true);

    public List<T> Objects<T>(Func<Fields, T> read) => List(item => item.Object(read));

    /// <summary>Reads a map whose keys the user chooses.</summary>
    public List<(Field Key, Field Value)> Entries() => Map(fields => fields.All());

    private T? Mismatch<T>(string expected)
    {
        Reject($"expected {expected}, but found {Node?.Kind}.");
        return default;
    }
}
