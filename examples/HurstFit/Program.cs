// Draws fractional Gaussian noise, and recovers its Hurst exponent by exact maximum likelihood.
using HpcMarkov;

const int Length = 1 << 15;
const double TrueHurst = 0.8;

var series = new double[Length];
SymmetricToeplitz.FromColumn(Models.FractionalGaussianNoise(Length, TrueHurst)).Sampler().Sample(seed: 1, series);

// The secant method finds where the slope of the log-likelihood vanishes.
(double previous, double hurst) = (0.6, 0.7);
double previousSlope = Slope(previous), curvature = 0;
for (int step = 0; Math.Abs(hurst - previous) > 1e-7; step++)
{
    if (step == 30)
    {
        Console.Error.WriteLine("The fit did not converge.");
        return 1;
    }

    double slope = Slope(hurst);
    curvature = (slope - previousSlope) / (hurst - previous);
    (previous, previousSlope) = (hurst, slope);
    hurst = Math.Clamp(hurst - (slope / curvature), hurst / 2, (hurst + 1) / 2);
}

Console.WriteLine($"true exponent: {TrueHurst}");
Console.WriteLine($"estimate: {hurst:F5}");
Console.WriteLine($"standard error: {1 / Math.Sqrt(-curvature):F5}");
return 0;

// The library differentiates with respect to the column, and the chain rule needs only the column's own derivative.
double Slope(double h)
{
    const double Delta = 1e-6;
    double[] above = Models.FractionalGaussianNoise(Length, h + Delta), below = Models.FractionalGaussianNoise(Length, h - Delta);
    LikelihoodGradient found = SymmetricToeplitz.FromColumn(Models.FractionalGaussianNoise(Length, h)).LogLikelihoodGradient(series);
    double slope = found.Derivative([.. above.Zip(below, (a, b) => (a - b) / (2 * Delta))]).Value;
    Console.WriteLine($"H = {h:F7}   log-likelihood {found.LogLikelihood.Value:F6}   slope {slope:0.00e+0}");
    return slope;
}
