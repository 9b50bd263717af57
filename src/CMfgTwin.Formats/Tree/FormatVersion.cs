namespace CMfgTwin.Formats;

internal static class FormatVersion
{
    /// <summary>A file without a version is taken for the current one. A later one is refused before its keys can confuse.</summary>
    public static void Check(Field field, int current)
    {
        if (field.WholeNumber() is not { } version || (version >= 1 && version <= current))
            return;
        var fix = version > current ? "Use a newer CMfgTwin." : $"Write version: {current}.";
        throw new InputException([
            field
                .Errors.Locate(field.Path)
                .Error(
                    field.Path.ToString(),
                    $"the file has format version {version}, but this program reads version {current}. {fix}"
                ),
        ]);
    }
}
