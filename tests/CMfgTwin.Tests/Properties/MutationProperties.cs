using System.IO.Compression;
using System.Text;

namespace CMfgTwin.Tests;

/// <summary>Whatever is done to a valid file, the outcome is a scenario or an error that says where.</summary>
[Trait("Speed", "Slow")]
public sealed class MutationProperties : IDisposable
{
    private static readonly string[] Oddities =
    [
        "\"",
        ",",
        ";",
        "\n",
        "[",
        "{",
        "}",
        ":",
        "-",
        "#",
        "0",
        "-1",
        "1e999",
        "99999999999",
        "2026-13-45",
        "1/2/3",
        "25:61",
        "%",
        "&a ",
        "*a",
        "\0",
        "é",
        "９",
        ".",
        " ",
        "h",
    ];

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData("shop.yaml")]
    [InlineData("shop.json")]
    [InlineData("shop")]
    public void A_damaged_scenario_is_read_or_refused(string name)
    {
        var path = workspace.PathOf(name);
        ScenarioOutput.Write(Shop.Shipped("machine-shop").Scenario, path, force: false);
        Damage(
            Directory.Exists(path) ? [.. Directory.GetFiles(path).Where(file => !file.EndsWith("about.csv")).Order()] : [path],
            () => ScenarioFile.Read(path)
        );
    }

    [Theory]
    [InlineData("2 2 1.5\n2 1 1 3 2 1 2 2 4\n1 2 1 5 2 6\n")]
    [InlineData("2 3\n0 1 1 3 2 6\n1 8 2 5 0 10\n")]
    [InlineData("Nb of jobs, Nb of Machines\n2 2\nTimes\n3 4\n5 6\nMachines\n1 2\n2 1\n")]
    public void A_damaged_job_shop_is_read_or_refused(string text) =>
        Damage([workspace.Write("shop.txt", text)], () => ScenarioFile.Read(workspace.PathOf("shop.txt")));

    [Fact]
    public void A_damaged_export_is_read_or_refused()
    {
        string[] files =
        [
            workspace.Write(
                "all.csv",
                "Job,Item,Qty,Op no,WC,Run,Status\n,,pcs,,,min,\nW1,a,5,10,\"L1,L2\",3,open\nW1,a,4,10,,6,\nW2,b,1,20,L1,2,"
            ),
            workspace.Write("more.csv", "Item;Base qty;Setup;Unit\na;2;30;min\nTotal;;30;"),
            workspace.Write("matrix.csv", "from/to (min),a,b\na,,5\nb,-1,"),
            workspace.PathOf("shop.yaml"),
        ];
        File.WriteAllText(
            files[^1],
            """
            tables:
              routes: { file: all.csv, join: { file: more.csv, on: Item }, where: { Qty: { not: 4 } }, columns: { time: Run } }
              setups: { file: matrix.csv, rows: to }
              services: { values: { capacity: 2 } }
            """
        );
        Damage(files, () => ScenarioFile.Read(files[^1]), rounds: 300);
    }

    [Fact]
    public void A_damaged_log_is_fitted_or_refused()
    {
        var rows = Enumerable
            .Range(1, 12)
            .Select(row =>
                $"{row / 2},s{row % 2},A,2026-03-{row:00} 08:00,2026-03-{row:00} {9 + row}:00,{row},{"DDDSB"[row % 5]}"
            );
        var path = workspace.Write("log.csv", "order,step,service,start,end,qty,type\n" + string.Join('\n', rows));
        Damage([path], () =>
        {
            var log = new LogFile(path, new LogOptions(new ReadOptions(), new Units())).Read(CancellationToken.None);
            var history = new ShopHistory(log, new FitSettings(new Units()), double.PositiveInfinity);
            return new FittedScenario(new LearntShop(history), goesOn: false).WithSample("shop", 5);
        });
    }

    [Fact]
    public void A_damaged_workbook_is_read_or_refused()
    {
        var path = workspace.PathOf("shop.xlsx");
        var parts = workspace.PathOf("parts");
        ScenarioOutput.Write(Shop.Shipped("starter").Scenario, path, force: false);
        ZipFile.ExtractToDirectory(path, parts);
        Damage([.. Directory.GetFiles(parts, "*.xml", SearchOption.AllDirectories).Order()], rounds: 100, read: () =>
        {
            File.Delete(path);
            ZipFile.CreateFromDirectory(parts, path);
            return ScenarioFile.Read(path);
        });
    }

    private static void Damage(string[] files, Func<Scenario> read, int rounds = 600)
    {
        var (random, refused) = (new Random(1), 0);
        Assert.NotEmpty(read().Orders);
        for (var round = 0; round < rounds; round++)
        {
            var file = files[random.Next(files.Length)];
            var whole = File.ReadAllBytes(file);
            var from = random.Next(whole.Length);
            var to = random.Next(whole.Length);
            var left = whole[..from];
            var right = whole[Math.Min(whole.Length, from + random.Next(8))..];
            File.WriteAllBytes(
                file,
                random.Next(6) switch
                {
                    0 => left,
                    1 => [.. left, .. whole[to..]],
                    2 => [.. left, (byte)random.Next(256), .. right],
                    _ => [.. left, .. Encoding.UTF8.GetBytes(Oddities[random.Next(Oddities.Length)]), .. right],
                }
            );
            try
            {
                read();
            }
            catch (InputException exception)
            {
                Assert.All(exception.Errors, error => Assert.False(string.IsNullOrEmpty(error.Source), error.ToString()));
                refused++;
            }

            File.WriteAllBytes(file, whole);
        }

        Assert.True(refused > 0);
    }
}
