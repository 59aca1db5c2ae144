namespace HpcMarkov;

/// <summary>
/// What a route costs, in products with T. A cost that does not grow with n is given as the order of a product that takes as
/// long. The Lanczos study and FormStudy set these figures. None depends on the threads, which must change no bit of a result.
/// </summary>
internal static class RouteCosts
{
    /// <summary>On generators: solving for a pole, compressing it and applying it once; and applying it again.</summary>
    private const double ProductsPerPole = 10, ProductsPerPoleAndVector = 2;

    /// <summary>On generators: what is spent apart from the poles.</summary>
    private const double GeneratorSetUp = 8, GeneratorFixedOrder = 4e5;

    /// <summary>A short column's solutions die out at an order of about this many times the root of the condition number.</summary>
    private const double ReachPerRoot = 64;

    /// <summary>On panels: the passes of length n, the equations with their tridiagonal form and the core, and each pole's solves.</summary>
    private const double PanelSetUp = 5, PanelFixedOrder = 4e6, PanelOrderPerPole = 5e4;

    /// <summary>On panels: a vector's Toeplitz product and passes, and its product with the core.</summary>
    private const double PanelProducts = 1.2, PanelOrderPerVector = 3e4;

    /// <summary>A step of the Lanczos process, with its share of the final sum.</summary>
    private const double ProductsPerStep = 1.3;

    /// <summary>Building a sum of resolvents on generators, and applying it.</summary>
    public static double OnGenerators(PreparedToeplitz prepared, int poles, int vectors)
    {
        ToeplitzSystem system = prepared.System;
        double reach = ReachPerRoot * Math.Sqrt(prepared.Condition);
        int solvedOrder = ResolventSolver.LeadingOrders(system.Order, system.Column.Length)
            .FirstOrDefault(order => order >= reach, system.Order);
        double solvedShare = (double)solvedOrder / system.Order;
        double eachPole = ProductsPerPole + (ProductsPerPoleAndVector * (vectors - 1));
        return GeneratorSetUp + InProducts(GeneratorFixedOrder, system) + (eachPole * poles * solvedShare) + (vectors - 1);
    }

    /// <summary>The same on panels.</summary>
    public static double OnPanels(ToeplitzSystem system, int poles, int vectors)
    {
        double fixedOrder = PanelFixedOrder + (PanelOrderPerPole * poles) + (PanelOrderPerVector * vectors);
        return PanelSetUp + InProducts(fixedOrder, system) + (PanelProducts * vectors);
    }

    /// <summary>One vector by Lanczos, at Chebyshev's rate for the interval. Outlying eigenvalues make it less than this.</summary>
    public static double ByLanczos(Interval spectrum, double error) =>
        ProductsPerStep * Math.Log(error) / Math.Log(1 - (2 / (Math.Sqrt(spectrum.Upper / spectrum.Lower) + 1)));

    /// <summary>A short column's product takes half as long as a full one's, so a fixed cost counts twice as much.</summary>
    private static double InProducts(double fixedOrder, ToeplitzSystem system) =>
        2 * fixedOrder / ((double)system.Order + system.Column.Length);
}
