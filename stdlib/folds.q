# @quaternions carries

## foldl(f, start, a, b, ...)
## f(f(start, a), b), and so on.
## > foldl(`*`, 1, i, j)
## k
foldl := proc(f, start)
    local result := start, item;
    for item in [_rest] do
        result := f(result, item)
    end do;
    result
end proc:

## foldr(f, start, a, b, ...)
## f(a, f(b, start)), and so on.
## > foldr(f, 0, a, b)
## f(a, f(b, 0))
foldr := proc(f, start)
    local result := start, items := [_rest], n;
    for n from nops(items) to 1 by -1 do
        result := f(items[n], result)
    end do;
    result
end proc:
