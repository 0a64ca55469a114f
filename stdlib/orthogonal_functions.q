# @quaternions computes

## HermiteH(n, x)
## The Hermite polynomial of degree n.
## > HermiteH(2, x)
## 4*x^2 - 2
HermiteH := proc(n::nonnegint, x::algebraic, $) orthopoly:-H(n, x) end proc:

## ChebyshevT(n, x)
## The Chebyshev polynomial of the first kind, of degree n.
## > ChebyshevT(2, x)
## 2*x^2 - 1
ChebyshevT := proc(n::nonnegint, x::algebraic, $) orthopoly:-T(n, x) end proc:

## ChebyshevU(n, x)
## The Chebyshev polynomial of the second kind, of degree n.
## > ChebyshevU(3, x)
## 8*x^3 - 4*x
ChebyshevU := proc(n::nonnegint, x::algebraic, $) orthopoly:-U(n, x) end proc:

## LegendreP(n, x)
## The Legendre polynomial of degree n.
## > LegendreP(2, 3)
## 13
LegendreP := proc(n::nonnegint, x::algebraic, $) orthopoly:-P(n, x) end proc:

## LaguerreL(n, a, x)
## The Laguerre polynomial of degree n; a may be left out, and is then 0.
## > LaguerreL(2, 2)
## -1
LaguerreL := proc(n::nonnegint, a::algebraic, x::algebraic, $) orthopoly:-L(args) end proc:
