using System.Runtime.Intrinsics.X86;

namespace HpcMarkov.Usage.Tests;

/// <summary>Each test works on its own copy of artifacts/native.</summary>
public class CInterfaceTests
{
    private const string Copy = "cp -r \"$CHECKOUT/artifacts/native\" lib; unset HPCMARKOV_ENGINE";
    private const string Compile = "gcc -std=c99 -pedantic -Wall -Wextra -Werror -Ilib";
    private const string Link = "-Llib -lhpcmarkov -lm -pthread -Wl,-rpath,'$ORIGIN/lib' -o program";
    private const string Example = $"{Copy}; {Compile} \"$CHECKOUT/examples/c/whiten.c\" {Link}";

    [TestCase("", 512)]
    [TestCase("x86-64-v3", 256)]
    [TestCase("baseline", 128)]
    public void TheCExampleRunsOnTheWidestEngineAllowed(string limit, int mostBits)
    {
        using var sandbox = new Sandbox();
        Printout printout = sandbox.Run($"{Example}; HPCMARKOV_ENGINE={limit} ./program");
        int bits = Math.Min(mostBits, Avx512F.VL.IsSupported ? 512 : Avx2.IsSupported ? 256 : 128);
        Assert.That(printout.Text, Does.Contain($"{bits}-bit"));
        Assert.That(printout["difference"], Is.LessThan(1e-13));
        Assert.That(printout["log determinant"], Is.EqualTo(9999 * Math.Log(0.19)).Within(1e-9));
    }

    [TestCase("rm lib/libhpcmarkov-*.so; ./program", "must lie beside")]
    [TestCase("HPCMARKOV_ENGINE=wide ./program", "not 'wide'")]
    public void AnEngineThatCannotBeLoadedIsAStatus(string commands, string cause)
    {
        using var sandbox = new Sandbox();
        Printout printout = sandbox.Run($"{Example}; {commands} || echo status: $?");
        Assert.That(printout["status"], Is.EqualTo(1));
        Assert.That(printout.Text, Does.Contain(cause));
    }

    [Test]
    public void TheFortranExampleRunsWithFloatingPointTraps()
    {
        using var sandbox = new Sandbox();
        Printout printout = sandbox.Run(
            $"{Copy}; gfortran -std=f2018 -Wall -Werror -ffpe-trap=invalid,zero,overflow "
            + $"\"$CHECKOUT/examples/fortran/solve.f90\" {Link}; ./program");
        Assert.That(printout["error of the solve"], Is.AtMost(printout["error estimate"]).And.LessThan(1e-14));
        Assert.That(printout["error of the two roots"], Is.LessThan(1e-13));
    }

    [Test]
    public void ThePythonExampleAgreesWithNumPy()
    {
        using var sandbox = new Sandbox();
        Printout printout = sandbox.Run($"{Copy}; python3 \"$CHECKOUT/examples/python/logarithm.py\" lib/libhpcmarkov.so");
        Assert.That(printout["difference from NumPy"], Is.LessThan(1e-12));
    }

    [TestCase("arguments")]
    [TestCase("handles")]
    [TestCase("files")]
    [TestCase("callback")]
    [TestCase("threads")]
    [TestCase("host")]
    [TestCase("fork")]
    public void TheHeaderKeepsItsPromises(string topic)
    {
        using var sandbox = new Sandbox();
        Printout printout = sandbox.Run(
            $"{Copy}; {Compile} \"$CHECKOUT/tests/HpcMarkov.Usage.Tests/promises.c\" {Link}; ./program {topic}");
        Assert.That(printout["checks passed"], Is.Positive);
    }
}
