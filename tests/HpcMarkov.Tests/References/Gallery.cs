namespace HpcMarkov.Tests;

/// <summary>Test matrices, as first columns.</summary>
internal static class Gallery
{
    public static readonly string[] Names =
        ["ar1", "fgn-0.95", "fgn-0.2", "fractional-laplacian", "laplacian", "matern", "gaussian", "prolate", "sample"];

    public static double[] Named(string name, int n) => name switch
    {
        "ar1" => Models.Autoregressive(n, 0.99),
        "fgn-0.95" => Models.FractionalGaussianNoise(n, 0.95),
        "fgn-0.2" => Models.FractionalGaussianNoise(n, 0.2),
        "fractional-laplacian" => Models.FractionalLaplacian(n, 1.5),
        "laplacian" => Models.Laplacian(n),
        "matern" => Models.Matern(n, 1.5, n / 20.0).Plus(1e-2),
        "gaussian" => Models.Gaussian(n, 50).Plus(1e-6),
        "prolate" => Prolate(n, 0.5).Plus(1e-6),
        "sample" => Sampled(n, 0.9, 0),
        _ => throw new ArgumentException(name),
    };

    public static double[] Plus(this double[] column, double nugget) => [column[0] + nugget, .. column[1..]];

    public static double[] Times(this double[] column, double factor) => Array.ConvertAll(column, entry => entry * factor);

    public static SymmetricToeplitz Matrix(this double[] column) => SymmetricToeplitz.FromColumn(column);

    public static double[] Prolate(int n, double band) =>
        [.. Enumerable.Range(0, n).Select(k => k == 0 ? band : double.SinPi(band * k) / (Math.PI * k))];

    /// <summary>The sample autocovariance of an AR(1) series: a rough symbol, which defeats circulant preconditioners.</summary>
    public static double[] Sampled(int n, double rho, int seed)
    {
        double state = 0;
        return Models.SampleAutocovariance([.. Noise(n + 1, seed).Select(shock => state = (rho * state) + shock)])[..n];
    }

    /// <summary>The paper's recipe: random entries, scaled and shifted onto [low, high].</summary>
    public static double[] WithSpectrum(int n, double low, double high, int seed)
    {
        double[] column = Noise(n, seed);
        double[] values = Backend.Managed.Dense.SymmetricEigen(column.Matrix().ToDense().AsMatrix()).Values;
        double scale = n == 1 ? 0 : (high - low) / (values[^1] - values[0]);
        return column.Times(scale).Plus(low - (values[0] * scale));
    }

    /// <summary>A sum of a few spectral lines: that many pairs of eigenvalues stand out, and the rest are zero.</summary>
    public static double[] Lines(int n, int lines, int seed)
    {
        var random = new Random(seed);
        (double Weight, double Frequency)[] terms =
            [.. Enumerable.Range(0, lines).Select(_ => (0.1 + random.NextDouble(), random.NextDouble()))];
        return [.. Enumerable.Range(0, n).Select(k => terms.Sum(term => term.Weight * double.CosPi(term.Frequency * k)))];
    }

    public static double[] Noise(int n, int seed = 0)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, n)
            .Select(_ => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * double.CosPi(2 * random.NextDouble()))];
    }
}
