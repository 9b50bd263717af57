namespace CMfgTwin.Formats;

/// <summary>A single file that the user asked for.</summary>
internal static class OutputFile
{
    public static void Write(string path, bool force, Action<Stream> write)
    {
        var file = new Location(path);
        if (Directory.Exists(path))
            throw file.Exception("this is a folder. Name a file.");
        if (!force && File.Exists(path))
            throw file.Exception("the file is there already. Name another, or add --force to replace it.");
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".");
            AtomicFile.Write(path, write);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw file.Exception($"the file cannot be written. {exception.Message}");
        }
    }
}
