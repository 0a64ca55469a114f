# @quaternions computes

## IsPseudoinverse(A, X)
## Whether X satisfies Penrose's four equations for A, with the variable real.
## > IsPseudoinverse(Matrix([[x, j]]), pinv(Matrix([[x, j]])))
## true
## @unprotected
IsPseudoinverse := proc(given::{Matrix, Vector}, inverse::{Matrix, Vector}, $)
    local A := convert(given, Matrix), X := convert(inverse, Matrix), AX := A . X, XA := X . A;
    Equal(AX . A, A) and Equal(XA . X, X) and IsRealHermitian(AX) and IsRealHermitian(XA)
end proc:

# HermitianTranspose would leave conjugate(x) in a matrix that has no unit in it.
IsRealHermitian := A -> Equal(Transpose(A - 2*VectorPart(A)), A):
