namespace CMfgTwin.Formats;

/// <summary>Parses YAML or JSON into nodes.</summary>
internal static class Document
{
    public static Node Parse(string text, string source)
    {
        if (string.IsNullOrWhiteSpace(text)) throw new Location(source, 1, 1).Exception("the file is empty.");
        return source.EndsWith(".json", StringComparison.OrdinalIgnoreCase) || (text.AsSpan().TrimStart()[0] == '{' && JsonTree.IsJson(text))
            ? JsonTree.Parse(text, source)
            : YamlTree.Parse(text, source);
    }
}
