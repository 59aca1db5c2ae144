using System.Diagnostics;
using HpcMarkov.Native;

namespace HpcMarkov.Benchmarks;

/// <summary>
/// The unit of time: FFTW's best single-threaded real transform of length 2n, timed in this run. Planning it with
/// FFTW_MEASURE takes most of a minute at n = 2^20, so the plans are kept as wisdom.
/// </summary>
internal static unsafe class FftUnit
{
    private const int Repetitions = 40;

    /// <summary>A quick run has no time to plan a longer one.</summary>
    private const int LargestQuickOrder = 1 << 20;

    private static readonly string WisdomFile = Path.Combine(Settings.OutputDirectory, "unit.wisdom");
    private static readonly Dictionary<int, double> Current = [];
    private static readonly List<(int Order, double Seconds)> History = [];

    /// <summary>
    /// NaN if there is none. An awkward order has the unit of the nearest power of two, not that of its own slow
    /// transform.
    /// </summary>
    public static double Seconds(int order)
    {
        int power = 1 << (int)Math.Round(Math.Log2(order));
        if (!Machine.Has("fftw") || (Settings.Current.Quick && power > LargestQuickOrder))
        {
            return double.NaN;
        }

        if (!Current.TryGetValue(power, out double seconds))
        {
            seconds = Current[power] = Measure(2 * power);
            History.Add((power, seconds));
        }

        return seconds;
    }

    /// <summary>Has the units timed again for the next topic, since the speed of a shared machine drifts.</summary>
    public static void Expire() => Current.Clear();

    /// <summary>Makes the next plan start from nothing, as in a new process.</summary>
    public static void ForgetWisdom() => ((delegate* unmanaged<void>)Library().Export("fftw_forget_wisdom"))();

    public static Table Table()
    {
        IGrouping<int, double>[] orders = [.. History.GroupBy(unit => unit.Order, unit => unit.Seconds).OrderBy(units => units.Key)];
        var table = new Table("Units", ["n", .. orders.Select(units => Format.Order(units.Key))]);
        table.Add(["Shortest unit", .. orders.Select(units => Format.Time(units.Min()))]);
        table.Add(["Longest unit", .. orders.Select(units => Format.Time(units.Max()))]);
        return table;
    }

    /// <summary>
    /// Plans that earlier benchmarks dropped are destroyed first, since this class calls the planner without its lock.
    /// </summary>
    private static SharedLibrary Library()
    {
        GC.Collect();
        GC.WaitForPendingFinalizers();
        return FftwLibrary.Search.Load(null, file => file);
    }

    private static double Measure(int length)
    {
        using AlignedBuffer signal = new(length), spectrum = new(length + 2);
        double[] noise = Inputs.Noise(length);
        SharedLibrary fftw = Library();
        var planner = new FftwLibrary(fftw);
        if (!File.Exists(WisdomFile) || !planner.ImportWisdom(File.ReadAllText(WisdomFile)))
        {
            Console.WriteLine("Planning the unit afresh.");
        }

        var execute = (delegate* unmanaged<nint, void>)fftw.Export("fftw_execute");
        nint plan = ((delegate* unmanaged<int, double*, double*, uint, nint>)fftw.Export("fftw_plan_dft_r2c_1d"))(
            length, signal.Pointer, spectrum.Pointer, 0);
        File.WriteAllText(WisdomFile, planner.ExportWisdom());
        noise.CopyTo(new Span<double>(signal.Pointer, length));

        // Short transforms are timed in batches, so that reading the clock does not count.
        int batch = Math.Max(1, (1 << 18) / length);
        long best = long.MaxValue;
        for (int repetition = 0; repetition < Repetitions; repetition++)
        {
            long start = Stopwatch.GetTimestamp();
            for (int i = 0; i < batch; i++)
            {
                execute(plan);
            }

            best = Math.Min(best, Stopwatch.GetTimestamp() - start);
        }

        ((delegate* unmanaged<nint, void>)fftw.Export("fftw_destroy_plan"))(plan);
        ForgetWisdom();
        return (double)best / Stopwatch.Frequency / batch;
    }
}
