namespace CMfgTwin.Solvers;

/// <summary>
/// Builds a list of orders by beam search: it grows some beginnings of a list side by side, and keeps the most promising.
/// It finds orders that follow each other with little idling, which is what counts where all take the same way.
/// </summary>
/// <remarks>
/// A beginning is judged by its charges, by the shop's time that it has used at the price of time, and by the least
/// that each missing order will cost. Prices and dates come from a list that is known.
/// </remarks>
internal sealed class OrderBeam(Workbench bench, Tariff tariff, OrderDecoder decoder, Burdens burdens)
{
    private readonly int count = bench.Problem.Orders.Length;

    /// <summary>Per position, what a tick of the shop's time costs the orders after it.</summary>
    private readonly double[] priceOfTime = new double[bench.Problem.Orders.Length];

    /// <summary>Per position and order, the least that the order costs at any later position.</summary>
    private readonly float[] prospects = new float[bench.Problem.Orders.Length * bench.Problem.Orders.Length];
    private readonly PriorityQueue<Extension, double> worstFirst = new();
    private readonly List<(double Promise, Extension Extension)> extensions = [];
    private readonly HashSet<ulong> sets = [];
    private List<Beginning> beginnings = [];
    private List<Beginning> longer = [];

    /// <summary>Sets the prices by the completions of a list's orders.</summary>
    /// <param name="list">A list of all orders.</param>
    /// <param name="completions">Per position.</param>
    /// <param name="pressure">The share of its slope with which an order counts that is not late there, since it soon could be.</param>
    public void Learn(ReadOnlySpan<int> list, ReadOnlySpan<double> completions, double pressure)
    {
        var price = tariff.MakespanSlope;
        for (var position = count - 1; position >= 0; position--)
        {
            priceOfTime[position] = price;
            var order = list[position];
            price += Math.Max(tariff.UsualSlopeAt(order, completions[position]), pressure * tariff.UsualSlopeOf(order));
        }

        // Completions in their own order tell better when a position is reached.
        var dates = completions.ToArray();
        Array.Sort(dates);
        for (var order = 0; order < count; order++)
        {
            var least = double.PositiveInfinity;
            prospects[(count - 1) * count + order] = 0;
            for (var position = count - 1; position > 0; position--)
            {
                var forTime = burdens.OfOrders[order] * priceOfTime[position];
                least = Math.Min(least, tariff.ChargeFor(order, dates[position]) + forTime);
                prospects[(position - 1) * count + order] = (float)least;
            }
        }

        bench.Charge(count * count / 8);
    }

    /// <summary>Returns false if the child's effort was spent up to a share before the list was whole.</summary>
    public bool TryFill(int[] list, int width, double until)
    {
        decoder.Table.Clear();
        var root = At(beginnings, 0);
        decoder.Table.Save(root.Table);
        (root.Charge, root.Set) = (0, 0);
        for (var order = 0; order < count; order++)
            root.List[order] = order;
        for (int position = 0, size = 1; position < count; position++)
        {
            for (var number = 0; number < size; number++)
            {
                if (!bench.MayGoOn(until))
                {
                    worstFirst.Clear();
                    return false;
                }

                Extend(number, position, most: 2 * width);
            }

            size = KeepBest(position, width);
        }

        beginnings[0].List.CopyTo(list, 0);
        return true;
    }

    private Beginning At(List<Beginning> all, int number)
    {
        if (number == all.Count)
            all.Add(new Beginning(decoder.Table.NewBookmark(), new int[count]));
        return all[number];
    }

    /// <summary>Tries each missing order as the next of a beginning.</summary>
    private void Extend(int number, int position, int most)
    {
        var beginning = beginnings[number];
        var prospect = prospects.AsSpan(position * count, count);
        var ofMissing = 0.0;
        foreach (var order in beginning.List.AsSpan(position))
            ofMissing += prospect[order];
        for (var index = position; index < count; index++)
        {
            var order = beginning.List[index];
            decoder.Table.Resume(beginning.Table);
            var (completion, charge) = decoder.Place(order);
            var time = position < count - 1 ? decoder.Table.TimeUsed(burdens.UnitWeights) : completion;
            var forTime = priceOfTime[position] * time;
            var promise = beginning.Charge + charge + forTime + (ofMissing - prospect[order]);
            if (worstFirst.Count < most)
                worstFirst.Enqueue(new Extension(number, index), -promise);
            else
                worstFirst.EnqueueDequeue(new Extension(number, index), -promise);
        }

        bench.Charge(decoder.TakeWork() + (count - position) * (1 + burdens.UnitWeights.Length / 24));
    }

    /// <summary>Of extensions with the same set of orders only the best stays, which keeps the beam varied. Returns how many stay.</summary>
    private int KeepBest(int position, int width)
    {
        extensions.Clear();
        while (worstFirst.TryDequeue(out var extension, out var priority))
            extensions.Add((-priority, extension));
        sets.Clear();
        for (var rank = extensions.Count - 1; rank >= 0 && sets.Count < width; rank--)
        {
            var (number, index) = extensions[rank].Extension;
            var parent = beginnings[number];
            var order = parent.List[index];
            var set = parent.Set ^ Hashing.Mix((ulong)order + 1);
            if (!sets.Add(set))
                continue;
            var child = At(longer, sets.Count - 1);
            parent.List.CopyTo(child.List, 0);
            (child.List[position], child.List[index]) = (order, parent.List[position]);
            decoder.Table.Resume(parent.Table);
            (child.Charge, child.Set) = (parent.Charge + decoder.Place(order).Charge, set);
            decoder.Table.Save(child.Table);
        }

        (beginnings, longer) = (longer, beginnings);
        return sets.Count;
    }

    /// <summary>A beginning, by its number, and the place in its list of the order that would come next.</summary>
    private readonly record struct Extension(int Beginning, int Index);

    /// <summary>Its list holds the orders that are placed, and then the missing ones.</summary>
    private sealed record Beginning(GapTable.Bookmark Table, int[] List)
    {
        public double Charge { get; set; }

        /// <summary>A hash of which orders are placed.</summary>
        public ulong Set { get; set; }
    }
}
