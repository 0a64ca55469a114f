# Projections, reflections and rotations, and the similarity forms that are built from them.

order_of := proc(A::Matrix)
    if upperbound(A, 1) <> upperbound(A, 2) then error "expected a square Matrix" end if;
    upperbound(A, 1)
end proc:

identity_of := n -> Matrix(n, n, (r, c) -> `if`(r = c, 1, 0)):
column := v -> Vector(convert(v, list)):
tidy := A -> map(simplify, A):

# Names count as real unless an entry is complex.
star := A -> `if`(has(convert(A, list), {I, J, K}), A^%H, A^%T):

projector := proc(vectors)
    local basis := LinearAlgebra:-Basis(map(column, [op(vectors)])), B;
    if basis = [] then return Matrix(numelems(vectors[1])) end if;
    B := Matrix(basis);
    tidy(B . MatrixInverse(star(B) . B) . star(B))
end proc:

chosen := proc(output, results)
    local names := map(convert, `if`(output::list, output, [output]), string), known := map(lhs, results), name;
    if not {op(names)} subset {op(known)} then error "output must be among %1, but is %2", known, output end if;
    seq(rhs(results[ListTools:-Search(name, known)]), name = names)
end proc:

# The columns v, A . v, ... for the generator v that a column of the inverse of Smith's left factor stands for.
cyclic_basis := proc(A, polynomials, x, length)
    local v := 0*polynomials, p, basis := [];
    for p from max(0, map(degree, convert(polynomials, list), x)) to 0 by -1 do
        v := A . v + map(coeff, polynomials, x, p)
    end do;
    to length do basis := [op(basis), map(normal, v)]; v := A . v end do;
    op(basis)
end proc:

## LinearAlgebra:-ProjectionMatrix(vectors)
## The orthogonal projection onto the span of the Vectors.
## @also Student:-LinearAlgebra:-ProjectionMatrix
## @quaternions computes
## > LinearAlgebra:-ProjectionMatrix([<1, 1>])
## Matrix([[1/2, 1/2], [1/2, 1/2]])
ProjectionMatrix := proc(vectors::{Vector, list(Vector), set(Vector)}, $)
    if numelems(vectors) = 0 then error "expected at least one Vector" end if;
    projector(`if`(vectors::Vector, [vectors], vectors))
end proc:

## Student:-LinearAlgebra:-Projection(v, vectors)
## The orthogonal projection of v onto a Vector or onto the span of several.
## @quaternions computes
## > Student:-LinearAlgebra:-Projection(<2, 0>, <1, 1>)
## Vector([1, 1])
Projection := proc(v::Vector, vectors, $) tidy(ProjectionMatrix(vectors) . column(v)) end proc:

## LinearAlgebra:-HouseholderMatrix(v)
## The reflection in the hyperplane that is orthogonal to v.
## @also Student:-LinearAlgebra:-ReflectionMatrix Student:-LinearAlgebra:-HouseholderMatrix
## @quaternions computes
## > LinearAlgebra:-HouseholderMatrix(<1, 1>)
## Matrix([[0, -1], [-1, 0]])
HouseholderMatrix := proc(v::Vector, $)
    if {op(convert(v, list))} subset {0, 0.} then error "expected a Vector that is not zero" end if;
    identity_of(numelems(v)) - 2*projector([v])
end proc:

## Student:-LinearAlgebra:-RotationMatrix(angle, axis)
## The counterclockwise rotation of the plane, or that of space about an axis.
## @quaternions computes
## > Student:-LinearAlgebra:-RotationMatrix(Pi/2)
## Matrix([[0, -1], [1, 0]])
RotationMatrix := proc(t::algebraic, axis::Vector := FAIL, $)
    local u, C;
    if axis = FAIL then return <cos(t), -sin(t); sin(t), cos(t)> end if;
    if numelems(axis) <> 3 or convert(axis, list) = [0, 0, 0] then
        error "the axis needs three entries, not all 0"
    end if;
    u := column(axis)/sqrt(axis[1]^2 + axis[2]^2 + axis[3]^2);
    C := <0, -u[3], u[2]; u[3], 0, -u[1]; -u[2], u[1], 0>;
    map(normal, identity_of(3) + sin(t)*C + (1 - cos(t))*(C . C))
end proc:

## LinearAlgebra:-GivensRotationMatrix(v, m, n)
## The rotation of coordinates m and n that makes entry n of a real Vector zero.
## > LinearAlgebra:-GivensRotationMatrix(<3, 4>, 1, 2) . <3, 4>
## Vector([5, 0])
GivensRotationMatrix := proc(v::Vector, m::posint, n::posint, $)
    local G := identity_of(numelems(v)), r := sqrt(v[m]^2 + v[n]^2);
    if m = n or has([v[m], v[n]], {I, J, K}) then error "expected the positions of two real entries" end if;
    if r <> 0 then G[m, m], G[m, n], G[n, m], G[n, n] := v[m]/r, v[n]/r, -v[n]/r, v[m]/r end if;
    G
end proc:

## Student:-LinearAlgebra:-Id(n)
## The identity Matrix.
## > Student:-LinearAlgebra:-Id(2)
## Matrix([[1, 0], [0, 1]])
Id := proc(n::nonnegint, $) identity_of(n) end proc:

## LinearAlgebra:-Pivot(A, m, n, rows)
## A with multiples of row m added to the others, or to those listed, so that column n is zero in them.
## @also Student:-LinearAlgebra:-Pivot
## @quaternions computes
## > LinearAlgebra:-Pivot(<1, 2; 3, 4>, 1, 1)
## Matrix([[1, 2], [0, -2]])
Pivot := proc(A::Matrix, m::posint, n::posint, rows::{posint, range, list} := 1 .. upperbound(A, 1),
    {inplace := false}, $)
    local B := `if`(inplace, A, copy(A)), r;
    if A[m, n] = 0 then error "the pivot is zero" end if;
    for r in map(s -> `if`(s::range, $s, s), `if`(rows::list, rows, [rows])) do
        if r <> m then B[r] := map(normal, B[r] - (B[r, n]/B[m, n])*B[m]) end if
    end do;
    B
end proc:

## LinearAlgebra:-FrobeniusForm(A, output = [F, Q])
## F = Q^(-1) . A . Q, with the companion matrices of the invariant factors on its diagonal, the largest first.
## @also LinearAlgebra:-RationalCanonicalForm
## > LinearAlgebra:-FrobeniusForm(<1, 2; 3, 4>)
## Matrix([[0, 2], [1, 5]])
FrobeniusForm := proc(A::Matrix, {output := "F"}, $)
    local n := order_of(A), x, S, U, generators, Q, p;
    S, U := Smith(x*identity_of(n) - A, x, ':-output' = ["S", "U"]);
    generators := map(normal, MatrixInverse(U));
    Q := Matrix([seq(cyclic_basis(A, generators[.., p], x, degree(S[p, p], x)), p = n .. 1, -1)]);
    chosen(output, ["F" = map(normal, MatrixInverse(Q) . A . Q), "Q" = Q])
end proc:

## LinearAlgebra:-HessenbergForm(A, output = [H, Q])
## A = Q . H . Q^%H, with a unitary Q and an H that is zero below its subdiagonal.
## > LinearAlgebra:-HessenbergForm(<1, 0, 0; 3, 1, 0; 4, 0, 1>)[3, 1]
## 0
HessenbergForm := proc(A::Matrix, {output := "H"}, $)
    local n := order_of(A), H := copy(A), Q := identity_of(n), G, r, c, size;
    for c to n - 2 do
        for r from c + 2 to n do
            if H[r, c] = 0 then next end if;
            G, size := identity_of(n), sqrt(simplify(abs(H[c + 1, c])^2 + abs(H[r, c])^2));
            G[c + 1, c + 1], G[c + 1, r] := conjugate(H[c + 1, c])/size, conjugate(H[r, c])/size;
            G[r, c + 1], G[r, r] := -H[r, c]/size, H[c + 1, c]/size;
            H, Q := tidy(G . H . G^%H), tidy(Q . G^%H);
            H[r, c] := 0
        end do
    end do;
    chosen(output, ["H" = H, "Q" = Q])
end proc:

## LinearAlgebra:-LyapunovSolve(A, C)
## X and the scale 1, where A . X + X . A^%H = C.
## @quaternions computes
## > LinearAlgebra:-LyapunovSolve(<1, 0; 0, 2>, <2, 3; 3, 4>)
## Matrix([[1, 1], [1, 1]]), 1
LyapunovSolve := proc(A::Matrix, C::Matrix, $) LinearAlgebra:-SylvesterSolve(A, star(A), C) end proc:

## LinearAlgebra:-TridiagonalForm(A, output = [T, Q])
## A = Q . T . Q^%H for a hermitian A, with a unitary Q and a tridiagonal T.
## > LinearAlgebra:-TridiagonalForm(<1, 3, 4; 3, 1, 0; 4, 0, 1>)
## Matrix([[1, 5, 0], [5, 1, 0], [0, 0, 1]])
TridiagonalForm := proc(A::Matrix, {output := "T"}, $)
    local H, Q;
    if not IsHermitian(A) then error "expected a symmetric or hermitian Matrix" end if;
    H, Q := HessenbergForm(A, ':-output' = ["H", "Q"]);
    chosen(output, ["T" = Matrix(upperbound(A), (r, c) -> `if`(c > r + 1, 0, H[r, c])), "Q" = Q])
end proc:
