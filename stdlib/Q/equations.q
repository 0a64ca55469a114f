# Quadratic equations, pairs of equations and least-norm problems.
# @quaternions computes

inFloats := solutions -> {op(map(evalf, solutions))}:

## Q:-AXXB(A, B, C)
## The set of all solutions of x^2 + A*x + x*B + C = 0, in floats. An infinite family is one item, as in qsolve.
## > nops(Q:-AXXB(-I, J, -K))
## 2
AXXB := proc(A::algebraic, B::algebraic, C::algebraic, $)
    local x;
    inFloats(qsolve(x^2 + A*x + x*B + C = 0, x))
end proc:

## Q:-AXBc(A, B, c)
## The set of all solutions of x^2 + A*x*B + c = 0, in floats. An infinite family is one item, as in qsolve.
## > nops(Q:-AXBc(-I - 3*J + 2*K, -2*I + J - K, 21))
## 4
AXBc := proc(A::algebraic, B::algebraic, c::algebraic, $)
    local x;
    inFloats(qsolve(x^2 + A*x*B + c = 0, x))
end proc:

## Q:-AXB(A, B)
## The set of all solutions of x^2 + A*x*B = 0, in floats, 0 among them. An infinite family is one item.
## > nops(Q:-AXB(I, I))
## 3
AXB := proc(A::algebraic, B::algebraic, $) AXBc(A, B, 0) end proc:

joined := proc(pair::list, given::list)
    local free := indets(pair, name) minus indets(given, name), n;
    if pair = [] then return "No Solution" end if;
    free := select(parameter -> StringTools:-IsPrefix("_t", convert(parameter, string)), [op(free)]);
    (both -> both[1] and both[2])(subs([seq(free[n] = ':-t'[n], n = 1 .. nops(free))], pair))
end proc:

## Q:-SemiSim(B, A)
## `x and y`, all solutions of y*A*x = B and x*B*y = A in real parameters t[1], t[2], ...; or "No Solution".
## > eval(op(1, Q:-SemiSim(1 + J, 1 + I)), [t[1] = 1, t[2] = 0]), Q:-SemiSim(J, 2*J)
## i + j, "No Solution"
SemiSim := proc(B::algebraic, A::algebraic, $) joined(Semisimilar(A, B), [A, B]) end proc:

## Q:-CSSim(B, A)
## Like SemiSim, for conjugate(y)*A*x = B and conjugate(x)*B*y = A.
## > eval(op(2, Q:-CSSim(I, 1)), [t[1] = 1, t[2] = 0])
## -i
CSSim := proc(B::algebraic, A::algebraic, $) joined(Consemisimilar(A, B), [A, B]) end proc:

## Q:-LN1(A, B, C)
## The smallest x that minimises the norm of A*x - x*B - C.
## > Q:-LN1(2, 1, J)
## j
LN1 := proc(A::algebraic, B::algebraic, C::algebraic, $) local x; LeastNorm(A*x - x*B - C, x) end proc:

## Q:-LN2(A, B, C)
## The smallest x that minimises the norm of A*x - conjugate(x)*B - C.
## > Q:-LN2(1, 1, 1 + J)
## j/2
LN2 := proc(A::algebraic, B::algebraic, C::algebraic, $) local x; LeastNorm(A*x - conjugate(x)*B - C, x) end proc:
