# The commands of Student's calculus packages that return a value.

only_name := proc(f)
    local names := indets(f, And(name, Not(constant)));
    if nops(names) <> 1 then error "name the variable of %1", f end if;
    op(names)
end proc:

# The variable and its range, from x = a .. b, a .. b, x or nothing.
placed := proc(f, place::{name, range, name = range} := only_name(f), $)
    if place::`=` then op(place) elif place::range then only_name(f), place else place, -infinity .. infinity end if
end proc:

ascending := points -> sort([op({op(points)})], (a, b) -> evalf(a) < evalf(b)):

# The members of a solution, or of a family that is linear in one integer, that are real and within the range.
members := proc(solution, span)
    local n := indets(solution, And(name, Not(constant))), ends, value, m;
    if n = {} then
        value := fnormal(evalf(solution));
        if Im(value) <> 0 then return end if;
        value := Re(value);
        return `if`(evalf(lhs(span)) <= value and value <= evalf(rhs(span)) or solution in {op(span)}, solution, NULL)
    end if;
    m := select(s -> StringTools:-IsPrefix("_B", convert(s, string)), n);
    if m <> {} then return seq(members(eval(solution, m[1] = value), span), value = 0 .. 1) end if;
    if nops(n) > 1 or not StringTools:-IsPrefix("_Z", convert(op(n), string)) or degree(solution, op(n)) <> 1 then
        error "cannot list the points %1", solution
    end if;
    n := op(n);
    value := evalf(coeff(solution, n, 0)), evalf(coeff(solution, n, 1));
    if Re(value[2]) = 0 then return members(eval(solution, n = round(-Im(value[1])/Im(value[2]))), span) end if;
    if has(span, infinity) then error "there may be infinitely many points; give a finite range" end if;
    ends := map(e -> (evalf(e) - Re(value[1]))/Re(value[2]), [op(span)]);
    seq(members(eval(solution, n = m), span), m = floor(min(ends)) .. ceil(max(ends)))
end proc:

zeros := (f, x, span) -> ascending(map(members, [solve(f, x, ':-allsolutions')], span)):

is_defined := proc(f, place)
    try type(evalf(eval(f, place)), numeric) catch "numeric exception": false end try
end proc:

## Student:-Calculus1:-Roots(f, x = a .. b, numeric)
## The sorted list of real zeros, on the whole line by default. They are found exactly; numeric rounds them.
## > Student:-Calculus1:-Roots(sin(x), x = 0 .. 7)
## [0, Pi, 2*Pi]
Roots := proc(f::{algebraic, `=`}, {numeric := false})
    local found := zeros(f, placed(f, _rest));
    `if`(numeric, evalf(found), found)
end proc:

## Student:-Calculus1:-CriticalPoints(f, x = a .. b)
## The points of the domain where the derivative is zero or does not exist.
## > Student:-Calculus1:-CriticalPoints(x^3 - 3*x)
## [-1, 1]
CriticalPoints := proc(f::algebraic)
    local x, span, slope;
    x, span := placed(f, _rest);
    slope := subsindets(diff(f, x), 'specfunc(abs)', a -> `if`(nops(a) = 2, op(2, a)/abs(op(2, a)), a));
    select(p -> is_defined(f, x = p), ascending([op(zeros(slope, x, span)), op(map(members, discont(slope, x), span))]))
end proc:

## Student:-Calculus1:-Tangent(f, x = a)
## The expression whose graph touches that of f at a.
## @quaternions computes
## > Student:-Calculus1:-Tangent(x^2, x = 3)
## 6*x - 9
Tangent := proc(f::algebraic, place::{algebraic, name = algebraic}, $)
    local p := `if`(place::`=`, place, only_name(f) = place), slope := eval(diff(f, lhs(p)), p);
    slope*lhs(p) + eval(f, p) - slope*rhs(p)
end proc:

## Student:-Calculus1:-FunctionAverage(f, x = a .. b)
## The mean of f over the range.
## @quaternions computes
## > Student:-Calculus1:-FunctionAverage(x^2, x = 0 .. 3)
## 3
FunctionAverage := proc(f::algebraic, place::{range, name = range}, $)
    local x, span;
    x, span := placed(f, place);
    int(f, x = span)/(rhs(span) - lhs(span))
end proc:

## Student:-Calculus1:-ArcLength(f, x = a .. b, output = integral)
## The length of the graph of f, or of the curve [f, g].
## > Student:-Calculus1:-ArcLength(2*x, x = 0 .. 1)
## sqrt(5)
ArcLength := proc(f::{algebraic, list}, place::{range, name = range},
    {output::identical(value, integral) := ':-value'}, $)
    local x, span;
    x, span := placed(f, place);
    VectorCalculus:-ArcLength(Vector(`if`(f::list, f, [x, f])), x = span, ':-inert' = evalb(output = ':-integral'))
end proc:

## Student:-MultivariateCalculus:-MultiInt(f, x = a .. b, y = c .. d, ..., output = integral)
## An iterated integral, with the first variable innermost.
## @quaternions computes
## > Student:-MultivariateCalculus:-MultiInt(x*y, x = 0 .. y, y = 0 .. 2)
## 2
MultiInt := proc(f::algebraic, places::seq(name = range), {output::identical(value, integral) := ':-value'}, $)
    foldl(`if`(output = ':-value', int, Int), f, places)
end proc:

## Student:-MultivariateCalculus:-Gradient(f, [x, y] = [a, b])
## The gradient; or, with a point or a list of points, the list of its values there.
## @also Student:-MultivariateCalculus:-Del
## @quaternions computes
## > Student:-MultivariateCalculus:-Gradient(x*y, [x, y] = [1, 2])
## [Vector([2, 1])]
Gradient := proc(f::algebraic, place::{list(name), list(name) = list}, $)
    if place::list then return Vector(map2(diff, f, place)) end if;
    map(p -> eval(Gradient(f, lhs(place)), zip(`=`, lhs(place), p)), `if`(rhs(place)::listlist, rhs(place),
        [rhs(place)]))
end proc:

## Student:-MultivariateCalculus:-DirectionalDerivative(f, [x, y] = [a, b], [u, v])
## The derivative of f at a point, along the unit vector of a direction.
## @quaternions computes
## > Student:-MultivariateCalculus:-DirectionalDerivative(x*y, [x, y] = [1, 2], [3, 4])
## 2
DirectionalDerivative := proc(f::algebraic, place::(list(name) = list), direction::{list, Vector}, $)
    VectorCalculus:-DotProduct(op(Gradient(f, place)), VectorCalculus:-Normalize(Vector(direction)))
end proc:

## Student:-MultivariateCalculus:-Jacobian(functions, [x, y, ...], output = determinant)
## The Jacobian Matrix, or its determinant.
## @quaternions computes
## > Student:-MultivariateCalculus:-Jacobian([x*y, x + y], [x, y], output = determinant)
## -x + y
Jacobian := proc(functions, place, {output::identical(matrix, determinant) := ':-matrix'}, $)
    local A := VectorCalculus:-Jacobian(functions, place);
    `if`(output = ':-determinant', Determinant(A), A)
end proc:

## Student:-MultivariateCalculus:-LagrangeMultipliers(f, [g, ...], [x, y, ...])
## The points where the constraints g are 0 and the gradient of f is a combination of theirs.
## > Student:-MultivariateCalculus:-LagrangeMultipliers(x^2 + y^2, [x + y - 2], [x, y])
## [1, 1]
LagrangeMultipliers := proc(f::algebraic, constraints::list(algebraic), xs::list(name), $)
    local lambda, n, ms := [seq(lambda[n], n = 1 .. nops(constraints))], L := f - add(zip(`*`, ms, constraints));
    op(map2(eval, xs, [solve({op(map2(diff, L, [op(xs), op(ms)]))}, {op(xs), op(ms)}, ':-explicit')]))
end proc:
