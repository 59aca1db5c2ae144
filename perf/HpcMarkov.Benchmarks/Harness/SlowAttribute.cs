using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;

namespace HpcMarkov.Benchmarks;

/// <summary>Marks a topic whose large cases fill an iteration with one call. Finding that out would cost five more calls.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class SlowAttribute : Attribute
{
    private const int LargeOrder = 1 << 16;

    public static BenchmarkCase Adjust(BenchmarkCase one) =>
        one.Descriptor.Type.IsDefined(typeof(SlowAttribute), inherit: true) && BenchmarkConfig.OrderOf(one) >= LargeOrder
            ? BenchmarkCase.Create(one.Descriptor, one.Job.WithInvocationCount(1), one.Parameters, one.Config)
            : one;
}
