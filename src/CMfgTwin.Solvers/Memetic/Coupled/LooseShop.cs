namespace CMfgTwin.Solvers;

/// <summary>
/// A coupled shop without its helpers, overlap and longest waits, and with a unit for each step that a batch usually holds.
/// The quick searches can plan it. Its plans are no plans of the real shop, but they are good outlines for them.
/// </summary>
internal sealed class LooseShop
{
    /// <summary>Batches are seldom full, since their members must be of one family and ready together.</summary>
    private const double UsualFilling = 0.75;
    private const int MostUnitsPerBatch = 16;

    private readonly Problem real;

    private LooseShop(Problem real, Problem loose) => (this.real, Problem) = (real, loose);

    /// <summary>It has the same steps and choices, under the same numbers.</summary>
    public Problem Problem { get; }

    /// <summary>Null if the shop's state makes no sense without the couplings, as where two running steps overlap.</summary>
    public static LooseShop? Of(Problem real)
    {
        try
        {
            var loose = Problem.From(Loosen(real));
            bool HasSameRoutes(int choice) => loose.Choices[choice].Routes.SequenceEqual(real.Choices[choice].Routes);
            var isAlike =
                loose.FirstStep.SequenceEqual(real.FirstStep)
                && loose.RecipeStepOf.SequenceEqual(real.RecipeStepOf)
                && loose.Choices.Count == real.Choices.Count
                && Enumerable.Range(0, real.Choices.Count).All(HasSameRoutes);
            return isAlike ? new LooseShop(real, loose) : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>A solution of the real problem that has a loose plan's units, choices and order of starts.</summary>
    public Solution OutlineOf(Plan plan)
    {
        var outline = new Solution(real);
        outline.CopyFrom(plan.Solution);
        var byStart = outline.Sequence.ToArray();
        Solution.SortBy(plan.Times.Start, byStart);
        real.Arcs.Arrange(byStart, outline.Sequence, new int[real.StepCount]);
        for (var step = 0; step < real.StepCount; step++)
        {
            var option = plan.Solution.Options[step];
            var (service, lane) = PlaceOf(Problem, option);
            outline.Options[step] = real.OptionsOf(step)
                .MinBy(candidate =>
                    (
                        PlaceOf(real, candidate).Service != service,
                        PlaceOf(real, candidate).Lane != lane,
                        Math.Abs(real.Nominal.Duration[candidate] - Problem.Nominal.Duration[option])
                    )
                );
        }

        return outline;
    }

    /// <summary>An option's service, and which of that service's lanes it takes.</summary>
    private static (int Service, int Lane) PlaceOf(Problem problem, int option)
    {
        var service = problem.LaneFor(option).Service;
        return (service, problem.LaneOf[option] - problem.Model.Network.FirstLane[service]);
    }

    private static Scenario Loosen(Problem real)
    {
        var scenario = real.KnownScenario.WithSteps(Loosen).WithOffers(offer => offer with { With = [] });
        var rooms = (
            from step in Enumerable.Range(0, real.StepCount)
            from option in real.OptionsOf(step)
            where real.IsOnBatchService(option)
            select (real.Model.Network.Services[real.LaneFor(option).Service].Id, Step: real.Steps[step])
        ).ToLookup(use => use.Id, use => use.Step.Room);
        Service WithoutBatches(Service service)
        {
            if (service.Batch is not { } batch)
                return service;
            var members = UsualFilling * batch / rooms[service.Id].DefaultIfEmpty(batch).Average();
            var units = (int)Math.Clamp(Math.Round(members), 1, MostUnitsPerBatch);
            return service with { Batch = null, Capacity = service.Capacity * units };
        }

        PastWork[] Alone(IEnumerable<PastWork> past) => [.. past.Select(work => work with { With = [] })];
        var state = scenario.State;
        return scenario with
        {
            Services = [.. scenario.Services.Select(WithoutBatches)],
            State = state with
            {
                Finished = Alone(state.Finished),
                Running = Alone(state.Running),
                SettingUp = Alone(state.SettingUp),
            },
        };
    }

    /// <summary>Of the options on one service, which differ in their helpers, the quickest stays.</summary>
    private static Step Loosen(Step step) =>
        step with
        {
            MaxWait = null,
            Overlap = null,
            Options =
            [
                .. from option in step.Options
                orderby option.Offer.NominalTicks(1)
                group option by option.Service into same
                select same.First(),
            ],
        };
}
