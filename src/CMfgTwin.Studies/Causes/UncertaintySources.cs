namespace CMfgTwin.Studies;

/// <summary>Studies a candidate again with each of its scenario's sources of uncertainty switched off, in the same futures.</summary>
internal static class UncertaintySources
{
    private const long MostReplications = 1000;

    private static readonly (string Name, Func<Scenario, Scenario> SwitchOff)[] All =
    [
        ("step_times", scenario => WithCertainSetups(scenario.WithOffers(WithCertainTimes))),
        ("trip_times", scenario => scenario.WithTrips(trip => trip with { Time = trip.Time.Nominal })),
        ("waits", WithCertainWaits),
        ("deliveries", scenario => scenario.WithDeliveries(time => time.Nominal)),
        ("prices", scenario =>
            scenario
                .WithOffers(offer => offer with { Cost = offer.Cost.Nominal })
                .WithTrips(trip => trip with { Cost = trip.Cost.Nominal })
        ),
        ("outages", scenario => scenario with { Disruptions = scenario.Disruptions with { Outages = [], Leaves = [] } }),
        ("urgent_orders", scenario => WithFewerOrders(scenario, scenario.Disruptions with { UrgentOrders = [] })),
        ("arrivals", scenario => WithFewerOrders(scenario, scenario.Disruptions with { Arrivals = [] })),
        ("order_changes", scenario =>
            scenario with
            {
                Disruptions = scenario.Disruptions with { Cancellations = [], DueChanges = [], LateMaterial = [] },
            }
        ),
        ("rework", scenario =>
            scenario.WithSteps(step => step with { Rework = step.Rework == true ? null : step.Rework }) with
            {
                Rework = false,
            }
        ),
        ("routes", scenario =>
            scenario.WithSteps(step =>
                step.OneOf.MaxBy(route => route.Chance) is { Chance: not null } likeliest
                    ? step with
                    {
                        OneOf =
                        [
                            .. step.OneOf.Select(route => route with { Chance = ReferenceEquals(route, likeliest) ? 1 : 0 }),
                        ],
                    }
                    : step
            )
        ),
    ];

    /// <summary>
    /// Gives the effects, and whether the time limit cut their study short. The function gives a scenario's text, by which
    /// a source that the scenario does not have is told.
    /// </summary>
    public static async Task<(IReadOnlyList<SourceEffect> Effects, bool HasReachedTimeLimit)> EffectsAsync(
        Study study,
        StudyResult result,
        Func<Scenario, string> describe,
        TimeSpan? timeLimit,
        IProgress<double> progress,
        CancellationToken cancellationToken
    )
    {
        var (_, plan, policy) = study.Candidates[result.Ranking?.LeaderIndex ?? 0];
        var scenario = plan.Problem.Scenario;
        var kpi = plan.Problem.Objectives[0].ToKpi();
        var variants = All.Select(source => (source.Name, Scenario: source.SwitchOff(scenario)))
            .Where(variant => variant.Scenario.AllOrders.Any() && describe(variant.Scenario) != describe(scenario))
            .ToList();
        var without = variants.Select(variant => new StudyCandidate(0, plan.For(Problem.From(variant.Scenario)), policy));
        var trial = new Study(scenario, plan)
        {
            Candidates = [new(0, plan, policy), .. without],
            Replications = Math.Clamp(result.Leader.Replications, 1, MostReplications),
            Precision = null,
            TracesCauses = false,
            Seed = study.Seed,
            Threads = study.Threads,
            Executor = study.Executor,
            Progress = progress,
            TimeLimit = timeLimit,
            Clock = study.Clock,
        };
        var run = await StudyRun.Of(trial, cancellationToken).ConfigureAwait(false);
        var outcome = run.Result();
        if (outcome.WasInterrupted)
            return ([], false);

        SourceEffect EffectOf(string name, int candidate) =>
            new(name, kpi, outcome.Results[candidate].Kpis[kpi].Mean, run.Pairing.Between(candidate, 0, kpi));
        var effects = variants.Select((variant, index) => EffectOf(variant.Name, index + 1));
        var sign = plan.Problem.Objectives[0].Sign();
        return ([.. effects.OrderBy(effect => sign * effect.Difference.Mean)], outcome.HasReachedTimeLimit);
    }

    /// <summary>An order that no longer comes can be neither cancelled nor given another date.</summary>
    private static Scenario WithFewerOrders(Scenario scenario, Disruptions left)
    {
        var ids = scenario.Orders.Select(order => order.Id).Concat(left.OrderSources.Select(source => source.Id)).ToHashSet();
        return scenario with
        {
            Disruptions = left with
            {
                Cancellations = [.. left.Cancellations.Where(change => ids.Contains(change.Order))],
                DueChanges = [.. left.DueChanges.Where(change => ids.Contains(change.Order))],
            },
        };
    }

    /// <summary>A certain rate stays as it is written, or it would pass for a source.</summary>
    private static Offer WithCertainTimes(Offer offer) =>
        offer with
        {
            Time = offer.HasCertainRate ? offer.Time : offer.Time.Nominal,
            FixedTime = offer.FixedTime,
        };

    private static Scenario WithCertainWaits(Scenario scenario)
    {
        static Estimate? Certain(Estimate? wait) => wait is null ? null : (Estimate)wait.Nominal;
        var certain = scenario.WithSteps(step => step with { Wait = Certain(step.Wait) });
        return certain with { WaitBetween = Certain(scenario.WaitBetween) };
    }

    private static Scenario WithCertainSetups(Scenario scenario)
    {
        static Service Certain(Service service) =>
            service with
            {
                Setups = [.. service.Setups.Select(setup => setup with { Time = setup.Time.Nominal })],
            };
        return scenario with { Services = [.. scenario.Services.Select(Certain)] };
    }
}
