namespace LmAdapt.Runtime;

/// <summary>Takes items in turn, works on them in parallel, and commits them in their first order.</summary>
internal static class OrderedPipeline
{
    /// <summary>
    /// Each thread has one state from <paramref name="newState"/>, which carries an item's result from
    /// <paramref name="work"/> to <paramref name="commit"/>. Of several faulty items the earliest is reported.
    /// </summary>
    public static void Run<TItem, TState>(
        IEnumerable<TItem> items, Func<TState> newState, Action<TItem, TState> work, Action<TItem, TState> commit, Job job)
        where TState : class
    {
        using IEnumerator<TItem> source = items.GetEnumerator();
        object taking = new(), committing = new();
        long taken = 0, committed = 0;
        job.OnThreads(job.Threads, (_, stopped) =>
        {
            TState? state = null;
            while (!stopped())
            {
                long turn = 0;
                TItem item;
                try
                {
                    lock (taking)
                    {
                        turn = taken++;
                        if (!source.MoveNext()) return;
                        item = source.Current;
                    }

                    work(item, state ??= newState());
                }
                catch (LmAdaptException)
                {
                    if (AwaitTurn(turn, stopped)) throw;
                    return;
                }

                if (!AwaitTurn(turn, stopped)) return;
                commit(item, state);
                lock (committing)
                {
                    committed++;
                    Monitor.PulseAll(committing);
                }
            }
        });

        bool AwaitTurn(long turn, Func<bool> stopped)
        {
            lock (committing)
            {
                while (committed != turn && !stopped()) Monitor.Wait(committing, 20);
                return committed == turn;
            }
        }
    }
}
