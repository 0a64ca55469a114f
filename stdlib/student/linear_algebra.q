# The commands of Student:-LinearAlgebra that differ from LinearAlgebra's: names are real, and lengths Euclidean.
# @quaternions computes

## Student:-LinearAlgebra:-Norm(A, p)
## The norm of a Vector or Matrix, by default the Euclidean one.
## > Student:-LinearAlgebra:-Norm(<3, 4>)
## 5
Norm := proc(A, p := 2, $) LinearAlgebra:-Norm(A, p, conjugation(A)) end proc:

## Student:-LinearAlgebra:-Normalize(v, p)
## v divided by its norm, by default the Euclidean one.
## > Student:-LinearAlgebra:-Normalize(<3, 4>)
## Vector([3/5, 4/5])
Normalize := proc(v, p := 2, $) LinearAlgebra:-Normalize(v, p, conjugation(v)) end proc:

## Student:-LinearAlgebra:-VectorAngle(u, v)
## The angle between two Vectors.
## @quaternions refuses
## > Student:-LinearAlgebra:-VectorAngle(<1, 0>, <0, 1>)
## Pi/2
VectorAngle := proc(u, v, $) LinearAlgebra:-VectorAngle(u, v, conjugation(u, v)) end proc:

## Student:-LinearAlgebra:-GramSchmidt(vectors, normalized = true)
## Orthonormal Vectors with the same span.
## > Student:-LinearAlgebra:-GramSchmidt([<3, 4>])
## [Vector([3/5, 4/5])]
GramSchmidt := proc(vectors::{list, set}, {normalized := true}, $)
    LinearAlgebra:-GramSchmidt(vectors, ':-normalized' = normalized, conjugation(op(vectors)))
end proc:

## Student:-LinearAlgebra:-AddRow(A, m, n, s)
## A with s times row n added to row m.
## @also Student:-LinearAlgebra:-AddRows
## > Student:-LinearAlgebra:-AddRow(<1, 2; 3, 4>, 2, 1, -3)
## Matrix([[1, 2], [0, -2]])
AddRow := proc(A, m, n, s) LinearAlgebra:-RowOperation(A, [m, n], s, _rest) end proc:

## Student:-LinearAlgebra:-MultiplyRow(A, n, s)
## A with row n multiplied by s.
## > Student:-LinearAlgebra:-MultiplyRow(<1, 2; 3, 4>, 1, 2)
## Matrix([[2, 4], [3, 4]])
MultiplyRow := proc(A, n, s) LinearAlgebra:-RowOperation(A, n, s, _rest) end proc:

## Student:-LinearAlgebra:-SwapRow(A, m, n)
## A with two rows swapped.
## @also Student:-LinearAlgebra:-SwapRows
## @quaternions carries
## > Student:-LinearAlgebra:-SwapRow(<1, 2; 3, 4>, 1, 2)
## Matrix([[3, 4], [1, 2]])
SwapRow := proc(A, m, n) LinearAlgebra:-RowOperation(A, [m, n], _rest) end proc:

conjugation := proc()
    ':-conjugate' = has(map(convert, [_passed], list), {I, J, K})
end proc:

## Student:-LinearAlgebra:-DotProduct(u, v)
## The inner product of two Vectors.
## > Student:-LinearAlgebra:-DotProduct(<a, 1>, <b, 2>)
## a*b + 2
DotProduct := proc(u, v, $) LinearAlgebra:-DotProduct(u, v, conjugation(u, v)) end proc:

## Student:-LinearAlgebra:-BilinearForm(u, v, A)
## The product of the row u, A and the column v.
## > Student:-LinearAlgebra:-BilinearForm(<a, 0>, <0, b>, <1, 2; 3, 4>)
## 2*a*b
BilinearForm := proc(u, v) LinearAlgebra:-BilinearForm(u, v, _rest, conjugation(u, v)) end proc:

## Student:-LinearAlgebra:-Diagonal(A)
## The diagonal of a Matrix.
## @quaternions carries
## > Student:-LinearAlgebra:-Diagonal(<1, 2; 3, 4>)
## Vector([1, 4])
Diagonal := proc() LinearAlgebra:-Diagonal(_passed) end proc:
