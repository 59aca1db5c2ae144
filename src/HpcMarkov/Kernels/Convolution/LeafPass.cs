using System.Runtime.CompilerServices;

namespace HpcMarkov;

/// <summary>
/// The last level, which splits each group of eight numbers. A transposition gives each lane a group of its own, and
/// the spectrum stays transposed. Here the twiddles differ from lane to lane, and a full table would be as large as the
/// data, so each is made as entry·(1 + δ): the entries serve every tile, and each tile has seven small δ.
/// </summary>
internal static unsafe class LeafPass<T>
    where T : struct, ILanes<T>
{
    /// <summary>Doubles from one leg's table entries to the next's.</summary>
    public const int TableStep = 2 * Spectra.Group;

    /// <summary>Where the table entry of a group's leg 1 lies.</summary>
    [MethodImpl(Lanes.Inline)]
    public static nint TableOffset(nint group) => ((group & -Spectra.Group) * 14) + (group & (Spectra.Group - 1));

    /// <summary>Makes one tile's table from the shared entries.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Turn(double* entries, double* deltas, nint groups, double* table)
    {
        for (int leg = 0; leg < 7; leg++, entries += TableStep, table += TableStep)
        {
            var delta = ComplexLanes<T>.Broadcast(deltas + (2 * leg));
            for (nint group = 0; group < groups; group += T.Count)
            {
                var entry = ComplexLanes<T>.Load(entries + TableOffset(group));
                entry.Plus(entry, delta).Store(table + TableOffset(group));
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    public static void Split(double* data, nint groups, double* table)
    {
        Transpose(data, groups);
        for (nint group = 0; group < groups; group += T.Count, data += 2 * Spectra.Group * T.Count)
        {
            var legs = new Splitting(data, table + TableOffset(group));
            Radix8.Run<T, Splitting>(ref legs);
        }
    }

    [MethodImpl(Lanes.Hot)]
    public static void Merge(double* data, nint groups, double* table)
    {
        for (nint group = 0; group < groups; group += T.Count)
        {
            var legs = new Merging(data + (2 * Spectra.Group * group), table + TableOffset(group));
            Radix8.Run<T, Merging>(ref legs);
        }

        Transpose(data, groups);
    }

    // This and Turn are loops of their own: inside the butterfly they pass the number of locals that the JIT keeps in registers.
    [MethodImpl(Lanes.Hot)]
    private static void Transpose(double* data, nint groups)
    {
        for (nint group = 0; group < groups; group += T.Count, data += 2 * Spectra.Group * T.Count)
        {
            TransposePart(data);
            TransposePart(data + Spectra.Group);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static void TransposePart(double* p)
    {
        T r0 = T.Load(p), r1 = T.Load(p + Place(1)), r2 = T.Load(p + Place(2)), r3 = T.Load(p + Place(3));
        T r4 = T.Load(p + Place(4)), r5 = T.Load(p + Place(5)), r6 = T.Load(p + Place(6)), r7 = T.Load(p + Place(7));
        T.Transpose(ref r0, ref r1, ref r2, ref r3, ref r4, ref r5, ref r6, ref r7);
        r0.Store(p);
        r1.Store(p + Place(1));
        r2.Store(p + Place(2));
        r3.Store(p + Place(3));
        r4.Store(p + Place(4));
        r5.Store(p + Place(5));
        r6.Store(p + Place(6));
        r7.Store(p + Place(7));
    }

    /// <summary>Where register j lies, such that each run of registers is a square piece of consecutive groups.</summary>
    [MethodImpl(Lanes.Inline)]
    private static int Place(int j) => ((j & (T.Count - 1)) * 2 * Spectra.Group) + (j & -T.Count);

    private readonly struct Splitting(double* data, double* table) : ILegs<T>
    {
        [MethodImpl(Lanes.Inline)]
        public ComplexLanes<T> First() => ComplexLanes<T>.Load(data);

        [MethodImpl(Lanes.Inline)]
        public ComplexLanes<T> Get(int leg) =>
            ComplexLanes<T>.Load(data + Place(leg)) * ComplexLanes<T>.Load(table + ((leg - 1) * TableStep));

        [MethodImpl(Lanes.Inline)]
        public void PutFirst(ComplexLanes<T> value) => value.Store(data);

        [MethodImpl(Lanes.Inline)]
        public void Put(int leg, ComplexLanes<T> value) => value.Store(data + Place(leg));
    }

    private readonly struct Merging(double* data, double* table) : ILegs<T>
    {
        [MethodImpl(Lanes.Inline)]
        public ComplexLanes<T> First() => ComplexLanes<T>.Load(data).Swap();

        [MethodImpl(Lanes.Inline)]
        public ComplexLanes<T> Get(int leg) => ComplexLanes<T>.Load(data + Place(leg)).Swap();

        [MethodImpl(Lanes.Inline)]
        public void PutFirst(ComplexLanes<T> value) => value.Swap().Store(data);

        [MethodImpl(Lanes.Inline)]
        public void Put(int leg, ComplexLanes<T> value) =>
            (value * ComplexLanes<T>.Load(table + ((leg - 1) * TableStep))).Swap().Store(data + Place(leg));
    }
}
