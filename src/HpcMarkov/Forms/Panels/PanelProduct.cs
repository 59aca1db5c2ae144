namespace HpcMarkov;

/// <summary>For a <see cref="PanelForm"/>: one Toeplitz product, two passes over the vector, and the core's two halves.</summary>
internal sealed class PanelProduct : FormProduct
{
    private readonly (Panel Panel, PanelTransform Transform)[] panels;
    private readonly PanelFold fold;
    private readonly PanelCore core;
    private readonly ConvolutionPlan plan;
    private readonly Pool<Memory<double>> scratches;
    private readonly Pool<Buffers> buffers;

    public PanelProduct(PanelForm form, Backend backend)
    {
        PanelMesh mesh = form.Source.Mesh;
        panels = Array.ConvertAll(mesh.Panels.ToArray(), panel => (panel, PanelTransform.Of(panel.Length)));
        (fold, core) = (new(mesh), form.Core);
        buffers = new(() => new(new double[mesh.Size], new(fold.Size, 2), new(fold.Size, 2)));
        MemoryBudget.Require(2 * form.Scratch, "applying the operator");

        // The Toeplitz part's gains take the place of its column.
        int half = (mesh.Order + 1) / 2, length = form.Source.LengthWithRipple(form.Toeplitz, half);
        plan = backend.Plan((long)mesh.Order + length - 1);
        Memory<double> gains = form.Source.WithRipple(form.Toeplitz, half, plan.Length / 2);
        scratches = Reuse(form.SpareScratches, plan.Length);
        using Pool<Memory<double>>.Lease scratch = scratches.Rent();
        ToeplitzKernel.Symbol(plan, gains.Span[..length], scratch.Item.Span, gains.Span);
        Gains = gains[..(plan.Length / 2)];
    }

    /// <summary>The Toeplitz part's eigenvalues, as a skew-circulant matrix.</summary>
    public ReadOnlyMemory<double> Gains { get; }

    public override void Multiply(Span<double> vector, int threads, CancellationToken cancellationToken) =>
        Multiply(vector, 1, vector, threads, cancellationToken);

    /// <summary>The last pass takes the scale along, so x is never copied.</summary>
    public override void Multiply(ReadOnlySpan<double> x, double scale, Span<double> y, int threads, CancellationToken cancellationToken)
    {
        using Pool<Buffers>.Lease work = buffers.Rent();
        using Pool<Memory<double>>.Lease scratch = scratches.Rent();
        (double[] coefficients, DenseMatrix parts, DenseMatrix products) = work.Item;
        foreach ((Panel panel, PanelTransform transform) in panels)
        {
            transform.Project(x[panel.Entries], coefficients.AsSpan(panel.Coefficients));
        }

        fold.Fold(coefficients, parts.Column(0), parts.Column(1));
        MatrixVector.Dots(core.Even, parts.Column(0), products.Column(0));
        MatrixVector.Dots(core.Odd, parts.Column(1), products.Column(1));
        fold.Unfold(products.Column(0), products.Column(1), coefficients);
        Vectors.Scale(coefficients, scale, coefficients);

        plan.Filter(x, Gains.Span, scratch.Item.Span, y);
        foreach ((Panel panel, PanelTransform transform) in panels)
        {
            transform.AddExpansion(coefficients.AsSpan(panel.Coefficients), y[panel.Entries], scale);
        }
    }

    private static Pool<Memory<double>> Reuse(Pool<Memory<double>>? spare, int length)
    {
        if (spare is not null)
        {
            using Pool<Memory<double>>.Lease sample = spare.Rent();
            if (sample.Item.Length >= length)
            {
                return spare;
            }
        }

        return LargeArray.Pool(length);
    }

    private readonly record struct Buffers(double[] Coefficients, DenseMatrix Parts, DenseMatrix Products);
}
