namespace HpcMarkov.Native;

/// <summary>
/// The Fortran entry points, which every LAPACK has; LAPACKE is often missing. The trailing arguments are the hidden
/// lengths of the strings. Integers are given 64 bits: on a little-endian machine a library built for 32 reads and writes
/// their low halves, so one binding serves both kinds, which MKL switches between by an environment variable.
/// </summary>
internal sealed unsafe class LapackRoutines(SharedLibrary library)
{
    public readonly delegate* unmanaged<
        byte*, byte*, long*, long*, long*, double*, double*, long*, double*, long*, double*, double*, long*, nuint, nuint, void> Gemm =
        (delegate* unmanaged<byte*, byte*, long*, long*, long*, double*, double*, long*, double*, long*, double*, double*, long*, nuint, nuint, void>)
        library.Export("dgemm_");

    public readonly delegate* unmanaged<long*, long*, double*, long*, double*, double*, long*, long*, void> Geqrf =
        (delegate* unmanaged<long*, long*, double*, long*, double*, double*, long*, long*, void>)library.Export("dgeqrf_");

    public readonly delegate* unmanaged<long*, long*, long*, double*, long*, double*, double*, long*, long*, void> Orgqr =
        (delegate* unmanaged<long*, long*, long*, double*, long*, double*, double*, long*, long*, void>)library.Export("dorgqr_");

    public readonly delegate* unmanaged<
        byte*, long*, long*, double*, long*, double*, double*, long*, double*, long*, double*, long*, void*, long*, nuint, void> Gesdd =
        (delegate* unmanaged<byte*, long*, long*, double*, long*, double*, double*, long*, double*, long*, double*, long*, void*, long*, nuint, void>)
        library.Export("dgesdd_");

    public readonly delegate* unmanaged<
        byte*, byte*, long*, double*, long*, double*, double*, long*, void*, long*, long*, nuint, nuint, void> Syevd =
        (delegate* unmanaged<byte*, byte*, long*, double*, long*, double*, double*, long*, void*, long*, long*, nuint, nuint, void>)
        library.Export("dsyevd_");

    public readonly delegate* unmanaged<
        byte*, byte*, long*, double*, long*, double*, double*, double*, long*, double*, long*, double*, long*, long*, nuint, nuint, void> Geev =
        (delegate* unmanaged<byte*, byte*, long*, double*, long*, double*, double*, double*, long*, double*, long*, double*, long*, long*, nuint, nuint, void>)
        library.Export("dgeev_");

    public readonly delegate* unmanaged<long*, long*, double*, long*, void*, long*, void> Getrf =
        (delegate* unmanaged<long*, long*, double*, long*, void*, long*, void>)library.Export("dgetrf_");

    public readonly delegate* unmanaged<byte*, long*, long*, double*, long*, void*, double*, long*, long*, nuint, void> Getrs =
        (delegate* unmanaged<byte*, long*, long*, double*, long*, void*, double*, long*, long*, nuint, void>)library.Export("dgetrs_");
}
