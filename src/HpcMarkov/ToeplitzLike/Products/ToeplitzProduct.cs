namespace HpcMarkov;

/// <summary>
/// Products with a matrix of Toeplitz blocks, each the leading part of a skew-circulant matrix. Every part of a vector is
/// transformed once, so p × q blocks take p + q transforms.
/// </summary>
internal sealed class ToeplitzProduct : StructuredProduct
{
    private readonly BlockShape shape;
    private readonly double[][] spectra;
    private readonly WorkPool scratches;

    public ToeplitzProduct(ToeplitzDiagonals matrix, Backend backend)
        : base(matrix.Shape.Rows, matrix.Shape.Columns)
    {
        (shape, Plan) = (matrix.Shape, backend.Plan(matrix.Shape.Lags));
        MemoryBudget.Require(Size(shape) + Scratch, "the product");
        scratches = new(checked(ScratchSpectra * Plan.Length));
        spectra = new double[shape.Blocks][];

        using Pool<Memory<double>>.Lease scratch = scratches.Rent();
        Span<double> signal = scratch.Item.Span[..Plan.Length];
        for (int block = 0; block < spectra.Length; block++)
        {
            (int down, int across) = Math.DivRem(block, shape.Across);
            if (!matrix.IsComplex || across % 2 == 0)
            {
                spectra[block] = SpectrumOf(matrix.Block(down, across), signal);
            }
        }

        if (matrix.IsComplex)
        {
            CompleteAsComplex();
        }

        double squares = 0;
        foreach (double[] spectrum in spectra)
        {
            double largest = Vectors.MaxMagnitude(spectrum);
            squares += largest * largest;
        }

        Magnitude = Math.Sqrt(squares);
    }

    private ToeplitzProduct(ToeplitzProduct original)
        : base(original.Rows, original.Columns)
    {
        (shape, Plan, scratches, Magnitude) = (original.shape, original.Plan, original.scratches, original.Magnitude);
        spectra = Array.ConvertAll(original.spectra, spectrum => (double[])[.. spectrum]);
    }

    public ConvolutionPlan Plan { get; }

    /// <summary>A bound from above on the norm. The magnitude takes the larger of a spectrum's real and imaginary parts.</summary>
    public double NormBound => Math.Sqrt(2) * Magnitude;

    public override Footprint Scratch => ScratchSpectra * Footprint.Vector(Plan.Length);

    /// <summary>One for each part of the vector and, with several blocks, a sum and a term.</summary>
    private int ScratchSpectra => shape.Blocks == 1 ? 1 : Math.Max(shape.Down, shape.Across) + 2;

    /// <summary>The spectra of all blocks.</summary>
    public static Footprint Size(BlockShape shape) => shape.Blocks * ConvolutionPlan.Spectrum(shape.Lags);

    /// <summary>A product with spectra of its own, which its owner may change.</summary>
    public ToeplitzProduct Copy() => new(this);

    /// <summary>Blocks are counted row by row.</summary>
    public Span<double> Spectrum(int block) => spectra[block];

    public override void Multiply(ReadOnlySpan<double> x, Span<double> y, bool transpose)
    {
        using Pool<Memory<double>>.Lease scratch = scratches.Rent();
        Span<double> space = scratch.Item.Span;
        BlockShape used = transpose ? shape.Transposed : shape;
        Transform(x, space, transpose);
        if (shape.Blocks == 1)
        {
            Plan.InverseOfProduct(space, spectra[0], conjugate: transpose, space, y[..used.Height]);
            return;
        }

        Span<double> sum = space[^Plan.Length..], term = space[^(2 * Plan.Length)..^Plan.Length];
        for (int part = 0; part < used.Down; part++)
        {
            sum.Clear();
            Accumulate(part, space, transpose, term, sum);
            Plan.Inverse(sum, y.Slice(part * used.Height, used.Height));
        }
    }

    /// <summary>The spectra of the parts of x, one after another.</summary>
    public void Transform(ReadOnlySpan<double> x, Span<double> partSpectra, bool transpose)
    {
        BlockShape used = transpose ? shape.Transposed : shape;
        for (int part = 0; part < used.Across; part++)
        {
            Plan.Forward(x.Slice(part * used.Width, used.Width), partSpectra.Slice(part * Plan.Length, Plan.Length));
        }
    }

    /// <summary>Adds the spectrum of one part of the product to a sum, using one more spectrum as scratch space.</summary>
    public void Accumulate(int part, ReadOnlySpan<double> partSpectra, bool transpose, Span<double> scratch, Span<double> sum)
    {
        for (int k = 0; k < (transpose ? shape.Down : shape.Across); k++)
        {
            ReadOnlySpan<double> input = partSpectra.Slice(k * Plan.Length, Plan.Length);
            if (transpose)
            {
                Spectra.Multiply(input, spectra[(k * shape.Across) + part], conjugate: true, scratch);
                Vectors.MultiplyAdd(scratch, 1, sum, sum);
            }
            else
            {
                Spectra.MultiplyAdd(input, spectra[(part * shape.Across) + k], sum);
            }
        }
    }

    private double[] SpectrumOf(ReadOnlySpan<double> diagonals, Span<double> signal)
    {
        int above = shape.Width - 1;
        Vectors.Pad(diagonals[above..], signal);
        Vectors.Scale(diagonals[..above], -1, signal[^above..]);
        double[] spectrum = GC.AllocateUninitializedArray<double>(Plan.Length);
        Plan.Forward(signal, spectrum);
        return spectrum;
    }

    /// <summary>In each [Re, −Im; Im, Re], the right column's spectra follow from the left one's.</summary>
    private void CompleteAsComplex()
    {
        for (int down = 0; down < shape.Down; down += 2)
        {
            for (int across = 0; across < shape.Across; across += 2)
            {
                int re = (down * shape.Across) + across, im = re + shape.Across;
                (spectra[im + 1], spectra[re + 1]) = (spectra[re], GC.AllocateUninitializedArray<double>(Plan.Length));
                Vectors.Scale(spectra[im], -1, spectra[re + 1]);
            }
        }
    }
}
