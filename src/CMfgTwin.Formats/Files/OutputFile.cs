namespace CMfgTwin.Formats;

/// <summary>A single file that the user asked for.</summary>
internal static class OutputFile
{
    /// <summary>For a command that should refuse before its long work, and not after it.</summary>
    public static void CheckIsFree(string path, bool force)
    {
        var file = new Location(path);
        if (Directory.Exists(path))
            throw file.Exception("this is a folder. Name a file.");
        if (!force && File.Exists(path))
            throw file.Exception("the file is there already. Name another, or add --force to replace it.");
    }

    public static void Write(string path, bool force, Action<Stream> write)
    {
        CheckIsFree(path, force);
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".");
            AtomicFile.Write(path, write);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new Location(path).Exception($"the file cannot be written. {exception.Message}");
        }
    }
}
