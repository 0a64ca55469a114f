# Vector calculus in Cartesian coordinates. A field is an ordinary Vector, whose coordinates are remembered here.
# @quaternions computes

declared := table():
systems := {}:
current := FAIL:

cartesian_names := proc(system)
    if system::list(name) then system
    elif system::indexed and op(0, system) = ':-cartesian' then [op(system)]
    else error "only coordinates of the form cartesian[x, y, ...] are implemented, but received %1", system
    end if
end proc:

given_or_current := proc(system)
    if system <> FAIL then cartesian_names(system)
    elif current <> FAIL then current
    else error "name the coordinates, or call SetCoordinates(cartesian[x, y, ...])"
    end if
end proc:

field := proc(entries, xs)
    local F := Vector(entries);
    if nops(entries) <> nops(xs) then error "expected one component for each of %1", xs end if;
    declared[F], systems := xs, systems union {xs};
    F
end proc:

# A field that came from arithmetic has the only coordinates of its dimension that are in use.
coordinates_of := proc(F::Vector)
    local candidates := select(xs -> nops(xs) = numelems(F), systems);
    if assigned(declared[F]) then declared[F]
    elif nops(candidates) = 1 then op(candidates)
    else error "the coordinates of %1 are not known; give them with VectorField", F
    end if
end proc:

items := v -> convert(v, list):
dot := (u, v) -> add(zip(`*`, items(u), items(v))):
size_of := v -> real_signs(sqrt(simplify(dot(v, v)))):
# Parameters are real.
real_signs := e -> subsindets(e, 'specfunc(csgn)', c -> abs(op(c))/op(c)):
unit := v -> map(simplify, v/size_of(v)):
cross := (u, v) -> LinearAlgebra:-CrossProduct(in_space(u), in_space(v)):
in_space := v -> Vector(`if`(numelems(v) = 2, [op(items(v)), 0], items(v))):
on := (e, xs, r) -> eval(e, zip(`=`, xs, items(r))):

parameter_of := proc(r, t)
    local names := indets(items(r), And(name, Not(constant)));
    if t <> FAIL then t elif nops(names) = 1 then op(names) else error "name the parameter of the curve" end if
end proc:

# The pieces [position, t = a .. b] of a Path, Line, LineSegments or Circle.
pieces_of := proc(path::function)
    local kind := convert(op(0, path), string), p := [op(path)], t, n;
    if kind = "Path" and p::[Vector, name = range] then [p]
    elif kind in {"Line", "LineSegments"} and p::list(Vector) then
        [seq([p[n] + t*(p[n + 1] - p[n]), t = 0 .. 1], n = 1 .. nops(p) - 1)]
    elif kind = "Circle" and p::[Vector, algebraic] then [[p[1] + p[2]*<cos(t), sin(t)>, t = 0 .. 2*Pi]]
    else error "expected Path(r, t = a .. b), Line(p, q), LineSegments(p, q, ...) or Circle(p, r), but received %1",
        path
    end if
end proc:

# The integral of density(position, velocity).
along := proc(density, path, inert)
    local piece;
    add(`if`(inert, Int, int)(real_signs(simplify(density(piece[1], diff(piece[1], lhs(piece[2]))))), piece[2]),
        piece = pieces_of(path))
end proc:

# The integral of density(position, normal), where the normal's length is the element of area.
across := proc(density, surface::function, inert)
    local kind := convert(op(0, surface), string), p := [op(surface)], s, t, f, integral := `if`(inert, Int, int);
    if kind = "Sphere" and p::[Vector, algebraic] then
        p := [p[1] + p[2]*<sqrt(1 - s^2)*cos(t), sqrt(1 - s^2)*sin(t), -s>, s = -1 .. 1, t = 0 .. 2*Pi]
    elif not (kind = "Surface" and p::[Vector, name = range, name = range]) then
        error "expected Surface(r, s = a .. b, t = c .. d) or Sphere(p, r), but received %1", surface
    end if;
    f := real_signs(simplify(density(p[1], cross(diff(p[1], lhs(p[2])), diff(p[1], lhs(p[3]))))));
    if has(rhs(p[2]), lhs(p[3])) then integral(integral(f, p[2]), p[3]) else integral(integral(f, p[3]), p[2]) end if
end proc:

## VectorCalculus:-Jacobian(functions, [x, y, ...], determinant)
## The Matrix with the gradient of one function in each row, and on request also its determinant.
## The variables may be given as [x, y] = [a, b], for the value at a point.
## @also Student:-VectorCalculus:-Jacobian
## > VectorCalculus:-Jacobian([x*y, x + y], [x, y], determinant)
## Matrix([[y, x], [1, 1]]), -x + y
Jacobian := proc(functions::{list, Vector}, variables::{list(name), list(name) = list}, {determinant := false}, $)
    local fs := convert(functions, list), xs := names_in(variables), result;
    result := Matrix(nops(fs), nops(xs), (r, c) -> diff(fs[r], xs[c]));
    if variables::`=` then
        if nops(xs) <> nops(rhs(variables)) then error "expected one value for each of %1", xs end if;
        result := map(eval, result, zip(`=`, xs, rhs(variables)))
    end if;
    if determinant then result, Determinant(result) else result end if
end proc:

## VectorCalculus:-Hessian(f, [x, y, ...], determinant)
## The Matrix of second derivatives. The further arguments are as for Jacobian.
## @also Student:-VectorCalculus:-Hessian
## > VectorCalculus:-Hessian(x^2*y, [x, y] = [1, 3])
## Matrix([[6, 2], [2, 0]])
Hessian := proc(f, variables)
    Jacobian(Gradient(f, names_in(variables)), variables, _rest)
end proc:

names_in := variables -> `if`(variables::`=`, lhs(variables), variables):

## VectorCalculus:-SetCoordinates(cartesian[x, y, ...])
## Names the coordinates that the other commands use by default.
## @also Student:-VectorCalculus:-SetCoordinates
## @quaternions carries
## > VectorCalculus:-SetCoordinates(cartesian[x, y])
## cartesian[x, y]
SetCoordinates := proc(system, $)
    current := cartesian_names(system);
    systems := systems union {current};
    system
end proc:

## VectorCalculus:-VectorField(v, cartesian[x, y, ...])
## The Vector v as a field in these coordinates.
## @also Student:-VectorCalculus:-VectorField
## @quaternions carries
## > VectorCalculus:-VectorField(<y, x>, cartesian[x, y])
## Vector([y, x])
VectorField := proc(v::{list, Vector}, system := FAIL, $) field(items(v), given_or_current(system)) end proc:

## VectorCalculus:-evalVF(F, p)
## The value of a field at a point.
## @also Student:-VectorCalculus:-evalVF
## > VectorCalculus:-evalVF(VectorCalculus:-Gradient(x*y, [x, y]), <1, 2>)
## Vector([2, 1])
evalVF := proc(F::Vector, p::Vector, $) on(F, coordinates_of(F), p) end proc:

## VectorCalculus:-Gradient(f, [x, y, ...])
## The field of partial derivatives.
## @also Student:-VectorCalculus:-Gradient VectorCalculus:-Del VectorCalculus:-Nabla Student:-VectorCalculus:-Del Student:-VectorCalculus:-Nabla
## > VectorCalculus:-Gradient(x*y^2, [x, y])
## Vector([y^2, 2*x*y])
Gradient := proc(f::algebraic, system := FAIL, $)
    local xs := given_or_current(system);
    field(map(x -> diff(f, x), xs), xs)
end proc:

## VectorCalculus:-Divergence(F)
## The divergence of a field.
## @also Student:-VectorCalculus:-Divergence
## > VectorCalculus:-Divergence(VectorCalculus:-VectorField(<x^2, y>, [x, y]))
## 2*x + 1
Divergence := proc(F::Vector, $) add(zip(diff, items(F), coordinates_of(F))) end proc:

## VectorCalculus:-Curl(F)
## The curl of a field in space.
## @also Student:-VectorCalculus:-Curl
## > VectorCalculus:-Curl(VectorCalculus:-VectorField(<-y, x, 0>, [x, y, z]))
## Vector([0, 0, 2])
Curl := proc(F::Vector, $)
    local xs := coordinates_of(F), p;
    if nops(xs) <> 3 then error "expected a field with three components" end if;
    field([seq(diff(F[p[2]], xs[p[1]]) - diff(F[p[1]], xs[p[2]]), p = [[2, 3], [3, 1], [1, 2]])], xs)
end proc:

## VectorCalculus:-Laplacian(f, [x, y, ...])
## The sum of the second derivatives of an expression, or of each component of a field.
## @also Student:-VectorCalculus:-Laplacian
## > VectorCalculus:-Laplacian(x^2*y, [x, y])
## 2*y
Laplacian := proc(f::{algebraic, Vector}, system := FAIL, $)
    if f::Vector then field(map(Laplacian, items(f), coordinates_of(f)), coordinates_of(f))
    else Divergence(Gradient(f, system))
    end if
end proc:

## VectorCalculus:-DirectionalDiff(f, v, [x, y, ...])
## The derivative of f along the unit Vector in the direction of v.
## @also Student:-VectorCalculus:-DirectionalDiff
## > VectorCalculus:-DirectionalDiff(x*y, <3, 4>, [x, y])
## 4*x/5 + 3*y/5
DirectionalDiff := proc(f::algebraic, v::Vector, system := FAIL, $) DotProduct(Gradient(f, system), unit(v)) end proc:

## VectorCalculus:-DotProduct(u, v)
## The sum of the products of the components, without conjugation.
## @also Student:-VectorCalculus:-DotProduct Student:-MultivariateCalculus:-DotProduct
## > VectorCalculus:-DotProduct(<a, 1>, <b, 2>)
## a*b + 2
DotProduct := proc(u::Vector, v::Vector, $)
    if numelems(u) <> numelems(v) then error "the Vectors differ in dimension" end if;
    dot(u, v)
end proc:

## VectorCalculus:-CrossProduct(u, v)
## The cross product, also written u &x v.
## @also Student:-VectorCalculus:-CrossProduct VectorCalculus:-`&x` Student:-VectorCalculus:-`&x` Student:-MultivariateCalculus:-CrossProduct
## @quaternions refuses
## > VectorCalculus:-CrossProduct(<1, 0, 0>, <0, 1, 0>)
## Vector([0, 0, 1])
CrossProduct := proc(u::Vector, v::Vector, $) LinearAlgebra:-CrossProduct(u, v) end proc:

## VectorCalculus:-Norm(v, p)
## The norm of a Vector, by default the Euclidean one. Names are real.
## @also Student:-VectorCalculus:-Norm Student:-MultivariateCalculus:-Norm
## > VectorCalculus:-Norm(<3, 4>)
## 5
Norm := proc(v::Vector, p := 2, $) Student:-LinearAlgebra:-Norm(v, p) end proc:

## VectorCalculus:-Normalize(v, p)
## v divided by its norm.
## @also Student:-VectorCalculus:-Normalize Student:-MultivariateCalculus:-Normalize
## > VectorCalculus:-Normalize(<3, 4>)
## Vector([3/5, 4/5])
Normalize := proc(v::Vector, p := 2, $) Student:-LinearAlgebra:-Normalize(v, p) end proc:

## VectorCalculus:-ScalarPotential(F)
## An expression whose gradient is F, or nothing if there is none.
## @also Student:-VectorCalculus:-ScalarPotential
## > VectorCalculus:-ScalarPotential(VectorCalculus:-VectorField(<y, x>, [x, y]))
## x*y
ScalarPotential := proc(F::Vector, $)
    local xs := coordinates_of(F), f := 0, rest, n;
    for n to nops(xs) do
        rest := simplify(F[n] - diff(f, xs[n]));
        if ormap(x -> simplify(diff(rest, x)) <> 0, xs[1 .. n - 1]) then return end if;
        f := f + int(rest, xs[n])
    end do;
    f
end proc:

## VectorCalculus:-VectorPotential(F)
## A field whose curl is F, or nothing if there is none.
## @also Student:-VectorCalculus:-VectorPotential
## > VectorCalculus:-VectorPotential(VectorCalculus:-VectorField(<1, 0, 0>, [x, y, z]))
## Vector([0, -z, 0])
VectorPotential := proc(F::Vector, $)
    local xs := coordinates_of(F), a, b;
    if nops(xs) <> 3 then error "expected a field with three components" end if;
    if simplify(Divergence(F)) <> 0 then return end if;
    a, b := int(F[2], xs[3]), -int(F[1], xs[3]);
    field([a - int(simplify(F[3] - diff(b, xs[1]) + diff(a, xs[2])), xs[2]), b, 0], xs)
end proc:

## VectorCalculus:-TangentVector(r, t, normalized)
## The velocity of a curve, or on request its direction.
## @also Student:-VectorCalculus:-TangentVector
## > VectorCalculus:-TangentVector(<t, t^2>, t)
## Vector([1, 2*t])
TangentVector := proc(r::Vector, t::name := FAIL, {normalized := false}, $)
    local v := diff(r, parameter_of(r, t));
    `if`(normalized, unit(v), v)
end proc:

## VectorCalculus:-TNBFrame(r, t)
## The unit tangent, normal and, in space, binormal of a curve.
## @also Student:-VectorCalculus:-TNBFrame
## @quaternions refuses
## > VectorCalculus:-TNBFrame(<cos(t), sin(t), 0>, t)[3]
## Vector([0, 0, 1])
TNBFrame := proc(r::Vector, t::name := FAIL, $)
    local T := TangentVector(r, parameter_of(r, t), ':-normalized'), N := unit(diff(T, parameter_of(r, t)));
    T, N, `if`(numelems(r) = 3, map(simplify, cross(T, N)), NULL)
end proc:

## VectorCalculus:-Curvature(r, t)
## The curvature of a curve.
## @also Student:-VectorCalculus:-Curvature
## @quaternions refuses
## > VectorCalculus:-Curvature(<2*cos(t), 2*sin(t)>, t)
## 1/2
Curvature := proc(r::Vector, t::name := FAIL, $)
    local s := parameter_of(r, t), v := diff(r, s);
    simplify(size_of(cross(v, diff(v, s)))/size_of(v)^3)
end proc:

## VectorCalculus:-RadiusOfCurvature(r, t)
## The reciprocal of the curvature.
## @also Student:-VectorCalculus:-RadiusOfCurvature
## @quaternions refuses
## > VectorCalculus:-RadiusOfCurvature(<2*cos(t), 2*sin(t)>, t)
## 2
RadiusOfCurvature := proc() 1/Curvature(_passed) end proc:

## VectorCalculus:-Torsion(r, t)
## The torsion of a curve.
## @also Student:-VectorCalculus:-Torsion
## @quaternions refuses
## > VectorCalculus:-Torsion(<cos(t), sin(t), t>, t)
## 1/2
Torsion := proc(r::Vector, t::name := FAIL, $)
    local s := parameter_of(r, t), b := cross(diff(r, s), diff(r, s, s));
    simplify(dot(b, in_space(diff(r, s, s, s)))/dot(b, b))
end proc:

## VectorCalculus:-ArcLength(r, t = a .. b, inert)
## The length of a curve.
## @also Student:-VectorCalculus:-ArcLength
## @quaternions refuses
## > VectorCalculus:-ArcLength(<3*t, 4*t>, t = 0 .. 1)
## 5
ArcLength := proc(r::Vector, span::(name = range), {inert := false}, $)
    along((p, v) -> size_of(v), ':-Path'(r, span), inert)
end proc:

## VectorCalculus:-PathInt(f, [x, y] = path, inert)
## The integral of f by arc length. The paths are those of LineInt.
## @also Student:-VectorCalculus:-PathInt
## > VectorCalculus:-PathInt(x, [x, y] = Line(<0, 0>, <3, 4>))
## 15/2
PathInt := proc(f::algebraic, place::(list(name) = function), {inert := false}, $)
    along((p, v) -> on(f, lhs(place), p)*size_of(v), rhs(place), inert)
end proc:

## VectorCalculus:-LineInt(F, path, inert)
## The work of a field along Path(r, t = a .. b), Line(p, q), LineSegments(p, q, ...) or Circle(p, r).
## @also Student:-VectorCalculus:-LineInt
## > VectorCalculus:-LineInt(VectorCalculus:-VectorField(<y, x>, [x, y]), Line(<0, 0>, <2, 3>))
## 6
LineInt := proc(F::Vector, path, {inert := false}, $)
    along((p, v) -> DotProduct(evalVF(F, p), v), path, inert)
end proc:

## VectorCalculus:-SurfaceInt(f, [x, y, z] = surface, inert)
## The integral of f over Surface(r, s = a .. b, t = c .. d) or Sphere(p, r).
## @also Student:-VectorCalculus:-SurfaceInt
## > VectorCalculus:-SurfaceInt(1, [x, y, z] = Surface(<s, t, 0>, s = 0 .. 1, t = 0 .. s))
## 1/2
SurfaceInt := proc(f::algebraic, place::(list(name) = function), {inert := false}, $)
    across((p, n) -> on(f, lhs(place), p)*size_of(n), rhs(place), inert)
end proc:

## VectorCalculus:-Flux(F, surface, inert)
## The flux of a field through a surface of SurfaceInt or, in the plane, to the right of a path of LineInt.
## @also Student:-VectorCalculus:-Flux
## > VectorCalculus:-Flux(VectorCalculus:-VectorField(<x, y>, [x, y]), Line(<1, 0>, <1, 2>))
## 2
Flux := proc(F::Vector, boundary, {inert := false}, $)
    if numelems(F) = 2 then along((p, v) -> dot(evalVF(F, p), [v[2], -v[1]]), boundary, inert)
    else across((p, n) -> DotProduct(evalVF(F, p), n), boundary, inert)
    end if
end proc:

## VectorCalculus:-Wronskian([f, g, ...], x, determinant)
## The Matrix of the functions and their derivatives, and on request also its determinant.
## > VectorCalculus:-Wronskian([x, x^2], x)
## Matrix([[x, x^2], [1, 2*x]])
Wronskian := proc(functions::{list, Vector}, x::name, {determinant := false}, $)
    local W := convert(linalg:-wronskian(items(functions), x), Matrix);
    if determinant then W, Determinant(W) else W end if
end proc:

## VectorCalculus:-Circle(centre, radius)
## A path to integrate over. It hides the Circle of quaternion solutions.
## @also Student:-VectorCalculus:-Circle
## @quaternions carries
## > op(2, VectorCalculus:-Circle(<0, 0>, 2))
## 2
Circle := proc(centre::Vector, radius::algebraic, $) 'Circle'(centre, radius) end proc:

## VectorCalculus:-Sphere(centre, radius)
## A surface to integrate over. It hides the Sphere of quaternion solutions.
## @also Student:-VectorCalculus:-Sphere
## @quaternions carries
## > op(2, VectorCalculus:-Sphere(<0, 0, 0>, 2))
## 2
Sphere := proc(centre::Vector, radius::algebraic, $) 'Sphere'(centre, radius) end proc:
