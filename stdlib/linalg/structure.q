# linalg, on top of LinearAlgebra: parts and special forms.
# @quaternions carries

modern := A -> convert(A, ':-rtable'):
old := proc() op(map(evalm, [_passed])) end proc:
items := v -> convert(v, list):

## linalg:-rowdim(A)
## The number of rows.
## > with(linalg): rowdim([[1, 2]])
## 1
rowdim := proc(A, $) LinearAlgebra:-RowDimension(modern(A)) end proc:

## linalg:-coldim(A)
## The number of columns.
## > with(linalg): coldim([[1, 2]])
## 2
coldim := proc(A, $) LinearAlgebra:-ColumnDimension(modern(A)) end proc:

## linalg:-vectdim(v)
## The length of a vector or list.
## > with(linalg): vectdim([a, b])
## 2
vectdim := proc(v, $) LinearAlgebra:-Dimension(Vector(vector(v))) end proc:

## linalg:-row(A, n)
## A row, or the sequence of a range of rows.
## > with(linalg): convert(row([[1, 2], [3, 4]], 2), listlist)
## [3, 4]
row := proc(A, n, $) old(LinearAlgebra:-Row(modern(A), n)) end proc:

## linalg:-col(A, n)
## A column, or the sequence of a range of columns.
## > with(linalg): convert(col([[1, 2], [3, 4]], 2), listlist)
## [2, 4]
col := proc(A, n, $) old(LinearAlgebra:-Column(modern(A), n)) end proc:

## linalg:-submatrix(A, rows, columns)
## The matrix of the chosen rows and columns.
## > with(linalg): convert(submatrix([[1, 2], [3, 4]], 1 .. 2, [2]), listlist)
## [[2], [4]]
submatrix := proc(A, rows, columns, $) old(LinearAlgebra:-SubMatrix(modern(A), rows, columns)) end proc:

## linalg:-subvector(A, rows, columns)
## A part of one row or one column.
## > with(linalg): convert(subvector([[1, 2], [3, 4]], 1 .. 2, 1), listlist)
## [1, 3]
subvector := proc(A, rows, columns, $) old(modern(A)[rows, columns]) end proc:

## linalg:-delrows(A, range)
## A without these rows.
## > with(linalg): convert(delrows([[1, 2], [3, 4]], 1 .. 1), listlist)
## [[3, 4]]
delrows := proc(A, rows, $) old(LinearAlgebra:-DeleteRow(modern(A), rows)) end proc:

## linalg:-delcols(A, range)
## A without these columns.
## > with(linalg): convert(delcols([[1, 2], [3, 4]], 1 .. 1), listlist)
## [[2], [4]]
delcols := proc(A, columns, $) old(LinearAlgebra:-DeleteColumn(modern(A), columns)) end proc:

## linalg:-minor(A, row, column)
## The matrix without one row and one column.
## > with(linalg): convert(minor([[1, 2], [3, 4]], 1, 2), listlist)
## [[3]]
minor := proc(A, r, c, $) delcols(delrows(A, r), c) end proc:

## linalg:-augment(A, B, ...)
## Matrices and vectors side by side.
## @also linalg:-concat
## > with(linalg): convert(augment([1, 2], [3, 4]), listlist)
## [[1, 3], [2, 4]]
augment := proc() old(Matrix(map(modern, [_passed]))) end proc:

## linalg:-stackmatrix(A, B, ...)
## Matrices and vectors, one above the other.
## > with(linalg): convert(stackmatrix([1, 2], [[3, 4]]), listlist)
## [[1, 2], [3, 4]]
stackmatrix := proc()
    old(Matrix(map(A -> [`if`(A::Vector, Transpose(A), A)], map(modern, [_passed]))))
end proc:

## linalg:-blockmatrix(m, n, blocks)
## The matrix of m rows of n blocks each.
## > with(linalg): convert(blockmatrix(1, 2, [[[1]], [[2]]]), listlist)
## [[1, 2]]
blockmatrix := proc(m::posint, n::posint)
    local blocks := `if`(_nrest = 1 and [_rest][1]::list, _rest, [_rest]), r;
    if nops(blocks) <> m*n then error "expected %1 blocks, but received %2", m*n, nops(blocks) end if;
    stackmatrix(seq(augment(op(blocks[(r - 1)*n + 1 .. r*n])), r = 1 .. m))
end proc:

## linalg:-extend(A, m, n, x)
## A with m more rows and n more columns, filled with x if it is given.
## > with(linalg): convert(extend([[1]], 0, 1, 7), listlist)
## [[1, 7]]
extend := proc(A, m::nonnegint, n::nonnegint, x := NULL, $)
    copyinto(A, matrix(rowdim(A) + m, coldim(A) + n, x), 1, 1)
end proc:

## linalg:-copyinto(A, B, m, n)
## Writes A into B itself, with its first entry at row m and column n.
## > with(linalg): convert(copyinto([[7]], matrix(1, 2, 0), 1, 2), listlist)
## [[0, 7]]
copyinto := proc(A, B::matrix, m::posint, n::posint, $)
    local source := modern(A), target := eval(B), r, c;
    for r to min(rowdim(A), rowdim(B) - m + 1) do
        for c to min(coldim(A), coldim(B) - n + 1) do
            target[m + r - 1, n + c - 1] := source[r, c]
        end do
    end do;
    eval(target)
end proc:

## linalg:-transpose(A)
## The transpose. That of a vector waits for evalm.
## > with(linalg): convert(transpose([[1, 2], [3, 4]]), listlist)
## [[1, 3], [2, 4]]
transpose := proc(A, $)
    local given := modern(A);
    if given::Vector[column] then evalm(':-transpose'(A)) else old(Transpose(given)) end if
end proc:

## linalg:-htranspose(A)
## The conjugate transpose of a matrix.
## @quaternions computes
## > with(linalg): convert(htranspose([[I, 2]]), listlist)
## [[-i], [2]]
htranspose := proc(A, $) old(HermitianTranspose(Matrix(modern(A)))) end proc:

## linalg:-equal(A, B)
## Whether the entries are equal.
## > with(linalg): equal([1, 2], vector([1, 2]))
## true
equal := proc(A, B, $) Equal(modern(A), modern(B)) end proc:

## linalg:-iszero(A)
## Whether all entries are zero.
## > with(linalg): iszero([[0, 0]])
## true
iszero := proc(A, $) Equal(modern(A), 0*modern(A)) end proc:

## linalg:-swaprow(A, m, n)
## A with two rows swapped.
## > with(linalg): convert(swaprow([[1, 2], [3, 4]], 1, 2), listlist)
## [[3, 4], [1, 2]]
swaprow := proc(A, m, n, $) old(LinearAlgebra:-RowOperation(modern(A), [m, n])) end proc:

## linalg:-swapcol(A, m, n)
## A with two columns swapped.
## > with(linalg): convert(swapcol([[1, 2], [3, 4]], 1, 2), listlist)
## [[2, 1], [4, 3]]
swapcol := proc(A, m, n, $) old(LinearAlgebra:-ColumnOperation(modern(A), [m, n])) end proc:

## linalg:-addrow(A, m, n, s)
## A with s times row m added to row n.
## @quaternions computes
## > with(linalg): convert(addrow([[1, 2], [3, 4]], 1, 2, -3), listlist)
## [[1, 2], [0, -2]]
addrow := proc(A, m, n, s := 1, $) old(LinearAlgebra:-RowOperation(modern(A), [n, m], s)) end proc:

## linalg:-addcol(A, m, n, s)
## A with column m times s added to column n.
## @quaternions computes
## > with(linalg): convert(addcol([[1, 2], [3, 4]], 1, 2, -2), listlist)
## [[1, 0], [3, -2]]
addcol := proc(A, m, n, s := 1, $) old(LinearAlgebra:-ColumnOperation(modern(A), [n, m], s)) end proc:

## linalg:-mulrow(A, n, s)
## A with row n multiplied by s.
## @quaternions computes
## > with(linalg): convert(mulrow([[1, 2], [3, 4]], 1, 2), listlist)
## [[2, 4], [3, 4]]
mulrow := proc(A, n, s, $) old(LinearAlgebra:-RowOperation(modern(A), n, s)) end proc:

## linalg:-mulcol(A, n, s)
## A with column n multiplied by s.
## @quaternions computes
## > with(linalg): convert(mulcol([[1, 2], [3, 4]], 1, 2), listlist)
## [[2, 2], [6, 4]]
mulcol := proc(A, n, s, $) old(LinearAlgebra:-ColumnOperation(modern(A), n, s)) end proc:

## linalg:-pivot(A, m, n, rows)
## Clears column n with multiples of row m, in all other rows or in a range of them.
## @quaternions computes
## > with(linalg): convert(pivot([[1, 2], [3, 4]], 1, 1), listlist)
## [[1, 2], [0, -2]]
pivot := proc(A, m::posint, n::posint, rows::range := 1 .. rowdim(A), $)
    local B := modern(A), r;
    for r in {$ rows} minus {m} do
        B := LinearAlgebra:-RowOperation(B, [r, m], -B[r, n]/B[m, n])
    end do;
    old(map(normal, B))
end proc:

## linalg:-diag(a, b, ...)
## Scalars or matrices along the diagonal.
## @also linalg:-BlockDiagonal
## > with(linalg): convert(diag(1, x), listlist)
## [[1, 0], [0, x]]
diag := proc() old(DiagonalMatrix(map(modern, [_passed]))) end proc:

## linalg:-band(bands, n)
## The matrix of size n with an odd number of constant diagonals.
## > with(linalg): convert(band([1, 2, 3], 2), listlist)
## [[2, 3], [1, 2]]
band := proc(bands, n, $)
    if vectdim(bands)::even then error "expected an odd number of diagonals" end if;
    old(LinearAlgebra:-BandMatrix(items(bands), (vectdim(bands) - 1)/2, n))
end proc:

## linalg:-hilbert(n, x)
## The matrix of 1/(row + column - x), where x is 1 unless given.
## > with(linalg): convert(hilbert(2), listlist)
## [[1, 1/2], [1/2, 1/3]]
hilbert := proc(n, x := 1, $) old(LinearAlgebra:-HilbertMatrix(n, n, x)) end proc:

## linalg:-vandermonde(points)
## Each row holds the powers of one point.
## @quaternions computes
## > with(linalg): convert(vandermonde([2, x]), listlist)
## [[1, 2], [1, x]]
vandermonde := proc(points, $) old(LinearAlgebra:-VandermondeMatrix(items(points))) end proc:

## linalg:-toeplitz(entries)
## The symmetric Toeplitz matrix with this first row.
## > with(linalg): convert(toeplitz([a, b]), listlist)
## [[a, b], [b, a]]
toeplitz := proc(first, $) old(LinearAlgebra:-ToeplitzMatrix(items(first), ':-symmetric')) end proc:

## linalg:-companion(p, x)
## The companion matrix of a monic polynomial.
## @quaternions computes
## > with(linalg): convert(companion(x^2 + 3, x), listlist)
## [[0, -3], [1, 0]]
companion := proc(p, x, $) old(LinearAlgebra:-CompanionMatrix(p, x)) end proc:

## linalg:-sylvester(p, q, x)
## The Sylvester matrix of two polynomials.
## @quaternions computes
## > with(linalg): convert(sylvester(x + 2, 3*x + 4, x), listlist)
## [[1, 2], [3, 4]]
sylvester := proc(p, q, x, $) old(LinearAlgebra:-SylvesterMatrix(p, q, x)) end proc:

## linalg:-JordanBlock(x, n)
## The Jordan block of size n for the eigenvalue x.
## > with(linalg): convert(JordanBlock(x, 2), listlist)
## [[x, 1], [0, x]]
JordanBlock := proc(x, n, $) old(LinearAlgebra:-JordanBlockMatrix([[x, n]])) end proc:

## linalg:-randmatrix(m, n, form, entries = f)
## Random entries from -99 to 99, or from f(). The form is dense, sparse, symmetric, antisymmetric or unimodular.
## > with(linalg): convert(randmatrix(1, 2, entries = (() -> 5)), listlist)
## [[5, 5]]
randmatrix := proc(m::posint, n::posint, form::symbol := ':-dense', {entries := rand(-99 .. 99)}, $)
    local draw := (r, c) -> entries();
    if form = ':-dense' then
        matrix(m, n, draw)
    elif form = ':-sparse' then
        old(LinearAlgebra:-RandomMatrix(m, n, ':-generator' = draw, ':-density' = 1/4))
    elif form = ':-unimodular' then
        old(Matrix(m, n, draw, ':-shape' = ':-triangular'[':-upper', ':-unit']))
    else
        old(Matrix(m, n, draw, ':-shape' = form))
    end if
end proc:

## linalg:-randvector(n, entries = f)
## Random entries from -99 to 99, or from f().
## > with(linalg): convert(randvector(2, entries = (() -> 5)), listlist)
## [5, 5]
randvector := proc(n::posint, {entries := rand(-99 .. 99)}, $) vector(n, r -> entries()) end proc:
