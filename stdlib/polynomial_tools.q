# @quaternions computes

## PolynomialTools:-Translate(p, x, a)
## p with x + a in place of x, by powers of x.
## > PolynomialTools:-Translate(x^2, x, 1)
## x^2 + 2*x + 1
Translate := proc(p::algebraic, x::name, a::algebraic, $)
    collect(expand(subs(x = x + a, p)), x)
end proc:

## PolynomialTools:-Reverse(p, x)
## The polynomial with the coefficients of p in the opposite order.
## > PolynomialTools:-Reverse(x^2 + 2*x + 3, x)
## 3*x^2 + 2*x + 1
Reverse := proc(p::algebraic, x::name, $)
    PolynomialTools:-FromCoefficientList(PolynomialTools:-CoefficientList(p, x), x, ':-termorder' = ':-reverse')
end proc:

## PolynomialTools:-IsSelfReciprocal(p, x)
## Whether the coefficients read the same in both directions.
## > PolynomialTools:-IsSelfReciprocal(x^2 + 3*x + 1, x)
## true
IsSelfReciprocal := proc(p::algebraic, x::name, $)
    evalb(normal(p - Reverse(p, x)) = 0)
end proc:

## PolynomialTools:-SquareFreePart(p, x)
## The product of the distinct irreducible factors that hold x.
## @quaternions refuses
## > PolynomialTools:-SquareFreePart((x - 1)^3*(x + 1), x)
## x^2 - 1
SquareFreePart := proc(p::algebraic, x::name, $)
    local pair;
    if expand(p) = 0 then 0 else expand(mul(pair[1], pair in sqrfree(p, x)[2])) end if
end proc:

## PolynomialTools:-Homogenize(p, h, names)
## p with each term raised to the total degree by a power of h. The names are all those of p, unless given.
## > PolynomialTools:-Homogenize(x^2 + y + 1, z)
## x^2 + y*z + z^2
Homogenize := proc(p::algebraic, h::name, names::{list, set} := indets(p, name), $)
    local x, flat := expand(p);
    if flat = 0 then return 0 end if;
    expand(h^degree(flat, {op(names)})*subs({seq(x = x/h, x in names)}, flat))
end proc:
