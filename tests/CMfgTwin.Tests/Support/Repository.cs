namespace CMfgTwin.Tests;

internal static class Repository
{
    private static readonly string Root = FindRoot(AppContext.BaseDirectory);

    public static string PathOf(string relative) => Path.GetFullPath(Path.Combine(Root, relative));

    /// <summary>A file of the public benchmark data, which is kept beside the repository. Skips the test where it is not.</summary>
    public static string Benchmark(string relative)
    {
        Assert.SkipUnless(Directory.Exists(PathOf("../shared/benchmarks")), "The benchmark data is not in ../shared/benchmarks.");
        return PathOf("../shared/benchmarks/" + relative);
    }

    /// <summary>The same for a plant's data.</summary>
    public static string Plant(string relative)
    {
        Assert.SkipUnless(Directory.Exists(PathOf("../shared/plants")), "The plants are not in ../shared/plants.");
        return PathOf("../shared/plants/" + relative);
    }

    /// <summary>A program on the PATH. Where it is missing the test is skipped, except in CI, where it fails.</summary>
    public static string Program(string name)
    {
        var path = Environment
            .GetEnvironmentVariable("PATH")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);
        Assert.False(
            path is null && Environment.GetEnvironmentVariable("CMFGTWIN_REQUIRE_PROGRAMS") is not null,
            $"{name} is not installed."
        );
        Assert.SkipWhen(path is null, $"{name} is not installed.");
        return path;
    }

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "CMfgTwin.sln")) ? folder : FindRoot(Directory.GetParent(folder).FullName);
}
