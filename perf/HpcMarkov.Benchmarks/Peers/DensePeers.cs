using HpcMarkov.Native;

namespace HpcMarkov.Benchmarks;

/// <summary>The dense symmetric eigendecomposition, as a user would run it: on as many threads as the library likes.</summary>
internal sealed class DensePeers : IThreadControl
{
    /// <summary>The library's routines, or null if it is missing.</summary>
    public static DenseAlgebra? Load(LibrarySearch search)
    {
        try
        {
            return search.Load(null, file => new LapackAlgebra(new(file), new DensePeers()));
        }
        catch (NotSupportedException error)
        {
            Console.WriteLine($"Skipping a dense peer. {error.Message}");
            return null;
        }
    }

    /// <summary>The time of the decomposition alone, or NaN without the library. Forming f(T) would add a matrix product.</summary>
    public static double Seconds(DenseAlgebra? algebra, double[] column)
    {
        if (algebra is null)
        {
            return double.NaN;
        }

        var dense = DenseMatrix.Create(column.Length, column.Length, (i, j) => column[Math.Abs(i - j)]);
        double[] values = [];
        double seconds = Timing.Of(() => values = algebra.SymmetricEigen(dense).Values).Median;
        double expected = SymmetricToeplitz.FromColumn(column).LogDeterminant().Value;
        return Math.Abs((values.Sum(Math.Log) / expected) - 1) < 1e-9
            ? seconds
            : throw new InvalidOperationException("A dense peer disagrees.");
    }

    public int Enter() => 0;

    public void Leave(int previous)
    {
    }
}
