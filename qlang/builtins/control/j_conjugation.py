"""The j-conjugate, its two products, and the consimilarity of matrices."""

from __future__ import annotations

from qlang.runtime.options import requested_outputs
from qlang.runtime.registry import builtin
from qlang.runtime.signatures import Scalar
from qlang.support.errors import QlangError, UnsupportedError
from qlang.symbolic.linear.j_conjugation import j_conjugated, symbolic_product
from qlang.symbolic.linear.polynomial_operands import is_array, matrix_of, read_operands, require_constant_square
from qlang.symbolic.rings.elements import refuse_modulus, written_matrix
from qlang.terms.containers import Matrix, Vector
from qlang.terms.values import FAIL, FALSE, TRUE, Name, Value

QUATERNIONS = "computes"


@builtin("JConjugate(A)", {"JConjugate(1 + 2i + 3j + 4k)": "1 - 2*i + 3*j - 4*k"}, protected=False)
def j_conjugate(a: Matrix | Vector | Scalar) -> Value:
    """-j*A*j, which negates the i and k parts of a scalar or of each entry. It keeps the order of factors."""
    return a.map(j_conjugated) if is_array(a) else j_conjugated(a)


def _matrix_product(a: Matrix, b: Matrix, x: Value, left: bool) -> Matrix:
    from qlang.algebra.matrices.j_conjugation import left_product, right_product

    if a.column_count != b.row_count:
        raise QlangError(f"cannot multiply a {a.describe()} by a {b.describe()}")
    try:
        (first, second), given = read_operands([a, b], x)
    except UnsupportedError:
        if x is None:
            hint = "give it as the third argument"
            raise QlangError("the variable must be named unless the coefficients are rational", hint=hint) from None
        return symbolic_product(a, b, x, left)
    return written_matrix((left_product if left else right_product)(first, second), given.write)


def _product(a: Value, b: Value, x: Value, left: bool) -> Value:
    if is_array(a) != is_array(b):
        array = a if is_array(a) else b
        entries = Matrix([[entry] for entry in array.data], 1)
        factors = (entries, matrix_of(b)) if is_array(a) else (matrix_of(a), entries.transpose())
        return array.with_data(_matrix_product(*factors, x, left).data)
    result = _matrix_product(matrix_of(a), matrix_of(b), x, left)
    is_row = not is_array(a) or (isinstance(a, Vector) and a.is_row)
    is_column = not is_array(b) or (isinstance(b, Vector) and not b.is_row)
    if is_row and is_column:
        return result.data[0]
    if is_row or is_column:
        return (a if is_row else b).with_data(result.data)
    return result


@builtin(
    "RightJConjugateProduct(A, B, x)",
    {"RightJConjugateProduct(x + j, x + i)": "x^2 + (-i + j)*x - k"},
    protected=False,
)
def right_j_conjugate_product(
    a: Matrix | Vector | Scalar, b: Matrix | Vector | Scalar, x: Name | None = None, *, modulus: Value = None
) -> Value:
    """The product of polynomials or polynomial matrices in which x*q = JConjugate(q)*x, coefficients on the left.

    It is the sum of A[m] . B[n]*x^(m + n), with JConjugate(B[n]) for B[n] where m is odd.
    """
    refuse_modulus(modulus)
    return _product(a, b, x, left=False)


@builtin(
    "LeftJConjugateProduct(A, B, x)",
    {"LeftJConjugateProduct(x + i, x + j)": "x^2 + (-i + j)*x + k"},
    protected=False,
)
def left_j_conjugate_product(
    a: Matrix | Vector | Scalar, b: Matrix | Vector | Scalar, x: Name | None = None, *, modulus: Value = None
) -> Value:
    """The product of polynomials or polynomial matrices in which q*x = x*JConjugate(q), coefficients on the right.

    It is the sum of A[m] . B[n]*x^(m + n), with JConjugate(A[m]) for A[m] where n is odd.
    """
    refuse_modulus(modulus)
    return _product(a, b, x, left=True)


@builtin(
    "IsJConsimilar(A, B, output = ['query', 'S'])",
    {"IsJConsimilar(<1, 0; 0, j>, <j, 0; 0, i>), IsJConsimilar(1, j)": "true, false"},
    protected=False,
)
def is_j_consimilar(a: Matrix | Scalar, b: Matrix | Scalar, *, output: Value = None, modulus: Value = None) -> Value:
    """Whether JConjugate(S)^(-1) . A . S = B for an invertible S, which is a further output, or else FAIL.

    A and B are constant square matrices, or two quaternions. They are consimilar when j*A and j*B are similar.
    """
    from qlang.algebra.matrices.j_conjugation import are_consimilar, consimilarity_transform

    refuse_modulus(modulus)
    wanted = requested_outputs(output, ["query", "S"])
    (first, second), given = read_operands([a, b], None)
    require_constant_square(first, given.variable, "the first argument")
    require_constant_square(second, given.variable, "the second argument")
    if "S" not in wanted:
        return (TRUE if are_consimilar(first, second) else FALSE,) * len(wanted)
    if (transform := consimilarity_transform(first, second)) is None:
        return tuple(FAIL if name == "S" else FALSE for name in wanted)
    witness = written_matrix(transform, given.write) if is_array(a) else given.write(transform.rows[0][0])
    return tuple(witness if name == "S" else TRUE for name in wanted)
