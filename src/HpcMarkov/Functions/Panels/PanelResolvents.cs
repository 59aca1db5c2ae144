namespace HpcMarkov;

/// <summary>The first columns of a sum's resolvents, on a mesh that is refined until it resolves them.</summary>
/// <param name="Mesh">That mesh.</param>
/// <param name="Solutions">One for each pole.</param>
/// <param name="Unresolved">An estimate of what the mesh leaves out of the sum, in the 2-norm.</param>
internal sealed record PanelResolvents(PanelMesh Mesh, PanelSolution[] Solutions, double Unresolved)
{
    private const string Stage = "solving for each pole";

    /// <summary>The backward error that rounding leaves in the product that checks all solutions.</summary>
    private const double CheckRounding = 64 * DoubleDouble.Roundoff;

    /// <summary>Null if the equations could not be made or solved, or no mesh resolves them.</summary>
    /// <param name="prepared">T.</param>
    /// <param name="sum">The poles.</param>
    /// <param name="first">The equations on the mesh to begin with.</param>
    /// <param name="blocks">The blocks of the column's smooth part.</param>
    /// <param name="goal">The error at which to stop refining.</param>
    /// <param name="largest">Past this error, a mesh that cannot be refined is given up.</param>
    public static PanelResolvents? Solve(
        PreparedToeplitz prepared, ResolventSum sum, PanelSystem first, PanelBlocks blocks, double goal, double largest)
    {
        double previous = double.PositiveInfinity;
        PanelSystem? system = first;
        while (system is not null)
        {
            if (SolveForFirstColumns(system, sum, prepared.Work) is not { } solutions)
            {
                return null;
            }

            double[] errors = ErrorsByPanel(system.Mesh, sum, solutions);
            if (system.Mesh.Refine(errors, goal, previous) is not { } finer)
            {
                return errors.Sum() <= largest ? new(system.Mesh, solutions, errors.Sum()) : null;
            }

            system = PanelSystem.Assemble(finer, blocks, prepared.System.Column.Span[0], prepared.Work);
            previous = errors.Sum();
        }

        return null;
    }

    /// <summary>
    /// One product with T itself checks all poles at once: the residual of a seeded random combination of their solutions must
    /// show no more than this backward error. That catches what no tail would, such as a kink that falls just between two panels.
    /// Spare memory, if it has length n, saves an allocation.
    /// </summary>
    public bool PassResidualCheck(PreparedToeplitz prepared, ResolventSum sum, double backwardError, Span<double> spare)
    {
        double[] combination = new double[Mesh.Size], rest = new double[Mesh.Size];
        var random = new Random(sum.Degree);
        for (int j = 0; j < sum.Degree; j++)
        {
            double[] y = Solutions[j].Coefficients;
            double productNorm = (prepared.Bounds.Outer.Upper + sum.Shifts[j]) * Vectors.Norm(y);
            double weight = (1 + random.NextDouble()) / (productNorm * sum.Degree);
            Vectors.MultiplyAdd(y, weight, combination, combination);
            Vectors.MultiplyAdd(y, weight * sum.Shifts[j], rest, rest);
            rest[0] -= weight;
        }

        Span<double> residual = spare.Length == Mesh.Order ? spare : LargeArray.Aligned(Mesh.Order).Span;
        residual.Clear();
        Mesh.AddExpansion(combination, residual);
        using Pool<Memory<double>>.Lease scratch = prepared.System.Scratches.Rent();
        prepared.System.Kernel.Multiply(residual, residual, scratch.Item.Span);
        Mesh.AddExpansion(rest, residual);
        return Vectors.Norm(residual) <= CheckRounding + backwardError;
    }

    private static PanelSolution[]? SolveForFirstColumns(PanelSystem system, ResolventSum sum, WorkContext work)
    {
        var firstUnitVector = new double[system.Mesh.Size];
        firstUnitVector[0] = 1;
        work.Reach(Stage, 0);
        PanelSolution[]? solutions = system.Solve(firstUnitVector, [.. sum.Shifts], work);
        work.Reach(Stage, 1);
        return solutions is not null && Array.TrueForAll(solutions, y => y.First.High > 0) ? solutions : null;
    }

    /// <summary>A change in y moves Toeplitz(y) + B(w) by the peak of its spectrum times 2·‖y‖₁/y[0], at most.</summary>
    private static double[] ErrorsByPanel(PanelMesh mesh, ResolventSum sum, PanelSolution[] solutions)
    {
        var errors = new double[mesh.Count];
        for (int j = 0; j < solutions.Length; j++)
        {
            PanelSolution y = solutions[j];
            double weight = 2 * Math.Abs(sum.Coefficient(j)) * mesh.SumOfMagnitudes(y.Coefficients) / y.First.High;
            mesh.AddTails(y.Coefficients, weight, errors);
        }

        return errors;
    }
}
