namespace HpcMarkov.Tests;

[Category("Kernels")]
internal sealed class PanelMeshTests
{
    [Test]
    public void ABasisIsOrthonormal([Values(1, 32, 33, 47, 64, 1000, 4097)] int length)
    {
        GramBasis basis = GramBasis.OfPanel(length);
        WideView values = basis.At(0, length), gram = values.Transpose() * values;
        DenseMatrix defect = DenseMatrix.Create(basis.Terms, basis.Terms, (i, j) => (gram[i, j] - (i == j ? 1 : 0)).High);
        Assert.That(Vectors.MaxMagnitude(defect.Values), Is.LessThan(1e-24));
    }

    [Test]
    public void ARestrictionGivesTheSameValues([Values(1, 20, 33, 100)] int part)
    {
        (GramBasis whole, GramBasis piece) = (GramBasis.OfPanel(300), GramBasis.OfPanel(part));
        WideView want = whole.At(77, part), got = piece.At(0, part) * whole.Restrict(77, piece);
        var difference = DenseMatrix.Create(part, whole.Terms, (i, j) => (got[i, j] - want[i, j]).High);
        Assert.That(Vectors.MaxMagnitude(difference.Values), Is.LessThan(1e-26));
    }

    /// <summary>The odd orders leave the middle panel a last block of every kind: none, a few entries, and many.</summary>
    [Test]
    public void ASmoothVectorSurvivesItsCoefficients([Values(1024, 1093, 4096, 4099, 50_021, 65_539, 262_144)] int n)
    {
        var mesh = PanelMesh.Graded(n);
        double[] x = [.. Enumerable.Range(0, n).Select(i => Math.Pow(i + 1, -0.3) + Math.Pow(n - i, -0.6))];
        double[] coefficients = mesh.Project(x), atPlaces = new double[4];
        mesh.AddValues(coefficients, 3, [0, 100, n / 2, n - 4], atPlaces);
        Assert.That(Measures.Relative(mesh.Expand(coefficients, n).Span, x), Is.LessThan(6e-16));
        Assert.That(atPlaces, Is.EqualTo(new[] { x[3], x[103], x[(n / 2) + 3], x[n - 1] }).Within(2e-15));
    }

    [Test]
    public void EveryMeshCoversItsOrderWithAMiddleOfPolynomials()
    {
        foreach (int n in Enumerable.Range(1024, 400).Concat([1_000_003, 1 << 28]))
        {
            var graded = PanelMesh.Graded(n);
            foreach (PanelMesh mesh in (PanelMesh[])[graded, graded.Split(_ => true)])
            {
                Assert.That((mesh.Panels[^1].End, mesh.Middle.IsUnit, mesh.Lengths.All(int.IsPow2)), Is.EqualTo((n, false, true)), $"{n}");
            }
        }
    }

    [Test]
    public void AFoldPartsAVectorAboutItsMiddle([Values(1500, 1501)] int n)
    {
        var mesh = PanelMesh.Graded(n);
        var fold = new PanelFold(mesh);
        double[] x = Gallery.Noise(n), coefficients = mesh.Project(x), even = new double[fold.Size], odd = new double[fold.Size];
        double[] got = new double[mesh.Size], want = mesh.Project([.. x.Select((value, i) => (value + x[n - 1 - i]) / 2)]);
        fold.Fold(coefficients, even, odd);
        fold.Unfold(even, new double[fold.Size], got);
        Assert.That(Measures.Relative(got, want), Is.LessThan(1e-15));
    }

    /// <summary>The solution (n − i)/(n + 1) lies on the panels, so all of its digits must come, at a condition number of 4e11.</summary>
    [Test]
    public void ASolveOnPanelsLosesNothingToTheConditionNumber()
    {
        const int Order = 1_000_003;
        var work = new WorkContext(Backend.Managed, 1, null, default);
        var column = new SmoothColumn(Order, (double[])[2, -1], 0, 0, work);
        var system = PanelSystem.Assemble(column.Mesh, new(column, 0, 0), 2, work);
        double[] want = [.. Enumerable.Range(0, Order).Select(i => (Order - i) / (Order + 1.0))];
        PanelSolution y = system.Solve(column.Mesh.Project([1]), [0], work)[0];
        Assert.That(Measures.Relative(column.Mesh.Expand(y.Coefficients, Order).Span, want), Is.LessThan(4e-16));
    }
}
