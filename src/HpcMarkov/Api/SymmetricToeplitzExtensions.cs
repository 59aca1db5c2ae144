namespace HpcMarkov;

/// <summary>Functions of, and solves with, a symmetric positive definite Toeplitz matrix.</summary>
/// <remarks>
/// Each call proves the matrix positive definite, or throws <see cref="NotPositiveDefiniteException"/>. Each throws
/// <see cref="AccuracyException"/> if it misses the tolerance given, <see cref="ArgumentException"/> for bad input,
/// <see cref="OverflowException"/> for a result outside the range of a double, and
/// <see cref="InsufficientMemoryException"/> before it starts work that cannot fit.
/// </remarks>
public static class SymmetricToeplitzExtensions
{
    /// <summary>Builds f(T), to be applied many times or asked for its entries.</summary>
    /// <param name="matrix">T.</param>
    /// <param name="function">f.</param>
    /// <param name="options">Tolerance, threads and methods.</param>
    /// <param name="progress">Receives progress.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static ToeplitzFunction Function(
        this SymmetricToeplitz matrix, MatrixFunction function, ComputeOptions? options = null,
        IProgress<ComputeProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(function);
        return FunctionBuilder.Build(PreparedToeplitz.Prepare(matrix, function, options, progress, cancellationToken), function);
    }

    /// <summary>Builds T^1/2, which colours white noise.</summary>
    /// <inheritdoc cref="Function"/>
    public static ToeplitzFunction Sqrt(
        this SymmetricToeplitz matrix, ComputeOptions? options = null,
        IProgress<ComputeProgress>? progress = null, CancellationToken cancellationToken = default) =>
        matrix.Function(MatrixFunction.Sqrt, options, progress, cancellationToken);

    /// <summary>Builds T^−1/2, which whitens.</summary>
    /// <inheritdoc cref="Function"/>
    public static ToeplitzFunction InverseSqrt(
        this SymmetricToeplitz matrix, ComputeOptions? options = null,
        IProgress<ComputeProgress>? progress = null, CancellationToken cancellationToken = default) =>
        matrix.Function(MatrixFunction.InverseSqrt, options, progress, cancellationToken);

    /// <summary>Builds T⁻¹.</summary>
    /// <inheritdoc cref="Function"/>
    public static ToeplitzFunction Inverse(
        this SymmetricToeplitz matrix, ComputeOptions? options = null,
        IProgress<ComputeProgress>? progress = null, CancellationToken cancellationToken = default) =>
        matrix.Function(MatrixFunction.Inverse, options, progress, cancellationToken);

    /// <summary>Builds log T.</summary>
    /// <inheritdoc cref="Function"/>
    public static ToeplitzFunction Log(
        this SymmetricToeplitz matrix, ComputeOptions? options = null,
        IProgress<ComputeProgress>? progress = null, CancellationToken cancellationToken = default) =>
        matrix.Function(MatrixFunction.Log, options, progress, cancellationToken);

    /// <summary>Builds T^exponent, for any real exponent.</summary>
    public static ToeplitzFunction Power(
        this SymmetricToeplitz matrix, double exponent, ComputeOptions? options = null,
        IProgress<ComputeProgress>? progress = null, CancellationToken cancellationToken = default) =>
        matrix.Function(MatrixFunction.Power(exponent), options, progress, cancellationToken);

    /// <summary>
    /// y = f(T)·x, once: by a build or, for one vector where that is cheaper, by Lanczos. The whole part of a power takes exact
    /// products or refined solves. x holds one vector or several, one after another; y may be x.
    /// </summary>
    public static Report ApplyFunction(
        this SymmetricToeplitz matrix, MatrixFunction function, ReadOnlySpan<double> x, Span<double> y, ComputeOptions? options = null,
        IProgress<ComputeProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        ArgumentNullException.ThrowIfNull(function);
        Require.Block(matrix.Order, x, y);
        PreparedToeplitz prepared = PreparedToeplitz.Prepare(matrix, function, options, progress, cancellationToken);
        return new RouteChooser(prepared, x.Length / matrix.Order).ForVectors(function).Apply(x, y);
    }

    /// <summary>
    /// y = T·x, where T need not be definite, with the error of the results. One that cancels, so that it would miss the tolerance
    /// or full precision, is computed again in double-double. x holds one vector or several, one after another; y may be x.
    /// </summary>
    public static Report MultiplyWithReport(
        this SymmetricToeplitz matrix, ReadOnlySpan<double> x, Span<double> y, ComputeOptions? options = null,
        IProgress<ComputeProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        Require.Block(matrix.Order, x, y);
        options = ComputeOptions.Checked(options);
        return PowerRoute.Multiply(matrix, x, y, options.Tolerance, options.Work(matrix.Backend, progress, cancellationToken));
    }

    /// <summary>x = T⁻¹·b. b holds one vector or several, one after another; x may be b.</summary>
    public static Report Solve(
        this SymmetricToeplitz matrix, ReadOnlySpan<double> b, Span<double> x, ComputeOptions? options = null,
        IProgress<ComputeProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        Require.Block(matrix.Order, b, x);
        bool manyVectors = b.Length / matrix.Order >= ToeplitzSolver.ManyVectors;
        return ToeplitzSolver.Of(matrix, manyVectors, options, progress, cancellationToken).Solve(b, x, progress, cancellationToken);
    }

    /// <summary>Factors T once, for many solves to come.</summary>
    /// <inheritdoc cref="Function"/>
    public static ToeplitzSolver Factorize(
        this SymmetricToeplitz matrix, ComputeOptions? options = null,
        IProgress<ComputeProgress>? progress = null, CancellationToken cancellationToken = default) =>
        ToeplitzSolver.Of(matrix, manyVectors: true, options, progress, cancellationToken).Warm();

    /// <summary>
    /// log det T, from the Schur algorithm: no truncation, only rounding. A tolerance is relative to the larger of the value
    /// and 1.
    /// </summary>
    /// <inheritdoc cref="Function"/>
    public static Estimate LogDeterminant(
        this SymmetricToeplitz matrix, ComputeOptions? options = null,
        IProgress<ComputeProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        options = ComputeOptions.Checked(options);
        return DeterminantRoute.Logarithm(matrix, options, options.Work(matrix.Backend, progress, cancellationToken));
    }

    /// <summary>The n − 1 reflection coefficients, signed as partial autocorrelations: the first is t[1]/t[0].</summary>
    /// <inheritdoc cref="Function"/>
    public static double[] ReflectionCoefficients(this SymmetricToeplitz matrix, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        double[] coefficients = SchurFactor.Of(matrix, new(matrix.Backend, 1, null, cancellationToken)).Reflections.ToArray();
        Vectors.Scale(coefficients, -1, coefficients);
        return coefficients;
    }

    /// <summary>
    /// Tells within milliseconds if a job is too large for the memory available, before its matrix is even made.
    /// Passing does not promise that it fits: the job itself checks again as it learns more.
    /// </summary>
    /// <param name="leadingBlock">A leading block of the matrix; some thousands of rows are enough.</param>
    /// <param name="order">The order of the whole matrix.</param>
    /// <param name="function">The function to be built, or null for a solve or determinant.</param>
    /// <param name="options">The job's options.</param>
    /// <exception cref="InsufficientMemoryException">It cannot fit. The message gives the amount needed.</exception>
    public static void EnsureMemory(
        this SymmetricToeplitz leadingBlock, int order, MatrixFunction? function, ComputeOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(leadingBlock);
        Require.Order(order);
        MemoryForecast.Check(leadingBlock, order, function, ComputeOptions.Checked(options));
    }

    /// <summary>An interval that is proved, up to rounding, to hold the spectrum. Its lower end is at most 32 times too low.</summary>
    /// <inheritdoc cref="Function"/>
    public static Interval SpectralInterval(
        this SymmetricToeplitz matrix, ComputeOptions? options = null,
        IProgress<ComputeProgress>? progress = null, CancellationToken cancellationToken = default) =>
        PreparedToeplitz.Prepare(matrix, null, options, progress, cancellationToken).Interval;
}
