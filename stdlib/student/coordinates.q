# The student package: squares, points and lines.

square_in := proc(e, x)
    local quadratic, rest, a, b;
    if not has(e, x) or e = x then return e end if;
    if not e::`+` then return map(square_in, e, x) end if;
    quadratic, rest := selectremove(term -> has(term, x) and type(term, polynom(anything, x)), [op(e)]);
    quadratic, rest := expand(add(quadratic)), add(map(square_in, rest, x));
    if degree(quadratic, x) <> 2 then return map(square_in, e, x) end if;
    a, b := coeff(quadratic, x, 2), coeff(quadratic, x, 1);
    a*(x + normal(b/(2*a)))^2 + coeff(quadratic, x, 0) - normal(b^2/(4*a)) + rest
end proc:

## student:-completesquare(e, x)
## e with each quadratic in x written as a*(x + b)^2 + c. x may be a list, and is optional if e has one name.
## @also Student:-Precalculus:-CompleteSquare
## @quaternions computes
## > student:-completesquare(x^2 + 6*x + 1)
## (x + 3)^2 - 8
completesquare := proc(e, variables::{algebraic, list, set} := FAIL, $)
    local xs := variables, result := e, x;
    if xs = FAIL then
        xs := indets(e, And(name, Not(constant)));
        if nops(xs) > 1 then error "name the variable, one of %1", xs end if
    end if;
    for x in `if`(xs::{list, set}, xs, [xs]) do result := square_in(result, x) end do;
    result
end proc:

difference := proc(p, q)
    local a, b;
    a, b := op(map(point -> `if`(point::algebraic, [point], convert(point, list)), [p, q]));
    if nops(a) <> nops(b) then error "the points %1 and %2 differ in dimension", p, q end if;
    b - a
end proc:

## student:-distance(p, q)
## The distance between two points, which are lists or numbers.
## @also Student:-Precalculus:-Distance
## > student:-distance([1, 1], [4, 5])
## 5
distance := proc(p, q, $)
    local d := difference(p, q);
    `if`(nops(d) = 1, abs(d[1]), sqrt(add(map(`^`, d, 2))))
end proc:

## student:-midpoint(p, q)
## The point halfway between two points.
## @also Student:-Precalculus:-Midpoint
## @quaternions computes
## > student:-midpoint([1, 1], [3, 5])
## [2, 3]
midpoint := proc(p, q, $)
    local d := difference(p, q);
    if p::algebraic then p + d[1]/2 else zip((a, b) -> a + b/2, convert(p, list), d) end if
end proc:

## student:-slope(p, q)
## The slope of the line through two points. Also slope(y = m*x + b), slope(equation, y(x)) and slope(equation, y, x).
## @also Student:-Precalculus:-Slope
## @quaternions computes
## > student:-slope([1, 1], [3, 5]), student:-slope(2*y + x = 1, y, x)
## 2, -1/2
slope := proc(p, q := FAIL, variable::name := FAIL, $)
    local d, x := variable, y := q, e;
    if p::`=` then
        if y = FAIL then y := lhs(p) end if;
        if y::function then x := op(1, y) end if;
        if x = FAIL then x := op(indets(p, And(name, Not(constant))) minus {y}) end if;
        if nops([x]) <> 1 or not y::{name, function} then
            error "name the variables, as in slope(equation, y, x)"
        end if;
        e := subs(y = d, lhs(p) - rhs(p));
        if not has(e, d) then error "the line is vertical" end if;
        return subs(d = y, normal(-diff(e, x)/diff(e, d)))
    end if;
    d := difference(p, q);
    if nops(d) <> 2 then error "expected points of the plane" elif d[1] = 0 then error "the line is vertical" end if;
    d[2]/d[1]
end proc:

## student:-intercept(equation, other, {x, y})
## The points where two curves meet. With one equation y = f(x), where it meets the y axis.
## > student:-intercept(y = 2*x + 3)
## {x = 0, y = 3}
intercept := proc(first::`=`, second::`=` := FAIL, unknowns::set := NULL, $)
    local xs := indets(rhs(first), And(name, Not(constant)));
    if second <> FAIL then return solve({first, second}, unknowns) end if;
    if nops(xs) <> 1 then error "expected y = f(x), but received %1", first end if;
    solve({first, op(xs) = 0}, unknowns)
end proc:

## student:-equate(left, right)
## The set of equations between the entries of two lists, vectors or matrices. The right side is 0 by default.
## @quaternions carries
## > student:-equate([x, y], [1, 2])
## {x = 1, y = 2}
equate := proc(left, right := 0, $)
    local flat := e -> `if`(e::algebraic and not e::array, [e], ListTools:-Flatten(convert(evalm(e), listlist))), a, b;
    a := flat(left);
    b := `if`(right = 0, map(0, a), flat(right));
    if nops(a) <> nops(b) then error "the two sides differ in size" end if;
    {op(zip(`=`, a, b))}
end proc:

## student:-makeproc(e, x)
## e as a function of x.
## @quaternions carries
## > student:-makeproc(x^2, x)(3)
## 9
makeproc := proc(e::algebraic, x::name, $) unapply(e, x) end proc:

## student:-showtangent(f, x = a, x = b .. c)
## A plot of f and its tangent at a. Further arguments are those of plot.
## > nops([plottools:-getdata(student:-showtangent(x^2, x = 1))])
## 2
showtangent := proc(f::algebraic, place::(name = algebraic), span::(name = range) := lhs(place) = -10 .. 10)
    plot([f, eval(f, place) + eval(diff(f, lhs(place)), place)*(lhs(place) - rhs(place))], span, _rest)
end proc:
