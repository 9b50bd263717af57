using System.Diagnostics;
using System.Text;
using System.Text.Json.Nodes;
using CMfgTwin.Cli;

namespace CMfgTwin.Tests;

/// <summary>A temporary folder in which a test runs the program.</summary>
internal sealed class Workspace : IDisposable
{
    private readonly List<Process> started = [];
    private int runs;

    public string Folder { get; } = Directory.CreateTempSubdirectory("cmfgtwin-").FullName;

    public Dictionary<string, string> Variables { get; } = [];

    /// <summary>For the commands that run in this process.</summary>
    public TimeProvider Clock { get; set; } = TimeProvider.System;

    public string PathOf(string name) => Path.Combine(Folder, name);

    public string Write(string name, string text)
    {
        File.WriteAllText(PathOf(name), Shop.Expand(text));
        return PathOf(name);
    }

    public string Read(string name) => File.ReadAllText(PathOf(name));

    public void CopyFrom(string folder)
    {
        foreach (var file in Directory.GetFiles(folder, "*", SearchOption.AllDirectories))
        {
            var copy = PathOf(Path.GetRelativePath(folder, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy));
            File.Copy(file, copy);
        }
    }

    /// <summary>Runs a command in this process, with a results folder of its own unless it names one.</summary>
    public async Task<Outcome> Run(params string[] arguments)
    {
        using MemoryStream output = new(),
            error = new();
        string[] folder =
            arguments.Length < 2
            || arguments.Contains("--out")
            || arguments.Contains("--help")
            || arguments[0] is "export" or "report" or "worker" or "serve" or "init" or "convert" or "check" or "dashboards"
            || arguments[0] is "worklist"
                ? []
                : ["--out", PathOf($"out-{++runs}")];
        var code = await App.RunAsync(
            [.. arguments, .. folder],
            new Terminal(output, error, Variables.GetValueOrDefault) { Clock = Clock },
            CancellationToken.None
        );
        var outcome = new Outcome(code, Encoding.UTF8.GetString(output.ToArray()), Encoding.UTF8.GetString(error.ToArray()));
        Assert.DoesNotContain("   at ", outcome.Error);
        return outcome;
    }

    /// <summary>Starts the program as a process of its own, in this folder.</summary>
    public Process Start(params string[] arguments)
    {
        var start = new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "cmfgtwin.dll"), .. arguments])
        {
            WorkingDirectory = Folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in Variables)
            start.Environment[name] = value;
        var process = Process.Start(start);
        started.Add(Process.GetProcessById(process.Id));
        return process;
    }

    public static async Task<Outcome> Finish(Process process)
    {
        using (process)
        {
            var output = process.StandardOutput.ReadToEndAsync();
            var error = process.StandardError.ReadToEndAsync();
            await process.WaitForExitAsync();
            return new Outcome(process.ExitCode, await output, await error);
        }
    }

    /// <summary>A shell starts background jobs with SIGINT ignored; TERM takes the same path.</summary>
    public static Task Signal(Process process, string signal) =>
        Process.Start(Repository.Program("kill"), [$"-{signal}", $"{process.Id}"]).WaitForExitAsync();

    public Task WaitForBytes(string name, long bytes) =>
        WaitUntil(() => Task.FromResult(new FileInfo(PathOf(name)) is { Exists: true } file && file.Length > bytes));

    public static async Task WaitUntil(Func<Task<bool>> condition)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        while (!await condition())
            await Task.Delay(20, patience.Token);
    }

    public void Dispose()
    {
        foreach (var process in started)
        {
            process.Kill();
            process.WaitForExit();
        }

        Directory.Delete(Folder, recursive: true);
    }
}

internal sealed record Outcome(int Code, string Output, string Error)
{
    public JsonNode Json => JsonNode.Parse(Output);

    /// <summary>A failure shows what the command said.</summary>
    public void AssertCode(int expected) => Assert.True(Code == expected, $"Exit code {Code}, not {expected}:\n{Error}");
}
