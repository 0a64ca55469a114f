# Polynomials in the global name x through quaternion nodes.
# @quaternions computes

isSame := (a, b) -> andmap(part -> simplify(part) = 0, Components(a - b)):
sphereOf := proc(q) local parts := Components(q), part; parts[1] + I*add(part^2, part in parts) end proc:

# A polynomial's values at two nodes of a sphere fix its values on all of it.
independent := proc(items::list, nodeOf)
    local item, node, kept := [], alike;
    for item in items do
        node := nodeOf(item);
        alike := select(other -> isSame(sphereOf(other), sphereOf(node)), map(nodeOf, kept));
        if nops(alike) < 2 and not ormap(isSame, alike, node) then kept := [op(kept), item] end if
    end do;
    kept
end proc:

## Q:-NoSim1([c, ...])
## The nodes without repeats, and with only the first two of each sphere.
## > Q:-NoSim1([I, I, J, K, 1])
## [i, j, 1]
NoSim1 := proc(nodes::list(algebraic), $) independent(nodes, node -> node) end proc:

## Q:-NoSim2([[c, d], ...])
## The pairs whose nodes NoSim1 keeps.
## > Q:-NoSim2([[I, 1], [J, 2], [K, 3]])
## [[i, 1], [j, 2]]
NoSim2 := proc(data::list([algebraic, anything]), $) independent(data, pair -> pair[1]) end proc:

## Q:-ZeroP([c, ...])
## The monic polynomial in x of least degree that is zero at every node.
## > Q:-ZeroP([I, J, K])
## x^2 + 1
ZeroP := proc(nodes::list, $) VanishingPolynomial(nodes, ':-x') end proc:

## Q:-LagrangeP([[c, d], ...])
## The polynomial in x of least degree with the value d at each node c. It is an error if there is none.
## > Q:-LagrangeP([[I, I], [J, J], [K, K]])
## x
LagrangeP := proc(data::list, $) Interpolate(data, ':-x', ':-method' = "lagrange") end proc:

## Q:-NewtonP([[c, d], ...])
## Two lists: Newton's basis in x, and the divided differences, which are its coefficients on the left.
## > Q:-NewtonP([[0, 1], [I, 1 + K]])
## [1, x], [1, -j]
NewtonP := proc(data::list, $) Interpolate(data, ':-x', ':-output' = ["basis", "differences"]) end proc:
