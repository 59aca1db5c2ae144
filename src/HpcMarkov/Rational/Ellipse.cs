using System.Numerics;

namespace HpcMarkov;

/// <summary>
/// An ellipse about the real axis, with the map ψ(w) = centre + p·w + q/w of the outside of the unit disk onto its outside.
/// The variable here is v = w + 1, which is 0 at the left end: that is where a support comes close.
/// </summary>
/// <param name="Left">Its left end.</param>
/// <param name="Width">Its real half-axis, p + q.</param>
/// <param name="Height">Its imaginary half-axis, p − q.</param>
internal sealed record Ellipse(double Left, double Width, double Height)
{
    private double P => (Width + Height) / 2;

    /// <summary>
    /// Among some ellipses through the corners of a box and to the right of β, the one from which β looks farthest.
    /// </summary>
    public static Ellipse Around(Box box, double beta)
    {
        List<Ellipse> candidates = [];
        foreach (double share in (ReadOnlySpan<double>)[0.01, 0.03, 0.1, 0.2, 0.35, 0.5, 0.7])
        {
            double margin = share * (box.Real.Lower - beta), least = margin + ((box.Real.Upper - box.Real.Lower) / 2);
            for (double width = least; width <= 16 * least; width *= 2)
            {
                // The centre is at or right of the box's, so the left corners are the ones that bind.
                double inset = margin / width;
                candidates.Add(new(box.Real.Lower - margin, width, box.Height / Math.Sqrt(inset * (2 - inset))));
            }
        }

        return candidates.MinBy(ellipse => ellipse.Preimage(beta))!;
    }

    /// <summary>ψ at a real v.</summary>
    public double Image(double v) => Left + (v * (Height - (P * v)) / (1 - v));

    /// <summary>ψ′ at a real v.</summary>
    public double Slope(double v) => (Height + (P * v * (v - 2))) / (1 - v) / (1 - v);

    /// <summary>The negative v that ψ takes to a point left of the ellipse.</summary>
    public double Preimage(double x)
    {
        double distance = Left - x, middle = Height - distance, root = double.Hypot(middle, 2 * Math.Sqrt(P * distance));
        return middle > 0 ? -2 * distance / (middle + root) : (middle - root) / (2 * P);
    }
}

/// <summary>A rectangle about the real axis that holds a field of values.</summary>
/// <param name="Real">Its real parts.</param>
/// <param name="Height">Its largest imaginary part.</param>
internal readonly record struct Box(Interval Real, double Height)
{
    /// <summary>Points on the upper half of its boundary, spaced in proportion to their distance from β.</summary>
    public Complex[] Boundary(double beta)
    {
        const double Step = 0.02;
        List<Complex> points = [new(Real.Upper, Height), new(Real.Lower, Height)];
        foreach (double x in (ReadOnlySpan<double>)[Real.Lower, Real.Upper])
        {
            for (double y = 0; y < Height; y += Step * double.Hypot(x - beta, y))
            {
                points.Add(new(x, y));
            }
        }

        for (double x = Real.Lower; x < Real.Upper; x = Math.BitIncrement(x + (Step * double.Hypot(x - beta, Height))))
        {
            points.Add(new(x, Height));
        }

        return [.. points];
    }
}
