namespace CMfgTwin.Core;

/// <summary>Lists the ways to meet an option's demands for people and tools. Any thread may ask.</summary>
internal sealed class Crews(Network network, SharedHours hours)
{
    /// <summary>Each is an option of its own to the solvers. More call for one service with a capacity.</summary>
    public const int MostPerOption = 2_000;

    private readonly Dictionary<(int Service, IReadOnlyList<Demand> With), Crew[]> known = [];
    private readonly Lock gate = new();

    /// <summary>Those whose hours meet. Demands for the set-up alone do not count on a service without set-ups.</summary>
    /// <exception cref="InputException">There are more than <see cref="MostPerOption"/> choices.</exception>
    public Crew[] Of(int service, IReadOnlyList<Demand> with)
    {
        lock (gate)
        {
            if (!known.TryGetValue((service, with), out var crews))
                known[(service, with)] = crews = List(service, with);
            return crews;
        }
    }

    /// <summary>The choices of helpers that have units enough, whatever their hours. It ends one beyond the most.</summary>
    public List<Helper[]> ChoicesOf(int service, IReadOnlyList<Demand> with)
    {
        var hasSetups = network.LaneOf(service).Setups is not null;
        Demand[] demands = [.. with.Where(demand => hasSetups || !demand.IsForSetup)];
        var candidates = Array.ConvertAll(demands, demand => CandidatesFor(demand, service));
        var chosen = new Helper[demands.Length];
        var choices = new List<Helper[]>();

        void Choose(int position)
        {
            if (position == demands.Length)
            {
                choices.Add([.. chosen]);
                return;
            }

            // Equal demands take their helpers in order, since to swap them changes nothing.
            var twin = demands.AsSpan(..position).LastIndexOf(demands[position]);
            foreach (var helper in candidates[position].Where(helper => twin < 0 || helper.Lane >= chosen[twin].Lane))
            {
                var taken = chosen.Take(position).Count(other => other.Lane == helper.Lane);
                if (taken == network.Lanes[helper.Lane].UnitCount || choices.Count > MostPerOption)
                    continue;
                chosen[position] = helper;
                Choose(position + 1);
            }
        }

        Choose(0);
        return choices;
    }

    private Crew[] List(int service, IReadOnlyList<Demand> with)
    {
        var choices = ChoicesOf(service, with);
        if (choices.Count > MostPerOption)
        {
            throw new InputException(
                $"services[{network.Services[service].Id}]",
                $"there are more than {MostPerOption} ways to pick its helpers. "
                    + "Make those that are alike one service with a capacity."
            );
        }

        return [.. choices.Select(helpers => CrewOf(service, helpers)).OfType<Crew>()];
    }

    private Helper[] CandidatesFor(Demand demand, int helped)
    {
        bool Meets(Service service) => demand.Needs is { } kind ? service.Offers.ContainsKey(kind) : service.Id == demand.Service;
        return
        [
            .. network
                .Lanes.Index()
                .Where(lane => lane.Item.Service != helped && !lane.Item.HasBatches && Meets(network.Services[lane.Item.Service]))
                .Select(lane => new Helper(lane.Item.Service, lane.Index, demand.IsForSetup)),
        ];
    }

    /// <summary>Null if they are never open together.</summary>
    private Crew? CrewOf(int service, Helper[] helpers)
    {
        (OpenHours? Hours, double LongestStretch) HoursWith(IEnumerable<Helper> some) =>
            hours.Of(network.Services[service], [.. some.Select(helper => network.Services[helper.Service])]);

        var work = HoursWith(helpers.Where(helper => !helper.IsForSetup));
        var setup = Array.Exists(helpers, helper => helper.IsForSetup) ? HoursWith(helpers) : work;
        return setup.LongestStretch == 0 && helpers.Length > 0
            ? null
            : new Crew(helpers, work.Hours, setup.Hours, work.LongestStretch);
    }
}
