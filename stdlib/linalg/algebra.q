# linalg, on top of LinearAlgebra: products, systems, spectra and derivatives.
# @quaternions computes

modern := A -> convert(A, ':-rtable'):
old := proc() op(map(evalm, [_passed])) end proc:
items := v -> convert(v, list):

spanning := space -> `if`(space::vector, space, op(space)):

counted := proc(vectors, count::name := NULL, $)
    if count <> NULL then count := nops(vectors) end if;
    map(old, {op(vectors)})
end proc:

# v scaled to another entry 1, if that leaves no name in a denominator. linalg pivots on the simplest entries.
without_poles := proc(v)
    local has_pole := w -> hastype(map(denom, items(w)), And(name, Not(constant))), entry;
    if not has_pole(v) or has(items(v), {J, K}) then return v end if;
    for entry in remove(`=`, items(v), 0) do
        if not has_pole(map(normal, v/entry)) then return map(normal, v/entry) end if
    end do;
    v
end proc:

eliminated := proc(reduce, A, r::name := NULL, d::name := NULL, $)
    if r <> NULL then r := Rank(modern(A)) end if;
    if d <> NULL then d := Determinant(modern(A)) end if;
    old(reduce(modern(A)))
end proc:

# LinearAlgebra numbers a parameter by its unknown, and linalg counts them.
parameter := 'parameter':
renumbered := proc(solution, t)
    local free := select(has, indets(convert(solution, list), indexed), parameter), n;
    old(subs([seq(free[n] = t[n], n = 1 .. nops(free))], solution))
end proc:

## linalg:-multiply(A, B, ...)
## The product of matrices and vectors.
## > with(linalg): convert(multiply([[1, 2], [3, 4]], [1, 1]), listlist)
## [3, 7]
multiply := proc() evalm(`&*`(op(map(evalm, [_passed])))) end proc:

## linalg:-matadd(A, B, c, d)
## c*A + d*B.
## > with(linalg): convert(matadd([1, 2], [1, 1], 2, -1), listlist)
## [1, 3]
matadd := proc(A, B) old(LinearAlgebra:-Add(modern(A), modern(B), _rest)) end proc:

## linalg:-scalarmul(A, s)
## A times the scalar s.
## > with(linalg): convert(scalarmul([1, 2], x), listlist)
## [x, 2*x]
scalarmul := proc(A, s, $) old(LinearAlgebra:-ScalarMultiply(modern(A), s)) end proc:

## linalg:-det(A)
## The determinant.
## @quaternions refuses a Matrix with a j or k part has no determinant: use StudyDeterminant
## > with(linalg): det([[1, 2], [3, 4]])
## -2
det := proc(A, layout::identical(sparse) := NULL, $) Determinant(modern(A)) end proc:

## linalg:-permanent(A)
## The permanent.
## @quaternions refuses
## > with(linalg): permanent([[1, 2], [3, 4]])
## 10
permanent := proc(A, $) LinearAlgebra:-Permanent(modern(A)) end proc:

## linalg:-trace(A)
## The sum of the diagonal.
## > with(linalg): trace([[1, 2], [3, 4]])
## 5
trace := proc(A, $) Trace(modern(A)) end proc:

## linalg:-rank(A)
## The rank.
## > with(linalg): rank([[1, 2], [3, 4]])
## 2
rank := proc(A, $) Rank(modern(A)) end proc:

## linalg:-inverse(A)
## The inverse of a square matrix.
## > with(linalg): convert(inverse([[1, 2], [3, 4]]), listlist)
## [[-2, 1], [3/2, -1/2]]
inverse := proc(A, $) old(MatrixInverse(modern(A), ':-method' = "LU")) end proc:

## linalg:-adjoint(A)
## The transposed matrix of cofactors.
## @also linalg:-adj
## @quaternions refuses a Matrix with a j or k part has no determinant: use StudyDeterminant
## > with(linalg): convert(adjoint([[1, 2], [3, 4]]), listlist)
## [[4, -2], [-3, 1]]
adjoint := proc(A, $) old(LinearAlgebra:-Adjoint(modern(A))) end proc:

## linalg:-gausselim(A, 'r', 'd')
## A row echelon form. The names receive the rank and the determinant.
## > with(linalg): convert(gausselim([[1, 2], [3, 4]]), listlist)
## [[1, 2], [0, -2]]
gausselim := proc(A) eliminated(LinearAlgebra:-GaussianElimination, _passed) end proc:

## linalg:-ffgausselim(A, 'r', 'd')
## Like gausselim, without fractions.
## > with(linalg): convert(ffgausselim([[2, 1], [3, 4]]), listlist)
## [[2, 1], [0, 5]]
ffgausselim := proc(A)
    eliminated(B -> LinearAlgebra:-GaussianElimination(B, ':-method' = "FractionFree"), _passed)
end proc:

## linalg:-gaussjord(A, 'r', 'd')
## The reduced row echelon form. The names are as for gausselim.
## @also linalg:-rref
## > with(linalg): convert(rref([[2, 4], [1, 2]]), listlist)
## [[1, 2], [0, 0]]
gaussjord := proc(A) eliminated(ReducedRowEchelonForm, _passed) end proc:

## linalg:-linsolve(A, b, 'r', t)
## All x with A &* x = b, in the parameters t[1], t[2], ..., or NULL. r receives the rank.
## > with(linalg): convert(linsolve([[1, -2]], [3]), listlist)
## [2*_t[1] + 3, _t[1]]
linsolve := proc(A, b, r::name := NULL, t::name := ':-_t', $)
    if r <> NULL then r := rank(A) end if;
    try
        renumbered(LinearSolve(modern(A), modern(b), ':-free' = parameter), t)
    catch "inconsistent system":
        NULL
    end try
end proc:

## linalg:-backsub(U, b, t)
## Solves an upper triangular system, which without b is augmented.
## > with(linalg): convert(backsub([[1, 2, 5], [0, 1, 2]]), listlist)
## [1, 2]
backsub := proc(U, b := false, t::name := ':-_t', $)
    local sides := [modern(U), `if`(b = false, NULL, modern(b))];
    renumbered(LinearAlgebra:-BackwardSubstitute(op(sides), ':-free' = parameter), t)
end proc:

## linalg:-forwardsub(L, b)
## Solves a lower triangular system.
## > with(linalg): convert(forwardsub([[1, 0], [2, 1]], [1, 5]), listlist)
## [1, 3]
forwardsub := proc(L)
    renumbered(LinearAlgebra:-ForwardSubstitute(op(map(modern, [_passed])), ':-free' = parameter), ':-_t')
end proc:

## linalg:-leastsqrs(A, b)
## The least-squares solution, of a matrix and a vector or of equations and unknowns.
## > with(linalg): convert(leastsqrs([[1], [1]], [0, 1]), listlist)
## [1/2]
leastsqrs := proc(A, b)
    if A::set then return LinearAlgebra:-LeastSquares(_passed) end if;
    renumbered(LinearAlgebra:-LeastSquares(modern(A), modern(b), _rest, ':-free' = parameter), ':-_t')
end proc:

## linalg:-nullspace(A, 'n')
## A basis of the null space, as a set. n receives its dimension.
## @also linalg:-kernel
## > with(linalg): map(convert, kernel([[1, 2]]), list)
## {[-2, 1]}
nullspace := proc(A) counted(map(without_poles, NullSpace(modern(A))), _rest) end proc:

## linalg:-rowspace(A, 'n')
## A basis of the row space, as a set. n receives its dimension.
## > with(linalg): map(convert, rowspace([[2, 4], [1, 2]]), list)
## {[1, 2]}
rowspace := proc(A) counted(LinearAlgebra:-RowSpace(modern(A)), _rest) end proc:

## linalg:-colspace(A, 'n')
## A basis of the column space, as a set. n receives its dimension.
## > with(linalg): map(convert, colspace([[2, 4], [1, 2]]), list)
## {[1, 1/2]}
colspace := proc(A) counted(LinearAlgebra:-ColumnSpace(modern(A)), _rest) end proc:

## linalg:-basis(vectors)
## Those of a list or set of vectors that do not depend on earlier ones.
## > with(linalg): basis([[1, 2], [2, 4]])
## [[1, 2]]
basis := proc(vectors::{list, set}, $)
    local given := map(modern, [op(vectors)]), kept := LinearAlgebra:-Basis(given), n;
    kept := [seq(`if`(member(given[n], kept), vectors[n], NULL), n = 1 .. nops(given))];
    `if`(vectors::set, {op(kept)}, kept)
end proc:

## linalg:-sumbasis(space, ...)
## A basis of the sum of spaces, each a list or set of vectors.
## > with(linalg): sumbasis([[1, 0]], [[2, 0]])
## {[1, 0]}
sumbasis := proc() {op(basis(map(spanning, [_passed])))} end proc:

## linalg:-intbasis(space, ...)
## A basis of the intersection of spaces.
## > with(linalg): map(convert, intbasis([[1, 0], [0, 1]], [[1, 1]]), list)
## {[1, 1]}
intbasis := proc()
    counted(LinearAlgebra:-IntersectionBasis(map(space -> map(modern, [spanning(space)]), [_passed])))
end proc:

## linalg:-GramSchmidt(vectors, normalized)
## Orthogonal vectors with the same span.
## > with(linalg): map(convert, GramSchmidt([[1, 1], [1, 0]]), list)
## [[1, 1], [1/2, -1/2]]
GramSchmidt := proc(vectors::{list, set}) map(old, LinearAlgebra:-GramSchmidt(map(modern, vectors), _rest)) end proc:

## linalg:-cholesky(A)
## The lower triangular L with A = L &* transpose(L).
## > with(linalg): convert(cholesky([[4, 2], [2, 10]]), listlist)
## [[2, 0], [1, 3]]
cholesky := proc(A, $) old(LinearAlgebra:-LUDecomposition(modern(A), ':-method' = "Cholesky")) end proc:

# Options are matched by their spelling, since `with(linalg)` rebinds rank and det.
named := proc(given::list, known::set)
    local item, found := table();
    for item in given do
        if not item::`=` or not member(sprintf("%a", lhs(item)), known) then
            error "the option %1 is not understood", item
        end if;
        found[sprintf("%a", lhs(item))] := rhs(item)
    end do;
    eval(found)
end proc:

receive := proc(target::name, result, $) target := result end proc:

## linalg:-LUdecomp(A, P = 'p', L = 'l', U = 'u', U1 = 'u1', R = 'r', rank = 'n', det = 'd')
## The U of A = P &* L &* U. The names receive the outputs of LUDecomposition, and d the determinant of U1.
## > with(linalg): convert(LUdecomp([[1, 2], [3, 4]], L = 'l'), listlist), convert(l, listlist)
## [[1, 2], [0, -2]], [[1, 0], [3, 1]]
LUdecomp := proc(A)
    local B := modern(A), wanted := named([_rest], {"P", "L", "U", "U1", "R", "rank", "det"}), key, part;
    part := key -> old(LinearAlgebra:-LUDecomposition(B, ':-output' = [key]));
    for key in [indices(wanted, ':-nolist')] do
        receive(wanted[key], `if`(key = "det", det(part("U1")), part(key)))
    end do;
    part("U")
end proc:

## linalg:-QRdecomp(A, Q = 'q', rank = 'n', fullspan = true)
## The R of A = Q &* R. Q is square, unless fullspan = false.
## > with(linalg): convert(QRdecomp([[3], [4]], Q = 'q', fullspan = false), listlist), convert(q, listlist)
## [[5]], [[3/5], [4/5]]
QRdecomp := proc(A)
    local wanted := named([_rest], {"Q", "rank", "fullspan"}), full, q, r, n;
    full := `if`(assigned(wanted["fullspan"]), wanted["fullspan"], true);
    q, r, n := QRDecomposition(modern(A), ':-fullspan' = full, ':-output' = ["Q", "R", "rank"]);
    if assigned(wanted["Q"]) then receive(wanted["Q"], old(q)) end if;
    if assigned(wanted["rank"]) then receive(wanted["rank"], n) end if;
    old(r)
end proc:

## linalg:-charmat(A, x)
## x times the identity, minus A.
## > with(linalg): convert(charmat([[3]], x), listlist)
## [[x - 3]]
charmat := proc(A, x, $) old(LinearAlgebra:-CharacteristicMatrix(modern(A), x)) end proc:

## linalg:-charpoly(A, x)
## The characteristic polynomial.
## @quaternions refuses a Matrix with a j or k part has no determinant: use StudyDeterminant
## > with(linalg): charpoly([[1, 2], [3, 4]], x)
## x^2 - 5*x - 2
charpoly := proc(A, x, $) LinearAlgebra:-CharacteristicPolynomial(modern(A), x) end proc:

## linalg:-minpoly(A, x)
## The minimal polynomial.
## > with(linalg): minpoly([[2, 0], [0, 2]], x)
## x - 2
minpoly := proc(A, x, $) LinearAlgebra:-MinimalPolynomial(modern(A), x) end proc:

## linalg:-eigenvalues(A, C)
## The sequence of eigenvalues.
## @also linalg:-eigenvals
## > with(linalg): eigenvals([[2, 1], [1, 2]])
## 1, 3
eigenvalues := proc(A)
    op(Eigenvalues(op(map(modern, remove(`=`, [_passed], ':-radical'))), ':-output' = "list"))
end proc:

## linalg:-eigenvectors(A)
## The sequence of [value, multiplicity, {vectors}].
## @also linalg:-eigenvects
## > with(linalg): map(convert, eigenvects([[2, 1], [0, 2]])[3], list)
## {[1, 0]}
eigenvectors := proc(A, form::identical(radical) := NULL, $)
    local item;
    seq([item[1], item[2], map(old, item[3])], item in Eigenvectors(modern(A), ':-output' = "list"))
end proc:

## linalg:-singularvals(A)
## The list of singular values.
## > with(linalg): singularvals([[0, 2], [3, 0]])
## [3, 2]
singularvals := proc(A, $) SingularValues(modern(A), ':-output' = "list") end proc:

## linalg:-jordan(A, 'P')
## The Jordan form. P receives a matrix with A &* P = P &* jordan(A).
## > with(linalg): convert(jordan([[3, 1], [-1, 1]]), listlist)
## [[2, 1], [0, 2]]
jordan := proc(A, P::name := NULL, $)
    local found := [JordanForm(modern(A), ':-output' = ["J", "Q"])];
    if P <> NULL then P := old(found[2]) end if;
    old(found[1])
end proc:

## linalg:-exponential(A, t)
## exp(A*t).
## > with(linalg): convert(exponential([[0, 1], [0, 0]], t), listlist)
## [[1, t], [0, 1]]
exponential := proc(A) old(MatrixExponential(modern(A), _rest)) end proc:

## linalg:-issimilar(A, B)
## Whether A and B are similar.
## > with(linalg): issimilar([[1, 1], [0, 1]], [[1, 0], [5, 1]])
## true
issimilar := proc(A, B, $) LinearAlgebra:-IsSimilar(modern(A), modern(B)) end proc:

## linalg:-definite(A, kind)
## Whether A is positive_def, positive_semidef, negative_def or negative_semidef.
## > with(linalg): definite([[2, 1], [1, 2]], positive_def)
## true
definite := proc(A, kind::symbol, $)
    LinearAlgebra:-IsDefinite(modern(A), ':-query' = cat("", kind, "inite"))
end proc:

## linalg:-orthog(A)
## Whether A is orthogonal.
## > with(linalg): orthog([[0, 1], [1, 0]])
## true
orthog := proc(A, $) LinearAlgebra:-IsOrthogonal(modern(A)) end proc:

## linalg:-dotprod(u, v, orthogonal)
## The sum of u[n]*conjugate(v[n]); with orthogonal, of u[n]*v[n].
## > with(linalg): dotprod([I, 2], [1, 3])
## 6 + i
dotprod := proc(u, v, plain::identical(orthogonal) := NULL, $)
    LinearAlgebra:-DotProduct(Transpose(modern(u)), Transpose(modern(v)), ':-conjugate' = evalb(plain = NULL))
end proc:

## linalg:-innerprod(u, A, ..., v)
## The product of a row, any matrices and a column, with no conjugation.
## > with(linalg): innerprod([1, 2], [[1, 2], [3, 4]], [1, 0])
## 7
innerprod := proc(u)
    local first := modern(u);
    old(foldl(LinearAlgebra:-Multiply, `if`(first::Vector, Transpose(first), first), op(map(modern, [_rest]))))
end proc:

## linalg:-crossprod(u, v)
## The cross product.
## @quaternions refuses
## > with(linalg): convert(crossprod([1, 0, 0], [0, 1, 0]), listlist)
## [0, 0, 1]
crossprod := proc(u, v, $) old(LinearAlgebra:-CrossProduct(modern(u), modern(v))) end proc:

## linalg:-norm(A, p)
## A norm of a matrix or vector: 1, 2, frobenius or, by default, infinity.
## > with(linalg): norm([3, 4], 2)
## 5
norm := proc(A, p := infinity, $) LinearAlgebra:-Norm(modern(A), `if`(p = ':-frobenius', "Frobenius", p)) end proc:

## linalg:-cond(A, p)
## The condition number in a norm.
## > with(linalg): cond([[1, 2], [3, 4]])
## 21
cond := proc(A) norm(_passed)*norm(inverse(A), _rest) end proc:

## linalg:-normalize(v)
## v divided by its 2-norm.
## > with(linalg): convert(normalize([3, 4]), listlist)
## [3/5, 4/5]
normalize := proc(v, $) old(LinearAlgebra:-Normalize(modern(v), 2)) end proc:

## linalg:-angle(u, v)
## The angle between two vectors.
## @quaternions refuses
## > with(linalg): angle([1, 0], [0, 2])
## Pi/2
angle := proc(u, v, $) LinearAlgebra:-VectorAngle(modern(u), modern(v), ':-conjugate' = false) end proc:

## linalg:-genmatrix(equations, unknowns, 'b')
## The matrix of a linear system. b receives the right side; the name flag puts it in a last column.
## > with(linalg): convert(genmatrix([x + 2*y = 3], [x, y], flag), listlist)
## [[1, 2, 3]]
genmatrix := proc(equations, unknowns, b::name := NULL, $)
    local sides := [LinearAlgebra:-GenerateMatrix(equations, unknowns)];
    if b = ':-flag' then return old(Matrix(sides)) end if;
    if b <> NULL then b := old(sides[2]) end if;
    old(sides[1])
end proc:

## linalg:-geneqns(A, unknowns, b)
## The set of equations A &* unknowns = b. The unknowns are a list, or a name to index.
## > with(linalg): geneqns([[1, 2]], [x, y], [3])
## {x + 2*y = 3}
geneqns := proc(A, x)
    local n, unknowns := `if`(x::{list, vector}, items(x), [seq(x[n], n = 1 .. ColumnDimension(modern(A)))]);
    {op(LinearAlgebra:-GenerateEquations(modern(A), unknowns, op(map(modern, [_rest]))))}
end proc:

## linalg:-grad(f, variables)
## The vector of partial derivatives.
## > with(linalg): convert(grad(x*y^2, [x, y]), listlist)
## [y^2, 2*x*y]
grad := proc(f, xs, $) old(VectorCalculus:-Gradient(f, items(xs))) end proc:

## linalg:-jacobian(functions, variables)
## The matrix with the gradient of one function in each row.
## > with(linalg): convert(jacobian([x*y], [x, y]), listlist)
## [[y, x]]
jacobian := proc(fs, xs, $) old(VectorCalculus:-Jacobian(items(fs), items(xs))) end proc:

## linalg:-hessian(f, variables)
## The matrix of second derivatives.
## > with(linalg): convert(hessian(x^2*y, [x, y]), listlist)
## [[2*y, 2*x], [2*x, 0]]
hessian := proc(f, xs, $) old(VectorCalculus:-Hessian(f, items(xs))) end proc:

## linalg:-diverge(field, variables)
## The divergence.
## > with(linalg): diverge([x, y^2], [x, y])
## 2*y + 1
diverge := proc(fs, xs, $) trace(jacobian(fs, xs)) end proc:

## linalg:-laplacian(f, variables)
## The sum of the unmixed second derivatives.
## > with(linalg): laplacian(x^2 + y^2, [x, y])
## 4
laplacian := proc(f, xs, $) trace(hessian(f, xs)) end proc:

## linalg:-curl(field, variables)
## The curl in three dimensions.
## > with(linalg): convert(curl([-y, x, 0], [x, y, z]), listlist)
## [0, 0, 2]
curl := proc(fs, xs, $)
    local d := modern(jacobian(fs, xs));
    if [Dimension(d)] <> [3, 3] then error "expected three components and three variables" end if;
    vector([d[3, 2] - d[2, 3], d[1, 3] - d[3, 1], d[2, 1] - d[1, 2]])
end proc:

## linalg:-wronskian(functions, x)
## The matrix of the functions and their derivatives, one order in each row.
## > with(linalg): convert(wronskian([x, x^2], x), listlist)
## [[x, x^2], [1, 2*x]]
wronskian := proc(functions, x::name, $)
    local fs := items(functions);
    matrix(nops(fs), nops(fs), (r, c) -> `if`(r = 1, fs[c], diff(fs[c], x $ r - 1)))
end proc:
