# Quaternions, polynomials in the global name x, and their matrices, under the names of Huang's module.
# @quaternions computes

hasUnit := q -> has(q, {I, J, K}):
squaredNorm := proc(q) local part; expand(add(part^2, part in Components(q))) end proc:

## Q:-M(a, b)
## The product a*b, multiplied out.
## > Q:-M(J, K), Q:-M(x - I, x + I)
## i, x^2 + 1
M := proc(a::algebraic, b::algebraic, $) expand(a*b) end proc:

times := proc(a, b)
    if a::algebraic and b::algebraic and hasUnit([a, b]) then
        expand(a*b)
    elif a::Matrix and b::algebraic or a::algebraic and b::Matrix then
        map(entry -> `if`(hasUnit(entry), expand(entry), entry), a*b)
    else
        a*b
    end if
end proc:

## Q:-`*`(a, b, ...)
## The product in the order written, also of matrices. It is multiplied out if it has a unit in it.
## > with(Q): (x - I)*(x + I), 2*x*y
## x^2 + 1, 2*x*y
`*` := proc() `if`(nargs = 0, 1, foldl(times, args)) end proc:

## Q:-`^`(a, n)
## The power. A whole power of a quaternion polynomial is multiplied out.
## > with(Q): (1 + J)^2, x^(1/2)
## 2*j, sqrt(x)
`^` := proc(a, n, $) `if`(a::algebraic and n::posint and hasUnit(a), expand(a^n), a^n) end proc:

## Q:-Qdef(a, b, c, d)
## a + b*I + c*J + d*K.
## > Q:-Qdef(1, 2, 3, 4)
## 1 + 2*i + 3*j + 4*k
Qdef := proc(a::algebraic, b::algebraic, c::algebraic, d::algebraic, $) a + b*I + c*J + d*K end proc:

## Q:-Qreal(q)
## The real part. Names are real.
## > Q:-Qreal(x + 2 + J*x)
## x + 2
Qreal := proc(q::{algebraic, Matrix}, $) `if`(q::Matrix, map(Qreal, q), Components(q)[1]) end proc:

## Q:-Qimag(q)
## q without its real part.
## > Q:-Qimag(2 + I - K)
## i - k
Qimag := proc(q::{algebraic, Matrix}, $) VectorPart(q) end proc:

## Q:-Qconj(q)
## The conjugate. Names are real.
## > Q:-Qconj(x + I)
## x - i
Qconj := proc(q::algebraic, $)
    local parts := Components(q);
    expand(Quaternion(parts[1], op(-parts[2 .. 4])))
end proc:

## Q:-Qnorm(q)
## The length.
## > Q:-Qnorm(1 + I + J + K)
## 2
Qnorm := proc(q::algebraic, $) sqrt(squaredNorm(q)) end proc:

## Q:-Qinv(q)
## The inverse, over a real denominator.
## > Q:-Qinv(1 + J)
## 1/2 - j/2
Qinv := proc(q::algebraic, $) normal(Qconj(q)/squaredNorm(q)) end proc:

## Q:-sortcollect(p, x)
## p with its terms gathered by falling powers of x.
## > Q:-sortcollect((x + 1)^2, x)
## x^2 + 2*x + 1
sortcollect := proc(p, variable::name, $) sort(collect(p, variable), variable) end proc:

## Q:-Mconj(A)
## The conjugate of each entry, without transposing.
## > Q:-Mconj(Matrix([[x + I, J]]))
## Matrix([[x - i, -j]])
Mconj := proc(A::Matrix, $) map(Qconj, A) end proc:

## Q:-Meval(A, q)
## A at x = q, with the coefficients on the left.
## > Q:-Meval(Matrix([[I*x, x^2]]), J)
## Matrix([[k, -1]])
Meval := proc(A::Matrix, q::algebraic, $) map(expand, eval(A, ':-x' = q)) end proc:

## Q:-QMFNorm(A)
## The Frobenius norm.
## > Q:-QMFNorm(Matrix([[1 + I, J - K]]))
## 2
QMFNorm := proc(A::Matrix, $) local entry; sqrt(add(squaredNorm(entry), entry in A)) end proc:

## Q:-PRotate(m)
## The block matrix [[0, -1], [1, 0]], with blocks of size m.
## @quaternions refuses
## > Q:-PRotate(1)
## Matrix([[0, -1], [1, 0]])
PRotate := proc(m::nonnegint, $)
    Matrix(2*m, 2*m, (row, column) -> `if`(abs(row - column) = m, (row - column)/m, 0))
end proc:

## Q:-QAdjointMatrix(A)
## The complex adjoint of A = P + R*J, with the name ii for the complex unit.
## > Q:-QAdjointMatrix(Matrix([[1 + 2*K]]))
## Matrix([[1, 2*ii], [2*ii, 1]])
QAdjointMatrix := proc(A::Matrix, $)
    local height := LinearAlgebra:-RowDimension(A), width := LinearAlgebra:-ColumnDimension(A), adjoint := Matrix(2*height, 2*width);
    local row, column, a, b, c, d;
    for row to height do
        for column to width do
            a, b, c, d := op(Components(A[row, column]));
            adjoint[row, column] := expand(a + b*':-ii');
            adjoint[row, width + column] := expand(c + d*':-ii');
            adjoint[height + row, column] := expand(d*':-ii' - c);
            adjoint[height + row, width + column] := expand(a - b*':-ii')
        end do
    end do;
    adjoint
end proc:

## Q:-LFI(A)
## [s, N], where s*N is the Moore-Penrose inverse and -1/s is the last nonzero coefficient of the generalized
## characteristic polynomial. It is 0 for a zero matrix.
## > Q:-LFI(Matrix([[1, J]]))
## [1/2, Matrix([[1], [-j]])]
LFI := proc(A::Matrix, $)
    local lambda, g, last, exact := convert(A, rational), result;
    g := GeneralizedCharacteristicPolynomial(exact, lambda);
    if ldegree(g, lambda) = LinearAlgebra:-RowDimension(A) then return 0 end if;
    last := tcoeff(g, lambda);
    result := [normal(-1/last), map(entry -> normal(-last*entry), pinv(exact))];
    `if`(hastype(A, float), map(evalf, result), result)
end proc:

## Q:-Qrand(m, n)
## A quaternion with random integer components from m to n.
## @quaternions refuses
## > Q:-Qrand(2, 2)
## 2 + 2*i + 2*j + 2*k
Qrand := proc(m::integer, n::integer, $)
    local draw := rand(m .. n);
    Quaternion(draw(), draw(), draw(), draw())
end proc:

## Q:-QPrand(m, n, degree)
## A polynomial in x of that degree, with coefficients Qrand(m, n).
## @quaternions refuses
## > degree(Q:-QPrand(0, 1, 3), x)
## 3
QPrand := proc(m::integer, n::integer, top::nonnegint, $)
    local power, leading := Qrand(m, n);
    while leading = 0 and m < n do leading := Qrand(m, n) end do;
    expand(leading*':-x'^top + add(Qrand(m, n)*':-x'^(top - power), power = 1 .. top))
end proc:

## Q:-Mrand(m, n, rows, columns)
## A Matrix of entries Qrand(m, n).
## @quaternions refuses
## > Q:-Mrand(1, 1, 1, 1)
## Matrix([[1 + i + j + k]])
Mrand := proc(m::integer, n::integer, height::nonnegint, width::nonnegint, $)
    Matrix(height, width, () -> Qrand(m, n))
end proc:

## Q:-PMrand(m, n, low, high, rows, columns)
## A Matrix of entries QPrand(m, n, d), each with a random degree d from low to high.
## @quaternions refuses
## > map(degree, Q:-PMrand(-5, 5, 2, 2, 1, 2), x)
## Matrix([[2, 2]])
PMrand := proc(m::integer, n::integer, low::nonnegint, high::nonnegint, height::nonnegint, width::nonnegint, $)
    Matrix(height, width, () -> QPrand(m, n, rand(low .. high)()))
end proc:
