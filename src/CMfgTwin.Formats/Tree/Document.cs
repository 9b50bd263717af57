namespace CMfgTwin.Formats;

/// <summary>Parses YAML or JSON into nodes.</summary>
internal static class Document
{
    public static InputException TooLarge(Location at) =>
        at.Exception(
            $"there are more than {Node.MostValues} keys and values. Use products for steps that orders share, and offers for terms that steps share."
        );

    public static Node Parse(string text, string source, long mostValues = long.MaxValue)
    {
        if (string.IsNullOrWhiteSpace(text))
            throw new Location(source, 1, 1).Exception("the file is empty.");
        return FileKinds.Of(source) == FileKind.Json || (text.AsSpan().TrimStart()[0] == '{' && JsonTree.IsJson(text))
            ? JsonTree.Parse(text, source, mostValues)
            : YamlTree.Parse(text, source, mostValues);
    }
}
