using System.Globalization;

namespace CMfgTwin.Tests;

public class IndicatorTests
{
    [Fact]
    public void Indicators_match_the_published_values()
    {
        var rows = File.ReadLines(Repository.Benchmark("indicators/expected.csv"))
            .Skip(1)
            .Select(line => line.Split(','))
            .ToList();

        Assert.NotEmpty(rows);
        Assert.All(rows, row =>
        {
            var points =
                row[1] == "all"
                    ? [.. Sets(row[0]).SelectMany(set => set)]
                    : Sets(row[0])[int.Parse(row[1], CultureInfo.InvariantCulture) - 1];
            var value = row[2] switch
            {
                "hv" => Hypervolume.Of(points, Numbers(row[3])),
                "gd" => FrontDistances.Generational(points, Sets(row[3])[0]),
                _ => FrontDistances.InvertedGenerational(points, Sets(row[3])[0]),
            };
            Assert.Equal(1, value / Numbers(row[4])[0], 1e-9);
        });
    }

    [Theory]
    [InlineData("3d-3fronts")]
    [InlineData("bug-1-2d")]
    [InlineData("bug-1-3d")]
    [InlineData("bug-4d-1")]
    public void Layers_match_the_published_ranks(string name)
    {
        var points = Sets($"moocore/ranks/{name}.txt").SelectMany(set => set).ToList();
        var members = points.ConvertAll(point => new Point(point, point));

        Layers.Sort(members, points[0].Length);

        Assert.Equal(
            Sets($"moocore/ranks/{name}.ranks").SelectMany(set => set).SelectMany(line => line),
            members.Select(member => (double)member.Rank)
        );
    }

    [Fact]
    public void Hypervolume_and_spacing_of_a_staircase()
    {
        // Strips of 1 · 1, 2 · 3 and 1 · 4. The nearest neighbours are √5 away from each.
        double[][] stairs =
        [
            [0, 3],
            [1, 1],
            [3, 0],
        ];

        Assert.Equal(11, Hypervolume.Of([.. stairs, [2, 2], [9, 0]], [4, 4]));
        Assert.Equal(11, Hypervolume.Estimate(stairs, [4, 4], 20_000), 0.2);
        Assert.Equal(0, FrontDistances.Spacing(stairs), 1e-12);
        Assert.Equal(
            Math.Sqrt(4.0 / 3),
            FrontDistances.Spacing([
                [0],
                [1],
                [4],
            ]),
            1e-12
        ); // of 1, 1 and 3
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void The_test_problems_match_their_published_values(int problem) =>
        Assert.All(Sets($"pymoo/DTLZ{problem}.x")[0].Zip(Sets($"pymoo/DTLZ{problem}.f")[0]), pair =>
            Assert.Equal(pair.Second, Dtlz(problem, pair.First), (left, right) => Math.Abs(left - right) < 1e-6)
        );

    [Theory]
    [InlineData(1, 7, 600, 1)]
    [InlineData(2, 12, 250, 1)]
    [InlineData(2, 12, 250, 100)]
    public void The_reference_point_selection_converges_on_DTLZ(
        int problem,
        int variables,
        int generations,
        double scaleOfEachNextAxis
    )
    {
        var random = new Random(1);
        Point At(double[] x) =>
            new(x, [.. Dtlz(problem, x).Select((value, axis) => value * Math.Pow(scaleOfEachNextAxis, axis))]);
        var selection = new ReferenceSelection(3, 92, new RandomStream(1));
        var members = Enumerable
            .Range(0, 92)
            .Select(_ => At([.. Enumerable.Range(0, variables).Select(_ => random.NextDouble())]))
            .ToList();

        for (var generation = 0; generation < generations; generation++)
        {
            members = selection.Survive([
                .. members,
                .. members.Select(member => At(Breed(member.X, members[random.Next(92)].X, random))),
            ]);
        }

        // The true front is the plane of sum ½, or the unit sphere, met along each of the 91 lines.
        var targets = ReferencePoints
            .For(3, 92)
            .ConvertAll(line =>
                line.Select(value => value / (problem == 1 ? 2 : Math.Sqrt(line.Sum(other => other * other)))).ToArray()
            );
        Assert.Equal(91, targets.Count);
        Assert.InRange(
            FrontDistances.InvertedGenerational(members.ConvertAll(member => Dtlz(problem, member.X)), targets),
            0,
            0.01
        );
    }

    [Fact]
    public void Normalisation_survives_points_on_one_line_and_a_constant_axis()
    {
        var scaled = new Normalisation(3).Apply([new Point([], [0, 10, 7]), new Point([], [1, 5, 7]), new Point([], [2, 0, 7])]);

        Assert.Equal(
            [
                [0, 1, 0],
                [0.5, 0.5, 0],
                [1, 0, 0],
            ],
            scaled
        );
    }

    private static double[] Dtlz(int problem, double[] x)
    {
        var g =
            problem == 1
                ? 100 * x.Skip(2).Sum(value => 1 + Math.Pow(value - 0.5, 2) - Math.Cos(20 * Math.PI * (value - 0.5)))
                : x.Skip(2).Sum(value => Math.Pow(value - 0.5, 2));
        double[] shape =
            problem == 1
                ? [x[0] * x[1] / 2, x[0] * (1 - x[1]) / 2, (1 - x[0]) / 2]
                :
                [
                    double.CosPi(x[0] / 2) * double.CosPi(x[1] / 2),
                    double.CosPi(x[0] / 2) * double.SinPi(x[1] / 2),
                    double.SinPi(x[0] / 2),
                ];
        return [.. shape.Select(value => value * (1 + g))];
    }

    /// <summary>Simulated binary crossover and polynomial mutation, with the indices 30 and 20.</summary>
    private static double[] Breed(double[] first, double[] second, Random random) => [.. first.Zip(second, (one, other) =>
            {
                var (u, v) = (random.NextDouble(), random.NextDouble());
                var spread = Math.Pow(u < 0.5 ? 2 * u : 1 / (2 - 2 * u), 1 / 31.0) * (2 * random.Next(2) - 1);
                var value = random.Next(2) == 0 ? one : (one + other + spread * (one - other)) / 2;
                if (random.Next(first.Length) == 0)
                    value += v < 0.5 ? Math.Pow(2 * v, 1 / 21.0) - 1 : 1 - Math.Pow(2 - 2 * v, 1 / 21.0);
                return Math.Clamp(value, 0, 1);
            })];

    private static double[] Numbers(string line) =>
        [
            .. line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries)
                .Select(word => double.Parse(word, CultureInfo.InvariantCulture)),
        ];

    private static List<List<double[]>> Sets(string file)
    {
        List<List<double[]>> sets =
        [
            [],
        ];
        foreach (var line in File.ReadLines(Repository.Benchmark("indicators/" + file)).Select(line => line.Trim()))
        {
            if (line is "" or ['#', ..])
                sets.Add([]);
            else
                sets[^1].Add(Numbers(line));
        }

        return sets.FindAll(set => set.Count > 0);
    }

    private sealed class Point : Ranked
    {
        public Point(double[] x, double[] values)
        {
            X = x;
            values.CopyTo(Fitness.Values);
        }

        public double[] X { get; }
    }
}
