using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Matrices;
using ReliabilityDsl.Text;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Binding;

/// <summary>Linear algebra on lists of rows.</summary>
internal sealed class MatrixBuiltins : IBuiltinSource
{
    // Constant matrices are solved while binding, so that work counts among the script's steps. Jacobi's method takes about 12·n³.
    private const int MultiplicationsOfStep = 50;
    private const long JacobiMultiplications = 12;

    public string Group => "Matrices";

    public IEnumerable<Builtin> Builtins =>
    [
        new("dot", ["a", "b"], "The sum of the products of two lists' items.", Dot),
        new("norm", ["v"], "The length of a vector: the root of the sum of its squares.", Norm),
        new("matmul", ["A", "B"], "The matrix product. A matrix is a list of rows; either one may be a vector.", Product),
        new("transpose", ["A"], "The matrix whose rows are the columns of A.", Transpose),
        new("linsolve", ["K", "f"], "The x for which matmul(K, x) is f. It is undefined where K is singular or nearly so.", Solve),
        new("eigenvalues", ["K"], "The rising λ of K·v = λ·v, or of K·v = λ·M·v. K is symmetric, and M positive definite.", Eigenvalues)
        {
            IsVariadic = true,
            Options = ["M"],
            Signature = "eigenvalues(K) or eigenvalues(K, M)",
        },
    ];

    private static NumberValue Dot(Invocation call)
    {
        var a = Matrix.VectorOf(call.Expansion, call[0]);
        var b = Matrix.VectorOf(call.Expansion, call[1]);
        return a.Length == b.Length
            ? SumOfProducts(call, a.Zip(b))
            : throw MatrixErrors.Shape(call.Span, $"`dot` needs two lists of one length, but these have {a.Length} and {b.Length} items.");
    }

    private static NumberValue Norm(Invocation call)
    {
        var v = Matrix.VectorOf(call.Expansion, call[0]);
        if (v.Length == 0)
            return Zero(call);
        var model = call.Expansion.SameDimension(call[0].AsItems(), "the components of one vector");
        var squares = Array.ConvertAll(v, item => call.Expansion.Operate(Op.Multiply, item.Node, item.Node, call.Span));
        return model.Like(call.Expansion.Operate(Op.Sqrt, call.Expansion.Ties.Sum(squares), null, call.Span));
    }

    private static ListValue Transpose(Invocation call)
    {
        var rows = Matrix.RowsOf(call.Expansion, call[0]).Select(row => ((ListValue)row.Value).Items).ToList();
        return List(call, rows[0].Select((_, column) => List(call, rows.Select(row => row[column]))));
    }

    // A vector stands as a row on the left and as a column on the right.
    private static Value Product(Invocation call)
    {
        var leftIsMatrix = Matrix.IsOne(call[0].Value);
        var rightIsMatrix = Matrix.IsOne(call[1].Value);
        var left = leftIsMatrix ? RowsOf(call[0]) : [Matrix.VectorOf(call.Expansion, call[0])];
        var right = rightIsMatrix ? RowsOf(call[1]) : [.. Matrix.VectorOf(call.Expansion, call[1]).Select(item => new[] { item })];
        if (left[0].Length != right.Length)
        {
            throw MatrixErrors.Shape(
                call.Span,
                $"`{call[0].Span.Excerpt}` has {Words.Count(left[0].Length, leftIsMatrix ? "column" : "item")} and " +
                $"`{call[1].Span.Excerpt}` has {Words.Count(right.Length, rightIsMatrix ? "row" : "item")}; " +
                "`matmul` needs as many of each.");
        }

        var width = rightIsMatrix ? right[0].Length : 1;
        var used = Array.ConvertAll(left, row => Enumerable.Range(0, row.Length).Where(k => !IsPlainZero(row[k])).ToArray());
        call.Expansion.Spend(used.Sum(places => 1L + places.Length) * width, call.Span);
        var product = left.Select(RowOfProduct);
        return leftIsMatrix ? List(call, product) : product.Single();

        Value RowOfProduct(NumberValue[] row, int i)
        {
            var entries = Enumerable.Range(0, width).Select(j => SumOfProducts(call, used[i].Select(k => (row[k], right[k][j]))));
            return rightIsMatrix ? List(call, entries) : entries.Single();
        }

        NumberValue[][] RowsOf(Argument argument)
        {
            var matrix = Matrix.Of(call.Expansion, argument);
            return [.. Enumerable.Range(0, matrix.RowCount).Select(matrix.Row)];
        }
    }

    // Terms with a constant zero drop out, so a product of sparse matrices keeps its zeros for linsolve.
    private static NumberValue SumOfProducts(Invocation call, IEnumerable<(NumberValue First, NumberValue Second)> pairs)
    {
        var terms = new List<Argument>();
        foreach (var (a, b) in pairs.Where(pair => !IsPlainZero(pair.First) && !IsPlainZero(pair.Second)))
        {
            var term = Arithmetic.Product(call.Expansion, Op.Multiply, a, b, call.Span);
            terms.Add(new(a.Node.Is(0) || b.Node.Is(0) ? term with { Node = call.Graph.Constant(0) } : term, call.Span));
        }

        call.Expansion.Spend(0, call.Span);
        if (terms.Count == 0)
            return Zero(call);
        var model = call.Expansion.SameDimension(terms, Expect.Added);
        return model.Like(call.Expansion.Ties.Sum(terms.ConvertAll(term => term.AsNumber().Node)));
    }

    private static ListValue Solve(Invocation call)
    {
        var k = Matrix.SquareOf(call, call[0], Limits.Unknowns);
        var f = Matrix.VectorOf(call.Expansion, call[1]);
        var loads = call[1].Span;
        if (f.Length != k.RowCount)
            throw MatrixErrors.Shape(loads, $"{k.Name} is {k.Shape}, but `{loads.Excerpt}` has {Words.Count(f.Length, "item")}.");
        var dimensions = MatrixDimensions.OfUnknowns(k, f);
        var (pattern, entries) = k.Sparse();
        if (pattern.Elimination.Multiplications > Limits.SolveMultiplications)
            throw LimitErrors.Past(call.Span, "One solution of these equations", Limits.SolveMultiplications, "multiplications");

        call.Expansion.Spend(pattern.Elimination.Multiplications / MultiplicationsOfStep, call.Span);
        call.Graph.Span = call.Span;
        var x = LinearSolve.Of(call.Graph, pattern, entries, Array.ConvertAll(f, load => load.Node)) ?? throw MatrixErrors.Singular(k);
        Node[] operands = [.. entries, .. f.Select(load => load.Node)];
        if (x[0] is { IsConstant: true, Value: double.NaN } && !Array.Exists(operands, operand => double.IsNaN(operand.Value)))
            throw ValueErrors.OutOfRange(call.Span, "`linsolve` needs finite numbers, and a solution that does not overflow.");
        return List(call, x.Zip(dimensions, Measure));
    }

    private static ListValue Eigenvalues(Invocation call)
    {
        List<Argument> given = [.. call.Arguments, .. call.Options.Values];
        if (given.Count > 2)
            throw MatrixErrors.Shape(given[2].Span, "`eigenvalues` takes one matrix or two: `eigenvalues(K, M)`.");
        var matrices = given.ConvertAll(argument => Matrix.SquareOf(call, argument, Limits.Eigenvalues));
        var k = matrices[0];
        var m = matrices.ElementAtOrDefault(1);
        if (m is not null && m.RowCount != k.RowCount)
            throw MatrixErrors.Shape(m.Span, $"{k.Name} is {k.Shape}, but {m.Name} is {m.Shape}.");
        var parts = matrices.ConvertAll(matrix => matrix.Sparse());
        Node[] entries = [.. parts.SelectMany(part => part.Entries)];
        var problem = new EigenProblem(parts[0].Pattern, m is null ? null : parts[1].Pattern)
        {
            IsSymmetricAsWritten = matrices.TrueForAll(IsSymmetricAsWritten),
        };
        call.Expansion.Spend(JacobiMultiplications * k.RowCount * k.RowCount * k.RowCount / MultiplicationsOfStep, call.Span);
        if (problem.Fault([.. entries.Select(entry => entry.IsConstant ? entry.Value : (double?)null)]) is { } fault)
            throw MatrixErrors.Unsuitable(call.Span, fault, m is not null);

        var dimension = MatrixDimensions.OfEigenvalues(k, m);
        var mark = dimension == ShownUnits.RadiansPerSecond.Dimension.Power(2) ? NumberMark.SquaredAngularRate : NumberMark.None;
        call.Graph.Span = call.Span;
        return List(call, call.Graph.CallAll(problem, entries).Select(lambda => Measure(lambda, dimension) with { Mark = mark }));
    }

    private static bool IsSymmetricAsWritten(Matrix matrix) => matrix.Places().All(place =>
        matrix[place.Row, place.Column].Node is var entry && matrix[place.Column, place.Row].Node is var mirror
        && (entry == mirror || (entry.IsConstant && mirror.Is(entry.Value))));

    private static bool IsPlainZero(NumberValue number) => number.Node.Is(0) && !number.HasDimension();

    private static NumberValue Zero(Invocation call) => call.Expansion.Number(0) with { FitsAnyDimension = true };

    private static NumberValue Measure(Node node, Dimension? dimension) =>
        new(node, dimension ?? default) { FitsAnyDimension = dimension is null };

    private static ListValue List(Invocation call, IEnumerable<Value> items) => call.Expansion.List([.. items], call.Span);
}
