# @quaternions carries

## curry(f, a, ...)
## The procedure that calls f with these arguments before its own.
## > curry(`*`, j)(i)
## -k
curry := proc(f)
    local fixed := [_rest];
    () -> f(op(fixed), args)
end proc:

## rcurry(f, a, ...)
## The procedure that calls f with these arguments after its own.
## > rcurry(`*`, j)(i)
## k
rcurry := proc(f)
    local fixed := [_rest];
    () -> f(args, op(fixed))
end proc:
