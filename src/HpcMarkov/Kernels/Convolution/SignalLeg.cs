using System.Runtime.CompilerServices;

namespace HpcMarkov;

/// <summary>
/// Where one leg of the outermost butterflies meets a signal of any length. Past the signal's last whole group a leg stays
/// on a spare group: the first holds the ragged end, the second stands for all beyond. So the passes need no branch, no
/// masked access and no padded copy.
/// </summary>
internal readonly unsafe struct SignalLeg(double* start, nint mask)
{
    [MethodImpl(Lanes.Inline)]
    public double* At(nint i) => start + (i & mask);

    /// <summary>
    /// Aims the real and imaginary legs for the butterflies that begin at <paramref name="from"/>; says how far that holds.
    /// </summary>
    public static nint Aim(SignalLeg* legs, int radix, nint stride, nint from, double* signal, int length, double* spare)
    {
        nint whole = length & -Spectra.Group, to = stride;
        for (int leg = 0; leg < 2 * radix; leg++)
        {
            nint first = ((leg >> 1) + ((leg & 1) * radix)) * stride;
            if (first + from < whole)
            {
                legs[leg] = new(signal + first, -1);
                to = Math.Min(to, whole - first);
            }
            else if (first + from < length)
            {
                legs[leg] = new(spare, Spectra.Group - 1);
                to = from + Spectra.Group;
            }
            else
            {
                legs[leg] = new(spare + Spectra.Group, Spectra.Group - 1);
            }
        }

        return to;
    }
}
