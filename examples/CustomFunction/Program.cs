// A Markov function and an interpolant strategy that the library does not know.
using CustomFunction;
using HpcMarkov;

const int Order = 10_000;
double[] column = Models.Autoregressive(Order, rho: 0.6);
var t = SymmetricToeplitz.FromColumn(column);

// log(1 + z)/z = ∫ dx/(|x|·(z − x)) over x ≤ −1. The support is where the function has its branch cut.
var function = MarkovFunction.From(z => Math.Log(1 + z) / z, support: new(double.NegativeInfinity, -1), name: "log(1 + z)/z");
ToeplitzFunction g = t.Function(function, new() { Tolerance = 1e-9, Strategy = new PencilStrategy() });
Console.WriteLine($"{g.Report}, strategy {g.Report.Strategy}");

// T·g(T) must be log(I + T).
double[] x = new double[Order], want = new double[Order];
WhiteNoise.Fill(seed: 1, stream: 0, x);
SymmetricToeplitz.FromColumn([column[0] + 1, .. column[1..]]).Log().Apply(x, want);
g.Apply(x, x);
t.Multiply(x, x);
Console.WriteLine($"difference from log(I + T): {x.Zip(want, (a, b) => Math.Abs(a - b)).Max():0.0e+0}");
