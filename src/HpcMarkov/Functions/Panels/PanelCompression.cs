namespace HpcMarkov;

/// <summary>Takes the resolvents' first columns to as few generators as the sum needs, all on panels.</summary>
internal sealed class PanelCompression(PreparedToeplitz prepared, ResolventSum sum, Sensitivity sensitivity)
{
    /// <summary>P is orthonormal, so the generators' coefficients are rotated just as the generators would be.</summary>
    public (PanelGenerators Generators, double Dropped) Compress(PanelResolvents resolvents, ReadOnlyMemory<double> ripple, double share)
    {
        PanelMesh mesh = resolvents.Mesh;
        var rests = new Memory<double>[sum.Degree];
        double[] scales = new double[sum.Degree], weights = new double[sum.Degree];
        for (int j = 0; j < sum.Degree; j++)
        {
            PanelSolution y = resolvents.Solutions[j];
            rests[j] = (double[])[0, .. y.Coefficients.AsSpan(1)];
            (scales[j], weights[j]) = (Math.Sqrt(Math.Abs(sum.Coefficient(j)) / y.First.High), sum.Coefficient(j));
        }

        (ReadOnlyMemory<double>[] kept, Memory<double> column, double dropped) = GeneratorCompression.Compress(
            rests, scales, weights, share * sensitivity.Least, prepared.Work with { Threads = 1 },
            sumOfMagnitudes: generator => mesh.SumOfMagnitudes(generator.Span));
        column.Span[0] = sum.FirstEntry(j => resolvents.Solutions[j].First.High, j => Moment(resolvents.Solutions[j], j));
        var generators = new DenseMatrix(mesh.Size, kept.Length);
        for (int k = 0; k < kept.Length; k++)
        {
            kept[k].Span.CopyTo(generators.Column(k));
        }

        return (new(mesh, column.ToArray(), ripple, generators, sum.Sign), dropped);
    }

    /// <summary>The first entry of (T − root·I)·y. Each formula would cancel where the other does not.</summary>
    private double Moment(PanelSolution y, int pole)
    {
        double root = sum.Root ?? 0;
        if (sensitivity.IsDominant(pole))
        {
            return ((DoubleDouble.Sum(prepared.System.Column.Span[0], -root) * y.First) + y.Coupling).High;
        }

        return (1 - (DoubleDouble.Sum(root, sum.Shifts[pole]) * y.First)).High;
    }
}
