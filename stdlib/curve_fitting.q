# Splines, rational interpolation and least squares.
# @quaternions computes

# The points and the values, from two lists or from pairs, and then the arguments that follow them.
columns := proc(data)
    local rows;
    if not data::{list, rtable, array} then error "expected a list of points, but received %1", data end if;
    rows := `if`(data::{list, Vector}, convert(data, list), convert(data, listlist));
    if rows::list([anything, anything]) then return map2(op, 1, rows), map2(op, 2, rows), _rest end if;
    if _npassed < 2 or not _passed[2]::{list, rtable, array} or nops(convert(_passed[2], list)) <> nops(rows) then
        error "expected one value for each point"
    end if;
    rows, convert(_passed[2], list), _passed[3 .. -1]
end proc:

# The values may be quaternions, since the fit is linear in them. The points may not.
commuting := proc(points)
    if has(points, {J, K}) then error "only the values may have a j or k part, but received %1", points end if;
    points
end proc:

# Float data are fitted exactly and rounded once, because these systems are badly conditioned.
exact := e -> convert(e, rational, ':-exact'):
rounded := (e, data) -> `if`(hastype(data, float), evalf(e), e):

derivative := proc(f, x, order, place) eval(`if`(order = 0, f, diff(f, x$order)), x = place) end proc:

end_conditions := proc(pieces, x, xs, d, endpoints)
    local first := (p -> derivative(pieces[1], x, p, xs[1])), last := (p -> derivative(pieces[-1], x, p, xs[-1])), p;
    if endpoints = ':-natural' then [seq(op([first(p), last(p)]), p = ceil(d/2) .. d - 1)]
    elif endpoints = ':-periodic' then [seq(first(p) - last(p), p = 1 .. d - irem(d, 2))]
    elif endpoints = ':-notaknot' and nops(pieces) >= d + 1 - irem(d, 2) then
        [seq(op(map(coeff, [pieces[p + 1] - pieces[p], pieces[-p] - pieces[-p - 1]], x, d)), p = 1 .. iquo(d, 2))]
    elif endpoints = ':-notaknot' then error "too few points for notaknot"
    elif endpoints::[algebraic, algebraic] and d in {2, 3} then [first(1), last(1)] - exact(endpoints)
    else error "endpoints must be natural, periodic, notaknot or, for degrees 2 and 3, two slopes, but is %1", endpoints
    end if
end proc:

spline_through := proc(points, values, at::algebraic, {degree::posint := 3, endpoints := ':-natural',
        knots::identical(data, default) := ':-default'}, $)
    local pairs := exact(zip(`[]`, commuting(points), values)), d := degree, n := nops(points), xs, breaks, pieces, c, x, p,
        conditions, unknowns, A, b, is_centred := type(degree, even) and knots <> ':-data';
    if n < 2 or nops({op(map2(op, 1, pairs))}) < n then error "expected two or more distinct points" end if;
    if points::list(realcons) then pairs := sort(pairs, (u, v) -> evalf(u[1] - v[1]) < 0) end if;
    if endpoints = ':-periodic' and pairs[1][2] <> pairs[-1][2] then
        error "periodic data must end as they start"
    end if;
    xs := map2(op, 1, pairs);
    breaks := `if`(is_centred, (xs[1 .. -2] + xs[2 .. -1])/2, xs[2 .. -2]);
    pieces := [add(c[p]*x^p, p = 0 .. d)];
    for p to nops(breaks) do pieces := [op(pieces), expand(pieces[-1] + c[d + p]*(x - breaks[p])^d)] end do;
    unknowns := [seq(c[p], p = 0 .. d + nops(breaks))];
    conditions := [seq(eval(pieces[min(p, nops(pieces))], x = xs[p]) - pairs[p][2], p = 1 .. n),
        op(end_conditions(pieces, x, xs, d, endpoints))];
    if nops(conditions) > nops(unknowns) then
        # An even degree with knots at the data leaves no room for the right end's first condition.
        conditions := subsop(`if`(endpoints::identical(natural), n + 2, -1) = NULL, conditions)
    end if;
    A, b := LinearAlgebra:-GenerateMatrix(conditions, unknowns);
    if Rank(A) < nops(unknowns) then error "these points do not determine a spline of degree %1", d end if;
    pieces := expand(subs(zip(`=`, unknowns, convert(LinearSolve(A, b), list)), pieces));
    pieces, breaks := op(rounded([pieces, breaks], [points, values, endpoints]));
    if breaks = [] then return eval(pieces[1], x = at) end if;
    eval(piecewise(seq(op([x < breaks[p], pieces[p]]), p = 1 .. nops(breaks)), pieces[-1]), x = at)
end proc:

## CurveFitting:-Spline(points, values, x, degree = 3, endpoints = natural)
## The piecewise polynomial through the data, which may also be pairs. Other endpoints are periodic, notaknot and a
## list of two slopes. An even degree has its knots halfway between the points, unless knots = data.
## > CurveFitting:-Spline([[0, 0], [1, 1], [2, 0]], 1/2)
## 11/16
Spline := proc() spline_through(columns(_passed)) end proc:

## spline(points, values, x, degree)
## The natural spline with knots at the points. The degree is a number, linear, quadratic, cubic or quartic.
## @unprotected
## > spline([0, 1, 2], [0, 1, 0], x, linear)
## piecewise(x < 1, x, -x + 2)
spline := proc(points, values, x, d := 3, $)
    local named := [':-linear' = 1, ':-quadratic' = 2, ':-cubic' = 3, ':-quartic' = 4];
    Spline(points, values, x, ':-degree' = subs(named, d), ':-knots' = ':-data')
end proc:

continued_fraction := proc(xs, ys, x::algebraic, $)
    local n := nops(commuting(xs)), rest := ys, terms := [], result, p, q;
    if n = 0 or nops({op(xs)}) < n then error "expected distinct points" end if;
    for p to n do
        terms := [op(terms), rest[1]];
        rest := map(y -> normal(y - rest[1]), rest[2 .. -1]);
        if {op(rest)} subset {0} then break end if;
        if member(0, rest) then error "an inverse difference is infinite; try the points in another order" end if;
        rest := [seq(normal((xs[p + q] - xs[p])/rest[q]), q = 1 .. nops(rest))]
    end do;
    result := terms[-1];
    for p from nops(terms) - 1 to 1 by -1 do result := terms[p] + (x - xs[p])/result end do;
    result
end proc:

## CurveFitting:-ThieleInterpolation(points, values, x)
## A rational function through the data, as a continued fraction.
## > normal(CurveFitting:-ThieleInterpolation([1, 2, 4], [1, 1/2, 1/4], x))
## 1/x
ThieleInterpolation := proc() continued_fraction(columns(_passed)) end proc:

# The parameters that minimise the weighted squares of `residual` over the rows, which hold values of the variables.
best_parameters := proc(residual, variables, rows, parameters, weights)
    local unknowns := [op(parameters)], residuals, A, b, W, solution;
    if unknowns = [] then error "the model has no parameters" end if;
    if not type(residual, polynom(anything, unknowns)) or degree(residual, {op(unknowns)}) <> 1 then
        error "the model must be linear in its parameters %1", unknowns
    end if;
    if not (weights = [] or nops(weights) = nops(rows)) then error "expected one weight for each point" end if;
    residuals := map(row -> eval(residual, zip(`=`, variables, exact(row))), rows);
    if hastype([rows, residual], float) then residuals := exact(evalf[2*Digits](residuals)) end if;
    A, b := LinearAlgebra:-GenerateMatrix(residuals, unknowns);
    commuting(convert(A, list));
    W := `if`(weights = [], A^%T, A^%T . LinearAlgebra:-DiagonalMatrix(exact(weights)));
    solution := LinearSolve(W . A, W . b);
    zip(`=`, unknowns, rounded(convert(solution, list), [rows, residual, weights]))
end proc:

other_names := (e, variables) -> indets(e, And(name, Not(constant))) minus {op(variables)}:

fitted_curve := proc(xs, ys, x::name, {curve::algebraic := FAIL, params::{list, set} := FAIL, weight := []}, $)
    local a, b, y, model := `if`(curve = FAIL, a + b*x, curve), unknowns;
    unknowns := `if`(params = FAIL, other_names(model, [x]), params);
    subs(best_parameters(model - y, [x, y], zip(`[]`, xs, ys), unknowns, convert(weight, list)), model)
end proc:

## CurveFitting:-LeastSquares(points, values, x, curve = a + b*x, params = {a, b}, weight = [...])
## The curve that is nearest to the data. It must be linear in its parameters.
## > CurveFitting:-LeastSquares([[0, 0], [1, 2], [2, 1]], x)
## x/2 + 1/2
LeastSquares := proc() fitted_curve(columns(_passed)) end proc:

## stats:-fit[leastsquare[[x, y], y = a*x + b, {a, b}]]([xs, ys])
## The equation with its parameters fitted to the data. By default the last variable is linear in the others.
## > stats:-fit[leastsquare[[x, y]]]([[0, 1, 2], [0, 2, 1]])
## y = x/2 + 1/2
fit := proc(data::listlist, $)
    local method := `if`(procname::indexed, op(procname), FAIL), xs, model, unknowns, c, n;
    if not (method::indexed and convert(op(0, method), string) = "leastsquare") then
        error "expected fit[leastsquare[variables, equation]](data)"
    end if;
    xs := op(1, method);
    if not xs::list(name) or nops(xs) <> nops(data) then error "expected one list of data for each of %1", xs end if;
    model := `if`(nops(method) > 1, op(2, method), xs[-1] = c[0] + add(c[n]*xs[n], n = 1 .. nops(xs) - 1));
    unknowns := `if`(nops(method) > 2, op(3, method), other_names(model, xs));
    subs(best_parameters(lhs(model) - rhs(model), xs, ListTools:-Transpose(data), unknowns, []), model)
end proc:

## stats:-statplots:-scatter2d(xs, ys)
## A plot of the data as points. The options are those of plot.
## @quaternions refuses
## > nops([plottools:-getdata(stats:-statplots:-scatter2d([1, 2], [3, 5]))])
## 1
scatter2d := proc(xs::list, ys::list) plots:-pointplot(zip(`[]`, columns(xs, ys)), _rest) end proc:

## Statistics:-Fit(model, X, Y, x, weights = [...])
## The model, linear in its parameters, fitted to the data in floats. With a list of variables, X has a column for each.
## > Statistics:-Fit(a*x, [1, 2], [2, 4], x)
## 2.*x
Fit := proc(model::algebraic, X, Y, x::{name, list(name)}, {weights := []}, $)
    local xs := `if`(x::list, x, [x]), rows, y;
    rows := `if`(X::Matrix, convert(X, listlist), map(row -> `if`(row::list, row, [row]), convert(X, list)));
    if nops(rows) <> numelems(Y) or nops(rows[1]) <> nops(xs) then error "the sizes of the data do not agree" end if;
    rows := evalf(zip((row, value) -> [op(row), value], rows, convert(Y, list)));
    subs(best_parameters(model - y, [op(xs), y], rows, other_names(model, xs), convert(weights, list)), model)
end proc:

## Statistics:-LinearFit([f, g, ...], X, Y, x)
## The combination of the functions that is nearest to the data. The rest is as for Fit.
## > Statistics:-LinearFit([x^2], [1, 2], [3, 12], x)
## 3.*x^2
LinearFit := proc(functions::list, X, Y, x)
    local c, n;
    Fit(add(c[n]*functions[n], n = 1 .. nops(functions)), X, Y, x, _rest)
end proc:

## Statistics:-PolynomialFit(degree, X, Y, x)
## The polynomial of that degree that is nearest to the data.
## > Statistics:-PolynomialFit(1, [0, 1], [1, 3], x)
## 2.*x + 1.
PolynomialFit := proc(d::nonnegint, X, Y, x::name) local n; LinearFit([seq(x^n, n = 0 .. d)], X, Y, x, _rest) end proc:
