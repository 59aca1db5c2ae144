using CsCheck;
using MathNet.Numerics.LinearAlgebra;

namespace HpcMarkov.Tests;

/// <summary>A Toeplitz-like matrix, and the same matrix built without the library.</summary>
internal sealed record LikeSample(string Name, ToeplitzLike Like, Matrix<double> Dense)
{
    public int Order => Like.Order;

    public override string ToString() => Name;
}

internal static class LikeSamples
{
    public static Gen<int> Orders { get; } = Gen.Frequency((1, Gen.Int[1, 3]), (4, Gen.Int[4, 40]), (1, Among(47, 49, 64, 65, 97)));

    public static Gen<LikeSample> One { get; } = Orders.SelectMany(OfOrder);

    public static Gen<(LikeSample, LikeSample)> Two { get; } = Orders.SelectMany(n => Gen.Select(OfOrder(n), OfOrder(n)));

    public static double[] Noise(int length, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, length).Select(_ => (2 * random.NextDouble()) - 1)];
    }

    /// <summary>Entry (i, j) is diagonal(i − j).</summary>
    public static ToeplitzLike Toeplitz(int n, Func<int, double> diagonal) =>
        ToeplitzLike.FromToeplitz(
            [.. Enumerable.Range(0, n).Select(diagonal)], [.. Enumerable.Range(0, n).Select(j => diagonal(-j))]);

    public static LikeSample RandomToeplitz(int n, int seed)
    {
        double[] t = Noise((2 * n) - 1, seed);
        return new(
            $"Toeplitz({n}, {seed})", Toeplitz(n, lag => t[n - 1 + lag]),
            Matrix<double>.Build.Dense(n, n, (i, j) => t[n - 1 + i - j]));
    }

    public static LikeSample RandomGenerators(int n, int rank, int seed)
    {
        double[] g = Noise(n * rank, seed), b = Noise(n * rank, seed + 1);
        Matrix<double> step = Matrix<double>.Build.Dense(n, rank, g).TransposeAndMultiply(Matrix<double>.Build.Dense(n, rank, b));

        // Along a wrapped diagonal each entry is the one before less a step, and after n steps it has changed sign.
        Matrix<double> dense = Matrix<double>.Build.Dense(n, n);
        for (int start = 0; start < n; start++)
        {
            double entry = Enumerable.Range(0, n).Sum(j => step[(start + j + 1) % n, j]) / 2;
            for (int j = 0; j < n; j++)
            {
                dense[(start + j) % n, j] = entry;
                entry -= step[(start + j + 1) % n, j];
            }
        }

        return new($"Generators({n}, {rank}, {seed})", ToeplitzLike.FromGenerators(n, g, b), dense);
    }

    public static Matrix<double> Identity(int n) => Matrix<double>.Build.DenseIdentity(n);

    public static Matrix<double> Entries(this ToeplitzLike matrix) => Matrix<double>.Build.DenseOfArray(matrix.ToDense());

    public static Matrix<double> Displacement(Matrix<double> a)
    {
        int n = a.RowCount;
        Matrix<double> Shift(double corner) =>
            Matrix<double>.Build.Dense(n, n, (i, j) => i == j + 1 ? 1 : i == 0 && j == n - 1 ? corner : 0);
        return (Shift(1) * a) - (a * Shift(-1));
    }

    /// <summary>In the Frobenius norm, relative to the expected matrix unless a scale is given.</summary>
    public static void AssertClose(ToeplitzLike actual, Matrix<double> expected, double tolerance, double? scale = null) =>
        Assert.That(
            (actual.Entries() - expected).FrobeniusNorm(), Is.LessThanOrEqualTo(tolerance * (scale ?? expected.FrobeniusNorm())));

    public static double Distance(double[] actual, double[] expected) =>
        Math.Sqrt(actual.Zip(expected, (a, e) => (a - e) * (a - e)).Sum() / expected.Sum(e => e * e));

    private static Gen<int> Among(params int[] values) => Gen.Int[0, values.Length - 1].Select(i => values[i]);

    private static Gen<LikeSample> OfOrder(int n) => Gen.Select(
        Among(0, 0, 1, 2, 3, 7, 20), Gen.Int[0, 1_000_000], (rank, seed) =>
            rank == 0 ? RandomToeplitz(n, seed) : RandomGenerators(n, rank, seed));

    /// <summary>A solution of whole numbers and its right-hand side, which is exact if the diagonals are whole too.</summary>
    public static (double[] Solution, double[] RightSide) WholeSystem(int n, Func<int, double> diagonal, int seed)
    {
        double[] x = Array.ConvertAll(Noise(n, seed), value => Math.Round(20 * value));
        return (x, [.. Enumerable.Range(0, n).Select(i => Enumerable.Range(0, n).Sum(j => diagonal(i - j) * x[j]))]);
    }
}
