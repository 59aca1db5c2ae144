using System.Numerics;
using System.Runtime.CompilerServices;

namespace HpcMarkov;

/// <summary>Independent standard normal numbers, from a stream that will never change.</summary>
/// <remarks>
/// Stream k of a seed is Philox4x64-10 with the key (seed, 0) at the counters (1, k, 0, 0), (2, k, 0, 0) and so on. Each two
/// words, cut to their upper 53 bits a and b, give r·cos θ and r·sin θ, where r = √(−2·log((a + 1)/2^53)) and θ = 2π·b/2^53.
/// Machines differ only in how they round the logarithm, sine and cosine.
/// </remarks>
public static class WhiteNoise
{
    /// <summary>Pairs made at a time. All are computed even if few are wanted, so the length changes no bit.</summary>
    private const int Pairs = 32;

    private const double Unit = 1.0 / (1L << 53);

    /// <summary>Writes the start of one stream.</summary>
    /// <param name="seed">Any number.</param>
    /// <param name="stream">Which of the seed's independent streams, from 0.</param>
    /// <param name="destination">Of any length.</param>
    /// <exception cref="ArgumentOutOfRangeException">The stream is negative.</exception>
    [MethodImpl(Lanes.Hot)]
    public static void Fill(long seed, long stream, Span<double> destination)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(stream);
        Span<double> first = stackalloc double[Pairs], second = stackalloc double[Pairs];
        ulong block = 0;
        while (!destination.IsEmpty)
        {
            for (int i = 0; i < Pairs; i += 2)
            {
                (ulong a, ulong b, ulong c, ulong d) = Philox(++block, (ulong)stream, (ulong)seed);
                (first[i], second[i]) = ((long)(a >> 11) + 1, (long)(b >> 11));
                (first[i + 1], second[i + 1]) = ((long)(c >> 11) + 1, (long)(d >> 11));
            }

            for (int i = 0; i < Pairs; i += Vector<double>.Count)
            {
                Vector<double> radius = Vector.SquareRoot(-2 * Vector.Log(new Vector<double>(first[i..]) * Unit));
                (Vector<double> sine, Vector<double> cosine) = Vector.SinCos(new Vector<double>(second[i..]) * (Math.Tau * Unit));
                (radius * cosine).CopyTo(first[i..]);
                (radius * sine).CopyTo(second[i..]);
            }

            int count = Math.Min(destination.Length, 2 * Pairs);
            for (int i = 0; i < count; i++)
            {
                destination[i] = (i & 1) == 0 ? first[i >> 1] : second[i >> 1];
            }

            destination = destination[count..];
        }
    }

    /// <summary>The counter-based generator of Salmon, Moraes, Dror and Shaw: any block can be had without those before it.</summary>
    [MethodImpl(Lanes.Inline)]
    private static (ulong, ulong, ulong, ulong) Philox(ulong a, ulong b, ulong key)
    {
        ulong c = 0, d = 0, upperKey = 0;
        for (int round = 0; round < 10; round++, key += 0x9E3779B97F4A7C15, upperKey += 0xBB67AE8584CAA73B)
        {
            ulong highA = Math.BigMul(0xD2E7470EE14C6C93, a, out ulong lowA);
            ulong highC = Math.BigMul(0xCA5A826395121157, c, out ulong lowC);
            (a, b, c, d) = (highC ^ b ^ key, lowC, highA ^ d ^ upperKey, lowA);
        }

        return (a, b, c, d);
    }
}
