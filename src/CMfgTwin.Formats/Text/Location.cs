namespace CMfgTwin.Formats;

/// <summary>A place in a file, counted from 1, or a whole file or command-line option.</summary>
internal readonly record struct Location(string Source, int Line = 0, int Column = 0)
{
    public InputError Error(string key, string message) => new(key, message) { Source = Source, Line = Line, Column = Column };

    public InputException Exception(string message) => new([Error("", message)]);
}
