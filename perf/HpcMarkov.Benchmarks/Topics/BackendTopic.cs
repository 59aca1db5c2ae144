namespace HpcMarkov.Benchmarks;

/// <summary>One piece of work, with a column for each backend.</summary>
public abstract class BackendTopic
{
    private Action work = null!;

    [GlobalSetup(Target = nameof(Managed))]
    public void PrepareManaged() => work = Prepare(Machine.Load("managed"));

    [GlobalSetup(Target = nameof(Fftw))]
    public void PrepareFftw() => work = Prepare(Machine.Load("fftw"));

    [GlobalSetup(Target = nameof(Mkl))]
    public void PrepareMkl() => work = Prepare(Machine.Load("mkl"));

    [Benchmark(Description = "managed")]
    public void Managed() => work();

    [Benchmark(Description = "fftw")]
    [BenchmarkCategory("fftw")]
    public void Fftw() => work();

    [Benchmark(Description = "mkl")]
    [BenchmarkCategory("mkl")]
    public void Mkl() => work();

    /// <summary>Does the set-up, and returns what is to be timed.</summary>
    protected abstract Action Prepare(Backend backend);
}
