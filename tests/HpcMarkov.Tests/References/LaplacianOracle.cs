namespace HpcMarkov.Tests;

/// <summary>The Laplacian's eigenvectors are sines, so functions of it are known at any order.</summary>
internal static class LaplacianOracle
{
    public static double Eigenvalue(int n, int k) => Math.Pow(2 * double.SinPi(k / (2.0 * (n + 1))), 2);

    /// <summary>A mixture of eigenvectors from all over the spectrum, and its product with f(T).</summary>
    public static (double[] Vector, double[] Product) Mixture(int n, Func<double, double> f)
    {
        double[] x = new double[n], y = new double[n];
        for (int k = 1; k <= n; k = (2 * k) + 1)
        {
            double value = f(Eigenvalue(n, k));
            for (int i = 0; i < n; i++)
            {
                double sine = double.SinPi((double)((i + 1L) * k % (2 * (n + 1))) / (n + 1));
                x[i] += sine;
                y[i] += value * sine;
            }
        }

        return (x, y);
    }
}
