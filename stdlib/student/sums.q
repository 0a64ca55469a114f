# @quaternions computes

panels := proc(place, n)
    if not type(place, name = range) then error "expected x = a .. b, but received %1", place end if;
    if type(n, numeric) and not type(n, posint) then
        error "expected a positive number of panels, but received %1", n
    end if;
    lhs(place), lhs(rhs(place)), (rhs(rhs(place)) - lhs(rhs(place)))/n
end proc:

# The inert sum of f at a + (m + offset)*h, for m from first to last. No program can assign to this m.
m := 'm':
samples := proc(f, x, a, h, offset, first, last)
    local inner, counter := `if`(has(f, m), inner, m);
    Sum(eval(f, x = a + (counter + offset)*h), counter = first .. last)
end proc:

rectangles := proc(f, place, n, offset, first)
    local x, a, h;
    x, a, h := panels(place, n);
    h*samples(f, x, a, h, offset, first, first + n - 1)
end proc:

boxes := proc(f, place, n, offset)
    local x, a, h, box, shade, rest, p;
    x, a, h := panels(place, n);
    shade, rest := selectremove(option_ -> option_::`=` and lhs(option_) = ':-shading', [_rest]);
    shade := ':-color' = `if`(shade = [], "LightGreen", rhs(op(shade)));
    box := p -> plottools:-rectangle(evalf([a + p*h, 0]), evalf([a + (p + 1)*h, eval(f, x = a + (p + offset)*h)]),
        shade);
    plots:-display([seq(box(p), p = 0 .. n - 1), plot(f, place, op(rest))])
end proc:

## student:-leftsum(f, x = a .. b, n)
## The inert sum of n rectangles, or of 4, that meet f at their left ends.
## > value(student:-leftsum(x, x = 0 .. 4))
## 6
leftsum := proc(f::algebraic, place, n::algebraic := 4, $) rectangles(f, place, n, 0, 0) end proc:

## student:-rightsum(f, x = a .. b, n)
## The inert sum of n rectangles, or of 4, that meet f at their right ends.
## > value(student:-rightsum(x, x = 0 .. 4))
## 10
rightsum := proc(f::algebraic, place, n::algebraic := 4, $) rectangles(f, place, n, 0, 1) end proc:

## student:-middlesum(f, x = a .. b, n)
## The inert sum of n rectangles, or of 4, that meet f at their midpoints.
## > value(student:-middlesum(x^2, x = 0 .. 4, 2))
## 20
middlesum := proc(f::algebraic, place, n::algebraic := 4, $) rectangles(f, place, n, 1/2, 0) end proc:

## student:-trapezoid(f, x = a .. b, n)
## The trapezoidal rule on n panels, or on 4, as an inert sum.
## > value(student:-trapezoid(x^2, x = 0 .. 4))
## 22
trapezoid := proc(f::algebraic, place, n::algebraic := 4, $)
    local x, a, h;
    x, a, h := panels(place, n);
    h/2*(eval(f, x = a) + 2*samples(f, x, a, h, 0, 1, n - 1) + eval(f, x = rhs(rhs(place))))
end proc:

## student:-simpson(f, x = a .. b, n)
## Simpson's rule on an even number n of panels, or on 4, as inert sums.
## > value(student:-simpson(x^3, x = 0 .. 4))
## 64
simpson := proc(f::algebraic, place, n::algebraic := 4, $)
    local x, a, h;
    x, a, h := panels(place, n);
    if type(n, odd) then error "expected an even number of panels, but received %1", n end if;
    h/3*(eval(f, x = a) + eval(f, x = rhs(rhs(place)))
        + 4*samples(f, x, a, 2*h, -1/2, 1, n/2) + 2*samples(f, x, a, 2*h, 0, 1, n/2 - 1))
end proc:

## student:-leftbox(f, x = a .. b, n, shading = colour)
## A plot of f over the rectangles of leftsum. Other options are those of plot.
## @quaternions refuses
## > nops([plottools:-getdata(student:-leftbox(x, x = 0 .. 1, 3))])
## 4
leftbox := proc(f::algebraic, place, n::posint := 4) boxes(f, place, n, 0, _rest) end proc:

## student:-rightbox(f, x = a .. b, n, shading = colour)
## A plot of f over the rectangles of rightsum. Other options are those of plot.
## @quaternions refuses
## > nops([plottools:-getdata(student:-rightbox(x, x = 0 .. 1, 3))])
## 4
rightbox := proc(f::algebraic, place, n::posint := 4) boxes(f, place, n, 1, _rest) end proc:

## student:-middlebox(f, x = a .. b, n, shading = colour)
## A plot of f over the rectangles of middlesum. Other options are those of plot.
## @quaternions refuses
## > nops([plottools:-getdata(student:-middlebox(x, x = 0 .. 1, 3))])
## 4
middlebox := proc(f::algebraic, place, n::posint := 4) boxes(f, place, n, 1/2, _rest) end proc:
