# @quaternions computes

# A denominator above 2, or a modulus above 5/4, makes a value gain a bit or more with each degree.
check := proc(n, x)
    if not type(x, constant) then
        CheckSize("degree", n);
        CheckSize("bits in a polynomial", iquo(n^2, 4));
    elif n > 1000 and not hastype(x, float) and (type(x, fraction) and denom(x) > 2 or is(abs(x) > 5/4) = true) then
        CheckSize("bits in a number", n);
    end if
end proc:

# T(n, x) and U(n - 1, x), by doubling.
chebyshev := proc(n, x)
    local t, u;
    if n = 0 then return 1, 0 end if;
    t, u := chebyshev(iquo(n, 2), x);
    t, u := expand(2*t^2 - 1), expand(2*t*u);
    if type(n, odd) then expand(x*t + (x^2 - 1)*u), expand(x*u + t) else t, u end if
end proc:

# p[n] from p[0] = 1, p[1] = first and p[m] = step(m, p[m - 1], p[m - 2]).
recur := proc(n::nonnegint, x, first, step)
    local m, older := 1, newer := first;
    if n = 0 then return 1 end if;
    check(n, x);
    for m from 2 to n do
        older, newer := newer, expand(step(m, newer, older));
    end do;
    newer
end proc:

of_kind := proc(kind, n, x)
    local wanted := Digits, value;
    if n < 100 then return recur(n, x, kind*x, (m, p, q) -> 2*x*p - q) end if;
    check(n, x);
    if not hastype(x, float) then return chebyshev(n + kind - 1, x)[kind] end if;
    # Each doubling can multiply the error by 4.
    Digits := wanted + 2*length(n);
    value := chebyshev(n + kind - 1, x)[kind];
    evalf(value, wanted)
end proc:

## orthopoly:-T(n, x)
## The Chebyshev polynomial of the first kind.
## > orthopoly:-T(3, x)
## 4*x^3 - 3*x
T := (n::nonnegint, x::algebraic) -> of_kind(1, n, x):

## orthopoly:-U(n, x)
## The Chebyshev polynomial of the second kind.
## > orthopoly:-U(2, x)
## 4*x^2 - 1
U := (n::nonnegint, x::algebraic) -> of_kind(2, n, x):

## orthopoly:-H(n, x)
## The Hermite polynomial.
## > orthopoly:-H(3, x)
## 8*x^3 - 12*x
H := proc(n::nonnegint, x::algebraic)
    if x = 0 and type(n, odd) then return 0 end if;
    if not hastype(x, float) then CheckSize("bits in a number", n) end if;
    recur(n, x, 2*x, (m, p, q) -> 2*x*p - 2*(m - 1)*q)
end proc:

## orthopoly:-G(n, a, x)
## The Gegenbauer polynomial.
## > orthopoly:-G(2, 1, x)
## 4*x^2 - 1
G := (n::nonnegint, a::algebraic, x::algebraic) ->
    recur(n, x, 2*a*x, (m, p, q) -> (2*(m + a - 1)*x*p - (m + 2*a - 2)*q)/m):

## orthopoly:-L(n, a, x)
## The Laguerre polynomial; a may be left out, and is then 0.
## > orthopoly:-L(2, x)
## x^2/2 - 2*x + 1
L := proc(n::nonnegint, a::algebraic, x::algebraic, $)
    if nargs = 2 then return L(n, 0, a) end if;
    recur(n, x, 1 + a - x, (m, p, q) -> ((2*m + a - 1 - x)*p - (m + a - 1)*q)/m)
end proc:

## orthopoly:-P(n, a, b, x)
## P(n, x) is the Legendre polynomial, and P(n, a, b, x) the Jacobi polynomial.
## > orthopoly:-P(2, x), orthopoly:-P(1, 1, 0, x)
## 3*x^2/2 - 1/2, 3*x/2 + 1/2
P := proc(n::nonnegint, a::algebraic, b::algebraic, x::algebraic, $)
    local m, r;
    if nargs = 2 then return G(n, 1/2, a) end if;
    check(n, x);
    expand(add(
        mul((a + m + r)/r, r = 1 .. n - m)*mul((n + a + b + r)/r, r = 1 .. m)*((x - 1)/2)^m,
        m = 0 .. n))
end proc:
