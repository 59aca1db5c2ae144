using System.Runtime.InteropServices;

namespace HpcMarkov.Tests;

internal sealed class LargeArrayTests
{
    [Test]
    public void ASegmentStartsOnACacheLineAndLiesWithinItsArray([Values(0, 1, 8, 196_607, 196_608, 262_144, 1_000_003)] int length)
    {
        ArraySegment<double> segment = LargeArray.Segment(length);
        Assert.That(segment, Has.Count.EqualTo(length));
        Assert.That(Marshal.UnsafeAddrOfPinnedArrayElement(segment.Array, segment.Offset) % 64, Is.EqualTo((nint)0));
    }
}
