namespace HpcMarkov;

/// <summary>A function that the engine can take of a matrix: the logarithm, a real power, or a <see cref="MarkovFunction"/>.</summary>
public abstract class MatrixFunction
{
    /// <summary>Each unit of an exponent costs one product with the matrix or its inverse.</summary>
    private const double LargestExponent = 1e6;

    private protected MatrixFunction(string name) => Name = name;

    /// <summary>The natural logarithm.</summary>
    public static MatrixFunction Log { get; } = new Logarithm();

    /// <summary>The positive square root.</summary>
    public static MatrixFunction Sqrt { get; } = Power(0.5);

    /// <summary>z^−1/2, which whitens.</summary>
    public static MatrixFunction InverseSqrt { get; } = Power(-0.5);

    /// <summary>1/z.</summary>
    public static MatrixFunction Inverse { get; } = Power(-1);

    /// <summary>Its name in reports and on the command line.</summary>
    public string Name { get; }

    /// <summary>z^exponent. For an exponent between −1 and 0 the result is a <see cref="MarkovFunction"/>.</summary>
    /// <exception cref="ArgumentException">The exponent is not finite, or is past ±10^6.</exception>
    public static MatrixFunction Power(double exponent) => exponent switch
    {
        > -1 and < 0 => new MarkovPower(exponent),
        >= -LargestExponent and <= LargestExponent => new RealPower(exponent),
        _ => throw new ArgumentException(
            Require.Text($"The exponent must be finite and between -1e6 and 1e6, not {exponent}."), nameof(exponent)),
    };

    /// <summary>The value at a number.</summary>
    public abstract double Evaluate(double z);

    /// <inheritdoc/>
    public override string ToString() => Name;

    private protected static string PowerName(double exponent) => exponent switch
    {
        0.5 => "sqrt",
        -0.5 => "invsqrt",
        -1 => "inverse",
        _ => Require.Text($"power:{exponent:R}"),
    };
}

internal sealed class Logarithm() : MatrixFunction("log")
{
    public override double Evaluate(double z) => Math.Log(z);
}

/// <summary>A power that is not itself a Markov function.</summary>
internal sealed class RealPower(double exponent) : MatrixFunction(PowerName(exponent))
{
    public double Exponent => exponent;

    public override double Evaluate(double z) => Math.Pow(z, exponent);
}
