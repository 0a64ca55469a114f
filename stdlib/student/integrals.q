# The student package: rewriting inert integrals by hand.
# @quaternions computes

integral := 'specfunc({Int, int})':

# e with each outermost call of a kind replaced by what `change` makes of it.
outermost := proc(e, kind, change)
    if type(e, kind) then change(e)
    elif hastype(e, kind) then map(outermost, e, kind, change)
    else e
    end if
end proc:

require := proc(e, kind, what)
    if not hastype(e, kind) then error "expected %1, but received %2", what, e end if
end proc:

variable := place -> `if`(place::`=`, lhs(place), place):

# The value of f at one end of a range, approached from inside.
at_end := proc(f, x, here, other)
    if has(here, infinity) then return limit(f, x = here) end if;
    try eval(f, x = here)
    catch: limit(f, x = here, `if`(is(other < here) = true, ':-left', ':-right'))
    end try
end proc:

at_ends := (f, x, span) -> at_end(f, x, lhs(span), rhs(span)) .. at_end(f, x, rhs(span), lhs(span)):

# One point from each part of the range on which the slope is continuous and not zero.
probes := proc(slope, x, span)
    local cuts := sort([op(span), op(discont(ln(slope), x = span))], key = evalf), n;
    [seq(inner_point(cuts[n], cuts[n + 1]), n = 1 .. nops(cuts) - 1)]
end proc:

inner_point := proc(a, b)
    if a = -infinity then `if`(b = infinity, 1, b - 1) elif b = infinity then a + 1 else (a + b)/2 end if
end proc:

# Whether u = forward(x) is real, continuous and monotonic on the range, and x = back(u) undoes it there.
# Parameters make the answer FAIL, unless the change is linear.
is_invertible := proc(forward, back, x, u, span)
    local slope := diff(forward, x), exact := convert([forward, back, span], rational), xs, slopes;
    if not has(slope, x) then return true end if;
    if indets([forward, span], And(name, Not(constant))) <> {x} then return FAIL end if;
    if hastype([forward, back, span], float) then return is_invertible(exact[1], exact[2], x, u, exact[3]) end if;
    if discont(forward, x = span) <> {} then return false end if;
    xs := probes(slope, x, span);
    Digits := 30;
    try
        slopes := map(p -> evalf(eval(slope, x = p)), xs);
        type([op(slopes), op(map(p -> evalf(eval(forward, x = p)), xs))], list(numeric))
            and nops(map(signum, {op(slopes)})) = 1
            and andmap(p -> evalf(abs(eval(back, u = eval(forward, x = p)) - p)) <= evalf(1e-20*(1 + abs(p))), xs)
    catch "numeric exception": false
    end try
end proc:

# The principal solutions, those written without a minus sign first.
branches := proc(relation, x)
    local found;
    if lhs(relation) = x and not has(rhs(relation), x) then return [rhs(relation)] end if;
    if rhs(relation) = x and not has(lhs(relation), x) then return [lhs(relation)] end if;
    found := remove(has, [solve(relation, x)], x);
    if found = [] then error "cannot solve %1 for %2", relation, x end if;
    map(op, [selectremove(s -> not (s::`*` and type(op(1, s), negative)), found)])
end proc:

substituted := proc(relation, call, wanted)
    local f := op(1, call), place := op(2, call), x := variable(place), u := wanted, side, g, back, forward, pairs;
    if not has(relation, x) then
        return op(0, call)(outermost(f, integral, c -> substituted(relation, c, u)), place)
    end if;
    if u = FAIL then
        u := indets(relation, And(name, Not(constant))) minus indets(call, name);
        if nops(u) <> 1 then error "name the new variable as the third argument" end if;
        u := op(u)
    end if;
    if not has(relation, u) or depends(call, u) then
        error "%1 must be a new variable that %2 contains", u, relation
    end if;
    if u in {op(relation)} then
        # With f = g(u)*du/dx, no inverse is needed.
        side := `if`(lhs(relation) = u, rhs(relation), lhs(relation));
        g := powsubs(side = u, normal(f/diff(side, x)));
        if not has(g, x) and not has(side, u) and place::name then return Int(g, u) end if;
        if not has(g, x) and not has(side, u) and is_continuous(side, x, rhs(place)) then
            return Int(g, u = at_ends(side, x, rhs(place)))
        end if
    end if;
    if place::name then
        back := branches(relation, x)[1];
        return Int(eval(f, x = back)*diff(back, u), u)
    end if;
    pairs := [seq(seq([forward, back], back = branches(relation, x)), forward = branches(relation, u))];
    pairs := map(pair -> [op(pair), is_invertible(op(pair), x, u, rhs(place))], pairs);
    pairs := remove(pair -> pair[3] = false, pairs);
    if pairs = [] then error "%1 is not one-to-one on %2; split the integral", relation, place end if;
    forward, back := op(1 .. 2, pairs[1]);
    if pairs[1][3] = FAIL then WARNING("%1 is taken to be one-to-one on %2", u = forward, place) end if;
    Int(eval(f, x = back)*diff(back, u), u = at_ends(forward, x, rhs(place)))
end proc:

is_continuous := proc(f, x, span)
    local breaks := discont(f, x), inside := p -> is((p - lhs(span))*(p - rhs(span)) >= 0) <> true;
    not ormap(inside, breaks)
end proc:

## student:-changevar(relation, e, u)
## The integrals in e, in the new variable u that the relation ties to the old one. Limits are changed too.
## > student:-changevar(u = x^2, Int(2*x*cos(x^2), x = 1 .. 3), u)
## Int(cos(u), u = 1 .. 9)
changevar := proc(relation::`=`, e, u::name := FAIL, $)
    require(e, integral, "an integral");
    outermost(e, integral, call -> substituted(relation, call, u))
end proc:

by_parts := proc(call, u)
    local place := op(2, call), x := variable(place), v, rest, ends;
    v := int(normal(op(1, call)/u), x);
    rest := Int(diff(u, x)*v, place);
    if place::name then return u*v - rest end if;
    ends := at_ends(u*v, x, rhs(place));
    rhs(ends) - lhs(ends) - rest
end proc:

## student:-intparts(e, u)
## The integrals in e, integrated by parts. u is the factor to differentiate.
## > student:-intparts(Int(x*exp(x), x), x)
## x*exp(x) - Int(exp(x), x)
intparts := proc(e, u::algebraic, $)
    require(e, integral, "an integral");
    outermost(e, integral, call -> by_parts(call, u))
end proc:

bodies := proc(e, kind)
    local found := map2(op, 1, indets(e, kind));
    found := remove(type, found, kind);
    `if`(nops(found) = 1, op(found), found)
end proc:

## student:-integrand(e)
## What the integral in e integrates, or the set of these if there are several.
## @also Student:-Calculus1:-Integrand
## @quaternions carries
## > student:-integrand(2*Int(x^3, x))
## x^3
integrand := proc(e, $) require(e, integral, "an integral"); bodies(e, integral) end proc:

## student:-summand(e)
## What the sum in e adds up, or the set of these if there are several.
## @also Student:-Calculus1:-Summand
## @quaternions carries
## > student:-summand(Sum(1/n, n = 1 .. 9))
## 1/n
summand := proc(e, $) require(e, 'specfunc({Sum, sum})', "a sum"); bodies(e, 'specfunc({Sum, sum})') end proc:

## student:-powsubs(old = new, e)
## Like subs, but it also finds the old expression in powers, products and sums.
## > student:-powsubs(x^2 = u, sin(x^4) + x^2)
## sin(u^2) + u
powsubs := proc(rule::`=`, e, $)
    local result := subs(rule, e), hides := part -> part::{`+`, `*`, `^`} and has(part, indets(lhs(rule), name));
    if lhs(rule)::{`+`, `*`, anything^posint} and hastype(result, satisfies(hides)) then
        algsubs(rule, result)
    else result
    end if
end proc:

## student:-Doubleint(f, x = a .. b, y = c .. d)
## An inert double integral, with the first variable innermost.
## @quaternions carries
## > value(student:-Doubleint(1, x = 0 .. y, y = 0 .. 2))
## 2
Doubleint := proc(f, x::{name, name = range}, y::{name, name = range}, $) Int(Int(f, x), y) end proc:

## student:-Tripleint(f, x = a .. b, y = c .. d, z = e .. f)
## An inert triple integral, with the first variable innermost.
## @quaternions carries
## > value(student:-Tripleint(z, x = 0 .. 1, y = 0 .. 1, z = 0 .. 2))
## 2
Tripleint := proc(f, x, y, z::{name, name = range}, $) Int(Doubleint(f, x, y), z) end proc:
