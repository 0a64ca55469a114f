# linalg's potentials and its rational canonical form.
# @quaternions computes

field := (v, xs) -> VectorCalculus:-VectorField(convert(v, list), convert(xs, list)):

found := proc(results, target)
    if results <> [] then assign(target, op(results)) end if;
    evalb(results <> [])
end proc:

## linalg:-potential(F, variables, V)
## Whether F is a gradient. If so, the name V is assigned a potential.
## > linalg:-potential([y, x], [x, y], 'V'), V
## true, x*y
potential := proc(F, xs, V::name, $) found([VectorCalculus:-ScalarPotential(field(F, xs))], V) end proc:

## linalg:-vecpotent(F, variables, V)
## Whether F is a curl. If so, the name V is assigned a vector potential.
## > linalg:-vecpotent([x, y, z], [x, y, z], 'V')
## false
vecpotent := proc(F, xs, V::name, $) found(map(evalm, [VectorCalculus:-VectorPotential(field(F, xs))]), V) end proc:

## linalg:-frobenius(A, P)
## The rational canonical form F. The name P is assigned a matrix with A = P &* F &* P^(-1).
## @also linalg:-ratform
## @quaternions refuses
## > linalg:-frobenius([[1, 2], [3, 4]])[2, 2]
## 5
frobenius := proc(A, P::name := NULL, $)
    local F, Q;
    F, Q := LinearAlgebra:-FrobeniusForm(convert(A, ':-rtable'), ':-output' = ["F", "Q"]);
    if P <> NULL then P := evalm(Q) end if;
    evalm(F)
end proc:
